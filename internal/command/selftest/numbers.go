package selftest

import (
	"math/big"

	"github.com/karat/karat/internal/command/operands"
)

// Operands that make rare carries common. Among random limbs, a carry passes through a limb once in 2^64 times.

const allOnes = 1<<64 - 1

var one = big.NewInt(1)

// hardLimbs returns n limbs, of which the top one is not zero. Half have a shape of package operands. In
// the rest, each limb is all ones, or zero, or else near an edge, with chances that vary between numbers.
func (r *runner) hardLimbs(n int) []uint64 {
	if n == 0 || r.IntN(2) == 0 {
		return r.Hard(n)
	}
	x, ones := make([]uint64, n), r.Uint64N(16)
	zeros := r.Uint64N(16 - ones)
	for i := range x {
		switch draw := r.Uint64N(16); {
		case draw < ones:
			x[i] = allOnes
		case draw >= ones+zeros:
			x[i] = r.edgeLimb()
		}
	}
	if x[n-1] == 0 {
		x[n-1] = r.edgeLimb() | 1<<r.IntN(64)
	}
	return x
}

// edgeLimb returns a limb within 2 of 0, of B or of another power of two, or at times any limb.
func (r *runner) edgeLimb() uint64 {
	offset := r.Uint64N(5) - 2
	switch r.IntN(8) {
	case 0:
		return r.Uint64()
	case 1:
		return 1<<r.IntN(64) + offset
	case 2:
		return 1<<63 + offset
	}
	return offset
}

func (r *runner) hard(n int) *big.Int    { return operands.Big(r.hardLimbs(n)) }
func (r *runner) uniform(n int) *big.Int { return operands.Big(r.Uniform(n)) }

// signed negates x half of the time.
func (r *runner) signed(x *big.Int) *big.Int {
	if r.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

// hardOdd returns an odd number above 1, of n limbs.
func (r *runner) hardOdd(n int) *big.Int {
	x := r.hard(n)
	if x.SetBit(x, 0, 1).Cmp(one) == 0 {
		x.SetInt64(3)
	}
	return x
}

// oddOfBits returns a hard odd number of exactly so many bits, which are 2 or more.
func (r *runner) oddOfBits(bits int) *big.Int {
	x := lowBits(r.hard(limbsFor(bits)), bits)
	return x.SetBit(x, bits-1, 1).SetBit(x, 0, 1)
}

// below returns a number in [0, m) that is hard, or is a hard distance from m.
func (r *runner) below(m *big.Int) *big.Int {
	n := limbsOf(m)
	if r.IntN(4) == 0 {
		n = r.IntN(n + 1)
	}
	x := r.hard(n)
	if r.IntN(3) == 0 {
		x.Not(x)
	}
	return x.Mod(x, m)
}

func limbsFor(bits int) int  { return (bits + 63) / 64 }
func limbsOf(x *big.Int) int { return limbsFor(x.BitLen()) }

// lowBits returns x modulo 2^bits.
func lowBits(x *big.Int, bits int) *big.Int {
	mask := operands.PowerOfTwo(uint(bits))
	return mask.And(x, mask.Sub(mask, one))
}

// An expansion is the first n limbs of a fraction a/d, whose terms are one limb each. It is as dense as any
// number, but math/big can multiply by it in linear time, where its own long products would take minutes.
type expansion struct {
	value, a, d, rest *big.Int // value·d = a·2^bits − rest
	bits              uint
}

// newExpansion takes the greatest integer below B^n·a/d, for 0 < a ≤ d. So a = d gives all ones.
func newExpansion(a, d uint64, n int) expansion {
	e := expansion{new(big.Int), new(big.Int).SetUint64(a), new(big.Int).SetUint64(d), new(big.Int), 64 * uint(n)}
	e.value.Lsh(e.a, e.bits).Sub(e.value, one).QuoRem(e.value, e.d, e.rest)
	e.rest.Add(e.rest, one)
	return e
}

// scrambled returns an expansion of n limbs that look random.
func (r *runner) scrambled(n int) expansion {
	d := r.Uint64() | 1<<63 | 1
	return newExpansion(d-1-r.Uint64N(d/4), d, n)
}

// extreme returns an expansion of n limbs whose transform has the greatest coefficients. That is all ones for
// the NTT. The FFT's digits have 14 to 20 bits and a sign, so for it each digit is 100…0 in binary.
func (r *runner) extreme(n int) expansion {
	if r.IntN(2) == 0 {
		return newExpansion(1, 1, n)
	}
	// The digits start at the low end, so the top one is cut short.
	width := 14 + r.IntN(7)
	return newExpansion(1<<(width-1-64*n%width), 1<<width-1, n)
}

// times returns x·e.
func (e expansion) times(x *big.Int) *big.Int {
	z := new(big.Int).Mul(x, e.a)
	return z.Lsh(z, e.bits).Sub(z, new(big.Int).Mul(x, e.rest)).Quo(z, e.d)
}
