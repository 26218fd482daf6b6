package trace

import "math"

var scalarsARM64 = map[string]func(x, y Word) Word{
	"ADD": sum, "SUB": difference, "SUBS": difference, "MUL": product, "ASR": shiftRightSigned,
}

var integersNEON = map[string]func(x, y Word) Word{
	"VADD": sum, "VSUB": difference, "VAND": and, "VORR": or, "VUSHR": shiftRight,
	"neg":  func(x, _ Word) Word { return difference(Bits(0), x) },
	"trn1": halves,
	"trn2": func(x, y Word) Word { return halves(shiftRight(x, Bits(32)), shiftRight(y, Bits(32))) },
	"ushl": func(x, n Word) Word {
		count := int8(n.concrete())
		if count < 0 {
			return shiftRight(x, Bits(uint64(-count)))
		}
		return shiftLeft(x, Bits(uint64(count)))
	},
}

// stepARM64 runs one instruction, and reports whether it jumps.
func (m *Machine) stepARM64(mnemonic string, o []operand) (jumps bool) {
	to := &o[len(o)-1]
	switch mnemonic {
	case "B":
		return true
	case "BEQ", "BNE", "BGT":
		return m.holds(mnemonic[1:])
	case "CBZ", "CBNZ":
		return (m.word(&o[0]).concrete() == 0) == (mnemonic == "CBZ")
	case "CMP":
		m.compared = [2]Word{m.word(to), m.word(&o[0])}
	case "CSEL":
		if m.holds(o[0].symbol) {
			m.setWord(to, m.word(&o[1]))
		} else {
			m.setWord(to, m.word(&o[2]))
		}
	case "MSR":
		m.control = m.word(&o[0]).concrete()
	case "MOVD":
		if o[0].symbol == "FPCR" {
			m.setWord(to, Bits(m.control))
		} else {
			m.setWord(to, m.word(&o[0]))
		}
	case "LDP":
		pair := m.vector(&o[0], 2)
		m.setWord(&o[1], pair[0])
		m.setWord(&o[2], pair[1])
	case "ADD", "SUB", "SUBS", "MUL", "ASR":
		x, y := m.integer(m.word(&o[1])), m.integer(m.word(&o[0]))
		if m.setWord(to, scalarsARM64[mnemonic](x, y)); mnemonic == "SUBS" {
			m.compared = [2]Word{x, y}
		}
	default:
		m.stepNEON(mnemonic, o)
	}
	return false
}

func (m *Machine) stepNEON(mnemonic string, o []operand) {
	to := &o[len(o)-1]
	switch mnemonic {
	case "FMOVQ":
		m.setVector(to, 2, m.vector(&o[0], 2))
	case "FMOVD":
		m.setVector(to, 1, m.vector(&o[0], 1))
	case "VDUP":
		m.setVector(to, 2, broadcast(m.word(&o[0])))
	case "VZIP1":
		m.setVector(to, 2, lanes{m.vector(&o[1], 2)[0], m.vector(&o[0], 2)[0]})
	case "VZIP2":
		m.setVector(to, 2, lanes{m.vector(&o[1], 2)[1], m.vector(&o[0], 2)[1]})
	case "fadd":
		m.eachLane(o, func(x, y, _ Word) Word { return m.add(x, plus, y) })
	case "fsub":
		m.eachLane(o, func(x, y, _ Word) Word { return m.add(x, minus, y) })
	case "fmul":
		m.eachLane(o, func(x, y, _ Word) Word { return m.mul(x, y) })
	case "fmla", "VFMLA":
		m.eachLane(o, func(x, y, z Word) Word { return m.fma(plus, x, y, plus, z) })
	case "fmls", "VFMLS":
		m.eachLane(o, func(x, y, z Word) Word { return m.fma(minus, x, y, plus, z) })
	case "fneg":
		m.eachLane(o, func(x, _, _ Word) Word { return m.negate(x) })
	case "frintn":
		m.eachLane(o, func(x, _, _ Word) Word { return m.unary(Nearest, x, Double(math.RoundToEven(x.float()))) })
	case "frintm":
		m.eachLane(o, func(x, _, _ Word) Word { return m.unary(Floor, x, Double(math.Floor(x.float()))) })
	case "scvtf":
		m.eachLane(o, func(x, _, _ Word) Word { return toDouble(x) })
	case "fcvtzs":
		m.eachLane(o, func(x, _, _ Word) Word {
			m.Converted = append(m.Converted, m.double(x))
			return ifKnown(uint64(int64(x.float())), x, x)
		})
	case "ssra":
		m.eachLane(o, func(x, n, z Word) Word { return sum(m.integer(z), shiftRightSigned(m.integer(x), n)) })
	case "sli":
		m.eachLane(o, func(x, n, z Word) Word {
			return or(and(m.integer(z), Bits(1<<n.bits-1)), shiftLeft(m.integer(x), n))
		})
	default:
		switch f := integersNEON[mnemonic]; {
		case f == nil:
			panic("the instruction is not known")
		case mnemonic == "VORR" && o[0] == o[1]: // a copy
			m.setVector(to, 2, m.vector(&o[0], 2))
		default:
			m.eachInteger(o, f)
		}
	}
}
