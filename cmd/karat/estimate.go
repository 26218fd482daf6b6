package main

import "math"

// An estimate is what is known of an integer x before it is worked out:
// low ≤ log2|x| ≤ high, where the logarithm of 0 is −∞. Its interval arithmetic shows
// that a result is too long before any work is spent on its operands.
type estimate struct {
	low, high float64
	sign      int // 1 if x ≥ 0, −1 if x ≤ 0, and 0 if that is not known
	parity    int // (−1)^x, or 0 if that is not known
}

var logOfZero = math.Inf(-1)

// newEstimate rounds the bounds outward. Each comes of a few operations that err by
// 2^−52 of the result or of 1, so a slack of 2^−48 in both covers them. An integer
// below 1 is 0.
func newEstimate(low, high float64, sign int) estimate {
	const slack = 0x1p-48
	e := estimate{low: low*(1-slack) - slack, high: high*(1+slack) + slack, sign: sign}
	if low < 0 {
		e.low = logOfZero
	} else {
		e.low = max(e.low, 0)
	}
	return e
}

func estimateNear(logarithm float64, sign int) estimate {
	return newEstimate(logarithm, logarithm, sign)
}

func (e estimate) isZero() bool { return e.high < 0 }

func sameEstimate(x []estimate) estimate { return x[0] }

func estimateNegative(x []estimate) estimate {
	e := x[0]
	e.sign = -e.sign
	return e
}

func estimateSum(x []estimate) estimate {
	a, b := x[0], x[1]
	if a.low < b.low || a.isZero() {
		a, b = b, a
	}
	high := logOfSum(a.high, b.high)
	switch {
	case b.isZero():
		return a
	case a.sign*b.sign > 0:
		return newEstimate(logOfSum(a.low, b.low), high, a.sign)
	case a.low > b.high:
		// |a| − |b| = |a|·(1 − |b|/|a|). Where the two terms of its logarithm cancel, the
		// error of the second is at most 2^−50 of a.low.
		lost := math.Log2(-math.Expm1((b.high - a.low) * math.Ln2))
		return newEstimate(a.low*(1-0x1p-48)+lost, high, a.sign)
	}
	return newEstimate(logOfZero, high, 0) // the terms may cancel
}

// logOfSum returns log2(2^a + 2^b).
func logOfSum(a, b float64) float64 {
	a, b = max(a, b), min(a, b)
	if math.IsInf(a, 0) {
		return a
	}
	return a + math.Log2(1+math.Exp2(b-a))
}

func estimateProduct(x []estimate) estimate {
	a, b := x[0], x[1]
	switch {
	case a.isZero() || b.isZero():
		return estimateNear(logOfZero, 1)
	case min(a.low, b.low) < 0:
		return newEstimate(logOfZero, a.high+b.high, a.sign*b.sign)
	}
	return newEstimate(a.low+b.low, a.high+b.high, a.sign*b.sign)
}

// estimatePower holds if the power is an integer. Any other is an error in the end.
func estimatePower(x []estimate) estimate {
	base, exponent := x[0], x[1]
	sign := 0
	if base.sign > 0 || exponent.parity > 0 {
		sign = 1
	} else if exponent.parity < 0 {
		sign = base.sign
	}
	switch {
	case base.high < 1 || exponent.sign < 0 || exponent.isZero():
		return newEstimate(logOfZero, 0, sign) // 0, 1 or −1
	case base.low <= 0:
		return newEstimate(logOfZero, base.high*math.Exp2(exponent.high), sign)
	}
	return newEstimate(base.low*math.Exp2(exponent.low), base.high*math.Exp2(exponent.high), sign)
}

// estimateScaled is for x[0]·10^x[1].
func estimateScaled(x []estimate) estimate {
	return estimateProduct([]estimate{x[0], estimatePower([]estimate{estimateNear(math.Log2(10), 1), x[1]})})
}
