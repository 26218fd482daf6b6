package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// Small operations on little-endian limb slices, above the kernels. A slice is
// "trimmed" if its top limb is not zero; others may have leading zeros.

// copyLimbs sets z = x[:len(z)]. The two may overlap.
func copyLimbs(z, x []uint64) {
	if len(z) <= maxKernelLimbs {
		copy(z, x)
	} else {
		copyLongLimbs(z, x)
	}
}

// copyLongLimbs wraps a generic call, which the compiler would count as too costly to inline copyLimbs.
//
//go:noinline
func copyLongLimbs(z, x []uint64) { preempt.Copy(z, x) }

// moveFresh copies a few limbs that have just been computed. The built-in copy would be slower,
// since its vector loads must wait for the scalar stores to finish.
func moveFresh(z, x []uint64) {
	for i, limb := range x[:len(z)] {
		z[i] = limb
	}
}

func clearLimbs(z []uint64) { preempt.Clear(z) }

// extend sets z = x, for len(z) ≥ len(x).
func extend(z, x []uint64) {
	copyLimbs(z[:len(x)], x)
	clearLimbs(z[len(x):])
}

func trim(x []uint64) []uint64 {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}

// limbAt returns x[i], or 0 for an i outside x.
func limbAt(x []uint64, i int) uint64 {
	if uint(i) < uint(len(x)) {
		return x[i]
	}
	return 0
}

// bitAt returns bit i of x.
func bitAt(x []uint64, i uint64) uint {
	if i/64 >= uint64(len(x)) {
		return 0
	}
	return uint(x[i/64] >> (i % 64) & 1)
}

func isOne(x []uint64) bool { return len(x) == 1 && x[0] == 1 }

// bitLen returns the length in bits of a trimmed x.
func bitLen(x []uint64) uint64 {
	if len(x) == 0 {
		return 0
	}
	return 64*uint64(len(x)-1) + uint64(bits.Len64(x[len(x)-1]))
}

// trailingZeros counts the low zero bits of x, and is 0 if x is zero. It takes two limbs to a turn,
// since a shorter loop runs at half speed if it is badly aligned.
func trailingZeros(x []uint64) uint64 {
	for i := 0; i < len(x); i += 2 {
		if x[i] != 0 {
			return 64*uint64(i) + uint64(bits.TrailingZeros64(x[i]))
		}
		if next := i + 1; next < len(x) && x[next] != 0 {
			return 64*uint64(next) + uint64(bits.TrailingZeros64(x[next]))
		}
	}
	return 0
}

// onesCount counts the one bits of x.
func onesCount(x []uint64) (ones uint64) {
	for _, limb := range x {
		ones += uint64(bits.OnesCount64(limb))
	}
	return ones
}

// lowZeroLimbs counts the zero limbs at the low end of x, which is not empty. It never counts the
// top limb.
func lowZeroLimbs(x []uint64) (n int) {
	for n < len(x)-4 && x[n]|x[n+1]|x[n+2]|x[n+3] == 0 {
		n += 4
	}
	for n < len(x)-1 && x[n] == 0 {
		n++
	}
	return n
}

// limbsFor returns the number of limbs that hold n bits.
func limbsFor(n uint64) int { return int((n + 63) / 64) }

// compare returns the sign of x − y. They are trimmed, or of one length.
func compare(x, y []uint64) int {
	if len(x) != len(y) {
		if len(x) < len(y) {
			return -1
		}
		return 1
	}
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != y[i] {
			if x[i] < y[i] {
				return -1
			}
			return 1
		}
	}
	return 0
}

// inlinedCompare is compare for trimmed operands. It calls long only if they have the same length
// and the same top limb. The compiler counts the call of a parameter as cheap, so this inlines.
func inlinedCompare(x, y []uint64, long func(x, y []uint64) int) int {
	a, b := uint64(len(x)), uint64(len(y))
	if a == b && a > 0 {
		a, b = x[a-1], y[a-1]
	}
	if a < b {
		return -1
	}
	if a > b {
		return 1
	}
	return long(x, y)
}

// compareLong is compare for operands of equal length. It skips equal limbs four at a time.
func compareLong(x, y []uint64) int {
	n := len(x)
	for y = y[:n]; n > 4; n -= 4 {
		if a, b := x[n-4:n:n], y[n-4:n:n]; (a[0]^b[0])|(a[1]^b[1])|(a[2]^b[2])|(a[3]^b[3]) != 0 {
			break
		}
	}
	return compare(x[:n], y[:n])
}

// add sets z = x + y and returns the carry, for len(z) = len(x) ≥ len(y).
func add(z, x, y []uint64) (carry uint64) {
	n := len(y)
	if n <= short.MaxLimbs {
		carry = short.Add(z, x, y)
	} else {
		carry = addVV(z[:n], x, y)
	}
	if len(z) == n {
		return carry
	}
	return passCarry(z[n:], x[n:], carry, 1)
}

// sub sets z = x − y and returns the borrow, for len(z) = len(x) ≥ len(y).
func sub(z, x, y []uint64) (borrow uint64) {
	n := len(y)
	if n <= short.MaxLimbs {
		borrow = short.Sub(z, x, y)
	} else {
		borrow = subVV(z[:n], x, y)
	}
	if len(z) == n {
		return borrow
	}
	return passCarry(z[n:], x[n:], borrow, allOnes)
}

// passCarry sets z = x + carry·unit, for a carry of 0 or 1 and a unit of 1 or −1, and returns the
// carry or borrow. z is not empty, and may start at x.
func passCarry(z, x []uint64, carry, unit uint64) uint64 {
	i, x := 0, x[:len(z)]
	if carry != 0 {
		if len(z) > maxKernelLimbs {
			return passLongCarry(z, x, unit)
		}
		passes := unit>>63 - 1 // all ones pass a carry on, and zeros a borrow
		for ; i < len(z)-4 && x[i] == passes; i += 4 {
			z, x := z[i:i+4:i+4], x[i:i+4:i+4]
			if (x[1]^passes)|(x[2]^passes)|(x[3]^passes) != 0 {
				break
			}
			z[0], z[1], z[2], z[3] = ^passes, ^passes, ^passes, ^passes
		}
		for ; x[i] == passes; i++ {
			if z[i] = ^passes; i == len(z)-1 {
				return 1
			}
		}
		z[i] = x[i] + unit
		i++
	}
	if i < len(z) && &z[0] != &x[0] {
		copyLimbs(z[i:], x[i:])
	}
	return 0
}

// passLongCarry is passCarry for a carry of 1, with a poll after each piece that it passes.
func passLongCarry(z, x []uint64, unit uint64) uint64 {
	const piece = maxKernelLimbs
	for ; len(z) > piece; z, x = z[piece:], x[piece:] {
		if passCarry(z[:piece], x, 1, unit) == 0 {
			return passCarry(z[piece:], x[piece:], 0, unit)
		}
		cancel.Of(z).Poll()
	}
	return passCarry(z, x, 1, unit)
}

// absDiff sets z = |x − y| and reports whether x < y, for
// len(z) = len(x) ≥ len(y).
func absDiff(z, x, y []uint64) (negative bool) {
	n := len(y)
	if len(trim(x[n:])) > 0 || compare(x[:n], y) >= 0 {
		sub(z, x, y)
		return false
	}
	subVV(z[:n], y, x)
	clearLimbs(z[n:])
	return true
}

// shiftLeft is lshVU for 0 ≤ s < 64.
func shiftLeft(z, x []uint64, s uint) (out uint64) {
	switch {
	case len(z) <= short.MaxLimbs:
		return short.ShiftLeft(z, x[:len(z)], s)
	case s == 0:
		copyLimbs(z, x)
		return 0
	}
	return lshVU(z, x, s)
}

// shiftRight is rshVU for 0 ≤ s < 64.
func shiftRight(z, x []uint64, s uint) {
	switch {
	case len(z) <= short.MaxLimbs:
		short.ShiftRight(z, x[:len(z)], s)
	case s == 0:
		copyLimbs(z, x)
	default:
		rshVU(z, x, s)
	}
}

func longerFirst(x, y []uint64) (long, short []uint64) {
	if len(x) < len(y) {
		return y, x
	}
	return x, y
}

// same reports whether x and y, neither empty, are one slice.
func same(x, y []uint64) bool { return len(x) == len(y) && &x[0] == &y[0] }

// Operations that take a workspace: to poll for cancellation, or to allocate their result in scratch.

// pollAndTrim is trim for limbs that may be mostly zeros. Scanning a huge number takes
// milliseconds, so it polls for cancellation.
func pollAndTrim(x []uint64, w *workspace.Stack) []uint64 {
	if len(x) > 0 && x[len(x)-1] != 0 {
		return x
	}
	return dropZeroTop(x, w)
}

// dropZeroTop is the slow path of pollAndTrim. It is separate so that pollAndTrim inlines.
func dropZeroTop(x []uint64, w *workspace.Stack) []uint64 {
	for w.Poll(len(x)); len(x) > maxKernelLimbs; w.Poll(maxKernelLimbs) {
		below := len(x) - maxKernelLimbs
		if top := trim(x[below:]); len(top) > 0 {
			return x[:below+len(top)]
		}
		x = x[:below]
	}
	return trim(x)
}

// pollPastEqualTops drops the long runs of equal limbs from the tops of two numbers of one length, so that
// little is left to compare. That changes the result of neither compare nor quotientLen.
func pollPastEqualTops(x, y []uint64, w *workspace.Stack) ([]uint64, []uint64) {
	if len(x) > maxKernelLimbs {
		x, y = dropEqualTops(x, y, w)
	}
	return x, y
}

// dropEqualTops is the slow path of pollPastEqualTops. It is separate so that pollPastEqualTops
// inlines.
func dropEqualTops(x, y []uint64, w *workspace.Stack) ([]uint64, []uint64) {
	for len(x) == len(y) && len(x) > maxKernelLimbs {
		below := len(x) - maxKernelLimbs
		if compareLong(x[below:], y[below:]) != 0 {
			break
		}
		x, y = x[:below], y[:below]
		w.Poll(maxKernelLimbs)
	}
	return x, y
}

// differenceOf returns x − y in scratch, trimmed, for x ≥ y.
func differenceOf(x, y []uint64, w *workspace.Stack) []uint64 {
	z := w.Take(len(x))
	sub(z, x, y)
	return trim(z)
}

// shiftedDown returns x >> n in scratch, trimmed, for n below the length of x.
func shiftedDown(x []uint64, n uint64, w *workspace.Stack) []uint64 {
	x = x[n/64:]
	z := w.Take(len(x))
	shiftRight(z, x, uint(n%64))
	return trim(z)
}

// shiftedUp returns x << n in scratch, trimmed.
func shiftedUp(x []uint64, n uint64, w *workspace.Stack) []uint64 {
	whole := int(n / 64)
	z := w.Take(whole + len(x) + 1)
	clearLimbs(z[:whole])
	z[len(z)-1] = shiftLeft(z[whole:len(z)-1], x, uint(n%64))
	return trim(z)
}

// lowBits returns x mod 2^n in scratch, in as many limbs as n > 0 bits need.
func lowBits(x []uint64, n uint64, w *workspace.Stack) []uint64 {
	z := w.Take(limbsFor(n))
	extend(z, x[:min(len(x), len(z))])
	z[len(z)-1] &= allOnes >> (-n % 64)
	return z
}

// wrongResult is the panic of a step that has left its proven bounds. A wrong product
// would otherwise lead to a wrong answer, or to a loop without end.
const wrongResult = "karat: internal error: an intermediate result is wrong"

// checkCorrections panics if a correction loop has run count times, when it is proven to need no
// more than most.
func checkCorrections(count, most int) {
	if count > most {
		panic(wrongResult)
	}
}
