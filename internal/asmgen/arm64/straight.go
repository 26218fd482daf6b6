package main

import "slices"

// Products and squares of one length, with no loop and no branch.

// straightLimbs is the longest such product. From the other lengths here on, they take a step of Karatsuba's
// method, which trades multiplications, slow on some cores, for additions.
const (
	straightLimbs    = 16
	karatsubaProduct = 8
	karatsubaSquare  = 9
)

// straightScratch is the frame that they need: the limbs of a middle product at each level.
const straightScratch = 2 * straightLimbs

// An outlet takes the limbs of a result in order, and keeps them in registers, or stores them
// in pairs.
type outlet struct {
	to   *memory
	held number
}

func (o *outlet) put(limbs ...operand) {
	if o.held = append(o.held, limbs...); o.to != nil {
		n := len(o.held) &^ 1
		o.to.spill(o.held[:n])
		*o.to, o.held = o.to.plus(n), o.held[n:]
	}
}

// rowProduct sends x·y to the outlet, for the len(y) limbs at x.
func rowProduct(z *outlet, x memory, y number) {
	window := zeros(len(y))
	x.each(len(y), len(y), func(i int, limb operand) {
		comment("window += x[%d]·y", i)
		z.put(row(window, limb, y, zero))
	})
	z.put(window...)
}

// rowSquare sends x² to the outlet, and releases the registers of x.
func rowSquare(z *outlet, x number) {
	cross, window := number{zero}, number{}
	for i := 1; i < len(x); i++ {
		comment("window += x[%d]·x[0:%[1]d]", i)
		window = append(window, zero)
		cross = append(cross, row(window, x[i], x[:i], zero))
	}
	comment("Double that, and add the squares.")
	cross = slices.Concat(cross, window, number{zero})
	var sum chain
	for k, limb := range cross {
		half := into([]string{"MUL", "UMULH"}[k%2], x[k/2], x[k/2])
		if k == 1 && len(x) > 1 {
			sum.step(half, limb+"<<1", half)
		} else if k > 1 {
			doubled := cross[k-1]
			op("EXTR", immediate(63), doubled, limb, doubled)
			sum.step(half, doubled, half)
			release(doubled)
		}
		if k%2 == 1 {
			release(x[k/2])
		}
		z.put(half)
	}
}

// difference stores |x0 − x1| at z, for the low h and the other of n limbs at x. It returns
// a mask that is set if x0 < x1.
func difference(z, x memory, h, n int) (negative operand) {
	d := x.load(h)
	(&chain{subtracts: true}).over(d, x.plus(h), n-h)
	negative = into("CSETM", "CC")
	complement := carryIf(negative)
	for _, limb := range d {
		op("EOR", negative, limb)
		complement.step(limb, zero, limb)
	}
	z.spill(d)
	return negative
}

// straightProduct emits z = x·y on n limbs, and squares if x is y. z overlaps neither. With
// H = B^h, Karatsuba's step is
//
//	x·y = x0·y0 + (x0·y0 + x1·y1 − (x0 − x1)(y0 − y1))·H + x1·y1·H².
func straightProduct(z, x, y, scratch memory, n int) {
	square := x == y
	switch {
	case square && n < karatsubaSquare:
		rowSquare(&outlet{to: &z}, x.load(n))
		return
	case !square && n < karatsubaProduct:
		strip := y.load(n)
		rowProduct(&outlet{to: &z}, x, strip)
		release(strip...)
		return
	}
	h := (n + 1) / 2
	comment("Karatsuba's step on %d limbs. The differences wait in z.", n)
	dx, dy, cross, scratch := z, z, scratch, scratch.plus(2*h)
	subtracts := difference(dx, x, h, n)
	if square {
		release(subtracts)
	} else {
		dy = z.plus(h)
		other := difference(dy, y, h, n)
		op("EON", other, subtracts)
		release(other)
	}
	straightProduct(cross, dx, dy, scratch, h)
	straightProduct(z, x, y, scratch, h)
	straightProduct(z.plus(2*h), x.plus(h), y.plus(h), scratch, n-h)

	comment("The middle term is x0·y1 + x1·y0, in [0, 2H²). Add it to z.")
	middle, sum := z.load(2*h), chain{}
	sum.over(middle, z.plus(2*h), 2*(n-h))
	top := into("ADC", zero, zero)
	if square {
		(&chain{subtracts: true}).over(middle, cross, 2*h)
		op("SBC", zero, top)
	} else {
		signed := carryIf(subtracts)
		cross.each(2*h, 2*h, func(i int, limb operand) {
			op("EOR", subtracts, limb)
			signed.step(middle[i], limb, middle[i])
		})
		op("ADC", subtracts, top)
		release(subtracts)
	}
	sum = chain{}
	sum.over(middle, z.plus(h), 2*h)
	z.plus(h).spill(middle)
	rest := z.plus(3 * h).load(2*n - 3*h)
	for i, limb := range rest {
		sum.step(limb, append(number{top}, zeros(i)...)[i], limb)
	}
	z.plus(3 * h).spill(rest)
	release(top)
}

// straightKernel emits the root package's mulStraight. Short lengths need no frame, so they
// have a function of their own.
func straightKernel(name string, shortest, longest, frameLimbs int, longer func(n operand)) {
	scalarText(name+"(z, x, y *uint64, n int)", 8*frameLimbs, 32)
	n := parameter("n", 24)
	if longer != nil {
		short := newLabel("short")
		op("CMP", immediate(longest), n)
		op("BLS", short)
		longer(n)
		place(short)
	}
	z, x, y, square := memory{parameter("z", 0), 0}, memory{parameter("x", 8), 0}, memory{parameter("y", 16), 0}, newLabel("square")
	release(n)
	lengths := func(y memory) {
		branchOn(n, shortest, longest, func(n int) {
			apart(func() { straightProduct(z, x, y, frame, n) })
			op("RET")
		})
	}
	op("CMP", x.base, y.base)
	op("BEQ", square)
	lengths(y)
	place(square)
	release(y.base)
	lengths(x)
}
