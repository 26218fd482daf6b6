package karat

import (
	"encoding/binary"
	"slices"
	"strconv"
)

// Text returns x in a base from 2 to 62, with no prefix. The digits are 0 to 9,
// a to z, and then A to Z. A nil x gives "<nil>", and another base panics.
func (x *Nat) Text(base int) string {
	if x == nil {
		return "<nil>"
	}
	return text(false, x.limbs, base)
}

// String returns x in decimal.
func (x *Nat) String() string { return x.Text(10) }

// MarshalText returns x in decimal. It implements encoding.TextMarshaler.
func (x *Nat) MarshalText() ([]byte, error) {
	if x == nil {
		return []byte("<nil>"), nil
	}
	return appendText(nil, false, x.limbs, 10), nil
}

func text(negative bool, x []uint64, base int) string {
	if len(x) <= 4 {
		var small [96]byte // enough for decimal
		return string(appendText(small[:0], negative, x, base))
	}
	return frozenString(appendText(nil, negative, x, base))
}

// appendText appends a sign and the digits of the trimmed x.
func appendText(buf []byte, negative bool, x []uint64, base int) []byte {
	r := radixOf(base)
	switch {
	case len(x) == 0:
		return append(buf, '0')
	case r.shift() != 0:
		return r.appendBitFields(buf, negative, x)
	case len(x) == 1 && base <= 36:
		var room [41]byte // 3^41 > B
		digits := strconv.AppendUint(room[:0], x[0], base)
		return append(appendSign(buf, negative, len(digits)), digits...)
	}

	var (
		w     workspace
		small [16]uint64
	)
	// A chunk is below B, so there are at least as many chunks as limbs.
	n := (r.maxDigits(bitLen(x)) + r.chunkDigits - 1) / r.chunkDigits
	chunks := small[:min(n, len(small))]
	if n > len(small) {
		chunks = w.take(n)
	}
	extend(chunks, x)
	r.toChunks(chunks, &w)
	buf = r.appendChunks(buf, negative, trim(chunks))
	w.close()
	return buf
}

// appendSign also makes room for exactly so many digits, so that a buffer which is
// just long enough is used.
func appendSign(buf []byte, negative bool, digits int) []byte {
	if negative {
		return append(slices.Grow(buf, 1+digits), '-')
	}
	return slices.Grow(buf, digits)
}

// appendBitFields is appendText for a base that is a power of two.
func (r *radix) appendBitFields(buf []byte, negative bool, x []uint64) []byte {
	width := r.shift()
	count := int((bitLen(x) + uint64(width) - 1) / uint64(width))
	buf = appendSign(buf, negative, count)
	start := len(buf)
	buf = buf[:start+count]
	digits, mask := buf[start:], r.base-1
	for ; width == 4 && count >= 16; count, x = count-16, x[1:] {
		binary.BigEndian.PutUint64(digits[count-8:], eightHexadecimals(uint32(x[0])))
		binary.BigEndian.PutUint64(digits[count-16:], eightHexadecimals(uint32(x[0]>>32)))
	}
	var pending uint64 // the bits of x that are read and not yet written
	var held uint
	for i := count - 1; i >= 0; i-- {
		digit := pending
		if held < width && len(x) > 0 {
			digit |= x[0] << (held & 63)
			pending, held, x = x[0]>>((width-held)&63), held+64-width, x[1:]
		} else {
			pending, held = pending>>(width&63), held-width
		}
		digits[i] = digitChars[digit&mask&31]
	}
	return buf
}

// eightHexadecimals returns the characters of n, last in the lowest byte. A digit
// is a letter if adding 6 to it reaches 16.
func eightHexadecimals(n uint32) uint64 {
	v := (uint64(n)<<16 | uint64(n)) & 0x0000ffff_0000ffff
	v = (v<<8 | v) & 0x00ff00ff_00ff00ff
	v = (v<<4 | v) & 0x0f0f0f0f_0f0f0f0f
	letters := (v + 0x06060606_06060606) >> 4 & 0x01010101_01010101
	return v + 0x30303030_30303030 + letters*('a'-'0'-10)
}

// appendChunks is appendText for trimmed chunks.
func (r *radix) appendChunks(buf []byte, negative bool, chunks []uint64) []byte {
	var padded [64]byte
	top := padded[:r.chunkDigits]
	r.putChunks(top, chunks[len(chunks)-1:])
	for top[0] == '0' {
		top = top[1:]
	}
	buf = append(appendSign(buf, negative, len(top)+(len(chunks)-1)*r.chunkDigits), top...)
	start, rest := len(buf), chunks[:len(chunks)-1]
	buf = buf[:start+len(rest)*r.chunkDigits]
	r.putChunks(buf[start:], rest)
	return buf
}

// putChunks fills digits, with chunkDigits of them from each chunk.
func (r *radix) putChunks(digits []byte, chunks []uint64) {
	if r.base == 10 {
		putDecimalChunks(digits, chunks)
		return
	}
	at := len(digits)
	for _, chunk := range chunks {
		for range r.chunkDigits {
			at--
			digits[at], chunk = digitChars[chunk%r.base], chunk/r.base
		}
	}
}
