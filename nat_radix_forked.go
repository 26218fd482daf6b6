package karat

import (
	"math/bits"
	"slices"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// nat_radix.go's conversions on several threads. All the levels' powers are prepared first. The
// upper levels then go one at a time, with their pieces side by side. Below them, one worker takes
// a block through all the remaining levels.

// blocksOf returns how many of the lowest levels one worker does by itself on a block, and the
// length of a block in chunks.
func blocksOf(ladder []chunkPower, threads int) (levels, chunks int) {
	levels = max(len(ladder)-bits.Len(uint(partsPerThread*threads-1)), 0)
	return levels, ladder[levels].chunks
}

// eachRun calls do for each run of z that has the given number of limbs. The last may be shorter.
func eachRun(group parallel.Group, z []uint64, limbs int, do func(run []uint64, w *workspace.Stack)) {
	group.Each((len(z)+limbs-1)/limbs, func(i int, w *workspace.Stack) {
		rest := z[i*limbs:]
		do(rest[:min(limbs, len(rest))], w)
	})
}

// eachLevel calls prepare for each level below count. The top one costs as much as all the others.
func eachLevel(group parallel.Group, count int, prepare func(level int, w *workspace.Stack)) {
	group.Each(min(count, 2), func(part int, w *workspace.Stack) {
		if part == 0 {
			prepare(count-1, w)
			return
		}
		for level := range count - 1 {
			prepare(level, w)
		}
	})
}

// toChunksForked is toChunks on several threads, given the ladder of powers.
func (r radix) toChunksForked(z []uint64, rungs []chunkPower, threads int, signal *cancel.Signal) {
	group, ladder, divisors := parallel.NewGroup(threads, signal), slices.Clone(rungs), make([]sharedDivisor, len(rungs))
	defer group.Close()
	defer func() {
		for level := range divisors {
			divisors[level].release()
		}
	}()
	eachLevel(group, len(ladder), func(level int, w *workspace.Stack) {
		p := ladder[level]
		divisors[level] = newSharedDivisor(p.limbs, p.chunks, p.pieces(len(z)), w)
	})
	low, blockLen := blocksOf(ladder, threads)
	for level := len(ladder) - 1; level >= low; level-- {
		p, d := ladder[level], &divisors[level]
		eachRun(group, z, 2*p.chunks, func(piece []uint64, w *workspace.Stack) { p.split(piece, d, w) })
		d.release()
	}
	eachRun(group, z, blockLen, func(block []uint64, w *workspace.Stack) {
		for level := low - 1; level >= 0; level-- {
			ladder[level].split(block, &divisors[level], w)
		}
		r.leavesToChunks(block, ladder[0].chunks, w)
	})
}

// appendChunksForked is AppendChunks into a buffer on the heap that has room, on one thread or more.
func (r radix) appendChunksForked(buf []byte, negative bool, chunks []uint64, threads int, signal *cancel.Signal) []byte {
	n, parts := len(chunks)-1, partsPerThread*threads
	top := r.AppendChunks(buf, negative, chunks[n:])
	text := top[:len(top)+n*r.ChunkDigits]
	parallel.Each(threads, parts, signal, func(i int, _ *workspace.Stack) {
		from, to := int(cut(uint64(n), i, parts)), int(cut(uint64(n), i+1, parts))
		r.PutChunks(text[len(text)-to*r.ChunkDigits:len(text)-from*r.ChunkDigits], chunks[from:to])
	})
	return text
}

// fromDigitsForked is fromDigits on several threads. The digits may be on the caller's stack, so
// the caller's goroutine reads them, while a helper makes the ladder.
func (r radix) fromDigitsForked(z []uint64, digits string, threads int, signal *cancel.Signal) {
	powers, ladder := workspace.Stack{Threads: threads - 1, Signal: signal}, make([]chunkPower, bits.UintSize)
	defer powers.Close()
	parallel.Beside(1, func(int) { ladder = r.chunkPowers(ladder, len(z), tuned.ParseSplit/2, &powers) },
		func() { r.ReadChunks(z, digits) })

	group, factors, top := parallel.NewGroup(threads, signal), make([]sharedFactor, len(ladder)), len(ladder)-1
	defer group.Close()
	defer func() { // for a call that is stopped
		for level := range factors {
			factors[level].release()
		}
	}()
	keep := func(level int, w *workspace.Stack) {
		p := ladder[level]
		factors[level] = precomputeFactor(p.limbs, p.chunks, p.pieces(len(z)), w)
	}
	keep(top, &powers) // it serves once, so it is not transformed
	eachLevel(group, top, keep)
	low, blockLen := blocksOf(ladder, threads)
	eachRun(group, z, blockLen, func(block []uint64, w *workspace.Stack) {
		r.leavesFromChunks(block, ladder[0].chunks, w)
		for level, p := range ladder[:low] {
			p.join(block, &factors[level], w)
		}
	})
	for level, p := range ladder {
		if level >= low {
			eachRun(group, z, 2*p.chunks, func(piece []uint64, w *workspace.Stack) { p.join(piece, &factors[level], w) })
		}
		factors[level].release()
	}
}
