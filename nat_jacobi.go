package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// The Jacobi symbol follows from the quotients of Euclid's algorithm, modulo 4
// (Möller, "Efficient computation of the Jacobi symbol"). So it costs no more
// than a GCD.

// A jacobiState holds both numbers modulo 4, which of them is the denominator,
// and whether their symbol is the opposite of the one that is wanted. The
// denominator is odd. A plain GCD carries noSymbol, in which both are even, and which never changes.
type jacobiState uint8

const (
	noSymbol       jacobiState = 0
	denominatorIsB jacobiState = 1 << 4
	opposite       jacobiState = 1 << 5
)

// after returns the state after a step that subtracts from one number, a for side 0 or b for side
// 1, q times the other.
func (s jacobiState) after(side int, q uint64) jacobiState { return jacobiSteps[side&1][q%4][s] }

var jacobiSteps = func() (table [2][4][256]jacobiState) {
	for side := range 2 {
		for q := range jacobiState(4) {
			for s := range 2 * opposite {
				table[side][q][s] = s.step(side, q)
			}
		}
	}
	return table
}()

// step computes an entry of jacobiSteps: the state after x becomes x − q·y, where x is the number
// on the given side.
func (s jacobiState) step(side int, q jacobiState) jacobiState {
	x, y := s>>(2*side)&3, s>>(2-2*side)&3
	switch xIsDenominator := (s&denominatorIsB != 0) == (side == 1); {
	case xIsDenominator && y%2 == 1:
		// Reciprocity makes y the denominator, and then x may change freely.
		s ^= denominatorIsB
		if x == 3 && y == 3 {
			s ^= opposite
		}
	case xIsDenominator && y == 2:
		// Each subtraction from an x that is 3 modulo 4 changes the sign.
		if (q+x/2)/2%2 == 1 {
			s ^= opposite
		}
	}
	return s&^(3<<(2*side)) | (x-q*y)&3<<(2*side)
}

// jacobi returns the symbol (a/b), for trimmed a and b, and an odd b.
func jacobi(a, b []uint64, w *workspace.Stack) int {
	switch {
	case len(b) == 1:
		return jacobiLimb(modLimb(a, b[0]), b[0])
	case len(a) == 0:
		return 0
	case len(a) == 1:
		twos := uint64(bits.TrailingZeros64(a[0]))
		odd := a[0] >> twos
		turns := int(odd & b[0] >> 1 & 1) // by reciprocity
		return symbolOfTwos(twos, b[0]) * jacobiLimb(modLimb(b, odd), odd) * (1 - 2*turns)
	}
	binaryLimbs := 1
	if short.HasBinaryJacobi(kernels) {
		if binaryLimbs = len(short.GCDNumber{}); max(len(a), len(b)) <= binaryLimbs {
			return jacobiShort(a, b)
		}
	}
	defer w.Release(w.Mark())
	if twos := trailingZeros(a); twos >= 32 {
		return symbolOfTwos(twos, b[0]) * jacobi(shiftedDown(a, twos, w), b, w)
	}
	r := newReduction(a, b, w)
	r.symbol = jacobiState(a[0]&3|b[0]&3<<2) | denominatorIsB
	if r.run(binaryLimbs, w); r.numbers.length() > binaryLimbs {
		return 0 // they are equal, and not 1
	}
	if a, b = trim(r.numbers[0]), trim(r.numbers[1]); r.symbol&denominatorIsB == 0 {
		a, b = b, a
	}
	if r.symbol&opposite != 0 {
		return -jacobi(a, b, w)
	}
	return jacobi(a, b, w)
}

// jacobiShort is jacobi by the steps of gcdShort, for an x > 0.
func jacobiShort(x, y []uint64) int {
	a, b := new(short.GCDNumber), new(short.GCDNumber)
	setOddPart(b, y)
	for symbol := 1; len(x) > 0; {
		symbol *= symbolOfTwos(setOddPart(a, x), b[0])
		if x, y = trim(a[:]), trim(b[:]); len(x) == len(y) && len(y) > 1 {
			symbol *= short.BinaryJacobiSteps(a, b)
			x, y = trim(a[:]), trim(b[:])
		}
		if compare(x, y) < 0 {
			a, b, x, y = b, a, y, x
			symbol *= 1 - int(x[0]&y[0]&2) // by reciprocity
		}
		if len(y) == 1 {
			return symbol * jacobiLimb(modLimb(x, y[0]), y[0])
		}
		short.Divide(kernels, nil, x[:len(y)], x, y, quotientLen(x, y))
		x = trim(x[:len(y)])
	}
	return 0
}

// jacobiLimb is the binary algorithm, for an odd b. Bit 1 of flips is the sign.
func jacobiLimb(a, b uint64) int {
	var flips uint64
	// The factors of two in a difference are counted before its sign is known.
	for twos := uint64(bits.TrailingZeros64(a)); a != 0; {
		a >>= twos & 63
		flips ^= twos << 1 & (b ^ b>>1) // (2/b) = −1 for b = 3 or 5 modulo 8
		difference, less := bits.Sub64(a, b, 0)
		flips ^= a & b & -less
		twos = uint64(bits.TrailingZeros64(difference | 1<<63))
		a, b = max(a, b)-min(a, b), min(a, b)
	}
	if b != 1 {
		return 0
	}
	return 1 - int(flips&2)
}

// symbolOfTwos returns (2^n/b), where (2/b) = −1 for b = ±3 modulo 8.
func symbolOfTwos(n, b uint64) int { return 1 - 2*int(n&(b>>1^b>>2)&1) }
