package ntt

import (
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// A job is one product, or one kept transform, with its memory. Jobs are pooled.
type job struct {
	plan
	multiplier Multiplier
	engine     *engine
	width      *width
	tables     *tables
	transforms [3]transform
	workers    int
	helpers    *parallel.SpinningGroup // during the phases of a tiled transform

	segmentThreads int // for mulInSegments: the budget of each segment

	task task
	x, y operand
	kept *job // for multiplyByKept

	// The output: the coefficients from skip on go to z.
	z    []uint64
	skip int

	lastResult uintptr // the address of the z before

	prime    int         // the one in progress
	residues [3][]uint64 // of x, and then of the product
	yRows    [2][]uint64 // the residues of y, in two runs of rows
	tiles    []uint64    // three for each worker
	memory   []uint64    // backs the slices above, if they are short
	borrowed []uint64    // or else this does, until the job is released
	spills   []spill     // from each piece of the output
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
		j.tables = e.tablesFor(p.size, p.length)
		for i := range j.transforms {
			j.transforms[i] = transform{e, &fields[i], j.tables.forward[i], j.tables.inverse[i]}
		}
	}
	j.plan, j.multiplier, j.width, j.task, j.workers = p, m, w, multiplyByKept, 1
	if p.tileLen != 0 {
		// Each phase moves the residues between the workers' caches, and IFMA's arithmetic is
		// so quick that it needs four times as many to pay. The tiles stay within 3/4 of a long product.
		work := p.length
		if m.Family == family.IFMA {
			work /= 4
		}
		j.workers = min(m.workersFor(work), max(p.length/(4*j.tileSize()), 8))
	}
	return j
}

// release returns j to the pool, with no reference to its caller's numbers.
func (j *job) release() {
	j.x.limbs, j.y.limbs, j.z, j.kept, j.yRows = nil, nil, nil, nil, [2][]uint64{}
	if j.borrowed != nil {
		workspace.PutLarge(j.borrowed)
		j.borrowed, j.residues, j.tiles = nil, [3][]uint64{}, nil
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

// transformOnly leaves the leaves of x in the residues.
func (j *job) transformOnly() {
	if j.workers > 1 {
		j.helpers = parallel.NewSpinningGroup(j.workers)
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
		j.helpers = parallel.NewSpinningGroup(j.workers)
		defer j.dismissHelpers()
	}
	j.z, j.skip = z[:min(len(z), j.width.limbs(j.length-skip))], skip
	j.convolve()
	if j.tileLen != 0 {
		return j.finishInTiles()
	}
	step := max(2*cache.span, group)
	if j.length <= step {
		return j.combineInPlace(skip, j.length)
	}
	j.resetSpills((j.length + step - 1) / step)
	for i := skip / step; i < len(j.spills); i++ {
		j.spills[i] = j.combineInPlace(max(i*step, skip), min((i+1)*step, j.length))
	}
	return j.addSpills(step)
}

func (j *job) combineInPlace(from, to int) spill {
	r := &j.residues
	return j.combine(from, r[0][from:to], r[1][from:to], r[2][from:to])
}

// convolve does the transforms for each prime. In a tiled job, the last levels
// of the inverse are left to finishInTiles.
func (j *job) convolve() {
	j.allocate()
	for j.prime = range fields {
		if j.tileLen != 0 {
			j.inParallel(j.rowLen/j.tileLen, (*job).forwardTile)
			j.inParallel(j.length/j.rowLen, (*job).convolveRow)
			continue
		}
		t, x := &j.transforms[j.prime], j.residues[j.prime]
		j.forwardInPlace(x, &j.x)
		if j.task == multiply {
			j.forwardInPlace(j.factorAt(0, j.size), &j.y)
		}
		t.rows(j.task, x[:j.length], j.factorAt(0, j.length), j.rowLen, 0)
		if j.task != transformOnly {
			t.inverseColumns(x, j.length, j.rowLen)
		}
	}
}

// inputLen returns the places that o fills, in whole rows and groups.
func (j *job) inputLen(o *operand) int {
	return min(roundUp(o.coefficients-o.first, max(j.rowLen, group)), j.size)
}

func (j *job) forwardInPlace(a []uint64, o *operand) {
	t, input := &j.transforms[j.prime], a[:j.inputLen(o)]
	o.load(input, 0, j.width, t)
	t.columns(a, input, 0, j.length, j.rowLen)
}

// factorAt returns n residues of the second factor, from a place on.
func (j *job) factorAt(place, n int) []uint64 {
	switch lent := j.yRows[0]; {
	case j.task == multiplyByKept:
		return j.kept.residues[j.prime][place:][:n]
	case j.task != multiply:
		return j.residues[j.prime][place:][:n]
	case place < len(lent):
		return lent[place:][:n]
	default:
		return j.yRows[1][place-len(lent):][:n]
	}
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
