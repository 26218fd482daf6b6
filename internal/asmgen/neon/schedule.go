// Package neon writes straight-line arm64 vector code, on lanes of 64 bits. A generator
// states one computation after another, and the package interleaves them and gives them
// registers. It encodes the instructions that Go's assembler lacks.
package neon

import (
	"fmt"
	"math/bits"
	"slices"
)

// A Vector is a virtual register, or one lane of it.
type Vector struct {
	*register
	lane int // 0 for both, or else 1 more than the lane's number
}

type register struct {
	physical uint32
	pending  string       // the address of a value from Fresh, until it is loaded
	writer   *instruction // the latest
	readers  []*instruction
}

func newVector() Vector { return Vector{register: &register{}} }

// Lane returns an operand that has one lane of v in both of its lanes.
func (v Vector) Lane(i int) Vector { return Vector{v.register, i + 1} }

func (v Vector) code() uint32 {
	if v.register == nil {
		return 0
	}
	return v.physical
}

func (v Vector) number() string { return fmt.Sprint(v.code()) }

type instruction struct {
	dst        Vector
	sources    []Vector
	latency    int
	loadsFirst bool // dst is written before the sources are read
	text       func() string

	needs, follows []*instruction // those that write its sources, and those that read what it overwrites
	issued         int            // the cycle, from 1, or 0 if it is not yet scheduled
}

// An Assembler holds the state of one kernel. What is emitted outside Step and Scope keeps
// its register for good.
type Assembler struct {
	Emit    func(text string)
	Scratch string // a general register

	taken  uint32 // a bit for each register
	inStep bool
	step   []*instruction
}

func (a *Assembler) add(in *instruction) {
	in.sources = slices.DeleteFunc(in.sources, func(v Vector) bool { return v.register == nil })
	if !a.inStep {
		if in.dst.register != nil && !slices.Contains(in.sources, in.dst) && !take(&a.taken, in.dst) {
			panic("neon: too many values outside a step")
		}
		a.Emit(in.text())
		return
	}
	for _, v := range in.sources {
		if v.writer != nil {
			in.needs = append(in.needs, v.writer)
		}
	}
	if in.dst.register != nil {
		in.follows, in.dst.writer = slices.Clone(in.dst.readers), in
	}
	for _, v := range in.sources {
		v.readers = append(v.readers, in)
	}
	a.step = append(a.step, in)
}

func take(taken *uint32, v Vector) bool {
	v.physical = uint32(bits.TrailingZeros32(^*taken))
	*taken |= 1 << v.physical
	return v.physical < 32
}

// Scope frees the registers that body takes.
func (a *Assembler) Scope(body func()) {
	before := a.taken
	body()
	a.taken = before
}

// Step emits the instructions of body, as far interleaved as the registers allow. None of
// its values outlives it, and it overwrites none from outside.
func (a *Assembler) Step(body func()) {
	a.inStep, a.step = true, nil
	body()
	a.inStep = false
	for window := len(a.step); window > 0; window-- {
		if order := schedule(a.step, window); allocate(order, a.taken) {
			for _, in := range order {
				a.Emit(in.text())
			}
			return
		}
	}
	panic("neon: a step needs too many registers")
}

// pipes is the width of the core for which steps are scheduled.
const pipes = 4

// schedule is list scheduling. Each cycle takes the first instructions that are ready,
// among the next few that wait.
func schedule(step []*instruction, window int) (order []*instruction) {
	waiting := slices.Clone(step)
	for _, in := range waiting {
		in.issued = 0
	}
	for cycle := 1; len(waiting) > 0; cycle++ {
		ready := func(in *instruction) bool {
			return !slices.ContainsFunc(in.needs, func(n *instruction) bool { return n.issued == 0 || n.issued+n.latency > cycle }) &&
				!slices.ContainsFunc(in.follows, func(f *instruction) bool { return f.issued == 0 })
		}
		for range pipes {
			if i := slices.IndexFunc(waiting[:min(window, len(waiting))], ready); i >= 0 {
				waiting[i].issued, order = cycle, append(order, waiting[i])
				waiting = slices.Delete(waiting, i, i+1)
			}
		}
	}
	return order
}

// allocate gives each value a register from its first write to its last use, and reports
// whether there were enough.
func allocate(order []*instruction, taken uint32) bool {
	last := map[*register]*instruction{}
	for _, in := range order {
		for _, v := range in.sources {
			last[v.register] = in
		}
	}
	for _, in := range order {
		var freed uint32
		for _, v := range in.sources {
			if v.writer != nil && last[v.register] == in {
				freed |= 1 << v.physical
			}
		}
		if !in.loadsFirst {
			taken, freed = taken&^freed, 0
		}
		if in.dst.register != nil && !slices.Contains(in.sources, in.dst) && !take(&taken, in.dst) {
			return false
		}
		taken &^= freed
	}
	return true
}
