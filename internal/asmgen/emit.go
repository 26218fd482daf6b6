package main

import (
	"encoding/binary"
	"fmt"
	"log"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

type vec = VecVirtual

// limb addresses the i-th 64-bit word at base.
func limb(base Register, i int) Mem { return Mem{Base: base, Disp: 8 * i} }

// vector addresses the i-th 64-byte vector at base.
func vector(base Register, i int) Mem { return Mem{Base: base, Disp: 64 * i} }

// member addresses a field, named as in go_asm.h, of the struct at base.
func member(base Register, name string) Mem { return Mem{Base: base, Symbol: Symbol{Name: name}} }

// A goConstant is a constant of the Go package, as a 64-bit immediate.
type goConstant struct {
	U64
	name string
}

func (c goConstant) Asm() string { return "$const_" + c.name }

// loadConstant returns a new register that holds a constant of the Go package.
func loadConstant(name string) GPVirtual {
	r := GP64()
	Instruction(&ir.Instruction{Opcode: "MOVQ", Operands: []Op{goConstant{name: name}, r}, Outputs: []Op{r}})
	return r
}

// argument returns the address of a parameter or of a part of one.
func argument(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return basic.Addr
}

// base and length load the parts of the slice parameter name.
func base(name string) Register   { return Load(Param(name).Base(), GP64()) }
func length(name string) Register { return Load(Param(name).Len(), GP64()) }

func pointer(name string) Register { return Load(Param(name), GP64()) }

var labelCount int

// newLabel returns a label that no other part of the file uses.
func newLabel(name string) LabelRef {
	labelCount++
	return LabelRef(fmt.Sprintf("%s_%d", name, labelCount))
}

func place(l LabelRef) { Label(string(l)) }

// here places a new label and returns it.
func here(name string) LabelRef {
	l := newLabel(name)
	place(l)
	return l
}

// hotLoop is like here, and starts the loop on a fetch boundary.
func hotLoop(name string) LabelRef {
	Instruction(&ir.Instruction{Opcode: "PCALIGN", Operands: []Op{U8(32)}})
	return here(name)
}

// jumpIfCXZero branches without touching a flag. avo's own JCXZQ takes no label.
func jumpIfCXZero(l LabelRef) {
	Instruction(&ir.Instruction{
		Opcode: "JCXZQ", Operands: []Op{l}, Inputs: []Op{RCX}, IsBranch: true, IsConditional: true,
	})
}

// branchOn emits body(v) for each v in [low, high], behind a binary search for
// the value of r. Every body must end in a jump or a return.
func branchOn(r Register, low, high int, body func(v int)) {
	if low == high {
		body(low)
		return
	}
	middle := (low + high) / 2
	above := newLabel("above")
	CMPQ(r, Imm(uint64(middle)))
	JA(above)
	branchOn(r, low, middle, body)
	place(above)
	branchOn(r, middle+1, high, body)
}

var tables = map[string]Mem{}

// wordTable returns the address of read-only words, emitting them on first use.
func wordTable(name string, words ...uint64) Mem {
	if m, ok := tables[name]; ok {
		return m
	}
	tables[name] = GLOBL(name, RODATA|NOPTR)
	for i, w := range words {
		DATA(8*i, U64(w))
	}
	return tables[name]
}

// byteTable is wordTable for the 64 indices of a VPERMB.
func byteTable(name string, index func(i int) int) Mem {
	var bytes [64]byte
	for i := range bytes {
		bytes[i] = byte(index(i))
	}
	words := make([]uint64, 8)
	for i := range words {
		words[i] = binary.LittleEndian.Uint64(bytes[8*i:])
	}
	return wordTable(name, words...)
}

// zmms returns n new 512-bit registers.
func zmms(n int) []vec {
	v := make([]vec, n)
	for i := range v {
		v[i] = ZMM()
	}
	return v
}

func zeroVectors(vectors ...vec) {
	for _, v := range vectors {
		// avo's VPXORQ counts v as read, which would keep it live from the entry.
		Instruction(&ir.Instruction{Opcode: "VPXORQ", Operands: []Op{v, v, v}, Outputs: []Op{v}})
	}
}

func zeroVector() vec {
	v := ZMM()
	zeroVectors(v)
	return v
}

func loadVector(m Op) vec {
	v := ZMM()
	VMOVDQU64(m, v)
	return v
}

func broadcast(m Op) vec {
	v := ZMM()
	VPBROADCASTQ(m, v)
	return v
}

// copyOf returns a new register that holds the value of src.
func copyOf(src Op) GPVirtual {
	r := GP64()
	MOVQ(src, r)
	return r
}

// alignedFrame reserves size bytes of stack on a 64-byte boundary.
func alignedFrame(size int) GPVirtual {
	frame := GP64()
	LEAQ(AllocLocal(size+64).Offset(63), frame)
	ANDQ(I8(-64), frame)
	return frame
}

// lowMask returns a mask of the low n bits, for n < 256.
func lowMask(n Register) OpmaskVirtual {
	bits, k := GP64(), K()
	MOVQ(I32(-1), bits)
	BZHIQ(n, bits, bits)
	KMOVQ(bits, k)
	return k
}

// roundingToNearest makes a kernel round to nearest, with every exception masked, whatever C code has left in
// the thread's MXCSR. It returns a function that emits the kernel's exit, which restores MXCSR. Go never moves
// a goroutine to another thread in the midst of assembly. Writing MXCSR is slow, so the usual state is only
// read.
func roundingToNearest() (leave func()) {
	const usual, exceptionFlags = 0x1f80, 0x3f
	callers := AllocLocal(8)
	unlessUsual := func(state Mem) {
		control, skip := GP32(), newLabel("usual_rounding")
		MOVL(callers, control)
		ANDL(I8(^exceptionFlags), control)
		CMPL(control, U32(usual))
		JEQ(skip)
		VLDMXCSR(state)
		place(skip)
	}
	VSTMXCSR(callers)
	unlessUsual(wordTable("usualMXCSR", usual))
	return func() {
		unlessUsual(callers)
		leaveVectors()
	}
}

// leaveVectors returns from a kernel that has used the upper halves of vectors.
func leaveVectors() {
	VZEROUPPER()
	RET()
}
