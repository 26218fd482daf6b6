package karat

import (
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// The half-GCD, in Möller's form. It takes numbers of n limbs down to just above
// B^s, where s = ⌊n/2⌋ + 1, so M's entries are below B^(n−s) ≤ B^(s−1). If those
// were the limbs from p up of longer numbers, M takes these to at least B^(s+p−1).

// reduceByTop runs a half-GCD on the limbs from p up, and applies its steps to the whole numbers
// and to the rows. It reports whether there were any steps.
func (r *reduction) reduceByTop(p int, w *workspace.Stack) bool {
	a, b := r.numbers[0], r.numbers[1]
	n := len(a) - p
	if r.helpers == nil && n >= forkLimbs/4 && len(a)+r.rows[0].length() <= 16*forkLimbs {
		if threads := threadsUpTo(maxParts*forkLimbs, w); threads > 1 {
			return r.reduceByTopForked(p, threads, w)
		}
	}
	top := reduction{numbers: pair{a[p:], b[p:]}, floor: n/2 + 1, tracked: 2, symbol: r.symbol, helpers: r.helpers}
	if min(len(pollAndTrim(a[p:], w)), len(pollAndTrim(b[p:], w))) <= top.floor {
		return false
	}
	mark := w.Mark()
	top.rows = [2]pair{newRow(0, n-top.floor, w), newRow(1, n-top.floor, w)}
	top.halve(w)
	m := &top.rows
	moved := len(trim(m[0][1]))+len(trim(m[1][0])) > 0
	if moved {
		r.symbol = top.symbol
		r.apply(p, m, w)
	}
	w.Release(mark)
	return moved
}

// maxParts is the most sums of products that applying a matrix takes: two for the numbers, and two
// for each row. They can run in parallel.
const maxParts = 6

// spinningGain is the factor by which a fork may be shorter than forkLimbs if its helpers are
// already spinning, and need no waking.
const spinningGain = 32

// reduceByTopForked is reduceByTop with a group of spinning helpers. It is for middling lengths, at
// which the forks are many and short, and a single product is too short to use threads.
func (r *reduction) reduceByTopForked(p, threads int, w *workspace.Stack) bool {
	share := w.Threads
	r.helpers, w.Threads = parallel.NewSpinningGroup(threads, w.Signal), 1
	defer func() {
		r.helpers.Close()
		r.helpers, w.Threads = nil, share
	}()
	return r.reduceByTop(p, w)
}

// apply applies the steps in m to the limbs of the numbers below low, and to the rows.
func (r *reduction) apply(low int, m *[2]pair, w *workspace.Stack) {
	// Each number and each entry of a row needs two products.
	limbs := 2*(low+m[0].length()) + 2*r.tracked*min(r.rows[0].length(), low+m[0].length())
	threads := threadsFor(limbs, w)
	if r.helpers != nil {
		threads = limbs * spinningGain / forkLimbs
	}
	if threads > 1 {
		r.applyForked(low, *m, threads, w)
		return
	}
	r.numbers.reduceLow(low, m, w)
	for i := range r.tracked {
		r.rows[i].multiplyBy(m, w)
	}
}

func (r *reduction) applyForked(low int, m [2]pair, threads int, w *workspace.Stack) {
	numbers, rows, old := r.numbers, r.rows, r.numbers.copyLow(low, w)
	var products [2]pair
	for i := range r.tracked {
		products[i] = rows[i].roomForProduct(&m, w)
	}
	sum := func(part int, w *workspace.Stack) {
		if i, j := part/2-1, part%2; i < 0 {
			numbers.reduceOne(j, &old, &m, w)
		} else {
			rows[i].timesColumn(products[i][j], &m, j, w)
		}
	}
	if parts := 2 + 2*r.tracked; r.helpers != nil {
		r.helpers.Each(threads, parts, sum)
	} else {
		parallel.Each(threads, parts, w.Signal, sum)
	}
	r.numbers.setLength(r.numbers.length())
	for i := range r.tracked {
		r.rows[i].set(products[i])
	}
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

// reduceLow applies the inverse of m to the low limbs, and adds the results to the limbs above, to
// which it has been applied already. The sums are positive, and no longer than the numbers were.
func (p *pair) reduceLow(low int, m *[2]pair, w *workspace.Stack) {
	mark := w.Mark()
	old := p.copyLow(low, w)
	p.reduceOne(0, &old, m, w)
	p.reduceOne(1, &old, m, w)
	p.setLength(p.length())
	w.Release(mark)
}

func (p *pair) copyLow(low int, w *workspace.Stack) pair {
	return pair{w.CopyOf(p[0][:low]), w.CopyOf(p[1][:low])}
}

// reduceOne is reduceLow for number i, given the low limbs of both.
func (p *pair) reduceOne(i int, old *pair, m *[2]pair, w *workspace.Stack) {
	x, mark := p[i], w.Mark()
	clearLimbs(x[:old.length()])
	carry := add(x, x, productOf(m[1-i][1-i], old[i], w))
	w.Release(mark)
	if sub(x, x, productOf(m[i][1-i], old[1-i], w)) != carry {
		panic(wrongResult)
	}
	w.Release(mark)
}

// multiplyBy sets a row to itself times m.
func (p *pair) multiplyBy(m *[2]pair, w *workspace.Stack) {
	mark := w.Mark()
	product := p.roomForProduct(m, w)
	for j, sum := range product {
		p.timesColumn(sum, m, j, w)
	}
	p.set(product)
	w.Release(mark)
}

func (p *pair) roomForProduct(m *[2]pair, w *workspace.Stack) pair {
	n := p.length() + max(m[0].length(), m[1].length()) + 1
	return pair{w.Take(n), w.Take(n)}
}

// timesColumn sets sum to the row times column j of m.
func (p *pair) timesColumn(sum []uint64, m *[2]pair, j int, w *workspace.Stack) {
	clearLimbs(sum)
	addProduct(sum, p[0], m[0][j], w)
	addProduct(sum, p[1], m[1][j], w)
}

// set copies entries that need not be trimmed into a row.
func (p *pair) set(entries pair) {
	entries.setLength(entries.length())
	for j, entry := range entries {
		p[j] = p[j][:len(entry)]
		copyLimbs(p[j], entry)
	}
}
