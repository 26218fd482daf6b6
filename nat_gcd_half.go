package karat

import "github.com/karat/karat/internal/workspace"

// The half-GCD, in Möller's form. It takes numbers of n limbs down to just above
// B^s, where s = ⌊n/2⌋ + 1, so M's entries are below B^(n−s) ≤ B^(s−1). If those
// were the limbs from p up of longer numbers, M takes these to at least B^(s+p−1).

// reduceByTop halves the limbs from p up, and applies those steps to the whole
// numbers and to the rows. It reports whether there were any.
func (r *reduction) reduceByTop(p int, w *workspace.Stack) bool {
	a, b := r.numbers[0], r.numbers[1]
	n := len(a) - p
	top := reduction{numbers: pair{a[p:], b[p:]}, floor: n/2 + 1, tracked: 2, symbol: r.symbol}
	if min(len(trim(a[p:])), len(trim(b[p:]))) <= top.floor {
		return false
	}
	mark := w.Mark()
	top.rows = [2]pair{newRow(0, n-top.floor, w), newRow(1, n-top.floor, w)}
	top.halve(w)
	m := &top.rows
	moved := len(trim(m[0][1]))+len(trim(m[1][0])) > 0
	if moved {
		r.symbol = top.symbol
		r.numbers.reduceLow(p, m, w)
		for i := range r.tracked {
			r.rows[i].multiplyBy(m, w)
		}
	}
	w.Release(mark)
	return moved
}

// halve takes the numbers down to their floor, by two half-GCDs of half the size.
func (r *reduction) halve(w *workspace.Stack) {
	if n := r.numbers.length(); n >= tuned.HalfGCD {
		r.reduceByTop(n/2, w)
		for r.numbers.length() > 3*n/4+1 {
			if !r.step(w) {
				return
			}
		}
		if n = r.numbers.length(); n > r.floor+2 {
			r.reduceByTop(2*r.floor-n+1, w)
		}
	}
	for r.step(w) {
	}
}

// reduceLow applies the inverse of m to the low limbs, and adds the results to
// the limbs above, which have had it. The sums are positive and no longer.
func (p *pair) reduceLow(low int, m *[2]pair, w *workspace.Stack) {
	mark := w.Mark()
	old := pair{w.CopyOf(p[0][:low]), w.CopyOf(p[1][:low])}
	for i, x := range p {
		clearLimbs(x[:low])
		inner := w.Mark()
		carry := add(x, x, productOf(m[1-i][1-i], old[i], w))
		w.Release(inner)
		if sub(x, x, productOf(m[i][1-i], old[1-i], w)) != carry {
			panic(wrongResult)
		}
		w.Release(inner)
	}
	p.setLength(p.length())
	w.Release(mark)
}

// multiplyBy sets a row to itself times m.
func (p *pair) multiplyBy(m *[2]pair, w *workspace.Stack) {
	mark := w.Mark()
	n := p.length() + max(m[0].length(), m[1].length()) + 1
	product := pair{w.Take(n), w.Take(n)}
	for j, sum := range product {
		clearLimbs(sum)
		addProduct(sum, p[0], m[0][j], w)
		addProduct(sum, p[1], m[1][j], w)
	}
	product.setLength(n)
	for j, sum := range product {
		p[j] = p[j][:len(sum)]
		copyLimbs(p[j], sum)
	}
	w.Release(mark)
}
