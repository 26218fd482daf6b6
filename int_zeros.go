package karat

import (
	"math"
	"math/bits"
)

// math/big has two zeros, which reflect.DeepEqual tells apart. Its slice of words is nil if it
// never made room for the result, that is, allocated, and is otherwise empty. A fresh Int gets the
// same zero in karat, so that tests which use DeepEqual keep passing. Most operations allocate just
// where math/big does. For the others, this file predicts whether math/big would.

// emptyIf turns nil limbs into empty ones, if math/big would have made room for z.
func (z *Int) emptyIf(roomIsMade bool) {
	if z.abs.limbs == nil && roomIsMade {
		z.abs.limbs = []uint64{}
	}
}

// isOneWord reports whether a trimmed x > 0 fits in one big.Word.
func isOneWord(x []uint64) bool { return len(x) == 1 && x[0] <= math.MaxUint }

// A divisionRoom says for which result of a division math/big makes room even if it is 0.
type divisionRoom int

const (
	forNeither divisionRoom = iota
	forQuotient
	forRemainder
)

func divisionRoomFor(x, y []uint64) divisionRoom {
	room := forRemainder
	if isOneWord(y) {
		room = forQuotient
	}
	if len(x) == 0 {
		room = forNeither
	}
	return room
}

// shiftMakesRoom reports whether math/big allocates for x >> n. It does if some word of x is not
// shifted out.
func shiftMakesRoom(x []uint64, n uint) bool {
	if bits.UintSize == 32 {
		return uint64(n/32) < (bitLen(x)+31)/32
	}
	return n/64 < uint(len(x))
}

// parsingMakesRoom reports whether math/big allocates when it parses a zero. It does in the bases
// whose digits it packs into words.
func parsingMakesRoom(base uint64) bool { return base == 2 || base == 4 || base == 16 }

// logicMakesRoom reports whether an operand makes math/big allocate. It applies to y in x &^ y, and
// to both operands of x ^ y. math/big works on |x| − 1 for a negative x, and that has no words for
// −1.
func logicMakesRoom(x *Int) bool { return !x.negative || !isOne(x.abs.limbs) }

// powerMakesRoom reports whether math/big allocates for a result x^y = 0 modulo m, with y > 1. If y
// fits in a word, math/big rotates four buffers, once for each bit. If its first remainder, of x²
// or x³, is 0, then up to two of them are still nil, and may end as the result.
func powerMakesRoom(x, y, m *Int) bool {
	e, at := y.Uint64(), y.BitLen()-2
	var first Int
	if !isOneWord(y.abs.limbs) || first.setModularPower(x, NewInt(int64(e>>at)), m).Sign() != 0 {
		return true
	}
	power, spare, remainder, quotient := !isOneWord(m.abs.limbs), false, true, true
	for at--; at >= 0; at-- {
		if e>>at&1 == 0 {
			power, spare = spare, power
		}
		power, spare, remainder, quotient = remainder, quotient, power, spare
	}
	return power
}
