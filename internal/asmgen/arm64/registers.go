package main

import (
	"log"
	"slices"
)

// Scalar kernels hold numbers in registers, which they take from a pool and give back.

const zero = "ZR"

var idle []operand

// scalarText is text, with every register idle.
func scalarText(declaration string, frame, arguments int) {
	text(declaration, frame, arguments)
	idle = slices.Clone(free)
}

func take() operand {
	if len(idle) == 0 {
		log.Panic("out of registers")
	}
	r := idle[0]
	idle = idle[1:]
	return r
}

func release(registers ...operand) {
	for _, r := range registers {
		if r != zero {
			idle = append(idle, r)
		}
	}
}

// apart runs body, and then restores the pool of free registers to what it was before.
func apart(body func()) {
	before := slices.Clone(idle)
	body()
	idle = before
}

// into emits an instruction into a new register, and returns that.
func into(mnemonic string, sources ...operand) operand {
	r := take()
	op(mnemonic, append(sources, r)...)
	return r
}

func parameter(name string, offset int) operand { return into("MOVD", argument(name, offset)) }

// A number is limbs in registers, lowest first. One that is known to be 0 may be ZR.
type number []operand

func zeros(n int) number { return slices.Repeat(number{zero}, n) }

func takeNumber(n int) (x number) {
	for range n {
		x = append(x, take())
	}
	return x
}

func (x number) clear() {
	for _, r := range x {
		op("MOVD", zero, r)
	}
}

// A memory is the address of a number's lowest limb.
type memory struct {
	base  operand
	limbs int
}

// frame is the start of a kernel's own memory, above its return address.
var frame = memory{"RSP", 1}

func (m memory) plus(limbs int) memory { return memory{m.base, m.limbs + limbs} }
func (m memory) limb(i int) operand    { return at(m.base, 8*(m.limbs+i)) }

func (m memory) load(n int) number { return m.loadInto(takeNumber(n)) }

func (m memory) loadInto(x number) number {
	for i := 0; i+1 < len(x); i += 2 {
		op("LDP", m.limb(i), pair(x[i], x[i+1]))
	}
	if top := len(x) - 1; top%2 == 0 {
		op("MOVD", m.limb(top), x[top])
	}
	return x
}

func (m memory) store(x number) {
	for i := 0; i+1 < len(x); i += 2 {
		op("STP", pair(x[i], x[i+1]), m.limb(i))
	}
	if top := len(x) - 1; top%2 == 0 {
		op("MOVD", x[top], m.limb(top))
	}
}

// spill stores x, and gives its registers back.
func (m memory) spill(x number) {
	m.store(x)
	release(x...)
}

// each loads n limbs, two at a time, and calls use with each, whose register is then released. Limbs from
// count on are ZR.
func (m memory) each(n, count int, use func(i int, limb operand)) {
	for i := 0; i < n; i += 2 {
		limbs := append(m.plus(i).load(max(min(count-i, 2), 0)), zero, zero)
		for k, limb := range limbs[:min(n-i, 2)] {
			use(i+k, limb)
			release(limb)
		}
	}
}

// A chain is a run of additions or subtractions that pass a carry on.
type chain struct {
	subtracts, started bool
}

// step emits to = a ± b, with the carry.
func (c *chain) step(a, b, to operand) {
	mnemonics := map[chain]string{{false, false}: "ADDS", {false, true}: "ADCS", {true, false}: "SUBS", {true, true}: "SBCS"}
	op(mnemonics[*c], b, a, to)
	c.started = true
}

// over emits x ±= the count limbs at m.
func (c *chain) over(x number, m memory, count int) {
	m.each(len(x), count, func(i int, limb operand) { c.step(x[i], limb, x[i]) })
}

// carryIf starts a chain of additions, with a carry if r is not 0.
func carryIf(r operand) *chain {
	op("CMP", immediate(1), r)
	return &chain{started: true}
}

// loop emits body, and repeats it while count, which it lowers, is not 0. It keeps the flags.
func loop(count operand, body func()) {
	again := here("again")
	body()
	op("SUB", immediate(1), count)
	op("CBNZ", count, again)
}

// stream sets count limbs at to, from those at a and b, and moves the three on. combine
// leaves its result in its second register. Nothing else touches the flags.
func stream(to, a, b, count operand, combine func(a, b operand)) {
	limbs := func(n int) {
		apart(func() {
			for i := 0; i < n; i += 2 {
				x, y := memory{a, i}.load(min(n, 2)), memory{b, i}.load(min(n, 2))
				for k := range x {
					combine(x[k], y[k])
				}
				memory{to, i}.spill(y)
				release(x...)
			}
			for _, pointer := range slices.Compact([]operand{a, b, to}) {
				op("ADD", immediate(8*n), pointer)
			}
		})
	}
	for bit := range 3 {
		skip := newLabel("limbs_done")
		op("TBZ", immediate(bit), count, skip)
		limbs(1 << bit)
		place(skip)
	}
	blocks, done := into("LSR", immediate(3), count), newLabel("stream_done")
	op("CBZ", blocks, done)
	loop(blocks, func() { limbs(8) })
	place(done)
	release(blocks)
}
