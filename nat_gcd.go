package karat

import (
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// GCD, with its cofactors and the Jacobi symbol. The length of the numbers, as they
// shrink, chooses the method:
//
//	from GCDHalves      a half-GCD of the top limbs          nat_gcd_half.go
//	from two limbs      Lehmer's steps, a limb at a time     nat_gcd_lehmer.go
//	a long quotient     one division: subtractMultiple
//	up to GCDLimbs      steps in registers                   nat_gcd_short.go
//
// But for the short cases of a plain GCD, all of it is Euclid's algorithm, so nat_jacobi.go
// can follow its quotients. That is a sequence of steps that each subtract a multiple of one number
// from the other and leave it positive (Möller, "On Schönhage's algorithm and subquadratic integer GCD
// computation"). The steps so far make a matrix M of determinant 1 with no negative
// entry, and (a₀; b₀) = M·(a; b).

// A pair is two numbers of one length, of which at least one is trimmed. It holds the numbers being
// reduced, or a row of M, whose entries grow into their spare capacity.
type pair [2][]uint64

func (p *pair) length() int { return len(p[0]) }

// setLength cuts both to n limbs, and then drops the zero limbs that they share.
func (p *pair) setLength(n int) {
	a, b := p[0][:n], p[1][:n]
	for n > 1 && a[n-1]|b[n-1] == 0 {
		n--
	}
	p[0], p[1] = a[:n], b[:n]
}

// newRow returns row i of the identity, with room for entries of n limbs.
func newRow(i, n int, w *workspace.Stack) pair {
	room := w.Take(2*n + 2)
	row := pair{room[: 1 : n+1], room[n+1:][:1]}
	row[i][0], row[1-i][0] = 1, 0
	return row
}

// A reduction is a run of Euclid's algorithm.
type reduction struct {
	numbers pair
	floor   int // both stay at least B^floor

	// rows[:tracked] are kept: none, M's second row alone, or both in order.
	rows    [2]pair
	tracked int

	symbol  jacobiState
	helpers *parallel.SpinningGroup // if not nil, it holds all the threads of the workspace
}

// newReduction starts on copies of a and b, which are trimmed and not zero.
func newReduction(a, b []uint64, w *workspace.Stack) reduction {
	n := max(len(a), len(b))
	room := w.Take(2 * n)
	r := reduction{numbers: pair{room[:n], room[n:]}}
	extend(r.numbers[0], a)
	extend(r.numbers[1], b)
	return r
}

// subtractMultiple takes the largest step that the floor allows, by a division.
// It reports whether there was one.
func (r *reduction) subtractMultiple(w *workspace.Stack) bool {
	side := 0
	if compare(pollPastEqualTops(r.numbers[0], r.numbers[1], w)) < 0 {
		side = 1
	}
	mark, larger := w.Mark(), r.numbers[side]
	smaller, aboveFloor := pollAndTrim(r.numbers[1-side], w), larger[r.floor:]
	sub(aboveFloor, aboveFloor, one) // unlike decrement, this polls in a long borrow
	q, remainder := divMod(larger, smaller, w)
	extend(larger, remainder)
	add(aboveFloor, aboveFloor, one)
	if len(q) > 0 {
		r.numbers.setLength(max(len(pollAndTrim(larger, w)), len(smaller)))
		r.symbol = r.symbol.after(side, q[0])
		for i := range r.tracked {
			r.rows[i].addMultiple(1-side, q, w)
		}
	}
	w.Release(mark)
	return len(q) > 0
}

// addMultiple adds q times the other entry of a row to entry i.
func (p *pair) addMultiple(i int, q []uint64, w *workspace.Stack) {
	sum := w.Take(p.length() + len(q) + 1)
	extend(sum, p[i])
	addProduct(sum, q, p[1-i], w)
	sum = pollAndTrim(sum, w)
	old, n := p.length(), max(p.length(), len(sum))
	p[0], p[1] = p[0][:n], p[1][:n]
	clearLimbs(p[1-i][old:])
	extend(p[i], sum)
}

// run reduces the numbers until each has at most the given number of limbs, or until they are equal.
//
// Any two turns complete a division, which takes a third or more off the numbers'
// product. That has 128n bits, so 512n turns are enough.
func (r *reduction) run(limbs int, w *workspace.Stack) {
	longest := r.numbers.length()
	for n, turns := longest, uint64(0); n > limbs; n, turns = r.numbers.length(), turns+1 {
		checkCorrections(int(turns/512), longest)
		// Halving the top third is quickest, unless a row of M must be updated each time.
		row, low := r.rows[0].length(), 2*n/3
		if row > 0 {
			low = max(n-row, 0) / 2
		}
		halved := n+row >= tuned.GCDHalves && 8*n >= tuned.HalfGCD && r.reduceByTop(low, w)
		if !halved && !r.step(w) {
			return
		}
	}
}

// gcd returns the greatest common divisor of a and b, which are trimmed and not
// zero, in scratch.
func gcd(a, b []uint64, w *workspace.Stack) []uint64 {
	var room short.GCDNumber
	if g := gcdShort(&room, a, b); g != nil {
		return w.CopyOf(g)
	}
	if a[0] == 0 || b[0] == 0 { // zero limbs would go through every step
		i, j := trailingZeros(a), trailingZeros(b)
		return shiftedUp(gcd(shiftedDown(a, i, w), shiftedDown(b, j, w), w), min(i, j), w)
	}
	r := newReduction(a, b, w)
	r.run(short.GCDLimbs(kernels), w)
	a, b = trim(r.numbers[0]), trim(r.numbers[1])
	if g := gcdShort(&room, a, b); g != nil {
		return w.CopyOf(g)
	}
	return a // which equals b
}

// gcdExtended is gcd, and also returns the x of Euclid's algorithm for which
// a·x = g modulo b. Its magnitude is trimmed, and at most b/2g.
//
// If M's second row is (u0, u1), the numbers are u1·a and −u0·a modulo b.
func gcdExtended(a, b []uint64, w *workspace.Stack) (g, x []uint64, negative bool) {
	r := newReduction(a, b, w)
	r.rows[0], r.tracked = newRow(1, len(b), w), 1
	r.run(1, w)
	g, u := r.numbers[0], r.rows[0]
	if compare(pollPastEqualTops(g, r.numbers[1], w)) == 0 {
		// The last divisor is the one that the last step left alone.
		if compare(u[0], u[1]) < 0 {
			return g, trim(u[0]), true
		}
		return g, trim(u[1]), false
	}
	var s, t uint64
	g[0], s, t, negative = gcdExtendedLimb(g[0], r.numbers[1][0])
	n := u.length()
	x = w.Take(n + 1)
	x[n] = mulAddVWW(x[:n], u[1], s, 0)
	x[n] += addMulVVW(x[:n], u[0], t)
	return g, trim(x), negative
}

// otherCofactor returns the t for which g = s·a − t·b, or if minus its opposite.
func otherCofactor(g, s []uint64, minus bool, a, b []uint64, w *workspace.Stack) []uint64 {
	sum := w.Take(len(s) + len(a) + 1)
	clearLimbs(sum)
	addProduct(sum, s, a, w)
	if minus {
		add(sum, sum, g)
	} else {
		sub(sum, sum, g)
	}
	t, _ := divMod(sum, b, w)
	return t
}

// inverseModulo returns ±1/a modulo m > 1 in scratch, or nil if there is none.
func inverseModulo(negative bool, a, m []uint64, w *workspace.Stack) []uint64 {
	if len(a) == 0 {
		return nil
	}
	g, s, minus := gcdExtended(a, m, w)
	switch {
	case !isOne(g):
		return nil
	case minus != negative:
		return differenceOf(m, s, w)
	}
	return s
}
