package numeral

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Decimal digits, several at a time in the bytes of a word.

// DecimalChunkDigits is the last n for which 10^n fits in a limb.
const DecimalChunkDigits = 19

// eightBytes returns the first eight bytes of s, the first lowest.
func eightBytes(s string) uint64 {
	s = s[:8]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// skipDecimals returns the length of a prefix of s that is all decimal digits. It is within 8 of
// the longest such prefix.
//
// A byte is a digit if its xor with '0' is below 10: then neither it nor its sum with
// 0x76 has the top bit.
func skipDecimals(s string) int {
	const topBits = 0x80808080_80808080
	faults := func(s string) uint64 {
		v := eightBytes(s) ^ 0x30303030_30303030
		return v | (v + 0x76767676_76767676)
	}
	rest := s
	for len(rest) > 32 && (faults(rest)|faults(rest[8:])|faults(rest[16:])|faults(rest[24:]))&topBits == 0 {
		rest = rest[32:]
	}
	for len(rest) > 8 && faults(rest)&topBits == 0 {
		rest = rest[8:]
	}
	return len(s) - len(rest)
}

// valueOfEight returns the number in eight characters, the first in the lowest byte.
// Each product joins neighbouring fields, and no field passes its width, since
// 99 < 2⁸, 9999 < 2¹⁶ and 10⁸ < 2³².
func valueOfEight(v uint64) uint64 {
	v = v & 0x0f0f0f0f_0f0f0f0f * (10<<8 + 1) >> 8
	v = v & 0x00ff00ff_00ff00ff * (100<<16 + 1) >> 16
	return v & 0x0000ffff_0000ffff * (10000<<32 + 1) >> 32
}

// DecimalChunk returns the value of the 19 valid digits that start d.
func DecimalChunk(d string) uint64 {
	d = d[:DecimalChunkDigits]
	top := uint64(d[0])*100 + uint64(d[1])*10 + uint64(d[2]) - 111*'0'
	return top*1e16 + valueOfEight(eightBytes(d[3:]))*1e8 + valueOfEight(eightBytes(d[11:]))
}

// readDecimalChunks reads the whole chunks that end some valid digits. It returns what
// is left of both.
func readDecimalChunks(chunks []uint64, digits string) ([]uint64, string) {
	n, end := 0, len(digits)
	for ; end >= DecimalChunkDigits; n, end = n+1, end-DecimalChunkDigits {
		chunks[n] = DecimalChunk(digits[end-DecimalChunkDigits:])
	}
	return chunks[n:], digits[:end]
}

// putDecimalChunks is PutChunks for base 10. It writes three digits at a time from the
// right, each over the spare byte of the last.
func putDecimalChunks(digits []byte, chunks []uint64) {
	putNine := func(d []byte, n uint32) {
		thousands, millions := n/1e3, n/1e6
		binary.LittleEndian.PutUint32(d[6:], threeDigits[(n-1e3*thousands)%1024])
		binary.LittleEndian.PutUint32(d[3:], threeDigits[(thousands-1e3*millions)%1024])
		binary.LittleEndian.PutUint32(d, threeDigits[millions%1024])
	}
	end := len(digits)
	for _, chunk := range chunks {
		d := (*[DecimalChunkDigits]byte)(digits[end-DecimalChunkDigits : end])
		end -= DecimalChunkDigits
		high, top := chunk/1e9, chunk/1e18
		putNine(d[9:], uint32(chunk-1e9*high))
		putNine(d[:], uint32(high-1e9*top))
		d[0] = byte('0' + top)
	}
}

// threeDigits holds a spare byte and then the characters of each number below 1000,
// the first in the lowest byte. Its length spares the bounds checks.
var threeDigits = func() (table [1024]uint32) {
	for n := range uint32(1000) {
		table[n] = 0x30303000 | n/100<<8 | n/10%10<<16 | n%10<<24
	}
	return table
}()

// AppendFraction appends the decimal places of f/B^len(f), in whole chunks, until none is left
// but zeros. It overwrites f. Each product by 10^19 ends in 19 more zero bits, so f shrinks.
func AppendFraction(buf []byte, f []uint64) []byte {
	for {
		for len(f) > 0 && f[0] == 0 {
			f = f[1:]
		}
		if len(f) == 0 {
			return buf
		}
		var chunk [1]uint64
		for i, limb := range f {
			high, low := bits.Mul64(limb, 1e19)
			low, carry := bits.Add64(low, chunk[0], 0)
			f[i], chunk[0] = low, high+carry
		}
		buf = slices.Grow(buf, DecimalChunkDigits)[:len(buf)+DecimalChunkDigits]
		putDecimalChunks(buf, chunk[:])
	}
}
