package short

import "github.com/karat/karat/internal/core/family"

// leastHighLimbs is the length from which MulHigh saves time, although its caller sometimes needs
// the full product after all.
const leastHighLimbs = 3

// HighError bounds what MulHigh's result falls short by. It leaves out the products in columns
// below n − 2, which sum to less than (n − 2)·B^(n−1), and the limb of column n − 2.
const HighError = MaxLimbs

// MulHigh sets z to the top n + 1 limbs of x·y, too small by less than HighError. Both operands
// have n ≤ MaxLimbs limbs, and z overlaps neither. It reports whether it has a kernel for that.
func MulHigh(f family.Family, z, x, y []uint64) (done bool) {
	if done = len(x) >= leastHighLimbs && hasMULX(f); done {
		mulHighKernel(&z[0], &x[0], &y[0], len(x))
	}
	return done
}
