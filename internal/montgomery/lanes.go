package montgomery

import "github.com/karat/karat/internal/family"

// Powers in lanes: several at once, each with its own odd modulus, and each in one lane of
// every vector. An element is its digits in order, each a vector. R is a whole number of
// blocks of digits above 4m, so elements stay below 2m, as in Radix52.

// MaxLanes is the most lanes that any family has.
const MaxLanes = 8

// A laneEngine is one family's kernels for lanes.
type laneEngine struct {
	count, blockDigits int
	digitBits          uint64

	// mul sets z = x·y/R, and squares if x is y. inverse is one digit, and q scratch of an
	// element's length.
	mul func(z, x, y, m, inverse, q []uint64)
	// lookup is lookupGeneric with an index for each lane.
	lookup func(z, table, indices []uint64)
	// least returns the fewest powers for which all the lanes are quicker than single powers.
	least func(length uint64) int
}

func (e *laneEngine) blocksFor(length uint64) int {
	blockBits := uint64(e.blockDigits) * e.digitBits
	return int((length + 2 + blockBits - 1) / blockBits)
}

// LaneCount returns the lanes of a family, which may be none.
func LaneCount(f family.Family) int {
	if e := lanesOf(f); e != nil {
		return e.count
	}
	return 0
}

// LanesPay reports whether so many powers, modulo odd numbers of that length in bits, are
// quicker in lanes.
func LanesPay(f family.Family, length uint64, count int) bool {
	e := lanesOf(f)
	return e != nil && min(count, e.count) >= e.least(length)
}

// LaneShift returns the logarithm of R, for moduli of up to that length.
func LaneShift(f family.Family, length uint64) uint64 {
	e := lanesOf(f)
	return uint64(e.blocksFor(length)*e.blockDigits) * e.digitBits
}

// A LanePower asks for x^E·Scale modulo M, in place of X. Its numbers are limbs, below M, and
// X is as long as M.
type LanePower struct {
	M, Scale []uint64
	One, X   []uint64 // R and x·R
	E        []byte
}

// LaneScratchLen returns the scratch that LanePowers needs, given its longest exponent.
func LaneScratchLen(f family.Family, length uint64, exponentBytes int) int {
	e := lanesOf(f)
	return 2*MaxLanes + e.blocksFor(length)*e.blockDigits*e.count*(4+1<<windowFor(exponentBytes))
}

// LanePowers takes up to LaneCount powers, with the R of that length. Spare lanes hold zeros.
func LanePowers(f family.Family, length uint64, batch []LanePower, scratch []uint64) {
	e, longest := lanesOf(f), 0
	for i := range batch {
		longest = max(longest, len(batch[i].E))
	}
	window, size := windowFor(longest), e.blocksFor(length)*e.blockDigits*e.count
	inverse, indices, scratch := scratch[:e.count], scratch[MaxLanes:][:e.count], scratch[2*MaxLanes:]
	element := func(i int) []uint64 { return scratch[i*size:][:size] }
	m, z, entry, q, table := element(0), element(1), element(2), element(3), scratch[4*size:][:size<<window]
	power := func(n int) []uint64 { return element(4 + n) }
	load := func(to []uint64, limbs func(p *LanePower) []uint64) {
		clear(to)
		for lane := range batch {
			toDigits(to[lane:], e.count, limbs(&batch[lane]), e.digitBits, 0)
		}
	}
	choose := func(to []uint64, at uint64) {
		for lane := range batch {
			indices[lane] = bitsAt(batch[lane].E, at, window)
		}
		e.lookup(to, table, indices)
	}

	clear(inverse)
	clear(indices)
	for lane := range batch {
		inverse[lane] = NegatedInverse(batch[lane].M[0]) & (1<<e.digitBits - 1)
	}
	load(m, func(p *LanePower) []uint64 { return p.M })
	load(power(0), func(p *LanePower) []uint64 { return p.One })
	load(power(1), func(p *LanePower) []uint64 { return p.X })
	for n := 2; n < 1<<window; n++ {
		e.mul(power(n), power(n/2), power(n-n/2), m, inverse, q)
	}
	at := topWindow(window, longest)
	for choose(z, at); at > 0; {
		at -= uint64(window)
		choose(entry, at)
		for range window {
			e.mul(z, z, z, m, inverse, q)
		}
		e.mul(z, z, entry, m, inverse, q)
	}
	load(entry, func(p *LanePower) []uint64 { return p.Scale })
	e.mul(z, z, entry, m, inverse, q)
	for lane, p := range batch {
		n := len(p.M)
		toLimbs(q[:n+1], z[lane:], e.count, e.digitBits)
		subIfNotLess(q[:n], q[n], p.M)
		copy(p.X, q[:n])
	}
}
