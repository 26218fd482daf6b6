package ntt

import (
	"math/bits"
	"runtime"
	"sync"
	"weak"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/workspace"
)

// tables holds an engine's constants for one size of transform. Jobs own them,
// and share them through a weak pointer, so they go when the last job does.
type tables struct {
	twiddles         int
	forward, inverse [3][]uint64
	garner           garner
}

// A garner holds the constants of Garner's form of the Chinese remainder
// theorem. A coefficient is v0 + v1·p0 + v2·p0·p1, with each v canonical:
//
//	v0 = r0·scale[0]                                   modulo p0
//	v1 = r1·scale[1] + v0·v0In1                        modulo p1
//	v2 = r2·scale[2] + v0·v0In2 + v1·v1In2             modulo p2
//
// The scales also undo the factor that the transforms leave in the residues.
type garner struct {
	scale               [3]factor
	v0In1, v0In2, v1In2 factor
}

// tablesFor returns tables for transforms of this size, up to this length.
func (e *engine) tablesFor(size, length int, signal *cancel.Signal) *tables {
	e.lockTables(signal)
	defer e.building.Unlock()
	shared := &e.tables[log2(size)]
	old := shared.Value()
	if old != nil && old.serves(e, length) {
		return old
	}
	t := &tables{garner: e.newGarner(size)}
	if longer := e.longerTables(size); longer != nil {
		t.twiddles, t.forward, t.inverse = longer.twiddles, longer.forward, longer.inverse
	} else {
		if old != nil {
			length = size // a second length has come, so build for all lengths, and never again
		}
		t.build(e, roundUpCoarsely(length)/(2*e.leaf), signal)
	}
	*shared = weak.Make(t)
	return t
}

// lockTables polls for cancellation while it waits, since another goroutine's tables can take tens of
// milliseconds.
func (e *engine) lockTables(signal *cancel.Signal) {
	if signal == nil {
		e.building.Lock()
		return
	}
	for !e.building.TryLock() {
		signal.Poll()
		runtime.Gosched()
	}
}

// longerTables returns those of a larger size, if there are any: twiddles do not depend on the
// size. They are at most 8 times as long as needed, since short products must not keep long tables.
func (e *engine) longerTables(size int) *tables {
	for k := log2(size) + 1; k <= min(log2(size)+3, rootBits); k++ {
		if t := e.tables[k].Value(); t != nil && t.twiddles <= 8*(size/(2*e.leaf)) {
			return t
		}
	}
	return nil
}

// build makes all six tables in one block.
func (t *tables) build(e *engine, twiddles int, signal *cancel.Signal) {
	t.twiddles = twiddles
	n := twiddles * e.factorWords
	block := workspace.MakeScratch(6*n, signal)
	for i := range fields {
		t.forward[i], t.inverse[i], block = block[:n:n], block[n:2*n:2*n], block[2*n:]
		e.fillTwiddles(t.forward[i], &fields[i], &rootsOfUnity()[i].forward, signal)
		e.fillTwiddles(t.inverse[i], &fields[i], &rootsOfUnity()[i].inverse, signal)
	}
}

// serves reports whether there is a twiddle for each pair of leaves.
func (t *tables) serves(e *engine, length int) bool { return length <= 2*e.leaf*t.twiddles }

// A ladder holds, at index k, a root of unity of order 2^(k+2). Each is the square of the next.
type ladder [rootBits - 1]uint64

var rootsOfUnity = sync.OnceValue(func() *[3]struct{ forward, inverse ladder } {
	var all [3]struct{ forward, inverse ladder }
	for i := range fields {
		f := &fields[i]
		root := f.primitiveRoot()
		inverse := f.invert(root)
		for k := rootBits - 2; k >= 0; k-- {
			all[i].forward[k], all[i].inverse[k] = root, inverse
			root, inverse = f.mul(root, root), f.mul(inverse, inverse)
		}
	}
	return &all
})

// twiddle returns w[j], the product of l[k] for each bit k that is set in j. So w[2j]² = w[j] and w[2j+1]² =
// −w[j], as the butterflies need.
func (l *ladder) twiddle(f *field, j int) uint64 {
	w := uint64(1)
	for ; j != 0; j &= j - 1 {
		w = f.mul(w, l[bits.TrailingZeros(uint(j))])
	}
	return w
}

func (e *engine) fillTwiddles(table []uint64, f *field, l *ladder, signal *cancel.Signal) {
	const run = 256 // w[i + j] = w[i]·w[j] if run divides i, and j < run
	first, count := [run]uint64{1}, len(table)/e.factorWords
	for j := 1; j < min(run, count); j++ {
		first[j] = f.mul(first[j&(j-1)], l[bits.TrailingZeros(uint(j))])
	}
	for i := 0; i < count; i += run {
		signal.Poll()
		high := f.factor(l.twiddle(f, i))
		for j, low := range first[:min(run, count-i)] {
			w := e.encode(f, f.canonical(high.times(low, f.p)))
			entry := table[(i+j)*e.factorWords:]
			entry[e.factorWords-1], entry[0] = w.quotient, w.value
		}
	}
}

// entry returns the factor at index j of a table.
func (e *engine) entry(table []uint64, j int) factor {
	return factor{table[j*e.factorWords], table[(j+1)*e.factorWords-1]}
}

// crtInverses returns 1/p0 modulo p1, and 1/p0 and 1/p1 modulo p2.
var crtInverses = sync.OnceValue(func() [3]uint64 {
	return [3]uint64{fields[1].invert(prime0), fields[2].invert(prime0), fields[2].invert(prime1)}
})

func (e *engine) newGarner(size int) (c garner) {
	f1, f2, inverses := &fields[1], &fields[2], crtInverses()
	over := [3]uint64{1, inverses[0], f2.mul(inverses[1], inverses[2])} // the inverse of the product of the earlier primes
	for i := range fields {
		// The inverse transform doubles at each level. p − (p − 1)/n is 1/n.
		f := &fields[i]
		undo := f.mul(f.pow(2, uint64(e.leafShift)), f.p-(f.p-1)/uint64(size/e.leaf))
		c.scale[i] = e.encode(f, f.mul(undo, over[i]))
	}
	c.v0In1 = e.encode(f1, prime1-over[1])
	c.v0In2 = e.encode(f2, prime2-over[2])
	c.v1In2 = e.encode(f2, prime2-inverses[2])
	return c
}
