package ntt

import "github.com/karat/karat/internal/core/cancel"

// A transform runs an engine's butterflies modulo one prime.
type transform struct {
	*engine
	field            *field
	forward, inverse []uint64 // the twiddles
	signal           *cancel.Signal
}

// poll checks for cancellation before a pass over so many residues. The signal counts work in limbs of a
// product, and a residue takes about a sixteenth as long as one.
func (t *transform) poll(residues int) { t.signal.PollBefore(residues / 16) }

// splitBlocks takes consecutive blocks of n residues, numbered from index, down
// two levels, from src into dst.
func (t *transform) splitBlocks(dst, src []uint64, n, index int) {
	if n/4 <= cache.span {
		t.forward4(dst, src, n/4, n/4, t.forward, index, t.field)
		return
	}
	inSpans(len(dst), n, func(from, to, block int) {
		t.forward4(dst[from:to], src[from:to], n/4, cache.span, t.forward, index+block, t.field)
	})
}

// joinBlocks undoes splitBlocks in place, but for a factor of 4.
func (t *transform) joinBlocks(a []uint64, n, index int) {
	if n/4 <= cache.span {
		t.inverse4(a, a, n/4, n/4, t.inverse, index, t.field)
		return
	}
	inSpans(len(a), n, func(from, to, block int) {
		t.inverse4(a[from:to], a[from:to], n/4, cache.span, t.inverse, index+block, t.field)
	})
}

// inSpans calls do for each span in the first quarter of each long block, with the block's end. It is not
// inlined, so that do remains a function, at whose entry the goroutine can be preempted.
//
//go:noinline
func inSpans(length, n int, do func(from, to, block int)) {
	for block := range length / n {
		for from := block * n; from < block*n+n/4; from += cache.span {
			do(from, (block+1)*n, block)
		}
	}
}

// A task says what rows does with its two operands.
type task int

const (
	transformOnly task = iota // x goes down to its leaves, and y is ignored
	square                    // y is x
	multiply
	multiplyByPrecomputed // y is in leaves already
)

// rows finishes the forward transform of consecutive blocks of n residues,
// numbered from index, multiplies their leaves, and brings x back up. Long
// blocks go depth first, so that each part comes to fit in the cache.
func (t *transform) rows(task task, x, y []uint64, n, index int) {
	if step := max(n, cache.batch); len(x) > step {
		t.poll(len(x))
		for from := 0; from < len(x); from += step {
			to := min(from+step, len(x))
			t.rows(task, x[from:to], y[from:to], n, index+from>>log2(n))
		}
		return
	}
	if n == t.leaf {
		if task != transformOnly {
			t.mulLeaves(x, y, t.forward[index/2*t.factorWords:], t.field)
		}
		return
	}
	t.splitBlocks(x, x, n, index)
	if task == multiply {
		t.splitBlocks(y, y, n, index)
	}
	t.rows(task, x, y, n/4, 4*index)
	if task != transformOnly {
		t.joinBlocks(x, n, index)
	}
}
