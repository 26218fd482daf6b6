package montgomery

import "math/bits"

// Elements in radix 2^52, and the twin of the IFMA kernel.

const digitMask = 1<<52 - 1

// toDigits sets every stride-th word of z to the next digit of x, of width bits, starting at bit from.
func toDigits(z []uint64, stride int, x []uint64, width, from uint64) {
	for i := 0; i < len(z); i, from = i+stride, from+width {
		at, shift := int(from/64), from%64
		var digit uint64
		if at < len(x) {
			digit = x[at] >> shift
		}
		if at+1 < len(x) {
			digit |= x[at+1] << 1 << (63 - shift)
		}
		z[i] = digit & (1<<(width%64) - 1)
	}
}

// toLimbs sets z to the number in every stride-th word of x, which fits.
func toLimbs(z, x []uint64, stride int, width uint64) {
	clear(z)
	for i, from := 0, uint64(0); i < len(x); i, from = i+stride, from+width {
		at, shift := int(from/64), from%64
		if at < len(z) {
			z[at] |= x[i] << shift
		}
		if at+1 < len(z) {
			z[at+1] |= x[i] >> 1 >> (63 - shift)
		}
	}
}

// addDigitsModulo sets z = x + y, less m unless that is negative.
func addDigitsModulo(z, x, y, m []uint64) {
	z, x, y = z[:len(m)], x[:len(m)], y[:len(m)]
	var signed int64
	for i := range z {
		signed += int64(x[i] + y[i] - m[i])
		z[i], signed = uint64(signed)&digitMask, signed>>52
	}
	addDigitsMasked(z, m, uint64(signed))
}

// addDigitsMasked sets z += x & mask, and drops the carry.
func addDigitsMasked(z, x []uint64, mask uint64) {
	var sum uint64
	for i, digit := range x[:len(z)] {
		sum += z[i] + digit&mask
		z[i], sum = sum&digitMask, sum>>52
	}
}

// isDigitSum returns 1 if z = x + y modulo R, and otherwise 0.
func isDigitSum(z, x, y []uint64) uint64 {
	x, y = x[:len(z)], y[:len(z)]
	var sum, difference uint64
	for i, digit := range z {
		sum += x[i] + y[i]
		difference, sum = difference|(sum&digitMask^digit), sum>>52
	}
	return isZero(difference)
}

// subDigitsModulo sets z = x − y, plus m if that is negative.
func subDigitsModulo(z, x, y, m []uint64) {
	z, x, y = z[:len(m)], x[:len(m)], y[:len(m)]
	var signed int64
	for i := range z {
		signed += int64(x[i] - y[i])
		z[i], signed = uint64(signed)&digitMask, signed>>52
	}
	addDigitsMasked(z, m, uint64(signed))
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
