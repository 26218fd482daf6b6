package selftest

import (
	"math/big"
	"slices"
	_ "unsafe" // for linkname

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/operands"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/preempt"
)

// The linear kernels take one pass over their operands. No switch of family leads the public API to their
// Go twins, so they are called by name. arith_generic.go in the root package has their contracts.

//go:linkname addVV github.com/karat/karat.addVV
func addVV(z, x, y []uint64) uint64

//go:linkname addVVGeneric github.com/karat/karat.addVVGeneric
func addVVGeneric(z, x, y []uint64) uint64

//go:linkname subVV github.com/karat/karat.subVV
func subVV(z, x, y []uint64) uint64

//go:linkname subVVGeneric github.com/karat/karat.subVVGeneric
func subVVGeneric(z, x, y []uint64) uint64

//go:linkname mulAddVWW github.com/karat/karat.mulAddVWW
func mulAddVWW(z, x []uint64, y, r uint64) uint64

//go:linkname mulAddVWWGeneric github.com/karat/karat.mulAddVWWGeneric
func mulAddVWWGeneric(z, x []uint64, y, r uint64) uint64

//go:linkname addMulVVW github.com/karat/karat.addMulVVW
func addMulVVW(z, x []uint64, y uint64) uint64

//go:linkname addMulVVWGeneric github.com/karat/karat.addMulVVWGeneric
func addMulVVWGeneric(z, x []uint64, y uint64) uint64

//go:linkname subMulVVW github.com/karat/karat.subMulVVW
func subMulVVW(z, x []uint64, y uint64) uint64

//go:linkname subMulVVWGeneric github.com/karat/karat.subMulVVWGeneric
func subMulVVWGeneric(z, x []uint64, y uint64) uint64

//go:linkname lshVU github.com/karat/karat.lshVU
func lshVU(z, x []uint64, s uint) uint64

//go:linkname lshVUGeneric github.com/karat/karat.lshVUGeneric
func lshVUGeneric(z, x []uint64, s uint) uint64

//go:linkname rshVU github.com/karat/karat.rshVU
func rshVU(z, x []uint64, s uint) uint64

//go:linkname rshVUGeneric github.com/karat/karat.rshVUGeneric
func rshVUGeneric(z, x []uint64, s uint) uint64

func kernelOrTwin[Func any](f family.Family, kernel, twin Func) Func {
	if f == family.Generic {
		return twin
	}
	return kernel
}

var (
	sum        = binary("Int.Add", (*big.Int).Add, (*karat.Int).Add)
	difference = binary("Int.Sub", (*big.Int).Sub, (*karat.Int).Sub)
)

func checkLinear(r *runner) {
	// The widest loop takes 16 limbs a turn. Longer operands than preempt.Len go in pieces.
	for _, n := range r.upTo(1, 66) {
		for range r.rounds(100) {
			r.checkLinearKernels(n)
			r.check(sum, r.signed(r.hard(n)), r.signed(r.hard(1+r.IntN(n))))
			r.check(difference, r.hard(n), r.hard(n))
		}
	}
	for _, n := range append(r.around(2, preempt.Len), r.at(2*preempt.Len+1)...) {
		r.checkLinearKernels(n)
	}
}

// checkLinearKernels calls each on n limbs. Its results are those limbs and the one that it returns.
func (r *runner) checkLinearKernels(n int) {
	x, y, factor, addend := r.hardLimbs(n), r.hardLimbs(n), r.edgeLimb(), r.edgeLimb()
	shift, inPlace := 1+r.UintN(63), r.IntN(2) == 0
	bigX, bigY, bigFactor := operands.Big(x), operands.Big(y), new(big.Int).SetUint64(factor)
	row := new(big.Int).Mul(bigX, bigFactor)

	// z starts as y. A borrow is the negative of what lies above z.
	split := func(exact *big.Int) numbers {
		above := new(big.Int).Rsh(exact, 64*uint(n))
		return numbers{lowBits(exact, 64*n), above.Abs(above)}
	}
	check := func(name string, want numbers, mayOverwriteX bool, call func(f family.Family, z, x []uint64) uint64) {
		r.compare(name, numbers{bigX}, want, func(f family.Family) numbers {
			z, x := slices.Clone(y), slices.Clone(x)
			if inPlace && mayOverwriteX {
				z = x
			}
			out := call(f, z, x)
			return numbers{operands.Big(z), new(big.Int).SetUint64(out)}
		})
	}
	check("addVV", split(new(big.Int).Add(bigX, bigY)), true, func(f family.Family, z, x []uint64) uint64 {
		return kernelOrTwin(f, addVV, addVVGeneric)(z, x, y)
	})
	check("subVV", split(new(big.Int).Sub(bigX, bigY)), true, func(f family.Family, z, x []uint64) uint64 {
		return kernelOrTwin(f, subVV, subVVGeneric)(z, x, y)
	})
	check("mulAddVWW", split(new(big.Int).Add(row, new(big.Int).SetUint64(addend))), true, func(f family.Family, z, x []uint64) uint64 {
		return kernelOrTwin(f, mulAddVWW, mulAddVWWGeneric)(z, x, factor, addend)
	})
	check("addMulVVW", split(new(big.Int).Add(bigY, row)), false, func(f family.Family, z, x []uint64) uint64 {
		return kernelOrTwin(f, addMulVVW, addMulVVWGeneric)(z, x, factor)
	})
	check("subMulVVW", split(new(big.Int).Sub(bigY, row)), false, func(f family.Family, z, x []uint64) uint64 {
		return kernelOrTwin(f, subMulVVW, subMulVVWGeneric)(z, x, factor)
	})
	check("lshVU", split(new(big.Int).Lsh(bigX, shift)), true, func(f family.Family, z, x []uint64) uint64 {
		return kernelOrTwin(f, lshVU, lshVUGeneric)(z, x, shift)
	})
	shiftedOut := new(big.Int).SetUint64(x[0] << (64 - shift))
	check("rshVU", numbers{new(big.Int).Rsh(bigX, shift), shiftedOut}, true, func(f family.Family, z, x []uint64) uint64 {
		return kernelOrTwin(f, rshVU, rshVUGeneric)(z, x, shift)
	})
}
