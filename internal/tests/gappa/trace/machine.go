package trace

import (
	"fmt"
	"math"
	"reflect"
	"slices"
)

// A Machine runs the kernels of a Program. Memory that nothing has written is Unknown.
type Machine struct {
	Values     []*Value // all, by their ID
	ReadAsBits []*Value // the doubles whose bits integer instructions have read
	Converted  []*Value // those that were converted to integers

	// Symbols holds the names of go_asm.h, and the addresses of variables such as "·fields".
	Symbols map[string]uint64

	// Assumed, if it is not nil, is the range of any double that integer arithmetic has made.
	Assumed *Range

	program   *Program
	constants map[uint64]*Value
	memory    []Word
	general   [40]Word
	vectors   [32]lanes

	control, nearest uint64  // MXCSR or FPCR, and its state for rounding to nearest with subnormals
	compared         [2]Word // stands for the flags
}

type lanes [4]Word

// NewMachine returns a machine with the program's tables in its memory.
func (p *Program) NewMachine() *Machine {
	m := &Machine{Symbols: map[string]uint64{}, program: p, constants: map[uint64]*Value{}}
	for name, table := range p.data {
		var words []Word
		for _, x := range table {
			words = append(words, Bits(x))
		}
		m.Symbols[name] = m.Place(words).bits
	}
	return m
}

// Place copies words to new memory, and returns their address.
func (m *Machine) Place(words []Word) Word {
	const gap = 8 // words, so that no two blocks touch
	m.memory = append(m.memory, slices.Repeat([]Word{Unknown}, 2*gap-len(m.memory)%gap)...)
	at := len(m.memory)
	m.memory = append(m.memory, words...)
	return Bits(8 * uint64(at))
}

// Reserve returns the address of n unknown words.
func (m *Machine) Reserve(n int) Word { return m.Place(slices.Repeat([]Word{Unknown}, n)) }

// PlaceStruct is Place for a struct, or an array of structs, of 64-bit numbers. It adds their names in
// go_asm.h to Symbols. A narrower number is left Unknown.
func (m *Machine) PlaceStruct(v reflect.Value) Word {
	words := slices.Repeat([]Word{Unknown}, int(v.Type().Size()+7)/8)
	var fill func(v reflect.Value, offset uintptr)
	fill = func(v reflect.Value, offset uintptr) {
		switch t := v.Type(); v.Kind() {
		case reflect.Uint64:
			words[offset/8] = Bits(v.Uint())
		case reflect.Float64:
			words[offset/8] = Double(v.Float())
		case reflect.Array:
			for i := range v.Len() {
				fill(v.Index(i), offset+uintptr(i)*t.Elem().Size())
			}
		case reflect.Struct:
			m.Symbols[t.Name()+"__size"] = uint64(t.Size())
			for i := range v.NumField() {
				m.Symbols[t.Name()+"_"+t.Field(i).Name] = uint64(t.Field(i).Offset)
				fill(v.Field(i), offset+t.Field(i).Offset)
			}
		}
	}
	fill(v, 0)
	return m.Place(words)
}

// Words returns the n words at an address, in place.
func (m *Machine) Words(address Word, n int) []Word { return m.memory[address.concrete()/8:][:n] }

// Doubles returns the values of the n words at an address.
func (m *Machine) Doubles(address Word, n int) (values []*Value) {
	for _, w := range m.Words(address, n) {
		values = append(values, m.double(w))
	}
	return values
}

// Slice returns the three words of a slice argument.
func Slice(address Word, n int) []Word { return []Word{address, Bits(uint64(n)), Bits(uint64(n))} }

// Call runs a kernel to its end. The arguments are joined, a word for every 8 bytes.
//
// A symbolic double is taken to differ from any constant that it is compared with. So a kernel's
// path for such a constant needs a call of its own: see [Program.Untraced].
func (m *Machine) Call(kernel string, arguments ...[]Word) {
	const frameWords, resultWords = 1 << 11, 2
	p := m.program
	next, ok := p.labels[kernel]
	if !ok {
		panic("trace: no kernel is named " + kernel)
	}
	for i := range m.general[1:] {
		m.general[1+i] = Unknown
	}
	for i := range m.vectors {
		m.vectors[i] = lanes{Unknown, Unknown, Unknown, Unknown}
	}
	m.general[p.register("SP")] = m.Reserve(frameWords)
	m.general[p.register("FP")] = m.Place(append(slices.Concat(arguments...), make([]Word, resultWords)...))

	// The caller rounds toward zero, and flushes subnormals.
	step, callers := m.stepAMD64, uint64(0xff80)
	if m.nearest = 0x1f80; p.isARM64 {
		step, callers, m.nearest = m.stepARM64, 0x1c00000, 0
	}
	m.control = callers

	in := &p.code[next]
	defer func() {
		if r := recover(); r != nil {
			panic(fmt.Sprintf("trace: %v, at %s", r, in.source))
		}
	}()
	for ; in.mnemonic != "RET"; in = &p.code[next] {
		if in.hasRun, next = true, next+1; step(in.mnemonic, in.operands) {
			next = p.labels[in.operands[len(in.operands)-1].symbol]
		}
	}
	if m.control != callers {
		panic("the kernel has not put the caller's rounding mode back")
	}
}

func (m *Machine) address(o *operand) uint64 {
	address := o.offset + m.general[o.register].concrete() + m.general[o.index].concrete()*o.scale
	if o.symbol != "" {
		symbol, ok := m.Symbols[o.symbol]
		if !ok {
			panic(o.symbol + " is not among the symbols")
		}
		address += symbol * o.times
	}
	return address
}

func (m *Machine) load(address uint64) Word {
	if address%8 != 0 {
		return Unknown
	}
	return m.memory[address/8]
}

func (m *Machine) store(address uint64, w Word) {
	if address%8 != 0 {
		w, m.memory[address/8+1] = Unknown, Unknown
	}
	m.memory[address/8] = w
}

// word reads a scalar operand, or lane 0 of a vector.
func (m *Machine) word(o *operand) Word {
	switch {
	case o.kind == immediate:
		return Bits(m.address(o))
	case o.kind == memory:
		return m.load(m.address(o))
	case o.kind == vector:
		return m.vectors[o.register][0]
	case o.kind == name:
		panic(o.symbol + " is no operand")
	case o.shift > 0:
		return shiftLeft(m.general[o.register], Bits(uint64(o.shift)))
	case o.shift < 0:
		return shiftRight(m.general[o.register], Bits(uint64(-o.shift)))
	}
	return m.general[o.register]
}

func (m *Machine) setWord(o *operand, w Word) {
	if o.kind == memory {
		m.store(m.address(o), w)
	} else {
		m.general[o.register] = w
	}
}

// vector reads n lanes of an operand. An immediate, or one lane, stands in all of them.
func (m *Machine) vector(o *operand, n int) (v lanes) {
	switch {
	case o.kind == memory:
		address := m.address(o)
		for i := range n {
			v[i] = m.load(address + 8*uint64(i))
		}
		return v
	case o.kind == immediate:
		return broadcast(m.word(o))
	case o.lane != 0:
		return broadcast(m.vectors[o.register][o.lane-1])
	}
	return m.vectors[o.register]
}

// setVector writes n lanes, and clears the rest of a register.
func (m *Machine) setVector(o *operand, n int, v lanes) {
	if o.kind != memory {
		clear(v[n:])
		m.vectors[o.register] = v
		return
	}
	address := m.address(o)
	for i, w := range v[:n] {
		m.store(address+8*uint64(i), w)
	}
}

func broadcast(w Word) lanes { return lanes{w, w, w, w} }

// eachLane runs an instruction "op y, x, z", or "op x, z", whose result depends on the lanes of x, y and z.
func (m *Machine) eachLane(o []operand, f func(x, y, z Word) Word) {
	to := &o[len(o)-1]
	x, y, z := m.vector(&o[len(o)-2], to.lanes), m.vector(&o[0], to.lanes), m.vector(to, to.lanes)
	for i := range to.lanes {
		z[i] = f(x[i], y[i], z[i])
	}
	m.setVector(to, to.lanes, z)
}

// eachInteger is eachLane for a function of two integers.
func (m *Machine) eachInteger(o []operand, f func(x, y Word) Word) {
	m.eachLane(o, func(x, y, _ Word) Word { return f(m.integer(x), m.integer(y)) })
}

// toDouble converts a known integer, which must be one that a double holds.
func toDouble(w Word) Word {
	x := int64(w.concrete())
	if math.Abs(float64(x)) >= 1<<53 {
		panic("a conversion may round")
	}
	return Double(float64(x))
}

// holds reports whether a condition is true of the last comparison.
func (m *Machine) holds(condition string) bool {
	if condition == "EQ" && (m.compared[0].value != nil || m.compared[1].value != nil) {
		return false
	}
	x, y := m.compared[0].concrete(), m.compared[1].concrete()
	switch condition {
	case "EQ":
		return x == y
	case "NE":
		return x != y
	case "LT":
		return int64(x) < int64(y)
	case "LE":
		return int64(x) <= int64(y)
	case "GT":
		return int64(x) > int64(y)
	case "GE":
		return int64(x) >= int64(y)
	case "B", "CS": // as amd64 has them
		return x < y
	case "AE", "CC":
		return x >= y
	case "A":
		return x > y
	}
	panic("the condition is not known")
}
