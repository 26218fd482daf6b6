package main

import big "github.com/karat/karat"

// A series is the Chudnovskys' series, cut off before term number end.
type series struct {
	end    int64
	status *progress
}

// A run is some consecutive terms. Their sum is t/q, and the product of their ratios is p/q.
type run struct{ p, q, t *big.Int }

const (
	shortRun = 32   // up to this many terms are summed one at a time
	longRun  = 1000 // from this many on, a run may get a goroutine, and reports its progress
)

// sum splits the terms in [a, b) into halves, and takes those side by side if it has the threads.
// The long products near the top of the tree use all the cores by themselves.
func (s series) sum(a, b int64, threads int) run {
	if b-a <= shortRun {
		return sumInOrder(a, b)
	}
	var left, right run
	if middle := a + (b-a)/2; threads > 1 && b-a >= longRun {
		other := make(chan run)
		go func() { other <- s.sum(a, middle, threads/2) }()
		right, left = s.sum(middle, b, threads-threads/2), <-other
	} else {
		left, right = s.sum(a, middle, 1), s.sum(middle, b, 1)
	}

	left.t.Mul(left.t, right.q).Add(left.t, right.t.Mul(right.t, left.p))
	left.q.Mul(left.q, right.q)
	if b < s.end {
		left.p.Mul(left.p, right.p)
	} else {
		// No later term needs p. And the sum needs only 48 bits of precision for each term, which
		// is under half of q's length, so the low bits are dropped.
		spare := uint(max(int64(left.q.BitLen())-48*(b-a)-64, 0))
		left = run{q: new(big.Int).Rsh(left.q, spare), t: new(big.Int).Rsh(left.t, spare)}
	}
	if b-a >= longRun {
		s.status.advance(b - a)
	}
	return left
}

// sumInOrder takes the terms in [a, b) one at a time.
func sumInOrder(a, b int64) run {
	p, q, t := big.NewInt(1), big.NewInt(1), new(big.Int)
	var x, y big.Int
	for k := a; k < b; k++ {
		p.Mul(p, x.Mul(x.SetInt64(5-6*k), y.SetInt64((2*k-1)*(6*k-1))))
		x.Mul(x.SetInt64(k*k), y.SetInt64(k)).Mul(&x, y.SetInt64(640320*640320*640320/24))
		q.Mul(q, &x)
		t.Mul(t, &x).Add(t, y.Mul(p, y.SetInt64(13591409+545140134*k)))
	}
	return run{p, q, t}
}

// workOf returns the total progress that sum reports for the given number of terms.
func workOf(terms int64) int64 {
	if terms < longRun {
		return 0
	}
	return terms + workOf(terms/2) + workOf(terms-terms/2)
}
