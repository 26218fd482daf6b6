package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/karat/karat/internal/asmgen/neon"
)

// A floatKernel emits one floating-point kernel of the NTT or the FFT.
type floatKernel struct {
	*neon.Assembler
	unused        []operand // general registers
	fpcr, addends operand
}

// The constants to which products are added, in both lanes of a table's entries.
const (
	rounderAddend = iota // its ulp is 1, for a product of either sign
	leafAddend           // see leafSum
	digitAddend          // its ulp is 2^52
	floorAddend          // see canonical
)

var floatAddends = []float64{rounderAddend: 0x1.8p52, leafAddend: 0x1.8p103, digitAddend: 0x1p104, floorAddend: 0x1p-49}

func floatAddendTable() {
	line("")
	for i := range 2 * len(floatAddends) {
		line("DATA addends<>+%d(SB)/8, %s", 8*i, floatBits(floatAddends[i/2]))
	}
	line("GLOBL addends<>(SB), RODATA|NOPTR, $%d", 16*len(floatAddends))
}

func floatBits(x float64) operand { return fmt.Sprintf("$%#x", math.Float64bits(x)) }

// newFloatKernel starts a function that rounds to nearest, with no trap and no flush to
// zero, whatever C code has left in the thread's FPCR. Go never moves a goroutine to another
// thread in the midst of assembly. Writing FPCR is slow, so the usual zero is only read.
func newFloatKernel(declaration string, arguments int) *floatKernel {
	text(declaration, 0, arguments)
	k := &floatKernel{unused: free}
	k.Assembler = &neon.Assembler{Emit: func(s string) { line("\t%s", s) }, Scratch: k.register()}
	k.fpcr, k.addends = k.word("FPCR"), k.word("$addends<>(SB)")
	k.setUnlessUsual("ZR")
	return k
}

// leave puts the caller's FPCR back, and returns.
func (k *floatKernel) leave() {
	k.setUnlessUsual(k.fpcr)
	op("RET")
}

func (k *floatKernel) setUnlessUsual(state operand) {
	usual := newLabel("usual_rounding")
	op("CBZ", k.fpcr, usual)
	op("MSR", state, "FPCR")
	place(usual)
}

func (k *floatKernel) register() (r operand) {
	r, k.unused = k.unused[0], k.unused[1:]
	return r
}

// word loads a new general register.
func (k *floatKernel) word(source operand) operand {
	r := k.register()
	op("MOVD", source, r)
	return r
}

// slices loads the bases of the first parameters, given as "x, y", and the first's length.
func (k *floatKernel) slices(list string) (bases []operand, length operand) {
	names := strings.Split(list, ", ")
	for i, name := range names {
		bases = append(bases, k.word(argument(name+"_base", 24*i)))
	}
	return bases, k.word(argument(names[0]+"_len", 8))
}

// loop repeats a step that takes some words from each pointer, and counts them off.
func (k *floatKernel) loop(count operand, words int, pointers []operand, step func()) {
	top := here("step")
	k.Step(step)
	for _, p := range pointers {
		op("ADD", immediate(8*words), p)
	}
	op("SUBS", immediate(words), count)
	op("BGT", top)
}

// vectorAt addresses the i'th vector from a pointer.
func vectorAt(pointer operand, i int) operand { return at(pointer, 16*i) }

func (k *floatKernel) addend(i int) neon.Vector { return neon.Fresh(vectorAt(k.addends, i)) }
