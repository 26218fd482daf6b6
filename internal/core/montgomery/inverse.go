package montgomery

import (
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
)

// Inversion by divsteps (Bernstein and Yang, "Fast constant-time gcd computation and
// modular inversion"). For an odd f, a step takes (δ, f, g) to
//
//	(1 − δ, g, (g − f)/2)            if δ > 0 and g is odd,
//	(1 + δ, f, (g + f·(g mod 2))/2)  otherwise.
//
// In the end g is 0 and |f| is the gcd. Neither |f| nor |g| ever exceeds the greater of their
// starting values.
const (
	packedSteps = 20              // the steps that are taken within one word
	batchSteps  = 3 * packedSteps // the steps between two passes over the numbers
	batchMask   = 1<<batchSteps - 1
)

// The five numbers of an inversion have digits of batchSteps bits, but for the top one,
// which is signed and holds the rest. They are interleaved, in this order.
const (
	columnF = iota
	columnG
	columnD
	columnE
	columnM
	columns
)

func inversionLen(length uint64) int { return columns * int((length+batchSteps-1)/batchSteps) }

// A schedule is a starting δ, and a count of steps that is proven to reach g = 0 from it.
type schedule struct {
	zeta  int64 // −2δ
	steps uint64
}

// orderedSchedule starts at δ = 1/2, and is for 0 ≤ g ≤ f ≤ 2^length. Then
// ⌈(9437·length + 1)/4096⌉ steps suffice: the bound on "half-delta" divsteps that Bernstein
// and Harrison proved in HOL Light (its Divstep folder), after Wuille's safegcd-bounds.
func orderedSchedule(length uint64) schedule { return schedule{-1, 9437*length/4096 + 1} }

// generalSchedule starts at δ = 1, and lets g pass f. It is the paper's Theorem 11.2.
func generalSchedule(length uint64) schedule { return schedule{-2, (49*length + 80) / 17} }

// InverseScratchLen returns the scratch that Inverse needs.
func (m *Modulus) InverseScratchLen() int {
	return 2*m.Limbs() + max(m.ScratchLen(), inversionLen(m.length))
}

// Inverse sets z = 1/x and returns 1. If there is none, it sets z = 0 and returns 0.
func (m *Modulus) Inverse(z, x, scratch []uint64) (exists uint64) {
	if m.limbs[0]%2 == 0 {
		return m.inverseEven(z, x, scratch)
	}
	// The residue of the inverse is R² over that of x, so no product is needed.
	n, e := m.Limbs(), &m.engine
	divisor, quotient, scratch := scratch[:n], scratch[n:2*n], scratch[2*n:]
	store := func(limbs, residue []uint64) {
		preempt.Copy(scratch[:m.Words()], residue)
		e.Store(limbs, scratch[:m.Words()])
	}
	store(divisor, x)
	store(quotient, m.squareOfR)
	exists = m.divide(quotient, divisor, m.limbs, orderedSchedule(m.length), scratch)
	e.Load(z, quotient)
	return exists
}

// inverseEven takes x as the modulus, since only an odd x has an inverse. With u = 1/m
// modulo x, the inverse is (1 + m·(x − u))/x, which is at most m + 1.
func (m *Modulus) inverseEven(z, x, scratch []uint64) (exists uint64) {
	n := m.Limbs()
	value, inverse, scratch := scratch[:n], scratch[n:2*n], scratch[2*n:]
	m.Value(value, x, scratch)
	odd := value[0] & 1
	value[0] |= 1
	extend(inverse, []uint64{1})
	exists = odd & m.divide(inverse, m.limbs, value, generalSchedule(m.length), scratch)
	sub(inverse, value, inverse)
	product(m.engine.family, scratch[:2*n], m.limbs, inverse)
	for i := range inverse {
		inverse[i] = ^scratch[i] // −(1 + m·(x − u))
	}
	DivideNegated(inverse, value)
	for i := range inverse {
		inverse[i] &= -exists
	}
	m.SetLimbs(z, inverse, scratch)
	return exists
}

// divide sets z = z/x modulo an odd number and returns 1, or if x has no inverse sets z = 0
// and returns 0. None is longer than m, and z is in [0, odd] before and after.
//
// It keeps d·x = f·z and e·x = g·z, modulo odd.
func (m *Modulus) divide(z, x, odd []uint64, s schedule, scratch []uint64) (exists uint64) {
	numbers := scratch[:inversionLen(m.length)]
	toDigits(numbers[columnF:], columns, odd, batchSteps, 0)
	toDigits(numbers[columnG:], columns, x, batchSteps, 0)
	toDigits(numbers[columnE:], columns, z, batchSteps, 0)
	for i := 0; i < len(numbers); i += columns {
		numbers[i+columnD], numbers[i+columnM] = 0, numbers[i+columnF]
	}
	runBatches(m.engine.family, numbers, s.zeta, -NegatedInverse(odd[0]), int((s.steps+batchSteps-1)/batchSteps))

	// From [−2·odd, odd], d goes to [−odd, odd], takes the sign of f, and goes to [0, odd].
	top := numbers[len(numbers)-columns:]
	negative := signMask(top[columnF])
	adjustColumn(numbers, columnF, 0, negative)
	adjustColumn(numbers, columnD, signMask(top[columnD]), negative)
	adjustColumn(numbers, columnD, signMask(top[columnD]), 0)
	numbers[columnF] ^= 1
	var f, g uint64
	for i := 0; i < len(numbers); i += columns {
		f, g = f|numbers[i+columnF], g|numbers[i+columnG]
	}
	if g != 0 { // never, by the schedule's bound, so the branch reveals nothing
		panic("montgomery: an inversion ran out of steps")
	}
	exists = isZero(f)
	toLimbs(z, numbers[columnD:], columns, batchSteps)
	for i := range z {
		z[i] &= -exists
	}
	return exists
}

// adjustColumn adds the modulus to a number under one mask, and then negates it under another.
func adjustColumn(numbers []uint64, column int, add, negate uint64) {
	var sum, carry uint64
	for i := 0; i < len(numbers); i += columns {
		sum = (numbers[i+column] + numbers[i+columnM]&add ^ negate) - negate + carry
		numbers[i+column], carry = sum&batchMask, uint64(int64(sum)>>batchSteps)
	}
	numbers[len(numbers)-columns+column] = sum
}

func signMask(x uint64) uint64 { return uint64(int64(x) >> 63) }

// A transition of k steps takes f and g to (u·f + v·g)/2^k and (q·f + r·g)/2^k. Both
// |u| + |v| and |q| + |r| are at most 2^k.
type transition struct{ u, v, q, r int64 }

// runBatchesGeneric takes count ≥ 1 batches of steps on the numbers, and returns the new ζ.
// The inverse is 1/m modulo B. Each batch also negates f, g, d and e, which changes no
// later step. It keeps d and e in [−2m, m].
func runBatchesGeneric(numbers []uint64, zeta int64, inverse uint64, count int) int64 {
	for range count {
		var t transition
		zeta, t = batchOfSteps(zeta, int64(numbers[columnF]), int64(numbers[columnG]))
		t.applyExactly(numbers)
		t.applyModulo(numbers, inverse)
	}
	return zeta
}

// batchOfSteps returns ζ and the transition after one batch. It needs only the low batchSteps bits
// of f and g.
func batchOfSteps(zeta, f, g int64) (int64, transition) {
	t := transition{u: 1, r: 1}
	for range batchSteps / packedSteps {
		var first, second int64
		zeta, first, second = packedDivsteps(zeta, pack(f, lowEntry), pack(g, highEntry))
		u, v := unpack(first)
		q, r := unpack(second)
		f, g = (u*f+v*g)>>packedSteps, (q*f+r*g)>>packedSteps
		t = transition{u*t.u + v*t.q, u*t.v + v*t.r, q*t.u + r*t.q, q*t.v + r*t.r}
	}
	return zeta, t
}

// A packed word is the sum of three signed fields: the low 20 bits of f or g, and its row of
// the transition, which starts at −2^20 times the identity and halves in place of doubling.
//
// Half a sum or difference of two numbers in [−2^19, 2^19) stays there. A row keeps
// |u| + |v| ≤ 2^20, and the rows are independent, so half their sum or difference is at no
// corner of that square. So no entry reaches +2^20, and each fits 21 bits. A word is then
// below 2^61 + 2^20 in size, and the sum of two fits.
const (
	lowEntry  = packedSteps
	highEntry = lowEntry + packedSteps + 1
)

func pack(x int64, entry uint) int64 { return x<<(64-lowEntry)>>(64-lowEntry) - 1<<(entry+packedSteps) }

func unpack(word int64) (low, high int64) {
	word += 1 << (lowEntry - 1)
	return word << (64 - highEntry) >> (64 - highEntry + lowEntry), (word + 1<<(highEntry-1)) >> highEntry
}

//go:noinline // so that the loop keeps its registers
func packedDivsteps(zeta, f, g int64) (newZeta, newF, newG int64) {
	for range packedSteps {
		positive, odd := zeta>>63, g<<63>>63
		swap := positive & odd
		f, g = f^(f^g)&swap, (g+((f^positive)-positive)&odd)>>1
		zeta = (zeta ^ swap) - (swap + 2)
	}
	return zeta, f, g
}

// A wide is a signed sum of products. Those of a digit's place are at most 2^60·2^61 from a
// row and 2^61·2^60 from the modulus. So with a carry it is below 2^123, and that fits a word.
type wide struct{ high, low uint64 }

// plus adds a·x for an x ≥ 0. For a negative x, the high word comes out too great by a.
func (w wide) plus(a int64, x uint64) wide {
	high, low := bits.Mul64(uint64(a), x)
	low, carry := bits.Add64(w.low, low, 0)
	high, _ = bits.Add64(w.high, high, carry)
	return wide{high - x&uint64(a>>63), low}
}

func (w wide) split() (digit uint64, carry wide) {
	return w.low & batchMask, wide{uint64(int64(w.high) >> batchSteps), w.high<<(64-batchSteps) | w.low>>batchSteps}
}

// forSigns returns what a row adds for the negative ones among two numbers' top digits.
func (t *transition) forSigns(x, y uint64) (first, second int64) {
	a, b := int64(x)>>63, int64(y)>>63
	return t.u&a + t.v&b, t.q&a + t.r&b
}

// applyExactly takes f and g through a batch.
func (t *transition) applyExactly(numbers []uint64) {
	top := numbers[len(numbers)-columns:]
	excessF, excessG := t.forSigns(top[columnF], top[columnG])
	var f, g wide
	below := new([columns]uint64) // the lowest digits come out as 0
	for ; len(numbers) >= columns; numbers = numbers[columns:] {
		at := (*[columns]uint64)(numbers)
		below[columnF], f = f.plus(t.u, at[columnF]).plus(t.v, at[columnG]).split()
		below[columnG], g = g.plus(t.q, at[columnF]).plus(t.r, at[columnG]).split()
		below = at
	}
	below[columnF], below[columnG] = f.low-uint64(excessF)<<(64-batchSteps), g.low-uint64(excessG)<<(64-batchSteps)
}

// applyModulo takes d and e through a batch. With m added to a negative one, both are in
// [−m, m], and a row's sum is within 2^60·m. Less than 2^60·m is taken off to make that
// divisible, which leaves the quotient in [−2m, m]. The whole multiple is within 2^61.
func (t *transition) applyModulo(numbers []uint64, inverse uint64) {
	top := numbers[len(numbers)-columns:]
	excessD, excessE := t.forSigns(top[columnD], top[columnE])
	multiple := func(a, b, start int64) int64 {
		return start - int64(((uint64(a)*numbers[columnD]+uint64(b)*numbers[columnE])*inverse+uint64(start))&batchMask)
	}
	forD, forE := multiple(t.u, t.v, excessD), multiple(t.q, t.r, excessE)
	var d, e wide
	below := new([columns]uint64)
	for rest := numbers; len(rest) >= columns; rest = rest[columns:] {
		at := (*[columns]uint64)(rest)
		below[columnD], d = d.plus(t.u, at[columnD]).plus(t.v, at[columnE]).plus(forD, at[columnM]).split()
		below[columnE], e = e.plus(t.q, at[columnD]).plus(t.r, at[columnE]).plus(forE, at[columnM]).split()
		below = at
	}
	below[columnD], below[columnE] = d.low-uint64(excessD)<<(64-batchSteps), e.low-uint64(excessE)<<(64-batchSteps)
}
