package karat

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// Conversion between limbs and chunks, which are digits in base b = ChunkBase.
// nat_text.go calls it, and internal/core/numeral takes chunks to and from characters.
//
//	a base that is a power of two    needs none of this: its digits are bit fields
//	printing below fractionChunks    repeated division by b
//	printing below PrintSplit        a fraction, multiplied by b: leafByFraction
//	parsing below ParseSplit         Horner's rule: leafFromChunks
//	from there on                    divide and conquer, down to those leaves
//
// Both directions work in place, on a slice long enough for the chunks. They go a
// level at a time, so that all the pieces of a level share one power of b, with its
// reciprocal and its transforms. nat_radix_forked.go shares that work among threads.

// A radix is a base, ready for division by b.
type radix struct {
	*numeral.Radix
	divisor divisor1
}

var radixes = func() (all [numeral.MaxBase + 1]radix) {
	for base := 2; base < len(all); base++ {
		r := numeral.RadixOf(base)
		all[base] = radix{r, newDivisor1(r.ChunkBase)}
	}
	return all
}()

// radixOf panics unless 2 ≤ base ≤ 62.
func radixOf(base int) *radix { return &radixes[numeral.RadixOf(base).Base] }

// A chunkPower is b^chunks = limbs·B^zeros. In decimal the zeros are 30% of it.
type chunkPower struct {
	chunks, zeros int
	limbs         []uint64
}

// chunkPowers fills ladder with the powers of b at which divide and conquer splits n chunks, one
// for each level, and returns the part that it filled. The first is for pieces of fewer than leaf
// chunks, each is the square of the one before, and the last splits n about in half.
func (r *radix) chunkPowers(ladder []chunkPower, n, leaf int, w *workspace.Stack) []chunkPower {
	levels := 1
	for (n-1)>>levels+1 >= leaf {
		levels++
	}
	ladder = ladder[:levels]
	chunks := (n-1)>>levels + 1
	power, zeros := powLimbs([]uint64{r.ChunkBase}, uint64(chunks), w), 0
	for i := range ladder {
		if i > 0 {
			square := w.Take(2 * len(power))
			mul(square, power, power, w)
			power, chunks, zeros = trim(square), 2*chunks, 2*zeros
		}
		for power[0] == 0 && len(power) > 2 {
			power, zeros = power[1:], zeros+1
		}
		ladder[i] = chunkPower{chunks, zeros, power}
	}
	return ladder
}

// pieces returns how many pieces of a level have a high part, among n chunks.
func (p chunkPower) pieces(n int) int { return (n + p.chunks - 1) / (2 * p.chunks) }

// toChunks turns the number in z into len(z) chunks.
func (r *radix) toChunks(z []uint64, w *workspace.Stack) {
	if len(z) < tuned.PrintSplit {
		r.leafToChunks(z)
		return
	}
	var rungs [bits.UintSize]chunkPower
	ladder := r.chunkPowers(rungs[:], len(z), tuned.PrintSplit, w)
	if threads := threadsFor(len(z), w); threads > 1 {
		r.toChunksForked(onHeap(z), ladder, threads, w.Signal)
		return
	}
	var d sharedDivisor
	defer d.release() // for a call that is stopped
	for _, p := range slices.Backward(ladder) {
		w.Poll(len(z))
		if uses := p.divisions(z); uses > 0 {
			mark := w.Mark()
			d = newSharedDivisor(p.limbs, p.chunks, uses, w)
			p.split(z, &d, w)
			d.release()
			w.Release(mark)
		}
	}
	r.leavesToChunks(z, ladder[0].chunks, w)
}

// reaches reports whether the first piece of z is at least the power. One that is not has its
// quotient and remainder in place already.
func (p chunkPower) reaches(z []uint64) bool {
	return compare(trim(z[p.zeros:min(2*p.chunks, len(z))]), p.limbs) >= 0
}

// divisions returns how many pieces of z split would divide, but stops counting at 8, beyond which
// the method is the same.
func (p chunkPower) divisions(z []uint64) (count int) {
	const many = 8
	for ; len(z) > p.chunks && count < many; z = z[min(2*p.chunks, len(z)):] {
		if p.reaches(z) {
			count++
		}
	}
	return count
}

// split divides each piece of z by the power, into its two halves.
func (p chunkPower) split(z []uint64, d *sharedDivisor, w *workspace.Stack) {
	for ; len(z) > p.chunks; z = z[min(2*p.chunks, len(z)):] {
		w.Poll(p.chunks)
		if piece := z[:min(2*p.chunks, len(z))]; p.reaches(piece) {
			d.divide(piece[p.chunks:], piece[p.zeros:p.chunks], piece[p.zeros:], w)
		}
	}
}

func (r *radix) leavesToChunks(z []uint64, leaf int, w *workspace.Stack) {
	for ; len(z) > 0; z = z[min(leaf, len(z)):] {
		w.Poll(leaf)
		if piece := z[:min(leaf, len(z))]; len(trim(piece)) > 0 {
			r.leafToChunks(piece)
		}
	}
}

// appendChunks is Radix.AppendChunks, on several threads if the number is long. Other goroutines
// cannot write to the caller's buffer, which may be on its stack, so they help only if a new buffer
// is needed.
func (r *radix) appendChunks(buf []byte, negative bool, chunks []uint64, w *workspace.Stack) []byte {
	if threads := threadsForDigits(chunks, w); threads > 1 && cap(buf)-len(buf) < (len(chunks)-1)*r.ChunkDigits {
		// Like append, it leaves room to grow by a share of what the buffer held.
		longer := make([]byte, len(buf), len(buf)+len(buf)/4+1+len(chunks)*r.ChunkDigits)
		preempt.Copy(longer, buf)
		return r.appendChunksForked(longer, negative, onHeap(chunks), threads, w.Signal)
	}
	return r.AppendChunks(buf, negative, chunks)
}

// threadsForDigits returns how many goroutines should turn the chunks into characters. That is a
// small part of the work of printing.
func threadsForDigits(chunks []uint64, w *workspace.Stack) int { return threadsFor(len(chunks)/4, w) }

// fromDigits sets z to the value of valid digits, which make len(z) chunks.
func (r *radix) fromDigits(z []uint64, digits string, w *workspace.Stack) {
	// forkLimbs is set for printing, and parsing is half the work.
	if threads := threadsFor(len(z)/2, w); threads > 1 {
		r.fromDigitsForked(onHeap(z), digits, threads, w.Signal)
		return
	}
	r.ReadChunks(z, digits)
	r.fromChunks(z, w)
}

// fromChunks turns the chunks in z into a number of len(z) limbs.
func (r *radix) fromChunks(z []uint64, w *workspace.Stack) {
	if len(z) < tuned.ParseSplit {
		r.leafFromChunks(z)
		return
	}
	var rungs [bits.UintSize]chunkPower
	// ParseSplit allows for the cost of building the ladder. Once that is paid, shorter leaves are faster.
	ladder := r.chunkPowers(rungs[:], len(z), tuned.ParseSplit/2, w)
	r.leavesFromChunks(z, ladder[0].chunks, w)
	var power sharedFactor
	defer power.release() // for a call that is stopped
	for _, p := range ladder {
		mark := w.Mark()
		power = precomputeFactor(p.limbs, p.chunks, p.pieces(len(z)), w)
		p.join(z, &power, w)
		power.release()
		w.Release(mark)
	}
}

// join undoes split: it replaces each piece of z by its high half times the power, plus its low
// half.
func (p chunkPower) join(z []uint64, power *sharedFactor, w *workspace.Stack) {
	mark := w.Mark()
	scratch := w.Take(p.chunks + len(p.limbs))
	for ; len(z) > p.chunks; z = z[min(2*p.chunks, len(z)):] {
		w.Poll(p.chunks)
		piece := z[:min(2*p.chunks, len(z))]
		if high := trim(piece[p.chunks:]); len(high) > 0 {
			product := scratch[:len(high)+len(p.limbs)]
			power.mul(product, high, w)
			clearLimbs(high)
			add(piece[p.zeros:], piece[p.zeros:], product)
		}
	}
	w.Release(mark)
}

func (r *radix) leavesFromChunks(z []uint64, leaf int, w *workspace.Stack) {
	for ; len(z) > 0; z = z[min(leaf, len(z)):] {
		w.Poll(leaf)
		r.leafFromChunks(z[:min(leaf, len(z))])
	}
}

// The leaves, in quadratic time.

// leafFromChunks is Horner's rule. Each step moves the number one limb down, over
// its chunk.
func (r *radix) leafFromChunks(z []uint64) {
	top := len(z) - 1
	for i := top - 1; i >= 0; i-- {
		if top-i > shortLimbs {
			z[top] = mulAddVWW(z[i:top], z[i+1:], r.ChunkBase, z[i])
			continue
		}
		carry := z[i]
		for j := i; j < top; j++ {
			carry, z[j] = mulAdd(z[j+1], r.ChunkBase, carry)
		}
		z[top] = carry
	}
}

const (
	maxLeafChunks  = maxStackLimbs // bounds tuned.PrintSplit
	fractionChunks = 7             // from here on a fraction beats repeated division
)

func (r *radix) leafToChunks(z []uint64) {
	if len(z) >= fractionChunks {
		r.leafByFraction(z)
		return
	}
	var spare [fractionChunks]uint64
	rest := spare[:copy(spare[:], z)]
	for i := range z {
		z[i] = 0
		if rest = trim(rest); len(rest) > 0 {
			z[i] = r.divisor.divide(rest, rest)
		}
	}
}

// leafByFraction reads the n chunks of x off a fraction f, by multiplying it by b
// (Bouvier and Zimmermann, "Division-free binary-to-decimal conversion").
//
// Any f in [x, x + 1)/b^n has x's chunks. This one starts just below the top of
// that range, since b^n divides no power of B. It has n + 1 limbs, and drops one
// for each chunk. The reciprocal and each truncation lower it by less than 1/B of
// the range, and n + 2 of those cannot take it out.
func (r *radix) leafByFraction(z []uint64) {
	n := len(z)
	increment(z, 1) // x + 1 ≤ b^n < B^n
	var space [2*maxLeafChunks + 8]uint64
	inverse := r.leafReciprocals()[n]
	mulBasecase(space[:n+len(inverse)], inverse, z)
	f := space[n : 2*n+1]
	for i := n - 1; i >= 0; i-- {
		z[i] = mulAddVWW(f, f, r.ChunkBase, 0)
		f = f[1:]
	}
}

// A reciprocalTable holds ⌊B^(2n+1)/b^n⌋ at n. As 2^58 < b < B, that has from
// n + 2 to n + 8 limbs. The table takes 20 KiB, for each base that is printed.
type reciprocalTable [maxLeafChunks + 1][]uint64

var reciprocalTables [numeral.MaxBase + 1]atomic.Pointer[reciprocalTable]

func (r *radix) leafReciprocals() *reciprocalTable {
	if table := reciprocalTables[r.Base].Load(); table != nil {
		return table
	}
	table, quotient := new(reciprocalTable), make([]uint64, 2*maxLeafChunks+2)
	quotient[len(quotient)-1] = 1
	for n := 1; n <= maxLeafChunks; n++ {
		r.divisor.divide(quotient, quotient)
		table[n] = slices.Clone(trim(quotient)[2*(maxLeafChunks-n):])
	}
	reciprocalTables[r.Base].Store(table)
	return table
}
