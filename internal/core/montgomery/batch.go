package montgomery

import (
	"cmp"
	"slices"

	"github.com/karat/karat/internal/core/preempt"
)

// Batches of modular exponentiations, with any moduli and exponents. Those of similar size run
// together, one in each vector lane, if there are enough of them. Failing that, with IFMA two can
// share their kernel calls. The rest run one by one.

// A Power asks for the residue Z = X^E. No Z overlaps any X.
type Power struct {
	Modulus *Modulus
	Z       []uint64
	Term
}

// laneBlocks returns the length of a modulus's elements in lanes, or 0 if it has none.
func (m *Modulus) laneBlocks() int {
	if m.oneInLanes == nil {
		return 0
	}
	return lanesOf(m.engine.family).blocksFor(m.length)
}

// SortBatch puts powers whose moduli are of similar size together, the longest exponents first.
func SortBatch(batch []Power) {
	slices.SortFunc(batch, func(p, q Power) int {
		return cmp.Or(p.Modulus.laneBlocks()-q.Modulus.laneBlocks(), len(q.E)-len(p.E), p.Modulus.Words()-q.Modulus.Words())
	})
}

// A group is powers from the start of a sorted batch that are best taken together.
type group struct {
	powers  []Power
	inLanes bool
}

func nextGroup(batch []Power) group {
	first := batch[0].Modulus
	for _, most := range [...]int{LaneCount(first.engine.family), 2} {
		if n := countForLanes(batch, most); n > 0 {
			return group{batch[:n], true}
		}
	}
	if len(batch) > 1 && canPair(&first.engine, &batch[1].Modulus.engine) {
		// Either exponent may be the longer, since the batch is sorted by lanes first.
		if a, b := len(batch[0].E), len(batch[1].E); 8*min(a, b) >= 7*max(a, b) {
			return group{powers: batch[:2]}
		}
	}
	return group{powers: batch[:1]}
}

// countForLanes returns how many powers from the start of a batch, up to most, are quicker in lanes.
func countForLanes(batch []Power, most int) int {
	first, n, bytes, shortest := batch[0].Modulus, 0, 0, batch[0].Modulus.length
	for blocks := first.laneBlocks(); blocks > 0 && n < min(len(batch), most) && batch[n].Modulus.laneBlocks() == blocks; n++ {
		bytes, shortest = bytes+len(batch[n].E), min(shortest, batch[n].Modulus.length)
	}
	// Every lane takes as long as the longest exponent, and for a short one the conversion to lanes
	// costs more than it saves.
	longest := len(batch[0].E)
	if longest < leastLaneExponent {
		return 0
	}
	if worth := (bytes + longest/4) / longest; LanesPay(first.engine.family, shortest, worth) && (worth > 2 || n == 2) { // two gain only if they are the whole group
		return n
	}
	return 0
}

const leastLaneExponent = 8 // bytes

func (g group) scratchLen() int {
	m, terms := g.powers[0].Modulus, []Term{g.powers[0].Term}
	if last := g.powers[len(g.powers)-1]; len(last.E) > len(terms[0].E) {
		terms[0] = last.Term
	}
	if !g.inLanes {
		return len(g.powers) * ((m.ProductScratchLen(terms) + 7) &^ 7)
	}
	n := LaneScratchLen(m.engine.family, m.length, len(terms[0].E))
	for _, p := range g.powers {
		n += 3*p.Modulus.Limbs() + p.Modulus.ScratchLen()
	}
	return n
}

// PowersScratchLen returns the scratch that Powers needs.
func PowersScratchLen(batch []Power) (n int) {
	for len(batch) > 0 {
		g := nextGroup(batch)
		n, batch = max(n, g.scratchLen()), batch[len(g.powers):]
	}
	return n
}

// Powers computes every power of a batch that SortBatch has sorted.
func Powers(batch []Power, scratch []uint64) {
	for len(batch) > 0 {
		g := nextGroup(batch)
		switch p := &batch[0]; {
		case g.inLanes:
			powersInLanes(g.powers, scratch)
		case len(g.powers) == 2:
			powersInPair(p, &batch[1], scratch[:g.scratchLen()])
		default:
			p.Modulus.ProductOfPowers(p.Z, []Term{p.Term}, scratch)
		}
		batch = batch[len(g.powers):]
	}
}

// powersInPair computes two powers, whose engines canPair, with shared kernel calls.
func powersInPair(p, q *Power, scratch []uint64) {
	longest := max(len(p.E), len(q.E))
	window := windowFor(longest)
	at := topWindow(window, longest)
	begin := func(p *Power, memory []uint64) (climb, []uint64) {
		c, table := p.Modulus.newClimb(memory)
		table = table[:c.stride()<<window]
		c.fillTable(table, p.X, c.scratch)
		c.start(table, bitsAt(p.E, at, window))
		return c, table
	}
	a, tableA := begin(p, scratch)
	b, tableB := begin(q, scratch[len(scratch)/2:])
	for at > 0 {
		at -= uint64(window)
		lookup(a.engine.family, a.entry, tableA, bitsAt(p.E, at, window))
		lookup(b.engine.family, b.entry, tableB, bitsAt(q.E, at, window))
		stepTwo(&a, &b, window)
	}
	preempt.Copy(p.Z, a.partial)
	preempt.Copy(q.Z, b.partial)
}

// powersInLanes converts the residues to the form of the lanes, runs LanePowers, and converts the
// results back.
func powersInLanes(batch []Power, scratch []uint64) {
	var room [MaxLanes]LanePower
	f, length := batch[0].Modulus.engine.family, batch[0].Modulus.length
	used := LaneScratchLen(f, length, len(batch[0].E))
	free := scratch[used:]
	for i, p := range batch {
		m, n := p.Modulus, p.Modulus.Limbs()
		lane := LanePower{M: m.limbs, One: free[:n], X: free[n : 2*n], Scale: free[2*n : 3*n], E: p.E}
		own := free[3*n:][:m.ScratchLen()]
		element, rest := own[:m.Words()], own[m.Words():]
		m.Mul(element, p.X, m.oneInLanes, rest)
		m.engine.Store(lane.X, element)
		preempt.Copy(element, m.oneInLanes)
		m.engine.Store(lane.One, element)
		preempt.Copy(element, m.one)
		m.engine.Store(lane.Scale, element)
		room[i], free = lane, free[3*n+len(own):]
	}
	LanePowers(f, length, room[:len(batch)], scratch[:used], nil)
	for i, p := range batch {
		p.Modulus.engine.Load(p.Z, room[i].X)
	}
}
