package karat

import (
	"github.com/karat/karat/internal/core/storage"
	"github.com/karat/karat/internal/core/workspace"
)

// AddMul sets z = z + x·y and returns z. The product needs no temporary Int, so if z has room for
// the result, AddMul allocates nothing in steady state on one thread.
func (z *Int) AddMul(x, y *Int) *Int { return z.addProduct(x, y, x.negative != y.negative) }

// SubMul sets z = z − x·y and returns z. Like [Int.AddMul], it needs no temporary Int.
func (z *Int) SubMul(x, y *Int) *Int { return z.addProduct(x, y, x.negative == y.negative) }

// addProduct adds |x·y| to z, or if negative subtracts it.
func (z *Int) addProduct(x, y *Int, negative bool) *Int {
	var room [2 * straightLimbs]uint64
	if n := len(x.abs.limbs) + len(y.abs.limbs); n > len(room) || nearLimit(n) {
		z.addLongProduct(x.abs.limbs, y.abs.limbs, negative)
		return z
	}
	if product := (Int{negative, Nat{storage.OnStack(room[:])}}); mulNats(&product.abs, &x.abs, &y.abs) {
		z.Add(z, &product)
	}
	return z
}

func (z *Int) addLongProduct(x, y []uint64, negative bool) {
	x, y = longerFirst(x, y)
	if len(y) == 0 || len(y) == 1 && z.abs.addRow(x, y[0], z.negative != negative) {
		return
	}
	var w workspace.Stack
	sum := z
	if nearLimit(len(x) + len(y)) {
		// The product may pass the limit by a bit, if adding z cancels that. So the sum goes to a
		// temporary, and is checked there.
		logarithm := log2(x) + log2(y)
		if z.negative != negative {
			logarithm--
		}
		checkEstimate("a sum", logarithm)
		sum = new(Int)
	}
	product := Int{negative, Nat{productOf(x, y, &w)}}
	if sum != z && z.negative == negative {
		checkBits("a sum", bitLen(product.abs.limbs))
	}
	if sum.Add(z, &product); sum != z {
		checkBits("a sum", bitLen(sum.abs.limbs))
		*z = *sum
	}
	w.Close()
}

// addRow sets z = z ± x·y in one pass, for a y of one limb, and reports whether it did. It does so
// only if z is long enough to keep its sign and to grow by at most a limb.
func (z *Nat) addRow(x []uint64, y uint64, subtracts bool) (done bool) {
	n := len(x)
	switch limbs := z.limbs; {
	case !subtracts && len(limbs) >= n && !nearLimit(len(limbs)+1):
		if carry := increment(limbs[n:], addMulVVW(limbs[:n], x, y)); carry != 0 {
			z.limbs = withCarry(limbs)
			z.limbs[len(limbs)] = carry
		}
	case subtracts && len(limbs) > n+1:
		decrement(limbs[n:], subMulVVW(limbs[:n], x, y))
		z.trim()
	default:
		return false
	}
	return true
}
