package main

import "slices"

//go:generate go run . -kernels montgomery -out ../../core/montgomery/scalar_arm64.s

// The scalar kernels of internal/core/montgomery. They branch on lengths alone, and choose their
// result with CSEL.
func init() {
	kernelSets["montgomery"] = func() {
		montgomeryProduct()
		montgomerySteps()
		stripProduct()
		stripSquare()
		stripReduction()
	}
}

// wholeInRegisters is the longest modulus whose whole product fits in registers beside it. Up
// to stripLimbs, the high half waits in the frame during the reduction.
const wholeInRegisters = 6

// The frame holds a product, the scratch of straightProduct, and a count.
const montgomeryFrame = 2*stripLimbs + stripLimbs + 1

// clearLimbs emits the rows that add q·m to a window, for the q that makes its limbs 0. It is
// left with the limbs above. keep gets each limb of q, and may be nil.
func clearLimbs(window, m number, inverse operand, keep func(i int, q operand)) {
	for i := range window {
		q := into("MUL", inverse, window[0])
		if keep != nil {
			keep(i, q)
		}
		clearingRow(window, q, m)
		release(q)
	}
}

// A modulus is the addresses of a kernel's parameters m and inverse.
type modulus struct{ limbs, inverse operand }

// product returns x·y/B^n modulo m in registers, given the emitter of a short x·y, or else the
// places of the operands.
func (p modulus) product(n int, inRegisters func(t *outlet), x, y memory) number {
	var t outlet
	if n <= wholeInRegisters {
		inRegisters(&t)
	} else {
		straightProduct(frame, x, y, frame.plus(2*n), n)
		t.held = frame.load(n)
	}
	comment("carry:z = (t + q·m)/B^%d", n)
	z, address := t.held[:n], into("MOVD", p.limbs)
	m := memory{address, 0}.load(n)
	op("MOVD", p.inverse, address)
	clearLimbs(z, m, address, nil)
	var sum chain
	for i, limb := range t.held[n:] {
		sum.step(z[i], limb, z[i])
		release(limb)
	}
	if n > wholeInRegisters {
		sum.over(z, frame.plus(n), n)
	}
	carry, less := address, chain{subtracts: true}
	op("ADC", zero, zero, carry)
	comment("Subtract m, unless that borrows.")
	for i := range z {
		less.step(z[i], m[i], m[i])
	}
	op("SBCS", zero, carry)
	for i := range z {
		op("CSEL", "CS", m[i], z[i], z[i])
	}
	release(append(m, carry)...)
	return z
}

func montgomeryProduct() {
	scalarText("mulStraightARM64(z, x, y, m *uint64, n int, inverse uint64)", 8*montgomeryFrame, 48)
	p := modulus{argument("m", 24), argument("inverse", 40)}
	x, y, length, square := memory{parameter("x", 8), 0}, memory{parameter("y", 16), 0}, parameter("n", 32), newLabel("square")
	release(length)
	lengths := func(y memory, inRegisters func(t *outlet, n int)) {
		branchOn(length, 1, stripLimbs, func(n int) {
			apart(func() {
				z := p.product(n, func(t *outlet) { inRegisters(t, n) }, x, y)
				memory{parameter("z", 0), 0}.store(z)
				op("RET")
			})
		})
	}
	op("CMP", x.base, y.base)
	op("BEQ", square)
	lengths(y, func(t *outlet, n int) {
		strip := y.load(n)
		rowProduct(t, x, strip)
		release(strip...)
	})
	place(square)
	release(y.base)
	lengths(x, func(t *outlet, n int) { rowSquare(t, x.load(n)) })
}

// montgomerySteps emits Engine.Run. Up to wholeInRegisters, z stays there throughout.
func montgomerySteps() {
	scalarText("runStraightARM64(z, table, m *uint64, n int, inverse uint64, steps *Step, count int)", 8*montgomeryFrame, 56)
	p, squarings := modulus{argument("m", 16), argument("inverse", 32)}, frame.limb(montgomeryFrame-1)
	steps, count := argument("steps", 40), argument("count", 48)
	countDown := func(counter, again operand) {
		r := into("MOVD", counter)
		op("SUB", immediate(1), r)
		op("MOVD", r, counter)
		op("CBNZ", r, again)
		release(r)
	}
	home, length := memory{parameter("z", 0), 0}, parameter("n", 24)
	release(length)
	branchOn(length, 1, stripLimbs, func(n int) {
		apart(func() {
			var z number
			if n <= wholeInRegisters {
				z = home.load(n)
			}
			// A product leaves its result elsewhere, and may have used z's registers.
			multiplyBy := func(y memory, inRegisters func(t *outlet)) {
				apart(func() {
					if result := p.product(n, inRegisters, home, y); z == nil {
						home.store(result)
					} else {
						moveAll(z, result)
					}
				})
			}
			next, done := here("step"), newLabel("step_done")
			apart(func() { op("MOVD", into("MOVW", "Step_Squarings("+into("MOVD", steps)+")"), squarings) })
			again := here("square")
			multiplyBy(home, func(t *outlet) { rowSquare(t, z) })
			countDown(squarings, again)

			step := into("MOVD", steps)
			entry := into("MOVW", "Step_Entry("+step+")")
			op("ADD", "$Step__size", step)
			op("MOVD", step, steps)
			op("TBNZ", immediate(63), entry, done)
			op("MOVD", argument("table", 8), step)
			op("ADD", entry+"<<3", step, entry)
			release(step)
			multiplyBy(memory{entry, 0}, func(t *outlet) {
				rowProduct(t, memory{entry, 0}, z)
				release(z...)
			})
			place(done)
			countDown(count, next)
			home.store(z)
			op("RET")
		})
	})
}

// moveAll emits to = from, where the two may share registers in any order.
func moveAll(to, from number) {
	from = slices.Clone(from)
	for i := range to {
		if k := slices.Index(from[i+1:], to[i]); k >= 0 {
			spare := idle[slices.IndexFunc(idle, func(r operand) bool { return !slices.Contains(to, r) && !slices.Contains(from, r) })]
			op("MOVD", to[i], spare)
			from[i+1+k] = spare
		}
		if from[i] != to[i] {
			op("MOVD", from[i], to[i])
		}
	}
}

// stripReduction emits z = t/B^n modulo m. Each strip finds w limbs of q against m[0:w],
// multiplies them by the rest of m, and adds its last window to the limbs of t above. The
// carry from that waits for the next strip.
func stripReduction() {
	scalarText("reduceARM64(z, t *uint64, m []uint64, inverse uint64)", 8*(stripLimbs+1), 48)
	t, left, waiting := parameter("t", 8), parameter("m_len", 24), frame.limb(stripLimbs)
	op("MOVD", zero, waiting)
	next, fullStrip := newLabel("next_strip"), newLabel("full_strip")
	width := firstStripWidth(left)
	release(width)
	branchOn(width, 1, stripLimbs, func(width int) {
		if width == stripLimbs {
			place(fullStrip)
		}
		apart(func() {
			comment("Clear %d limbs of t.", width)
			m, inverse, last := parameter("m_base", 16), parameter("inverse", 40), newLabel("last_window")
			window, strip := memory{t, 0}.load(width), memory{m, 0}.load(width)
			clearLimbs(window, strip, inverse, func(i int, q operand) { op("MOVD", q, frame.limb(i)) })
			release(inverse)
			frame.loadInto(strip)
			op("ADD", immediate(8*width), t)
			op("ADD", immediate(8*width), m)
			count := parameter("m_len", 24)
			op("SUBS", immediate(width), count)
			op("BEQ", last)
			rows(window, strip, t, m, count, true)
			place(last)
			op("MOVD", waiting, count)
			carryIf(count).over(window, memory{t, 0}, width)
			memory{t, 0}.store(window)
			op("ADC", zero, zero, count)
			op("MOVD", count, waiting)
			op("MOVD", argument("m_len", 24), count)
			op("SUB", count+"<<3", t)
			op("ADD", immediate(8*width), t)
			op("B", next)
		})
	})
	place(next)
	op("SUBS", immediate(stripLimbs), left)
	op("BGE", fullStrip)

	comment("z = t[n:2n] − m. If that borrows more than the carry, z = t[n:2n].")
	z, m, n := parameter("z", 0), parameter("m_base", 16), parameter("m_len", 24)
	eachLimb := func(other operand, combine func(a, b operand)) {
		apart(func() { stream(into("MOVD", z), into("MOVD", t), into("MOVD", other), n, combine) })
	}
	op("CMP", zero, zero)
	eachLimb(m, func(a, b operand) { op("SBCS", b, a, b) })
	op("SBCS", zero, into("MOVD", waiting))
	eachLimb(z, func(a, b operand) { op("CSEL", "CS", b, a, b) })
	op("RET")
}
