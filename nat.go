package karat

import (
	"github.com/karat/karat/internal/core/storage"
	"github.com/karat/karat/internal/core/workspace"
)

// A Nat is a natural number: a non-negative integer of up to [MaxBits] bits. It is stored as a
// slice of limbs, which are its 64-bit digits; see [Nat.Limbs]. The zero value is 0. A method whose
// result would be too long panics with an error that wraps [ErrTooLarge].
//
// Copy a Nat with [Nat.Set]: an assignment would share its storage. Its methods are not
// constant-time, so keep secrets in a [Residue].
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

// room returns n limbs for z's next value: its own storage if that is large enough, and otherwise
// new zeros. z keeps its value until they are written.
func (z *Nat) room(n int) []uint64 { return z.inlinedRoom(n, storage.New) }

// inlinedRoom is the body of room. The compiler counts the call of a parameter as cheap, so passing
// the slow path as one lets room inline.
func (z *Nat) inlinedRoom(n int, allocate func(n, capacity int) []uint64) []uint64 {
	if n > cap(z.limbs) {
		return allocate(n, cap(z.limbs))
	}
	return z.limbs[:n]
}

// roomToFill is room for a result that may be long, and of which every limb will be written. The
// pages of a long new one are faulted in all at once.
func (z *Nat) roomToFill(n int) []uint64 { return z.inlinedRoom(n, newLimbsToFill) }

func newLimbsToFill(n, capacity int) []uint64 {
	if n >= workspace.BulkLimbs {
		return workspace.MakeInBulk(n + storage.SpareLimbs)[:n]
	}
	return storage.New(n, capacity)
}

// resize is roomToFill for work that cannot fail. It sets z.limbs to the n limbs at once, which
// usually changes only the length.
func (z *Nat) resize(n int) []uint64 { return z.inlinedResize(n, newLimbsToFill) }

func (z *Nat) inlinedResize(n int, allocate func(n, capacity int) []uint64) []uint64 {
	if n > cap(z.limbs) {
		z.limbs = allocate(n, cap(z.limbs))
	}
	z.limbs = z.limbs[:n]
	return z.limbs
}

// trim drops the leading zeros of z, unless z is nil.
func (z *Nat) trim() {
	if z != nil {
		z.limbs = z.limbs[:len(trim(z.limbs))]
	}
}

// growingLimbs is the least room that a sum, a product or a left shift allocates. A value
// that came from one is likely to go through another.
const growingLimbs = 2

// mayOverwrite reports whether setting z, which may be nil, could change x.
func (z *Nat) mayOverwrite(x []uint64) bool {
	return z != nil && cap(z.limbs) > 0 && len(x) > 0 && overlap(z.limbs[:cap(z.limbs)], x)
}

// setCopy sets z to a copy of the trimmed x, which may overlap it.
func (z *Nat) setCopy(x []uint64) *Nat {
	z.inlinedCopy(x, (*Nat).setLongCopy)
	return z
}

// inlinedCopy is the body of setCopy. It calls long for a copy that must allocate or be
// preemptible. That is a parameter so that Set and Neg inline, as math/big's do.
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
		limbs := make([]uint64, n+storage.SpareLimbs)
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

// setTwoLimbs sets z = high·B + low, for a result that is not 0.
func (z *Nat) setTwoLimbs(high, low uint64) {
	limbs := z.limbs
	if n := 1 + int(min(high, 1)); n > cap(limbs) {
		limbs = storage.New(growingLimbs, cap(limbs))
	}
	if limbs = limbs[:1]; high != 0 {
		limbs = limbs[:2]
		limbs[1] = high
	}
	limbs[0], z.limbs = low, limbs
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

// SetLimbs sets z to the number with the given limbs (64-bit digits), least significant first, and
// returns z. It panics with [ErrTooLarge] if that is longer than [MaxBits].
//
// The slice is not copied: it becomes z's storage, including its spare capacity. So an operation
// that writes to z must have no operand in that memory, other than z itself.
func (z *Nat) SetLimbs(limbs []uint64) *Nat {
	limbs = trim(limbs)
	checkBits("SetLimbs", bitLen(limbs))
	z.limbs = limbs
	return z
}

// Limbs returns the limbs (64-bit digits) of x, least significant first, with no leading zero limb.
// For 0 it is empty. The slice is x's own storage, not a copy.
func (x *Nat) Limbs() []uint64 { return x.limbs }

// BitLen returns the number of bits in x, without leading zeros. It returns 0 if x is 0.
func (x *Nat) BitLen() int { return int(bitLen(x.limbs)) }

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x *Nat) Cmp(y *Nat) int { return inlinedCompare(x.limbs, y.limbs, compareLong) }
