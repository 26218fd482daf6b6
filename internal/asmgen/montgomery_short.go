package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A product of up to shortLimbs limbs fits in registers, and its time is the length
// of its chain of dependent steps. So these kernels find all of q = t/m mod R at
// once. Then t − q·m is a multiple of R, and its high half is in (−m, m).
const shortLimbs = 4

// limbsAt returns the n limbs from an address on.
func limbsAt(at Mem, n int) []Op {
	limbs := make([]Op, n)
	for i := range limbs {
		limbs[i] = at.Offset(8 * i)
	}
	return limbs
}

// clearedRegister returns a new register that is zero, and clears CF and OF.
func clearedRegister() Register {
	r := GP64()
	XORQ(r, r)
	return r
}

// addRow emits t += x·y, modulo B^len(t). A nil limb of t is zero, and gets a
// register. Either all of t is nil, or none of its first len(y) limbs is.
func addRow(t []Register, x Op, y []Op) {
	MOVQ(x, RDX)
	first, add := t[0] == nil, ADDQ
	y = y[:min(len(y), len(t))]
	if !first {
		if zero := clearedRegister(); len(y) < len(t) {
			t[len(y)] = zero
		}
	}
	for j, limb := range y {
		low, high := GP64(), GP64()
		MULXQ(limb, low, high)
		switch {
		case !first:
			ADCXQ(low, t[j])
		case j == 0:
			t[0] = low
		default:
			add(low, t[j])
			add = ADCQ
		}
		if j+1 < len(t) && first {
			t[j+1] = high
		} else if j+1 < len(t) {
			ADOXQ(high, t[j+1])
		}
	}
	if len(y) < len(t) && (!first || len(y) > 1) {
		ADCQ(Imm(0), t[len(y)])
	}
}

// shortProduct returns the low n limbs of x·y.
func shortProduct[T Op](x []T, y []Op, n int) []Register {
	t := make([]Register, n)
	for i, limb := range x {
		addRow(t[i:], limb, y)
	}
	return t
}

// shortSquare doubles the cross products on CF, and adds the squares on OF.
func shortSquare(x []Op) []Register {
	n := len(x)
	if n == 1 {
		return shortProduct(x, x, 2)
	}
	t := make([]Register, 2*n)
	for i := range n - 1 {
		addRow(t[2*i+1:], x[i], x[i+1:])
	}
	t[2*n-1] = clearedRegister()
	for i, limb := range x {
		halves := []Register{GP64(), GP64()}
		MOVQ(limb, RDX)
		MULXQ(RDX, halves[0], halves[1])
		for k, half := range halves {
			if sum := t[2*i+k]; sum == nil {
				t[0] = half
			} else {
				ADCXQ(sum, sum)
				ADOXQ(half, sum)
			}
		}
	}
	return t
}

// shortReduce emits z = t/R modulo m, for the Engine at e. The high half of t waits
// in spare.
func shortReduce(z []Op, t []Register, e Register, spare Mem) {
	n, m := len(z), member(e, "Engine_shortModulus")
	storeRegisters(t[n:], spare)
	Comment("q = t/m mod R")
	q := shortProduct(t[:n], limbsAt(member(e, "Engine_shortInverse"), n), n)
	Comment("z = (t − q·m)/R, plus m if that borrows")
	multiple := shortProduct(q, limbsAt(m, n), 2*n)[n:]
	highHalf := func() []Register {
		half := make([]Register, n)
		for i := range half {
			half[i] = copyOf(spare.Offset(8 * i))
		}
		return half
	}
	subtractMultiple := func(from []Register) {
		SUBQ(multiple[0], from[0])
		for i := 1; i < n; i++ {
			SBBQ(multiple[i], from[i])
		}
	}
	raised, plain := highHalf(), highHalf()
	chain(ADDQ, ADCQ, m, raised)
	subtractMultiple(raised)
	subtractMultiple(plain)
	for i := range z {
		CMOVQCS(raised[i], plain[i])
		MOVQ(plain[i], z[i])
	}
}

func shortMontgomeryProduct() {
	TEXT("mulShortADX", NOSPLIT, "func(z, x, y *uint64, e *byte, n int)")
	spare := AllocLocal(8 * shortLimbs)
	branchOn(pointer("n"), 1, shortLimbs, func(n int) {
		t := shortProduct(limbsAt(limb(pointer("x"), 0), n), limbsAt(limb(pointer("y"), 0), n), 2*n)
		shortReduce(limbsAt(limb(pointer("z"), 0), n), t, pointer("e"), spare)
		RET()
	})
}

// shortSteps is straightSteps for short moduli. Two limbs stay in registers from one
// product to the next, and more wait in the frame.
func shortSteps() {
	TEXT("runShortADX", NOSPLIT, "func(z, table *uint64, e *byte, n int, steps *byte, count int)")
	spare, value, squarings := AllocLocal(8*shortLimbs), AllocLocal(8*shortLimbs), AllocLocal(8)
	branchOn(pointer("n"), 1, shortLimbs, func(n int) {
		z, e, from := limbsAt(value, n), pointer("e"), pointer("z")
		for i := range z {
			if r := copyOf(limb(from, i)); n <= 2 {
				z[i] = r
			} else {
				MOVQ(r, z[i])
			}
		}
		eachPowerStep(squarings, GP64(),
			func() { shortReduce(z, shortSquare(z), e, spare) },
			func(entry Mem) { shortReduce(z, shortProduct(z, limbsAt(entry, n), 2*n), e, spare) })
		to := pointer("z")
		for i := range z {
			MOVQ(copyOf(z[i]), limb(to, i))
		}
		RET()
	})
}
