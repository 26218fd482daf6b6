package ntt

import (
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// A job is one product, or one precomputed transform, with its memory. Jobs are pooled.
type job struct {
	plan
	multiplier Multiplier
	engine     *engine
	width      *width
	tables     *tables
	transforms [3]transform
	workers    int
	helpers    *parallel.SpinningGroup // during the phases of a large transform

	segmentThreads int // for mulInSegments: the budget of each segment

	task        task
	x, y        operand
	precomputed *job // for multiplyByPrecomputed

	// The output: the coefficients from skip on go to z.
	z    []uint64
	skip int

	lastResult uintptr // the address of the z before

	prime    int         // the one in progress
	residues [3][]uint64 // of x, and then of the product
	yBlock   []uint64    // the residues of y, from yPlace on
	yPlace   int
	pieces   []uint64 // a row of a strip for each worker
	memory   []uint64 // backs the slices above, if they are short
	borrowed []uint64 // or else this does, until the job is released
	spills   []spill  // from each piece of the output
	overhang [group]uint64
}

func (m Multiplier) newJob(w *width, coefficients int) *job {
	e := engineOf(m.Family)
	p := e.newPlan(coefficients)
	j, _ := e.jobs[log2(p.size)].Get().(*job)
	if j == nil {
		j = &job{engine: e}
	}
	if j.tables == nil || !j.tables.serves(e, p.length) {
		j.tables = e.tablesFor(p.size, p.length, m.Signal)
		for i := range j.transforms {
			j.transforms[i] = transform{e, &fields[i], j.tables.forward[i], j.tables.inverse[i], nil}
		}
	}
	for i := range j.transforms {
		j.transforms[i].signal = m.Signal
	}
	j.plan, j.multiplier, j.width, j.task, j.workers = p, m, w, multiplyByPrecomputed, 1
	if p.isLarge() {
		// Each phase moves the residues between the workers' caches, and IFMA's arithmetic is
		// so quick that it needs four times as many to pay.
		work := p.length
		if m.Family == family.IFMA {
			work /= 4
		}
		j.workers = m.workersFor(work)
	}
	j.divideAmong(j.workers)
	return j
}

// release returns j to the pool, with no reference to its caller's numbers.
func (j *job) release() {
	j.x.limbs, j.y.limbs, j.z, j.precomputed, j.yBlock = nil, nil, nil, nil, nil
	if j.borrowed != nil {
		workspace.PutLarge(j.borrowed, j.multiplier.Signal)
		j.borrowed, j.residues, j.pieces = nil, [3][]uint64{}, nil
	}
	j.engine.jobs[log2(j.size)].Put(j)
}

func (j *job) setOperands(x, y []uint64) {
	j.x.set(x, j.width, 0)
	if len(x) == len(y) && &x[0] == &y[0] {
		j.task = square
		return
	}
	j.task = multiply
	j.y.set(y, j.width, 0)
}

// transformOnly sets the residues to the forward transform of x.
func (j *job) transformOnly() {
	if j.workers > 1 {
		j.helpers = parallel.NewSpinningGroup(j.workers, nil)
		defer j.dismissHelpers()
	}
	j.task = transformOnly
	j.convolve()
	j.x.limbs = nil
}

// runWhole sets z to the whole product.
func (j *job) runWhole(z []uint64) {
	if s, covered := j.run(z, 0), j.width.limbs(j.length); covered < len(z) {
		z[covered] = s[0] // the coefficients stop one short of the operands' sum
	}
}

// runWrapped sets z to the product modulo B^len(z) − 1.
func (j *job) runWrapped(z []uint64) {
	if len(z) != j.width.limbs(j.size) || j.length != j.size {
		panic("ntt: a wrap-around product has a length that is not from WrapLen")
	}
	// After a carry z is below the spill, so the second addition cannot carry.
	spill{j.run(z, 0).addTo(z)}.addTo(z)
}

// run adds up the product's coefficients from skip on, and stores the sum in as
// much of z as they cover. It returns the spill past them, if z reaches that far.
func (j *job) run(z []uint64, skip int) spill {
	if j.workers > 1 {
		j.helpers = parallel.NewSpinningGroup(j.workers, nil)
		defer j.dismissHelpers()
	}
	j.z, j.skip = z[:min(len(z), j.width.limbs(j.length-skip))], skip
	j.convolve()
	if j.length <= outputLen() {
		return j.combineInPlace(skip, j.length)
	}
	j.resetSpills((j.length + outputLen() - 1) / outputLen())
	j.inParallel(len(j.spills), (*job).combinePiece)
	return j.addSpills(outputLen())
}

// outputLen returns the coefficients in a piece of the output.
func outputLen() int { return max(2*cache.span, group) }

func (j *job) combinePiece(_, part int) {
	if from, to := max(part*outputLen(), j.skip), min((part+1)*outputLen(), j.length); from < to {
		j.spills[part] = j.combineInPlace(from, to)
	}
}

func (j *job) combineInPlace(from, to int) spill {
	r := &j.residues
	return j.combine(from, r[0][from:to], r[1][from:to], r[2][from:to])
}

// convolve does the transforms for each prime. It takes y a block at a time, each with its rows.
func (j *job) convolve() {
	j.allocate()
	strips, first, block := j.rowLen/j.stripLen, (*job).forwardX, j.size
	if j.task == multiply {
		first, block = (*job).forwardBoth, len(j.yBlock)
	}
	for j.prime = range fields {
		forward := first
		for j.yPlace = 0; j.yPlace < j.length; j.yPlace, forward = j.yPlace+block, (*job).forwardY {
			j.inParallel(strips, forward)
			if n := min(j.length-j.yPlace, block); j.isLarge() {
				j.inParallel(n/j.rowLen, (*job).convolveRow)
			} else {
				j.convolveRows(0, n)
			}
		}
		if j.task != transformOnly {
			j.inParallel(strips, (*job).inverseStrip)
		}
	}
}

func (j *job) convolveRow(_, row int) { j.convolveRows(row*j.rowLen, j.rowLen) }

// convolveRows takes n residues, from so many into the block in progress.
func (j *job) convolveRows(offset, n int) {
	place := j.yPlace + offset
	x := j.residues[j.prime][place:][:n]
	y := x
	switch j.task {
	case multiplyByPrecomputed:
		y = j.precomputed.residues[j.prime][place:][:n]
	case multiply:
		y = j.yBlock[offset:][:n]
	}
	j.transforms[j.prime].rows(j.task, x, y, j.rowLen, place/j.rowLen)
}

// combine rebuilds the coefficients from a place on, and writes their sum to z.
// It returns the spill, or zero if z ends before they do.
func (j *job) combine(place int, r0, r1, r2 []uint64) spill {
	w, c := j.width, &j.tables.garner
	z := j.z[min(w.limbs(place-j.skip), len(j.z)):]
	if n := w.limbs(len(r0)); n <= len(z) {
		return j.engine.combine(z[:n], r0, r1, r2, w, c)
	}
	// At most one piece has a group that hangs over the end of z.
	var s spill
	whole := len(z) / int(w.bits) * group
	if whole > 0 {
		s = j.engine.combine(z[:w.limbs(whole)], r0[:whole], r1[:whole], r2[:whole], w, c)
	}
	if rest := z[w.limbs(whole):]; len(rest) > 0 {
		last := j.overhang[:w.bits]
		j.engine.combine(last, r0[whole:][:group], r1[whole:][:group], r2[whole:][:group], w, c)
		s.addTo(last)
		copy(rest, last)
	}
	return spill{}
}
