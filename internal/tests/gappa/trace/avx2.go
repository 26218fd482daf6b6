package trace

import "math"

var scalarsAMD64 = map[string]func(x, y Word) Word{
	"ADDQ": sum, "SUBQ": difference, "ANDQ": and, "ANDL": and, "SHLQ": shiftLeft, "SHRQ": shiftRight, "SARQ": shiftRightSigned,
}

var integersAVX2 = map[string]func(x, y Word) Word{
	"VPADDQ": sum, "VPSUBQ": difference, "VPAND": and, "VPOR": or,
	"VPSLLQ": shiftLeft, "VPSLLVQ": shiftLeft, "VPSRLQ": shiftRight, "VPSRLVQ": shiftRight,
}

// stepAMD64 runs one instruction, and reports whether it jumps.
func (m *Machine) stepAMD64(mnemonic string, o []operand) (jumps bool) {
	to := &o[len(o)-1]
	switch mnemonic[0] {
	case 'V':
		m.stepAVX2(mnemonic, o)
		return false
	case 'J':
		return mnemonic == "JMP" || m.holds(mnemonic[1:])
	}
	switch mnemonic {
	case "PCALIGN":
	case "MOVQ", "MOVL": // the second only of MXCSR
		m.setWord(to, m.word(&o[0]))
	case "LEAQ":
		m.setWord(to, Bits(m.address(&o[0])))
	case "CMOVQEQ", "CMOVQNE":
		if m.holds(mnemonic[len("CMOVQ"):]) {
			m.setWord(to, m.word(&o[0]))
		}
	case "CMPQ", "CMPL":
		m.compared = [2]Word{m.word(&o[0]), m.word(to)}
	case "XORQ", "XORL":
		if o[0] != *to {
			panic("only a register with itself is known")
		}
		m.setResult(to, Bits(0))
	case "DECQ":
		m.setResult(to, difference(m.word(to), Bits(1)))
	case "IMUL3Q":
		m.setResult(to, product(m.word(&o[0]), m.word(&o[1])))
	case "SARXQ":
		m.setWord(to, shiftRightSigned(m.word(&o[1]), m.word(&o[0])))
	default:
		f, x, y := scalarsAMD64[mnemonic], m.integer(m.word(to)), m.integer(m.word(&o[0]))
		switch {
		case f == nil:
			panic("the instruction is not known")
		case len(o) == 3: // a shift of two words
			m.setResult(to, Unknown)
		case mnemonic == "SUBQ":
			m.setWord(to, f(x, y))
			m.compared = [2]Word{x, y}
		default:
			m.setResult(to, f(x, y))
		}
	}
	return false
}

// setResult also sets the flags, for a result that has not overflowed.
func (m *Machine) setResult(to *operand, w Word) {
	m.setWord(to, w)
	m.compared = [2]Word{w, Bits(0)}
}

func (m *Machine) stepAVX2(mnemonic string, o []operand) {
	to := &o[len(o)-1]
	switch mnemonic {
	case "VZEROUPPER":
	case "VSTMXCSR":
		m.setWord(to, Bits(m.control))
	case "VLDMXCSR":
		m.control = m.word(to).concrete()
	case "VMOVUPD", "VMOVAPD", "VMOVDQU", "VMOVDQA":
		n := max(o[0].lanes, to.lanes)
		m.setVector(to, n, m.vector(&o[0], n))
	case "VMOVQ":
		m.setVector(to, 1, broadcast(m.word(&o[0])))
	case "VBROADCASTSD":
		m.setVector(to, to.lanes, broadcast(m.word(&o[0])))
	case "VCVTSI2SDQ":
		m.setVector(to, 2, lanes{toDouble(m.word(&o[0])), m.vector(&o[1], 2)[1]})
	case "VADDPD":
		m.eachLane(o, func(x, y, _ Word) Word { return m.add(x, plus, y) })
	case "VSUBPD":
		m.eachLane(o, func(x, y, _ Word) Word { return m.add(x, minus, y) })
	case "VMULPD":
		m.eachLane(o, func(x, y, _ Word) Word { return m.mul(x, y) })
	case "VFMADD231PD":
		m.eachLane(o, func(x, y, z Word) Word { return m.fma(plus, x, y, plus, z) })
	case "VFNMADD231PD":
		m.eachLane(o, func(x, y, z Word) Word { return m.fma(minus, x, y, plus, z) })
	case "VFMSUB231PD":
		m.eachLane(o, func(x, y, z Word) Word { return m.fma(plus, x, y, minus, z) })
	case "VFMADD213PD":
		m.eachLane(o, func(x, y, z Word) Word { return m.fma(plus, z, x, plus, y) })
	case "VFMSUB132PD":
		m.eachLane(o, func(x, y, z Word) Word { return m.fma(plus, z, y, minus, x) })
	case "VCMPPD":
		m.eachLane(o[1:], func(x, y, _ Word) Word { return m.isNegative(x, y, o[0].offset) })
	case "VANDPD":
		m.eachLane(o, func(x, y, _ Word) Word { return m.masked(x, y) })
	case "VXORPD", "VPXOR":
		if o[0] == o[1] {
			m.setVector(to, 0, lanes{})
		} else {
			m.eachLane(o, func(x, y, _ Word) Word { return m.flipped(x, y) })
		}
	default:
		if f := integersAVX2[mnemonic]; f != nil {
			m.eachInteger(o, f)
		} else {
			m.setVector(to, to.lanes, m.shuffled(mnemonic, o))
		}
	}
}

// isNegative is the one comparison that is known: x < 0.
func (m *Machine) isNegative(x, zero Word, predicate uint64) Word {
	const less = 1
	if predicate != less || zero != Double(0) {
		panic("the comparison is not known")
	}
	var mask uint64
	if x.float() < 0 {
		mask = math.MaxUint64
	}
	return m.unary(IsNegative, x, Bits(mask))
}

// masked returns x or 0, by the result of a comparison.
func (m *Machine) masked(mask, x Word) Word {
	if mask.value == nil || mask.value.Op != IsNegative {
		return and(m.integer(mask), m.integer(x))
	}
	return m.newValue(Value{Op: Arithmetic, terms: [2]Term{{X: mask.value, Y: m.double(x)}}})
}

// flipped returns x XOR mask.
func (m *Machine) flipped(x, mask Word) Word {
	switch mask {
	case Bits(0):
		return x
	case Bits(1 << 63):
		return m.negate(x)
	}
	return xor(m.integer(x), m.integer(mask))
}

// shuffled returns the result of an instruction that only moves bits.
func (m *Machine) shuffled(mnemonic string, o []operand) (z lanes) {
	control := o[0].offset
	if o[0].kind == immediate {
		o = o[1:]
	}
	x, y := m.vector(&o[len(o)-2], 4), m.vector(&o[0], 4)
	switch mnemonic {
	case "VBROADCASTF128":
		return lanes{x[0], x[1], x[0], x[1]}
	case "VUNPCKLPD":
		return lanes{x[0], y[0], x[2], y[2]}
	case "VUNPCKHPD":
		return lanes{x[1], y[1], x[3], y[3]}
	case "VINSERTF128", "VINSERTI128":
		copy(x[2*control:], y[:2])
		return x
	case "VPERMQ", "VPERMPD":
		return lanes{x[control&3], x[control>>2&3], x[control>>4&3], x[control>>6]}
	case "VPERM2F128", "VPERM2I128":
		sources := [8]Word{x[0], x[1], x[2], x[3], y[0], y[1], y[2], y[3]}
		for half := range 2 {
			if choice := control >> (4 * half); choice&8 == 0 {
				copy(z[2*half:][:2], sources[choice&3*2:])
			}
		}
		return z
	case "VPALIGNR":
		if control == 8 {
			return lanes{y[1], x[0], y[3], x[2]}
		}
	case "VPBLENDD":
		if control == 0xaa {
			for i := range z {
				z[i] = halves(m.integer(x[i]), shiftRight(m.integer(y[i]), Bits(32)))
			}
			return z
		}
	case "VPSHUFB":
		for i := range uint64(32) {
			if from := y[i/8].concrete() >> (i % 8 * 8); from&0x80 == 0 {
				source := shiftRight(m.integer(x[i/16*2+from/8%2]), Bits(from%8*8))
				z[i/8] = or(z[i/8], shiftLeft(and(source, Bits(0xff)), Bits(i%8*8)))
			}
		}
		return z
	}
	panic("the instruction is not known")
}
