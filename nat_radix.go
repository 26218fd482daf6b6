package karat

import "math/bits"

// Conversion between limbs and chunks, which are digits in base b = chunkBase.
// Both directions work in place, by divide and conquer, on a slice long enough
// for the chunks. They go a level at a time, so that all the pieces of a level
// share one power of b, with its reciprocal and its transforms.

// A chunkPower is b^chunks = limbs·B^zeros. In decimal the zeros are 30% of it.
type chunkPower struct {
	chunks, zeros int
	limbs         []uint64
}

// chunkPowers fills a ladder for n chunks, and returns the rungs that it needs.
// The first is for pieces of less than leaf chunks, each is the square of the one
// before, and the last splits n about in half.
func (r *radix) chunkPowers(ladder []chunkPower, n, leaf int, w *workspace) []chunkPower {
	levels := 1
	for (n-1)>>levels+1 >= leaf {
		levels++
	}
	ladder = ladder[:levels]
	chunks := (n-1)>>levels + 1
	power, zeros := powLimbs([]uint64{r.chunkBase}, uint64(chunks), w), 0
	for i := range ladder {
		if i > 0 {
			square := w.take(2 * len(power))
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
func (r *radix) toChunks(z []uint64, w *workspace) {
	if len(z) < tuned.PrintSplit {
		r.leafToChunks(z)
		return
	}
	var rungs [bits.UintSize]chunkPower
	ladder := r.chunkPowers(rungs[:], len(z), tuned.PrintSplit, w)
	for level := len(ladder) - 1; level >= 0; level-- {
		p, mark := ladder[level], w.mark()
		d := newSharedDivisor(p.limbs, p.chunks, p.pieces(len(z)), w)
		for rest := z; len(rest) > p.chunks; rest = rest[min(2*p.chunks, len(rest)):] {
			piece := rest[:min(2*p.chunks, len(rest))]
			d.divide(piece[p.chunks:], piece[p.zeros:p.chunks], piece[p.zeros:], w)
		}
		d.release()
		w.release(mark)
	}
	for leaf := ladder[0].chunks; len(z) > 0; z = z[min(leaf, len(z)):] {
		r.leafToChunks(z[:min(leaf, len(z))])
	}
}

// fromChunks turns the chunks in z into a number of len(z) limbs.
func (r *radix) fromChunks(z []uint64, w *workspace) {
	if len(z) < tuned.ParseSplit {
		r.leafFromChunks(z)
		return
	}
	var rungs [bits.UintSize]chunkPower
	// ParseSplit also pays for the ladder. Once there is one, shorter leaves win.
	ladder := r.chunkPowers(rungs[:], len(z), tuned.ParseSplit/2, w)
	for leaf, rest := ladder[0].chunks, z; len(rest) > 0; rest = rest[min(leaf, len(rest)):] {
		r.leafFromChunks(rest[:min(leaf, len(rest))])
	}
	for _, p := range ladder {
		mark := w.mark()
		power, scratch := keepFactor(p.limbs, p.chunks, p.pieces(len(z)), w), w.take(p.chunks+len(p.limbs))
		for rest := z; len(rest) > p.chunks; rest = rest[min(2*p.chunks, len(rest)):] {
			piece := rest[:min(2*p.chunks, len(rest))]
			if high := trim(piece[p.chunks:]); len(high) > 0 {
				product := scratch[:len(high)+len(p.limbs)]
				power.mul(product, high, w)
				clearLimbs(high)
				add(piece[p.zeros:], piece[p.zeros:], product)
			}
		}
		power.release()
		w.release(mark)
	}
}
