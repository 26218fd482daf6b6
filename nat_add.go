package karat

import "github.com/karat/karat/internal/core/storage"

// Sums and differences. nat_add_short.go has the short cases, and the rest go to a kernel's loop.

// Add sets z = x + y and returns z.
func (z *Nat) Add(x, y *Nat) *Nat {
	addNats(z, x, y)
	return z
}

// Sub sets z = x − y and returns z. If x < y, it panics with [ErrNegative].
func (z *Nat) Sub(x, y *Nat) *Nat {
	if compare(x.limbs, y.limbs) < 0 {
		panic(ErrNegative)
	}
	subNats(z, x, y)
	return z
}

// setSuccessor sets z = x + 1.
func (z *Nat) setSuccessor(x []uint64) { z.Add(&Nat{x}, &Nat{one}) }

// setDifference sets z = x − y, for x ≥ y.
func (z *Nat) setDifference(x, y []uint64) { subNats(z, &Nat{x}, &Nat{y}) }

var one = []uint64{1}

// setLongSum sets z = x + y where addNats has no short case, for len(x) ≥ len(y).
func (z *Nat) setLongSum(x, y []uint64) {
	n, k := len(x), len(y)
	if k == 0 {
		z.setCopy(x)
		return
	}
	if nearLimit(n + 1) {
		checkSum(x, y)
	}
	if n > cap(z.limbs) {
		z.limbs = storage.New(sumLen(x, y), cap(z.limbs))
	}
	z.limbs = z.limbs[:n]
	carry := addVV(z.limbs[:k], x, y)
	if n > k {
		carry = passCarry(z.limbs[k:], x[k:], carry, 1)
	}
	if carry != 0 && n < cap(z.limbs) {
		z.limbs = append(z.limbs, 1)
	} else if carry != 0 {
		z.limbs = withCarry(z.limbs)
	}
}

// setLongDifference sets z = x − y where subNats has no short case, for x ≥ y.
func (z *Nat) setLongDifference(x, y []uint64) {
	n, k := len(x), len(y)
	if k == 0 {
		z.setCopy(x)
		return
	}
	if borrow := subVV(z.resize(n)[:k], x, y); n > k {
		passCarry(z.limbs[k:], x[k:], borrow, allOnes)
	}
	z.trim()
}

// sumLen returns how many limbs to allocate for x + y. That includes one for a carry if the top
// limbs could give one, or if x is shorter than growingLimbs.
func sumLen(x, y []uint64) int {
	n := len(x)
	if n < growingLimbs || x[n-1] >= ^limbAt(y, n-1) {
		n++
	}
	return n
}

// withCarry is append(x, 1), with a copy that can be preempted.
func withCarry(x []uint64) []uint64 {
	n := len(x)
	if n == cap(x) {
		longer := storage.New(n+1, n)[:n]
		copyLimbs(longer, x)
		x = longer
	}
	x = x[:n+1]
	x[n] = 1
	return x
}
