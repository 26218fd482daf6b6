package main

import "fmt"

//go:generate go run . -kernels short -out ../../core/short/divide_arm64.s

func init() { kernelSets["short"] = shortDivision }

// shortDivisorLimbs is MaxLimbs in package short.
const shortDivisorLimbs = 8

// shortDivision emits divideRows of package short, whose divide.go has the method and its
// bounds. The divisor and the remainder are both in registers.
func shortDivision() {
	scalarText("divideRows(q, r, x, y *uint64, rows, n int, high uint64, shift uint, i1, i0 uint64)", 0, 80)
	x, left := parameter("x", 16), parameter("rows", 32)
	shift, i1, i0 := parameter("shift", 56), parameter("i1", 64), parameter("i0", 72)
	length := parameter("n", 40)
	release(length)
	branchOn(length, 2, shortDivisorLimbs, func(n int) {
		apart(func() {
			y, top := parameter("y", 24), into("ADD", left+"<<3", x)
			divisor := memory{y, 0}.load(n)
			window := append(memory{top, 0}.load(n-1), parameter("high", 48))
			release(y, top)

			row, doubtful := here("row"), newLabel("doubtful")
			op("SUB", immediate(1), left)
			next := into("MOVD", fmt.Sprintf("(%s)(%s<<3)", x, left))
			q, fraction := estimateQuotient(append(number{next}, window...)[n-2:], shift, i1, i0)
			comment("window = window:x[j] − q·y, modulo B^n")
			for i := n - 1; i > 0; i-- {
				op("MOVD", window[i-1], window[i])
			}
			op("MOVD", next, window[0])
			for skipped, half := range []string{"MUL", "UMULH"} {
				difference := chain{subtracts: true}
				for i, w := range window[skipped:] {
					op(half, q, divisor[i], next)
					difference.step(w, next, w)
				}
			}
			op("CMN", immediate(16), fraction)
			op("BCS", doubtful)

			settled, stored := here("settled"), newLabel("stored")
			op("MOVD", argument("q", 0), next)
			op("CBZ", next, stored)
			op("MOVD", q, fmt.Sprintf("(%s)(%s<<3)", next, left))
			place(stored)
			op("CBNZ", left, row)
			op("MOVD", argument("r", 8), next)
			done := newLabel("done")
			op("CBZ", next, done)
			memory{next, 0}.store(window)
			place(done)
			op("RET")

			place(doubtful)
			comment("Take y off once more, and put it back if that leaves a negative number.")
			combine := func(c chain, step string) {
				op(step, immediate(1), q)
				for i, w := range window {
					c.step(w, divisor[i], w)
				}
			}
			combine(chain{subtracts: true}, "ADD")
			op("BPL", settled)
			combine(chain{}, "SUB")
			op("B", settled)
		})
	})
}

// estimateQuotient returns the two limbs of T, for the top three of a window. It overwrites the highest.
func estimateQuotient(top number, shift, i1, i0 operand) (q, fraction operand) {
	a1, a0 := top[2], into("LSL", shift, top[1])
	op("LSL", shift, a1)
	down := into("MVN", shift)
	for i, a := range []operand{a0, a1} {
		passed := into("LSR", immediate(1), top[i])
		op("LSR", down, passed)
		op("ORR", passed, a)
		release(passed)
	}
	release(down)
	comment("T = a1:a0 + a0·i1/B + a1·i0/B + a1·i1")
	term := into("UMULH", a0, i1)
	op("ADDS", term, a0)
	q = into("UMULH", a1, i1)
	op("ADC", a1, q)
	for _, product := range [][2]string{{"UMULH", i0}, {"MUL", i1}} {
		op(product[0], a1, product[1], term)
		op("ADDS", term, a0)
		op("ADC", zero, q)
	}
	release(term)
	return q, a0
}
