package montgomery

import (
	"math"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/family"
)

// Modular exponentiation in lanes: several at once, each with its own odd modulus, and each in one lane of
// every vector. An element is its digits in order, each a vector. R is a whole number of blocks of digits
// above 4m, so elements stay below 2m, as in Radix52.

// MaxLanes is the most lanes that any family has.
const MaxLanes = 8

// A laneEngine is one family's kernels for lanes.
type laneEngine struct {
	count, blockDigits int
	digitBits          uint64
	inverseDigits      int  // of −1/m, at most a block
	doubles            bool // whether a digit is the bits of a float64
	signed             bool // whether it may be negative, and so an element is in (−m, m)
	scratchElements    int  // two or more

	// mul sets z = x·y/R, and squares if x is y. q is its scratch.
	mul func(z, x, y, m, inverse, q []uint64)
	// lookup is lookupGeneric with an index for each lane.
	lookup func(z, table, indices []uint64)
	// least returns the smallest batch that is faster in lanes than one exponentiation at a time.
	least func(length uint64) int

	// pair, if it is not nil, is the engine for a batch of two whose elements are exactly one of its blocks.
	// It has the same R.
	pair *laneEngine
}

// forBatch returns the engine for so many powers: e, or its pair.
func (e *laneEngine) forBatch(length uint64, count int) *laneEngine {
	if count == 2 && e.pair != nil && e.blocksFor(length)*e.blockDigits == e.pair.blockDigits {
		return e.pair
	}
	return e
}

func (e *laneEngine) blocksFor(length uint64) int {
	blockBits := uint64(e.blockDigits) * e.digitBits
	return int((length + 2 + blockBits - 1) / blockBits)
}

// put sets one lane of z to the low digits of x.
func (e *laneEngine) put(z []uint64, lane int, x []uint64) {
	toDigits(z[lane:], e.count, x, e.digitBits, 0)
	half, carry := int64(0), int64(0)
	if e.signed {
		half = 1 << (e.digitBits - 1)
	}
	for i := lane; e.doubles && i < len(z); i += e.count {
		sum := int64(z[i]) + half + carry
		carry = sum >> (e.digitBits % 64)
		z[i] = math.Float64bits(float64(sum - carry<<(e.digitBits%64) - half)) // exact, and signed so as not to branch
	}
}

// take sets z to a number below 2m that is congruent to one lane of x, and overwrites that lane.
func (e *laneEngine) take(z, x, m []uint64, lane int) {
	var sum int64
	for i := lane; e.doubles && i < len(x); i += e.count {
		if sum += int64(math.Float64frombits(x[i])); e.signed {
			sum += int64(math.Float64frombits(m[i]))
		}
		x[i], sum = uint64(sum)&(1<<(e.digitBits%64)-1), sum>>(e.digitBits%64)
	}
	toLimbs(z, x[lane:], e.count, e.digitBits)
}

// putInverse sets one lane of z to −1/m, by Hensel lifting: each limb is chosen to zero the next limb of 1 +
// m·z.
func (e *laneEngine) putInverse(z []uint64, lane int, m, scratch []uint64) {
	n, inverse := (e.inverseDigits*int(e.digitBits)+63)/64, NegatedInverse(m[0])
	low, sum := scratch[:n], scratch[n:2*n]
	extend(low, m[:min(n, len(m))])
	extend(sum, []uint64{1})
	for i := range sum {
		limb := sum[i] * inverse
		addMulGeneric(sum[i:], low[:n-i], limb)
		sum[i] = limb
	}
	e.put(z, lane, sum)
}

// LaneCount returns how many exponentiations a family can run at once, or 0 if it has no lanes.
func LaneCount(f family.Family) int {
	if e := lanesOf(f); e != nil {
		return e.count
	}
	return 0
}

// LanesPay reports whether so many exponentiations, modulo odd numbers of that length in bits, are quicker in
// lanes.
func LanesPay(f family.Family, length uint64, count int) bool {
	e := lanesOf(f)
	return e != nil && min(count, e.count) >= e.forBatch(length, count).least(length)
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

// LaneScratchLen returns the scratch that LanePowers needs, given its longest exponent. A pair needs less.
func LaneScratchLen(f family.Family, length uint64, exponentBytes int) int {
	e := lanesOf(f)
	return MaxLanes + e.blocksFor(length)*e.blockDigits*e.count*(4+e.scratchElements+1<<windowFor(exponentBytes))
}

// LanePowers runs up to LaneCount exponentiations, with R = 2^LaneShift(f, length). Spare lanes hold zeros.
func LanePowers(f family.Family, length uint64, batch []LanePower, scratch []uint64, signal *cancel.Signal) {
	e, longest := lanesOf(f).forBatch(length, len(batch)), 0
	for i := range batch {
		longest = max(longest, len(batch[i].E))
	}
	window, size := windowFor(longest), e.blocksFor(length)*e.blockDigits*e.count
	indices, scratch := scratch[:e.count], scratch[MaxLanes:]
	element := func(i int) []uint64 { return scratch[i*size:][:size] }
	m, z, entry, inverse := element(0), element(1), element(2), element(3)[:e.inverseDigits*e.count]
	q, table := scratch[4*size:][:e.scratchElements*size], scratch[(4+e.scratchElements)*size:][:size<<window]
	power := func(n int) []uint64 { return table[n*size:][:size] }
	load := func(to []uint64, limbs func(p *LanePower) []uint64) {
		clear(to)
		for lane := range batch {
			e.put(to, lane, limbs(&batch[lane]))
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
		e.putInverse(inverse, lane, batch[lane].M, q)
	}
	load(m, func(p *LanePower) []uint64 { return p.M })
	load(power(0), func(p *LanePower) []uint64 { return p.One })
	load(power(1), func(p *LanePower) []uint64 { return p.X })
	for n := 2; n < 1<<window; n++ {
		e.mul(power(n), power(n/2), power(n-n/2), m, inverse, q)
	}
	at := topWindow(window, longest)
	for choose(z, at); at > 0; {
		if at%32 < uint64(window) { // once in 32 squarings
			signal.Poll()
		}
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
		e.take(q[:n+1], z, m, lane)
		subIfNotLess(q[:n], q[n], p.M)
		copy(p.X, q[:n])
	}
}
