package montgomery

import "github.com/karat/karat/internal/core/preempt"

// A Comb takes powers of one base from tables (Lim and Lee, "More flexible exponentiation
// with precomputation").
//
// The exponent is cut into runs of c.rounds bits. Each table serves c.teeth runs, and
// holds every product of the powers g^(2^k) at which they start. A round then takes one
// squaring, and one product for each table.
type Comb struct {
	m             *Modulus
	doubles       *fusedModulus // if m is its Modulus
	teeth, rounds int
	tables        [][]uint64
}

// combWords is about the most memory that tables get, 128 KiB. Beyond that, reading an entry costs
// more time than a larger table saves.
const combWords = 1 << 14

// NewComb precomputes powers of the residue g, for exponents of up to exponentBytes bytes. Their
// length in bits must fit in an int, which then holds the rounds too.
func (m *Modulus) NewComb(g []uint64, exponentBytes int) *Comb {
	c, length := &Comb{m: m, doubles: m.inDoubles, teeth: 6}, 8*uint64(exponentBytes)
	if exponentBytes <= 12 {
		c.teeth = 4
	} else if m.length <= 512 || m.engine.radix == Radix52 && m.length <= 3072 { // where 64 entries take about as long to read as a product
		c.teeth = 5
	}
	if c.doubles != nil {
		m = &c.doubles.Modulus
		c.m = m
	}
	stride := m.stride()
	count := int(max(min(uint64(combWords/(stride<<c.teeth)), length/uint64(4*c.teeth), 8), 1))
	c.rounds = int(max((length+uint64(count*c.teeth)-1)/uint64(count*c.teeth), 1))

	memory := make([]uint64, m.climbLen())
	p, _ := m.newClimb(memory)
	if c.doubles != nil {
		g = c.doubles.enter(&p, g)
	}
	power, scratch := p.partial[:m.Words()], p.scratch
	preempt.Copy(power, g[:len(power)])
	for range count {
		table := make([]uint64, stride<<c.teeth)
		entry := func(n int) []uint64 { return table[n*stride:][:m.Words()] }
		preempt.Copy(entry(0), m.one)
		for tooth := range c.teeth {
			for n := range 1 << tooth {
				m.Mul(entry(1<<tooth+n), entry(n), power, scratch)
			}
			for range c.rounds {
				m.Mul(power, power, power, scratch)
			}
		}
		c.tables = append(c.tables, table)
	}
	wipe(memory)
	return c
}

// ScratchLen returns the scratch that Power needs.
func (c *Comb) ScratchLen() int { return c.m.climbLen() }

// Power sets z = g^e, for an e no longer than NewComb was told.
func (c *Comb) Power(z []uint64, e []byte, scratch []uint64) {
	p, _ := c.m.newClimb(scratch)
	for round := c.rounds - 1; round >= 0; round-- {
		at := uint64(round)
		for i, table := range c.tables {
			var index uint64
			for tooth := range c.teeth {
				index, at = index|bitsAt(e, at, 1)<<(tooth%64), at+uint64(c.rounds)
			}
			switch {
			case i > 0:
				p.step(0, table, index)
			case round < c.rounds-1:
				p.step(1, table, index)
			default:
				p.start(table, index)
			}
		}
	}
	if c.doubles != nil {
		c.doubles.finish(z, &p)
	} else {
		preempt.Copy(z, p.partial)
	}
}
