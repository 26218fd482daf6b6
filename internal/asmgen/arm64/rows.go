package main

import "slices"

// A scalar product is built from rows. A row multiplies one limb by a strip of w limbs,
// and adds a window of w registers and one more limb. The lowest limb of the sum is
// finished, and the other w are the next window. With B = 2^64 nothing is lost, since
//
//	(B−1)(B^w−1) + (B^w−1) + (B−1) = B^(w+1) − 1.
//
// One chain takes the low halves, and a second the high ones. The first one's carry goes
// into the top high half, which is at most B − 2.

// stripLimbs is the widest strip: it and its window take 16 of the 26 registers.
const stripLimbs = 8

// row emits window:finished = x·strip + window + addend, and returns finished in a new
// register. A limb of the window that is ZR gets one too.
func row(window number, x operand, strip number, addend operand) (finished operand) {
	var lows chain
	empty := window[0] == zero
	if finished = into("MUL", x, strip[0]); !empty {
		lows.step(window[0], finished, finished)
	} else {
		window[0] = take()
	}
	var highs chain
	finishRow(window, x, strip, &lows, func() *chain {
		if addend != zero {
			highs.step(finished, addend, finished)
		}
		return &highs
	})
	return finished
}

// clearingRow is row for an x that makes the finished limb 0, as in Montgomery's reduction.
// Its sum then carries unless the window's limb is 0, which saves a multiplication.
func clearingRow(window number, x operand, strip number) {
	finishRow(window, x, strip, carryIf(window[0]), func() *chain { return new(chain) })
}

func finishRow(window number, x operand, strip number, lows *chain, startHighs func() *chain) {
	last := len(strip) - 1
	for j := 1; j <= last; j++ {
		low := into("MUL", x, strip[j])
		if window[j] != zero {
			lows.step(window[j], low, window[j])
			release(low)
		} else if window[j] = low; lows.started {
			lows.step(low, zero, low)
		}
	}
	top := into("UMULH", x, strip[last])
	if lows.started {
		op("ADC", zero, top)
	}
	highs := startHighs()
	for j := range last {
		high := into("UMULH", x, strip[j])
		highs.step(window[j+1], high, window[j])
		release(high)
	}
	if highs.started {
		op("ADC", zero, top, window[last])
	} else {
		op("MOVD", top, window[last])
	}
	release(top)
}

// nextRow emits the row for the limb at x, and stores its finished limb at z. With
// accumulate, it adds what was there. It moves both on, and returns the limb of x.
func nextRow(window, strip number, z, x operand, accumulate bool) (limb operand) {
	limb, addend := into("MOVD.P", at(x, 8)), zero
	if accumulate {
		addend = into("MOVD", at(z, 0))
	}
	finished := row(window, limb, strip, addend)
	op("MOVD.P", finished, at(z, 8))
	release(finished, addend)
	return limb
}

// rows emits count rows, which is at least one.
func rows(window, strip number, z, x, count operand, accumulate bool) {
	loop(count, func() { release(nextRow(window, strip, z, x, accumulate)) })
}

// firstStripWidth returns the limbs, 1 to stripLimbs, that full strips leave over, and
// lowers length by as many.
func firstStripWidth(length operand) operand {
	width := into("SUB", immediate(1), length)
	op("AND", immediate(stripLimbs-1), width)
	op("ADD", immediate(1), width)
	op("SUB", width, length)
	return width
}

// stripProduct emits z = x·y. The first strip takes the odd limbs of y and writes z; the
// others are full, and add to it.
func stripProduct() {
	scalarText("mulBasecaseARM64(z, x, y []uint64)", 0, 72)
	z, y, left := parameter("z_base", 0), parameter("y_base", 48), parameter("y_len", 56)
	next, done := newLabel("next_strip"), newLabel("done")
	emitStrip := func(width int, accumulate bool) {
		apart(func() {
			x, count := parameter("x_base", 24), parameter("x_len", 32)
			if accumulate {
				op("SUB", count+"<<3", z)
			}
			strip, window := memory{y, 0}.load(width), takeNumber(width)
			window.clear()
			rows(window, strip, z, x, count, accumulate)
			memory{z, 0}.store(window)
			op("ADD", immediate(8*width), y)
			op("ADD", immediate(8*width), z)
			op("B", next)
		})
	}
	width := firstStripWidth(left)
	release(width)
	branchOn(width, 1, stripLimbs, func(width int) {
		comment("z = x·y[0:%d]", width)
		emitStrip(width, false)
	})
	place(next)
	op("CBZ", left, done)
	op("SUB", immediate(stripLimbs), left)
	emitStrip(stripLimbs, true)
	place(done)
	op("RET")
}

// stripSquare emits z = x². Each strip of x is multiplied by the limbs above it, first by
// its own in a triangle of widening rows. That sums x[i]·x[j]·B^(i+j) for j < i, which is
// then doubled and added to the squares.
func stripSquare() {
	scalarText("sqrBasecaseARM64(z, x []uint64)", 0, 48)
	z, x, left := parameter("z_base", 0), parameter("x_base", 24), parameter("x_len", 32)
	count := into("MOVD", left)
	loop(count, func() { op("MOVD.P", zero, at(z, 8)) })
	op("SUB", left+"<<3", z)

	apart(func() {
		strip, window, ends := takeNumber(stripLimbs), takeNumber(stripLimbs), make([]operand, stripLimbs)
		next := here("strip")
		window.clear()
		op("ADD", immediate(8), z)
		op("MOVD.P", at(x, 8), strip[0])
		for i := range strip {
			ends[i] = newLabel("last_triangle")
			op("SUBS", immediate(1), left)
			op("BEQ", ends[i])
			if i+1 < stripLimbs {
				comment("window += strip[%d]·strip[0:%[1]d]", i+1)
				limb := nextRow(window[:i+1], strip[:i+1], z, x, true)
				op("MOVD", limb, strip[i+1])
				release(limb)
			}
		}
		comment("window += x[i]·strip, for the limbs above the strip")
		op("MOVD", left, count)
		rows(window, strip, z, x, count, true)
		memory{z, 0}.store(window)
		op("SUB", left+"<<3", x)
		op("SUB", left+"<<3", z)
		op("ADD", immediate(8*stripLimbs), z)
		op("B", next)
		for i, end := range slices.Backward(ends) {
			place(end)
			op("MOVD", window[i], at(z, 8*i))
		}
	})

	comment("z = 2z + Σ x[i]²·B^(2i). The top bit of each pair doubles into the next.")
	op("MOVD", argument("z_base", 0), z)
	op("MOVD", argument("x_base", 24), x)
	op("MOVD", argument("x_len", 32), count)
	below := into("ADDS", zero, zero)
	loop(count, func() {
		limb, cross := into("MOVD.P", at(x, 8)), memory{z, 0}.load(2)
		low, high := into("MUL", limb, limb), into("UMULH", limb, limb)
		op("ADCS", into("EXTR", immediate(63), below, cross[0]), low)
		op("ADCS", into("EXTR", immediate(63), cross[0], cross[1]), high)
		op("MOVD", cross[1], below)
		op("STP.P", pair(low, high), at(z, 16))
	})
	op("RET")
}
