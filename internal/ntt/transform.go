package ntt

// A transform runs an engine's butterflies modulo one prime.
type transform struct {
	*engine
	field            *field
	forward, inverse []uint64 // the twiddles
}

// splitBlocks takes consecutive blocks of n residues, numbered from index, down
// two levels, from src into dst.
func (t *transform) splitBlocks(dst, src []uint64, n, index int) {
	span := min(n/4, cache.span)
	if span < n/4 && len(dst) > n {
		t.splitBlocks(dst[:n], src[:n], n, index)
		t.splitBlocks(dst[n:], src[n:], n, index+1)
		return
	}
	for from := 0; from < n/4; from += span {
		t.forward4(dst[from:], src[from:], n/4, span, t.forward, index, t.field)
	}
}

// joinBlocks undoes splitBlocks in place, but for a factor of 4.
func (t *transform) joinBlocks(a []uint64, n, index int) {
	span := min(n/4, cache.span)
	if span < n/4 && len(a) > n {
		t.joinBlocks(a[:n], n, index)
		t.joinBlocks(a[n:], n, index+1)
		return
	}
	for from := 0; from < n/4; from += span {
		t.inverse4(a[from:], a[from:], n/4, span, t.inverse, index, t.field)
	}
}

// A task says what rows does with its two operands.
type task int

const (
	transformOnly task = iota // x goes down to its leaves, and y is ignored
	square                    // y is x
	multiply
	multiplyByKept // y is in leaves already
)

// rows finishes the forward transform of consecutive blocks of n residues,
// numbered from index, multiplies their leaves, and brings x back up. Long
// blocks go depth first, so that each part comes to fit in the cache.
func (t *transform) rows(task task, x, y []uint64, n, index int) {
	if step := max(n, cache.batch); len(x) > step {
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
