// Package operands makes the numbers that find carry bugs, as little-endian slices of 64-bit
// limbs; B is 2^64. It does not import package testing, so that "karat selftest" can use it too.
package operands

import (
	"encoding/binary"
	"math/big"
	"math/rand/v2"
	"slices"
)

// A Source makes operands from a seed.
type Source struct{ *rand.Rand }

// NewSource returns a source that gives the same operands on every platform.
func NewSource(seed uint64) Source { return Source{rand.New(rand.NewPCG(seed, 0))} }

// Ones returns B^n − 1.
func Ones(n int) []uint64 { return slices.Repeat([]uint64{1<<64 - 1}, n) }

// Uniform returns n random limbs, of which the top one is not zero.
func (s Source) Uniform(n int) []uint64 {
	x := make([]uint64, n)
	for i := range x {
		x[i] = s.Uint64()
	}
	return fullLength(x)
}

// Shapes is the number of kinds of operand that Shape makes.
const Shapes = 8

// Shape returns n limbs of the given kind, of which the top one is not zero.
func (s Source) Shape(kind, n int) []uint64 {
	x := make([]uint64, n)
	if n == 0 {
		return x
	}
	switch kind {
	case 0:
		return Ones(n)
	case 1: // a power of two
		x[n-1] = 1 << s.IntN(64)
	case 2: // just above one
		x[n-1] = 1 << s.IntN(64)
		x[0] |= 1 + s.Uint64N(3)
	case 3: // just below one
		x = Ones(n)
		x[n-1] >>= s.IntN(64)
		x[0] &^= s.Uint64N(4)
	case 4:
		s.fillRuns(x, 130)
	case 5:
		s.fillRuns(x, 24*n)
	case 6:
		edges := []uint64{0, 0, 1, 1<<63 - 1, 1 << 63, 1<<64 - 2, 1<<64 - 1, 1<<64 - 1, 1<<52 - 1, (1<<64 - 1) / 3}
		for i := range x {
			x[i] = edges[s.IntN(len(edges))]
		}
	default:
		return s.Uniform(n)
	}
	return fullLength(x)
}

// Hard returns n limbs of a random shape.
func (s Source) Hard(n int) []uint64 { return s.Shape(s.IntN(Shapes), n) }

// fillRuns sets alternate runs of up to longest bits.
func (s Source) fillRuns(x []uint64, longest int) {
	for at, set := 0, s.IntN(2) == 0; at < 64*len(x); set = !set {
		end := min(at+1+s.IntN(longest), 64*len(x))
		for ; set && at < end; at += 64 - at%64 {
			x[at/64] |= (1<<min(end-at, 64) - 1) << (at % 64)
		}
		at = end
	}
}

func fullLength(x []uint64) []uint64 {
	if n := len(x); n > 0 && x[n-1] == 0 {
		x[n-1] = 1
	}
	return x
}

// Big returns the value of x. It goes through bytes, to suit any word size.
func Big(x []uint64) *big.Int {
	buf := make([]byte, 0, 8*len(x))
	for _, limb := range slices.Backward(x) {
		buf = binary.BigEndian.AppendUint64(buf, limb)
	}
	return new(big.Int).SetBytes(buf)
}

// Limbs returns |x| in n limbs. It panics if they are too few.
func Limbs(x *big.Int, n int) []uint64 {
	buf, z := x.FillBytes(make([]byte, 8*n)), make([]uint64, n)
	for i := range z {
		z[i] = binary.BigEndian.Uint64(buf[8*(n-1-i):])
	}
	return z
}

// Trimmed returns |x| in as few limbs as it needs.
func Trimmed(x *big.Int) []uint64 { return Limbs(x, (x.BitLen()+63)/64) }

// Product returns x·y in len(x) + len(y) limbs, by math/big.
func Product(x, y []uint64) []uint64 {
	return Limbs(new(big.Int).Mul(Big(x), Big(y)), len(x)+len(y))
}

// PowerOfTwo returns 2^n.
func PowerOfTwo(n uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), n) }

// Int returns a number of either sign, of up to so many limbs. Small values
// are common.
func (s Source) Int(longest int) *big.Int {
	x := Big(s.Hard(s.IntN(longest + 1)))
	if s.IntN(8) == 0 {
		x.SetInt64(s.Int64N(10))
	}
	if s.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}
