package montgomery

import (
	"math/bits"

	"github.com/karat/karat/internal/core/family"
)

// Within an exponentiation, short products in Radix52 need no quotient. With D = 2^52, they fold
// each of the n digits of x·y mod R back by a row of a table: D^i/R mod m. That leaves the result
// long, but if n·D·m ≤ R/4 it takes x, y < R/2 to less than R/4 + R/4. One of Montgomery's products
// by an element then gives an element again, since (R/2·2m + R·m)/R = 2m.
const (
	leastFoldedWords, mostFoldedWords = 16, 32

	// FoldingProducts is about the fewest products that save more than the table costs.
	FoldingProducts = 100
)

// FoldingLen returns the length of the table for a modulus of length bits, or 0 if folding does not
// apply to it.
func (e *Engine) FoldingLen(length uint64) int {
	n := len(e.m)
	if e.radix != Radix52 || e.family != family.IFMA || n < leastFoldedWords || n > mostFoldedWords ||
		uint64(bits.Len(uint(n-1)))+52+length+2 > e.Shift() {
		return 0
	}
	return n * n
}

// Fold fills the table for folding, which makes Run quicker. The table has FoldingLen words, and
// the engine keeps it.
//
// Each row is the one above divided by D: (row + q·m)/D, for the q < D that makes it whole. From
// a row below m that is below m again.
func (e *Engine) Fold(table []uint64) {
	if len(table) == 0 {
		return
	}
	n := len(e.m)
	above := table[n*(n-1):]
	extend(above, []uint64{1})
	for i := n - 1; i >= 0; i-- {
		row, q := table[n*i:][:n], above[0]*e.inverse<<12
		high, low := bits.Mul64(e.m[0], q)
		carry := high + (above[0]+low>>12)>>52
		for j := 1; j < n; j++ {
			high, low = bits.Mul64(e.m[j], q)
			sum := above[j] + low>>12 + carry
			row[j-1], carry = sum&digitMask, high+sum>>52
		}
		row[n-1], above = carry, row
	}
	e.folding = table
}

// runFolded takes the steps up to the last that has an entry, and returns the rest. Until that
// entry's product z is long, and has junk above its digits, which only IFMA's kernels ignore.
func (e *Engine) runFolded(z, table []uint64, steps []Step, scratch []uint64) (rest []Step) {
	last := len(steps) - 1
	for last >= 0 && steps[last].Entry == NoEntry {
		last--
	}
	for i, step := range steps[:last+1] {
		var entry *uint64
		if i < last && step.Entry != NoEntry {
			entry = &table[step.Entry]
		}
		stepFoldedIFMA(&z[0], entry, &e.folding[0], len(e.m), int(step.Squarings))
	}
	if last >= 0 {
		e.Mul(z, z, table[steps[last].Entry:], scratch)
	}
	return steps[last+1:]
}
