package karat

import "github.com/karat/karat/internal/core/workspace"

// A Nat is a natural number of any size up to MaxBits. The zero value is 0.
//
// Copy a Nat with [Nat.Set]: an assignment would share its storage.
type Nat struct {
	limbs []uint64 // little-endian and trimmed
}

// NewNat returns a new Nat with the value x.
func NewNat(x uint64) *Nat {
	// This inlines, so a short-lived value stays on the caller's stack.
	var limbs []uint64
	if x != 0 {
		limbs = []uint64{x}
	}
	return &Nat{limbs}
}

// room returns n limbs of unknown content for z's next value: its own storage
// if that is large enough. z keeps its value until they are written.
func (z *Nat) room(n int) []uint64 {
	if n <= cap(z.limbs) {
		return z.limbs[:n]
	}
	return newLimbs(n)
}

// roomToFill is room for long work that writes every limb. New pages come in bulk.
func (z *Nat) roomToFill(n int) []uint64 {
	if n > cap(z.limbs) && n >= workspace.BulkLimbs {
		return workspace.MakeInBulk(n + spareLimbs)[:n]
	}
	return z.room(n)
}

// newLimbs leaves a little to grow into, except for the many values that never
// pass one limb.
func newLimbs(n int) []uint64 {
	if n == 1 {
		return make([]uint64, 1)
	}
	return make([]uint64, n, n+spareLimbs)
}

const spareLimbs = 4

// setCopy sets z to a copy of the trimmed x, which may overlap it.
func (z *Nat) setCopy(x []uint64) *Nat {
	z.inlinedCopy(x, (*Nat).setLongCopy)
	return z
}

// inlinedCopy leaves to long what needs new limbs or must be preemptible. The compiler counts a call of
// a parameter as cheap, so Set and Neg inline, as math/big's do.
func (z *Nat) inlinedCopy(x []uint64, long func(z *Nat, x []uint64)) {
	if len(x) > min(cap(z.limbs), maxKernelLimbs) {
		long(z, x)
	} else {
		z.limbs = z.limbs[:len(x)]
		copy(z.limbs, x)
	}
}

func (z *Nat) setLongCopy(x []uint64) {
	switch n := len(x); {
	case n == 1:
		z.limbs = []uint64{x[0]}
	case n > 32 && n <= maxKernelLimbs:
		limbs := make([]uint64, n+spareLimbs)
		copy(limbs, x) // straight after make, so that the compiler clears only the rest
		z.limbs = limbs[:n]
	default:
		limbs := z.room(n)
		copyLimbs(limbs, x)
		z.limbs = limbs
	}
}

func (z *Nat) setZero() *Nat {
	z.limbs = z.limbs[:0]
	return z
}

// math/big has two zeros, which reflect.DeepEqual tells apart: its limbs are nil, or
// empty. A fresh receiver gets the same one here as there. setZero leaves nil alone,
// and so does everything but emptyIf.

// emptyIf turns nil limbs into empty ones, if math/big would have made room for z.
func (z *Nat) emptyIf(roomWasMade bool) {
	if z.limbs == nil && roomWasMade {
		z.limbs = []uint64{}
	}
}

// setTwoLimbs sets z = high·B + low.
func (z *Nat) setTwoLimbs(high, low uint64) {
	if high == 0 {
		z.SetUint64(low)
		return
	}
	limbs := z.room(2)
	limbs[0], limbs[1] = low, high
	z.limbs = limbs
}

// Set sets z = x and returns z.
func (z *Nat) Set(x *Nat) *Nat {
	if z != x {
		z.setCopy(x.limbs)
	}
	return z
}

// SetUint64 sets z = x and returns z.
func (z *Nat) SetUint64(x uint64) *Nat {
	if x == 0 {
		return z.setZero()
	}
	if cap(z.limbs) == 0 {
		z.limbs = []uint64{x}
	} else {
		z.limbs = z.limbs[:1]
		z.limbs[0] = x
	}
	return z
}

// SetLimbs sets z to the little-endian limbs and returns z. It takes the slice
// over, with its spare capacity, and does not copy it. So while z is the result
// of an operation, no operand but z itself may lie in that storage.
func (z *Nat) SetLimbs(limbs []uint64) *Nat {
	limbs = trim(limbs)
	checkBits("SetLimbs", bitLen(limbs))
	z.limbs = limbs
	return z
}

// Limbs returns the little-endian limbs of x, with no leading zero. They share
// storage with x.
func (x *Nat) Limbs() []uint64 { return x.limbs }

// BitLen returns the length of x in bits. That of 0 is 0.
func (x *Nat) BitLen() int { return int(bitLen(x.limbs)) }

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x *Nat) Cmp(y *Nat) int { return inlinedCompare(x.limbs, y.limbs, compareLong) }
