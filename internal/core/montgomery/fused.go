package montgomery

// A fusedModulus runs the modular exponentiations of a Radix64 Modulus in doubles, that is in RadixFused,
// whose Montgomery factor is here called S. A residue x·R becomes x·S on the way in, and x·R again on the way
// out, each by one product.
//
// The time stays constant. An operation on doubles is slow only for a subnormal, an infinity or a
// NaN. Every digit is converted from an integer or is a kernel's result, and sums, products and
// roundings of whole numbers are whole. So no double is between 0 and 1, and none reaches 2^104.
type fusedModulus struct {
	Modulus          // exponentiation uses only its fields engine and one
	in, out []uint64 // S²/R and R, modulo m
}

func newFusedModulus(m *Modulus) *fusedModulus {
	words := RadixFused.Words(m.length)
	memory := make([]uint64, 7*words)
	one, in, out, memory := memory[:words], memory[words:2*words], memory[2*words:3*words], memory[3*words:]
	z := &fusedModulus{Modulus{engine: NewEngine(m.engine.family, RadixFused, m.limbs, memory), one: one}, in, out}
	m.loadPowerOfTwo(&z.engine, in, 2*z.engine.Shift()-m.engine.Shift())
	z.engine.Load(out, m.one)
	scratch := memory[2*words:]
	z.Mul(one, in, out, scratch)
	wipe(scratch)
	return z
}

// enter converts a residue x·R to x·S in doubles. The result is stored in c.entry.
func (m *fusedModulus) enter(c *climb, x []uint64) []uint64 {
	m.engine.Load(c.entry, x)
	m.Mul(c.entry, c.entry, m.in, c.scratch)
	return c.entry
}

// finish converts the result of an exponentiation, c.partial, back to the form x·R in z.
func (m *fusedModulus) finish(z []uint64, c *climb) {
	m.Mul(c.partial, c.partial, m.out, c.scratch)
	m.engine.Store(z, c.partial)
}
