package fft

import (
	"math"
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// Conversion from limbs to points and back. With N points, digit j is the real part of point j, and digit N +
// j is its imaginary part, since X^N = i.

// margin is the limbs that a kernel may touch past the end of a number. split's last step has up to 7
// digits of zeros, and it reads 32 bytes past those.
const margin = 8

// limbsOf returns the limbs that whole runs of digits fill.
func (w *width) limbsOf(digits int) int { return digits / runPoints * int(w.bits) }

// load sets the points a to the digits of x, which they can hold.
func (t *transform) load(a, x []uint64, w *width, scratch *workspace.Stack) {
	mark := scratch.Mark()
	padded := scratch.Take(1 + len(x) + margin)
	padded[0] = 0
	preempt.Copy(padded[1:1+len(x)], x)
	clear(padded[1+len(x):])

	digits := int((64*uint(len(x)) + uint(w.bits) - 1) / uint(w.bits))
	written := (digits + 7) &^ 7
	preempt.EachOf(min(written, t.points), cache.span, nil, func(from, to int) {
		t.split(a[2*from:2*to], &padded[w.limbsOf(from)], 0, w)
		if to = min(to, written-t.points); from < to {
			t.split(a[2*from:2*to], &padded[w.limbsOf(t.points+from)], lanes, w)
		}
	})
	preempt.Clear(a[2*min(written, t.points):])
	scratch.Release(mark)

	// A top digit that is full and negative has carried 1 to the next, for which there may be no room.
	if digits*int(w.bits) == 64*len(x) && int64(x[len(x)-1]) < 0 {
		top := &a[t.wordOf(digits-1)]
		*top = math.Float64bits(math.Float64frombits(*top) + float64(int(1)<<w.bits)) // exact
		if digits < written {
			a[t.wordOf(digits)] = 0
		}
	}
}

// wordOf returns the index of a digit among the words of the points.
func (t *transform) wordOf(digit int) int {
	if digit >= t.points {
		return t.wordOf(digit-t.points) + lanes
	}
	return digit + digit&^(lanes-1)
}

// store rounds the points a, which it overwrites, and adds up their digits. It sets z to the low
// limbs of the sum. If z is as long as the digits, it returns the rest of the sum, which may be negative.
func (t *transform) store(z, a []uint64, w *width, scratch *workspace.Stack) (rest int64) {
	mark, half := scratch.Mark(), w.limbsOf(t.points)
	low, high := z, scratch.Take(half+margin)
	if len(z) <= half {
		low = scratch.Take(half + margin)
	}
	var carries [2]int64
	preempt.EachOf(t.points, cache.span, nil, func(from, to int) {
		at := w.limbsOf(from)
		carries = t.join(a[2*from:2*to], &low[at], &high[at], carries, 1/float64(t.points), w)
	})
	if len(z) <= half {
		preempt.Copy(z, low)
	} else {
		preempt.Copy(z[half:], high[:len(z)-half])
		rest = carries[1] + AddSigned(z[half:], carries[0])
	}
	scratch.Release(mark)
	return rest
}

// AddSigned adds c to z, and returns what is carried out of it. That is −1, 0 or 1, unless z is empty.
func AddSigned(z []uint64, c int64) int64 {
	for i := 0; c != 0 && i < len(z); i++ {
		sum, carry := bits.Add64(z[i], uint64(c), 0)
		z[i], c = sum, int64(carry)+c>>63
	}
	return c
}
