package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// leastHighLimbs must equal the constant of that name in package short.
const leastHighLimbs = 3

// highProducts emits mulHighKernel of package short. Columns n − 2 and up are summed in registers.
// Row i reaches one column higher than the row before, and no carry leaves it, since the rows so
// far are less than the whole product of x[0:i+1] and y.
func highProducts() {
	TEXT("mulHighKernel", NOSPLIT, "func(z, x, y *uint64, n int)")
	Load(Param("x"), RSI)
	Load(Param("y"), RCX)
	Load(Param("n"), RBX)
	branchOn(RBX, leastHighLimbs, len(withADX.window), func(n int) {
		columns := append([]Register{RDI}, withADX.window...)
		for i := range n {
			from := max(n-2-i, 0)
			Commentf("columns += x[%d]·y[%d:%d]", i, from, n)
			MOVQ(limb(RSI, i), RDX)
			if i == n-1 { // the lowest column is finished, and only its carries were wanted
				columns = append(columns[1:n+1:n+1], RDI)
			}
			row := columns[:n-from+1]
			if i == 0 {
				zeroRegisters(row[:len(row)-1])
			}
			zeroRegisters(row[len(row)-1:])
			for j := range n - from {
				MULXQ(limb(RCX, from+j), RAX, RBX)
				ADCXQ(RAX, row[j])
				ADOXQ(RBX, row[j+1])
			}
			ADCQ(Imm(0), row[len(row)-1])
		}
		Load(Param("z"), RSI)
		storeRegisters(columns, limb(RSI, 0))
		RET()
	})
}
