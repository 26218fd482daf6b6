package montgomery

import "github.com/karat/karat/internal/pieces"

// Powers by fixed windows. Every window costs the same products, and reads the
// whole table.

// A Power asks for the residue Z = X^E, for a big-endian E.
type Power struct {
	Modulus *Modulus
	Z, X    []uint64
	E       []byte

	// While it is taken: the powers of X, what has been found, the entry for one
	// window, and scratch.
	table, partial, entry, scratch []uint64
	top                            uint64 // the bit at which E's top window starts
}

// MaxBatch is the most powers that go side by side. Two hide each other's latency,
// and more would only crowd the cache.
const MaxBatch = 2

// windowFor weighs the table, and the reading of it, against one product for each
// window.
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

func batchWindow(batch []Power) (window uint, exponentBytes int) {
	for i := range batch {
		exponentBytes = max(exponentBytes, len(batch[i].E))
	}
	return windowFor(exponentBytes), exponentBytes
}

// stride returns the words from one entry of a table to the next: a multiple of four.
func (p *Power) stride() int { return (p.Modulus.power.Words() + 3) &^ 3 }

func (p *Power) scratchLen(window uint) int {
	return (p.stride()*(1<<window+3) + p.Modulus.power.ScratchLen() + 7) &^ 7
}

// PowersScratchLen returns the scratch that Powers needs.
func PowersScratchLen(batch []Power) (n int) {
	window, _ := batchWindow(batch)
	for i := range batch {
		n += batch[i].scratchLen(window)
	}
	return n
}

// Powers takes up to MaxBatch powers. It alternates their products, so the CPU can
// start one while the other waits for its quotient. It reads every X before it
// writes any Z.
func Powers(batch []Power, scratch []uint64) {
	window, exponentBytes := batchWindow(batch)
	for i := range batch {
		n := batch[i].scratchLen(window)
		batch[i].start(window, scratch[:n])
		scratch = scratch[n:]
	}
	for at := topWindow(window, exponentBytes); at > 0; {
		at -= uint64(window)
		p, q := &batch[0], &batch[len(batch)-1]
		if p.top < q.top {
			p, q = q, p
		}
		p.choose(p.entry, at, window)
		if p == q || at >= q.top { // the shorter exponent has not begun
			p.run(Step{Squarings: int32(window)})
			continue
		}
		q.choose(q.entry, at, window)
		if !stepTwo(p, q, window) {
			alternate(p, q, window)
		}
	}
	for i := range batch {
		batch[i].finish()
	}
}

// run takes a step whose table is the chosen entry.
func (p *Power) run(step Step) { p.Modulus.power.Run(p.partial, p.entry, []Step{step}, p.scratch) }

// alternate takes one window's step on two powers, a product at a time.
func alternate(p, q *Power, window uint) {
	for range window - 1 {
		p.run(Step{1, NoEntry})
		q.run(Step{1, NoEntry})
	}
	p.run(Step{Squarings: 1})
	q.run(Step{Squarings: 1})
}

// topWindow returns the bit at which the top window of an exponent starts.
func topWindow(window uint, exponentBytes int) uint64 {
	return (max(8*uint64(exponentBytes), 1) - 1) / uint64(window) * uint64(window)
}

// start fills the table, and takes the top window.
func (p *Power) start(window uint, memory []uint64) {
	m, f, stride := p.Modulus, &p.Modulus.power, p.stride()
	pieces.Clear(memory)
	p.table, memory = memory[:stride<<window], memory[stride<<window:]
	p.partial, p.entry, p.scratch = memory[:stride], memory[stride:2*stride], memory[2*stride:]
	power := func(n int) []uint64 { return p.table[n*stride:][:f.Words()] }

	f.leave(power(0), f.squareOfR, p.scratch)
	if f.radix == Radix64 {
		pieces.Copy(power(1), p.X)
	} else {
		m.Value(p.entry, p.X, p.scratch)
		f.Load(power(1), p.entry[:m.Limbs()])
		f.Mul(power(1), power(1), f.squareOfR, p.scratch)
	}
	for n := 2; n < 1<<window; n++ {
		f.Mul(power(n), power(n/2), power(n-n/2), p.scratch)
	}
	p.top = topWindow(window, len(p.E))
	p.choose(p.partial, p.top, window)
}

// choose sets z to the table's entry for the window of E that starts at a bit.
func (p *Power) choose(z []uint64, at uint64, window uint) {
	var pair uint64
	for k := range 2 {
		if i := len(p.E) - 1 - int(at/8) - k; i >= 0 {
			pair |= uint64(p.E[i]) << (8 * k)
		}
	}
	lookup(p.Modulus.power.family, z, p.table, pair>>(at%8)&(1<<window-1))
}

func (p *Power) finish() {
	m, f := p.Modulus, &p.Modulus.power
	if f.radix == Radix64 {
		pieces.Copy(p.Z, p.partial)
		return
	}
	f.leave(p.partial, p.partial, p.scratch)
	f.Store(p.entry[:m.Limbs()], p.partial)
	m.SetLimbs(p.Z, p.entry[:m.Limbs()], p.scratch)
}

// lookupGeneric sets z to entry index of a table of entries as long as z.
func lookupGeneric(z, table []uint64, index uint64) {
	pieces.Clear(z)
	for entry := uint64(0); len(table) > 0; entry, table = entry+1, table[len(z):] {
		mask := -isZero(entry ^ index)
		for i, word := range table[:len(z)] {
			z[i] |= word & mask
		}
	}
}
