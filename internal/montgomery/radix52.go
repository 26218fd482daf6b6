package montgomery

import "math/bits"

// Elements in radix 2^52, and the twin of the IFMA kernel.

const digitMask = 1<<52 - 1

// toDigits sets z to the low 52·len(z) bits of x.
func toDigits(z, x []uint64) {
	for i := range z {
		at, shift := 52*i/64, uint(52*i)%64
		var digit uint64
		if at < len(x) {
			digit = x[at] >> shift
		}
		if at+1 < len(x) {
			digit |= x[at+1] << 1 << (63 - shift)
		}
		z[i] = digit & digitMask
	}
}

// toLimbs sets z to the number in x, which fits.
func toLimbs(z, x []uint64) {
	clear(z)
	for i, digit := range x {
		at, shift := 52*i/64, uint(52*i)%64
		if at < len(z) {
			z[at] |= digit << shift
		}
		if at+1 < len(z) {
			z[at+1] |= digit >> 1 >> (63 - shift)
		}
	}
}

// subDigitsModulo sets z = x − y, plus m if that is negative.
func subDigitsModulo(z, x, y, m []uint64) {
	z, x, y = z[:len(m)], x[:len(m)], y[:len(m)]
	var signed int64
	for i := range z {
		signed += int64(x[i] - y[i])
		z[i], signed = uint64(signed)&digitMask, signed>>52
	}
	var sum uint64
	for i, digit := range m {
		sum += z[i] + digit&uint64(signed)
		z[i], sum = sum&digitMask, sum>>52
	}
}

// mul52Generic sets z = (x·y + q·m)/R, for the one q < R that makes it whole. Each
// sum takes four halves below 2^52 for each of at most 8·maxVectors = 2^9 digits,
// and so stays near 2^63.
func (e *Engine) mul52Generic(z, x, y, scratch []uint64) {
	n := len(e.m)
	sums := scratch[:2*n]
	clear(sums)
	addRow := func(sums, row []uint64, digit uint64) {
		for j, other := range row[:n] {
			high, low := bits.Mul64(other, digit)
			sums[j] += low & digitMask
			sums[j+1] += high<<12 | low>>52
		}
	}
	for i, digit := range y[:n] {
		addRow(sums[i:], x, digit)
		addRow(sums[i:], e.m, sums[i]*e.inverse&digitMask)
		sums[i+1] += sums[i] >> 52
	}
	var carry uint64
	for i, sum := range sums[n:] {
		sum += carry
		z[i], carry = sum&digitMask, sum>>52
	}
}
