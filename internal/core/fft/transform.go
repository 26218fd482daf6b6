package fft

import (
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
)

// A transform is the passes for one number of points, down to the leaves.
type transform struct {
	*engine
	points   int
	rowWords int
	stages   []stage
	leaves   *table
	hasRun   bool // whether Plan.Mul has used it, and so has probably faulted in its scratch already
}

// A stage is a pass over blocks of one length.
type stage struct {
	radix, blockWords, stride int
	*table
}

// cache holds the lengths, in words, by which the work is cut up. Tests shrink them, so that short
// transforms take the paths of long ones.
var cache = struct {
	batch int // two of these fit in the first-level cache
	span  int // of each part of a block, in one call of a kernel, which cannot be preempted
}{batch: 1 << 11, span: 1 << 12}

func transformIndex(points int) int {
	levels := bits.TrailingZeros(uint(points))
	return 4*levels + points>>levels/2
}

// takeTransform returns a transform, to be released.
func (e *engine) takeTransform(points int) *transform {
	if t, ok := tables.transforms[transformIndex(points)].Get().(*transform); ok {
		return t
	}
	c, levels := &tables, bits.TrailingZeros(uint(points))
	c.building.Lock()
	defer c.building.Unlock()
	row, depth := 1<<levels, levels%2
	t := &transform{engine: e, points: points, rowWords: 2 * row}
	add := func(radix, blockPoints int, twiddles *table) {
		t.stages = append(t.stages, stage{radix, 2 * blockPoints, 2 * blockPoints / radix, twiddles})
	}
	if m := points / row; m > 1 {
		add(m, points, shared(&c.odd[m][row%m], func() []uint64 { return oddTwiddles(m, row) }))
	}
	if depth == 1 {
		add(2, row, radix2Table())
	}
	for ; row>>depth > leafPoints; depth += 2 {
		add(4, row>>depth, shared(&c.radix4[depth], func() []uint64 { return radix4Twiddles(depth) }))
	}
	t.leaves = shared(&c.leaves[depth], func() []uint64 { return leafTwiddles(depth) })
	return t
}

func (t *transform) release() { tables.transforms[transformIndex(t.points)].Put(t) }

// A task says what convolve does with its two operands.
type task int

const (
	transformOnly task = iota // x goes to its values, and y is x
	square                    // y is x
	multiply
	multiplyByPrecomputed // y holds values already
)

// convolve takes whole blocks of x, which starts so many words into the transform, through the stages
// and the leaves. It multiplies their values, and brings x back. Long blocks go depth first, so that each
// part comes to fit in the cache.
func (t *transform) convolve(task task, x, y []uint64, stages []stage, at int) {
	step := cache.batch
	if len(stages) > 0 {
		step = max(step, stages[0].blockWords)
	}
	switch {
	case len(x) > step:
		for from := 0; from < len(x); from += step {
			to := min(from+step, len(x))
			t.convolve(task, x[from:to], y[from:to], stages, at+from)
		}
	case len(x) > cache.batch:
		s := &stages[0]
		if task == multiply {
			t.passInSpans(t.forward[s.radix], y, s, at)
		}
		t.passInSpans(t.forward[s.radix], x, s, at)
		t.convolve(task, x, y, stages[1:], at)
		if task != transformOnly {
			t.passInSpans(t.inverse[s.radix], x, s, at)
		}
	default:
		t.convolveBatch(task, x, y, stages, at)
	}
}

func (t *transform) convolveBatch(task task, x, y []uint64, stages []stage, at int) {
	descend := func(a []uint64) {
		for i := range stages {
			s := &stages[i]
			t.forward[s.radix](a, s.stride, s.stride, t.twiddles(s, at))
		}
	}
	leaves := t.leaves.words[at&(t.rowWords-1)/(2*leafPoints)*leafWords:]
	if task == multiply {
		descend(y)
		t.forwardLeaves(y, y, leaves)
	}
	descend(x)
	switch task {
	case transformOnly:
		t.forwardLeaves(x, x, leaves)
		return
	case square:
		t.squareLeaves(x, x, leaves)
	default:
		t.mulLeaves(x, y, leaves)
	}
	for i := len(stages) - 1; i >= 0; i-- {
		s := &stages[i]
		t.inverse[s.radix](x, s.stride, s.stride, t.twiddles(s, at))
	}
}

// twiddles returns a stage's table from the block at a place on. Only radix 4 has several blocks in a row. A
// batch that has several rows starts with one, so its kernel cycles through the whole table.
func (t *transform) twiddles(s *stage, at int) []uint64 {
	return s.words[6*(at&(t.rowWords-1)>>bits.TrailingZeros(uint(s.blockWords))):]
}

// passInSpans runs a pass on one long block. A span of an odd pass is a whole number of periods of its
// twiddles.
func (t *transform) passInSpans(run pass, a []uint64, s *stage, at int) {
	span := cache.span
	if s.radix%2 == 1 {
		span = span / 4 * s.radix
	}
	preempt.EachOf(s.stride, span, nil, func(from, to int) { run(a[from:], s.stride, to-from, t.twiddles(s, at)) })
}
