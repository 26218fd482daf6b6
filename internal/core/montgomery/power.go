package montgomery

import "github.com/karat/karat/internal/core/preempt"

// Modular exponentiation by fixed windows. Every window costs the same products, and reads the
// whole table. Exponents are big-endian bytes.

// windowFor returns the width of a window, in bits. A wider one needs fewer products, one for each
// window, but a larger table to fill and to read.
func windowFor(exponentBytes int) uint {
	switch {
	case exponentBytes <= 3:
		return 2
	case exponentBytes <= 12:
		return 3
	case exponentBytes <= 64:
		return 4
	}
	return 5
}

// topWindow returns the bit at which the top window of an exponent starts.
func topWindow(window uint, exponentBytes int) uint64 {
	return (max(8*uint64(exponentBytes), 1) - 1) / uint64(window) * uint64(window)
}

// bitsAt returns up to 9 bits of e, from a bit on. Past its top they are 0.
func bitsAt(e []byte, at uint64, count uint) uint64 {
	var pair uint64
	if i := len(e) - 1 - int(at/8); i > 0 {
		pair = uint64(e[i-1])<<8 | uint64(e[i])
	} else if i == 0 {
		pair = uint64(e[0])
	}
	return pair >> (at % 8) & (1<<(count%64) - 1)
}

// stride returns the words from one entry of a table to the next: a multiple of four.
func (m *Modulus) stride() int { return (m.Words() + 3) &^ 3 }

// fillTable sets entry n of a table to x^n.
func (m *Modulus) fillTable(table, x, scratch []uint64) {
	stride := m.stride()
	entry := func(n int) []uint64 { return table[n*stride:][:m.Words()] }
	preempt.Copy(entry(0), m.one)
	preempt.Copy(entry(1), x)
	for n := 2; n*stride < len(table); n++ {
		m.Mul(entry(n), entry(n/2), entry(n-n/2), scratch)
	}
}

// A climb is the state of an exponentiation in progress: the partial result, the table entry for
// the next product, and scratch.
type climb struct {
	*Modulus
	partial, entry, scratch []uint64
}

// climbLen returns the scratch of a climb, in whole cache lines.
func (m *Modulus) climbLen() int { return (2*m.stride() + m.engine.ScratchLen() + 7) &^ 7 }

// newClimb takes its memory from the start of scratch, and returns the rest.
func (m *Modulus) newClimb(scratch []uint64) (c climb, rest []uint64) {
	stride := m.stride()
	return climb{m, scratch[:stride], scratch[stride : 2*stride], scratch[2*stride : m.climbLen()]}, scratch[m.climbLen():]
}

// start sets the partial result to an entry of a table.
func (c *climb) start(table []uint64, index uint64) { lookup(c.engine.family, c.partial, table, index) }

// step squares the partial result the given number of times, and multiplies it by an entry of a table.
func (c *climb) step(squarings uint, table []uint64, index uint64) {
	lookup(c.engine.family, c.entry, table, index)
	if squarings == 0 {
		c.Mul(c.partial, c.partial, c.entry, c.scratch)
	} else {
		c.engine.Run(c.partial, c.entry, []Step{{Squarings: int32(squarings)}}, c.scratch)
	}
}

// firstCacheWords is the size of the first-level cache of a CPU with IFMA. Its products are so
// quick that reading a table from beyond there costs more than a narrower window does.
const firstCacheWords = 48 << 10 / 8

// A Term is a residue and its exponent.
type Term struct {
	X []uint64
	E []byte
}

// MaxTerms is the most terms that share their squarings. More would save little.
const MaxTerms = 32

// TermsAtOnce returns how many terms should share their squarings, so that their tables stay in the
// second-level cache.
func (m *Modulus) TermsAtOnce() int { return min(max(1<<10/m.stride(), 8), MaxTerms) }

func longestExponent(terms []Term) (bytes int) {
	for _, t := range terms {
		bytes = max(bytes, len(t.E))
	}
	return bytes
}

// ProductScratchLen returns the scratch that ProductOfPowers needs.
func (m *Modulus) ProductScratchLen(terms []Term) int {
	if m.inDoubles != nil {
		m = &m.inDoubles.Modulus
	}
	return m.climbLen() + len(terms)*m.stride()<<windowFor(longestExponent(terms))
}

// ProductOfPowers sets z to the product of one power or more, which share their squarings
// (Straus). It reads every X before it writes z.
func (m *Modulus) ProductOfPowers(z []uint64, terms []Term, scratch []uint64) {
	longest, doubles := longestExponent(terms), m.inDoubles
	if doubles != nil {
		m = &doubles.Modulus
	}
	window := windowFor(longest)
	if m.engine.radix == Radix52 && window == 5 && len(terms) > 1 && len(terms)*m.stride()<<window > firstCacheWords {
		window--
	}
	c, tables := m.newClimb(scratch)
	size, started := m.stride()<<window, false
	for i, t := range terms {
		if doubles != nil {
			t.X = doubles.enter(&c, t.X)
		}
		m.fillTable(tables[i*size:][:size], t.X, c.scratch)
	}
	for at, squarings := topWindow(window, longest), uint(0); ; at, squarings = at-uint64(window), window {
		for i, t := range terms {
			switch table := tables[i*size:][:size]; {
			case at > 0 && at >= 8*uint64(len(t.E)): // it has not begun
			case started:
				c.step(squarings, table, bitsAt(t.E, at, window))
				squarings = 0
			default:
				c.start(table, bitsAt(t.E, at, window))
				started = true
			}
		}
		if at == 0 {
			break
		}
	}
	if doubles != nil {
		doubles.finish(z, &c)
	} else {
		preempt.Copy(z, c.partial)
	}
}

// lookupGeneric sets z to entry index of a table of entries as long as z.
func lookupGeneric(z, table []uint64, index uint64) {
	preempt.Clear(z)
	for entry := uint64(0); len(table) > 0; entry, table = entry+1, table[len(z):] {
		mask := -isZero(entry ^ index)
		for i, word := range table[:len(z)] {
			z[i] |= word & mask
		}
	}
}
