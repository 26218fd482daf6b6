package main

import (
	"bytes"
	"fmt"
	"math/bits"
	"strings"
)

var output bytes.Buffer

func line(format string, arguments ...any) { fmt.Fprintf(&output, format+"\n", arguments...) }

// An operand is a register, an address, an immediate or a label, as Go's assembler writes it.
type operand = string

// op emits an instruction. Its destination comes last.
func op(mnemonic string, operands ...operand) {
	line("\t%s", strings.TrimSpace(fmt.Sprintf("%-6s %s", mnemonic, strings.Join(operands, ", "))))
}

func comment(format string, arguments ...any) { line("\n\t// "+format, arguments...) }

// text starts a function, given its Go declaration without "func", and the bytes of its
// frame and of its arguments and results.
func text(declaration string, frame, arguments int) {
	name, _, _ := strings.Cut(declaration, "(")
	line("\n// func %s\nTEXT ·%s(SB), NOSPLIT, $%d-%d", declaration, name, frame, arguments)
}

// argument returns the address of a parameter or a result, or of a part such as x_len.
func argument(name string, offset int) operand { return fmt.Sprintf("%s+%d(FP)", name, offset) }

func immediate(n int) operand { return fmt.Sprint("$", n) }

// at addresses some bytes past a register.
func at(base operand, bytes int) operand { return fmt.Sprintf("%d(%s)", bytes, base) }

// pair is the two registers of LDP or STP.
func pair(a, b operand) operand { return "(" + a + ", " + b + ")" }

// free lists the registers that a kernel may use. R18 is the platform's, R27 the
// assembler's, R28 holds the goroutine, and R29 and R30 the frame and the return address.
var free = strings.Fields("R0 R1 R2 R3 R4 R5 R6 R7 R8 R9 R10 R11 R12 R13 R14 R15 R16 R17 R19 R20 R21 R22 R23 R24 R25 R26")

var labelCount int

// newLabel returns a label that no other part of the file uses.
func newLabel(name string) operand {
	labelCount++
	return fmt.Sprint(name, "_", labelCount)
}

func place(label operand) { line("\n%s:", label) }

// here places a new label and returns it.
func here(name string) operand {
	label := newLabel(name)
	place(label)
	return label
}

// branchOn emits body(v) for each v in [low, high], behind tests of the bits
// of a register. Every body must end in a jump or a return.
func branchOn(register operand, low, high int, body func(v int)) {
	if low == high {
		body(low)
		return
	}
	bit, above := bits.Len(uint(low^high))-1, newLabel("above")
	middle := high >> bit << bit
	op("TBNZ", immediate(bit), register, above)
	branchOn(register, low, middle-1, body)
	place(above)
	branchOn(register, middle, high, body)
}
