package karat

import (
	"math/bits"
	"strconv"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/short"
)

// The short cases of text: decimals of a few limbs, both ways, on the stack.

const (
	chunkDigits = numeral.DecimalChunkDigits
	chunkBase   = 1e19 // its top bit is set, so a division by it shifts nothing

	// ⌊(B² − 1)/chunkBase⌋ − B, as a divisor1 has it.
	chunkReciprocal = (1<<128-1)/10_000_000_000_000_000_000 - 1<<64

	// A chunk holds over 63 bits, so n limbs make at most n + 1 chunks.
	maxShortChunks = short.MaxLimbs + 1
)

// A decimalRoom holds a sign and the digits of a short number.
type decimalRoom [1 + maxShortChunks*chunkDigits]byte

func isShortDecimal(x []uint64, base int) bool { return base == 10 && len(x) <= short.MaxLimbs }

// text returns a sign and the digits of a trimmed x, in the room.
func (room *decimalRoom) text(negative bool, x []uint64) []byte {
	start, end := 1, 1
	if len(x) <= 1 && limbAt(x, 0) < 1e9 {
		end += len(strconv.AppendUint(room[1:1], limbAt(x, 0), 10))
	} else {
		var (
			quotient [short.MaxLimbs]uint64
			chunks   [maxShortChunks]uint64
			count    int
		)
		for ; len(x) > 1 || x[0] >= chunkBase; count++ {
			n := len(x)
			r, q := x[n-1], quotient[:n]
			if r >= chunkBase {
				r, q[n-1] = r-chunkBase, 1
			} else {
				q = q[:n-1]
			}
			for i := n - 2; i >= 0; i-- {
				quotient[i], r = div2by1(r, x[i], chunkBase, chunkReciprocal)
			}
			chunks[count], x = r, q
		}
		chunks[count], end = x[0], 1+(count+1)*chunkDigits
		numeral.RadixOf(10).PutChunks(room[1:end], chunks[:count+1])
		start += chunkDigits - decimalLen(x[0])
	}
	if negative {
		start--
		room[start] = '-'
	}
	return room[start:end]
}

// decimalLen counts the digits of x > 0. 1233/4096 is close enough to log₁₀ 2 for 64 bits.
func decimalLen(x uint64) int {
	n := bits.Len64(x) * 1233 >> 12
	if x >= short.PowerOfTen(n)[0] {
		n++
	}
	return n
}

// setShortDecimal sets z by Horner's rule, from valid digits that make the given number of chunks.
// The first digit is not 0.
func (z *Nat) setShortDecimal(digits string, chunks int) {
	decimal, head := numeral.RadixOf(10), len(digits)-(chunks-1)*chunkDigits
	limbs := z.resize(chunks)
	limbs[0] = decimal.ChunkOf(digits[:head])
	for n := 1; n < len(limbs); n, head = n+1, head+chunkDigits {
		limbs[n] = numeral.DecimalChunk(digits[head:])
	}
	for n := 1; n < len(limbs); n++ { // a loop with no call keeps to registers
		carry := limbs[n]
		for i, limb := range limbs[:n] {
			carry, limbs[i] = mulAdd(limb, chunkBase, carry)
		}
		limbs[n] = carry
	}
	z.trim()
}
