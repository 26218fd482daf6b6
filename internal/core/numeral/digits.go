package numeral

import (
	"encoding/binary"
	"math/bits"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/preempt"
)

// Digits to and from bit fields and chunks, both little-endian.

// pieceLimbs is the most limbs that are converted between two polls. It is a multiple of 3 and 5,
// so that a piece holds a whole number of digits of 1 to 5 bits.
const pieceLimbs = 3 * 5 << 8

// inPieces cuts n limbs into pieces of pieceLimbs, and calls do with each piece [from, to) and its
// part [first, end) of the digits. The lowest piece has the last pieceDigits of them.
func inPieces(n, digits, pieceDigits int, signal *cancel.Signal, do func(from, to, first, end int)) {
	preempt.EachOf(n, pieceLimbs, signal, func(from, to int) {
		end := digits - from/pieceLimbs*pieceDigits
		do(from, to, max(end-pieceDigits, 0), end)
	})
}

// AppendSign appends a minus sign if negative is set. It also makes room for exactly the given
// number of digits, so that a buffer which is just long enough is used.
func AppendSign(buf []byte, negative bool, digits int) []byte {
	if negative {
		return append(preempt.Grow(buf, 1+digits), '-')
	}
	return preempt.Grow(buf, digits)
}

// AppendBitFields appends a sign and the digits of a trimmed x > 0, in a base that
// is a power of two.
func (r *Radix) AppendBitFields(buf []byte, negative bool, x []uint64) []byte {
	width := r.Shift()
	count := int((64*uint64(len(x)) - uint64(bits.LeadingZeros64(x[len(x)-1])) + uint64(width) - 1) / uint64(width))
	buf = AppendSign(buf, negative, count)
	start := len(buf)
	buf = buf[:start+count]
	if digits := buf[start:]; len(x) <= pieceLimbs {
		putBitFields(digits, x, width)
	} else {
		inPieces(len(x), count, 64*pieceLimbs/int(width), cancel.Of(digits), func(from, to, first, end int) {
			putBitFields(digits[first:end], x[from:to], width)
		})
	}
	return buf
}

// putBitFields fills digits from the low bits of x.
func putBitFields(digits []byte, x []uint64, width uint) {
	count := len(digits)
	for ; width == 4 && count >= 16; count, x = count-16, x[1:] {
		binary.BigEndian.PutUint64(digits[count-8:], characters(eightFields(x[0], 4)))
		binary.BigEndian.PutUint64(digits[count-16:], characters(eightFields(x[0]>>32, 4)))
	}
	for at := uint(0); count > 0; count -= 8 {
		n := x[0] >> (at & 63)
		if at += 8 * width; at >= 64 && len(x) > 1 {
			n |= x[1] << ((64 + 8*width - at) & 63)
			x, at = x[1:], at-64
		}
		eight := characters(eightFields(n, width))
		if count >= 8 {
			binary.BigEndian.PutUint64(digits[count-8:], eight)
			continue
		}
		for i := count - 1; i >= 0; i-- {
			digits[i], eight = byte(eight), eight>>8
		}
	}
}

// eightFields spreads the low 8·width bits of n over eight bytes.
func eightFields(n uint64, width uint) uint64 {
	mask := uint64(1)<<(4*width&63) - 1
	n = n&mask | n>>(4*width&63)&mask<<32
	mask = (1<<(2*width&63) - 1) * 0x1_00000001
	n = n&mask | n>>(2*width&63)&mask<<16
	mask = (1<<(width&63) - 1) * 0x1_0001_0001_0001
	return n&mask | n>>(width&63)&mask<<8
}

// characters turns eight digit values below 36, one in each byte, into their ASCII characters. A
// digit is a letter if adding 118 to it reaches 128.
func characters(digits uint64) uint64 {
	const each = 0x01010101_01010101
	return digits + '0'*each + (digits+118*each)>>7&each*('a'-'0'-10)
}

// AppendChunks appends a sign and the digits of trimmed chunks.
func (r *Radix) AppendChunks(buf []byte, negative bool, chunks []uint64) []byte {
	var padded [64]byte
	top := padded[:r.ChunkDigits]
	r.PutChunks(top, chunks[len(chunks)-1:])
	for top[0] == '0' {
		top = top[1:]
	}
	buf = append(AppendSign(buf, negative, len(top)+(len(chunks)-1)*r.ChunkDigits), top...)
	start, rest := len(buf), chunks[:len(chunks)-1]
	buf = buf[:start+len(rest)*r.ChunkDigits]
	r.PutChunks(buf[start:], rest)
	return buf
}

// PutChunks fills digits, with ChunkDigits of them from each chunk.
func (r *Radix) PutChunks(digits []byte, chunks []uint64) {
	if len(chunks) > pieceLimbs {
		r.putLongChunks(digits, chunks)
		return
	}
	if r.Base == 10 {
		putDecimalChunks(digits, chunks)
		return
	}
	at := len(digits)
	for _, chunk := range chunks {
		for range r.ChunkDigits {
			at--
			digits[at], chunk = digitChars[chunk%r.Base], chunk/r.Base
		}
	}
}

func (r *Radix) putLongChunks(digits []byte, chunks []uint64) {
	inPieces(len(chunks), len(digits), pieceLimbs*r.ChunkDigits, cancel.Of(digits), func(from, to, first, end int) {
		r.PutChunks(digits[first:end], chunks[from:to])
	})
}

// ChunkOf returns the value of at most ChunkDigits valid digits.
func (r *Radix) ChunkOf(digits string) (chunk uint64) {
	for ; r.Base == 10 && len(digits) >= 8; digits = digits[8:] {
		chunk = chunk*1e8 + valueOfEight(eightBytes(digits))
	}
	values := r.values()
	for i := range len(digits) {
		chunk = chunk*r.Base + uint64(values[digits[i]])
	}
	return chunk
}

// ReadChunks converts valid digits to chunks, in a base that is not a power of two. The slice has
// exactly as many chunks as the digits need.
func (r *Radix) ReadChunks(chunks []uint64, digits string) {
	if len(chunks) > pieceLimbs {
		r.readLongChunks(chunks, digits)
		return
	}
	if r.Base == 10 {
		chunks, digits = readDecimalChunks(chunks, digits)
	}
	for i := range chunks {
		start := max(len(digits)-r.ChunkDigits, 0)
		chunks[i], digits = r.ChunkOf(digits[start:]), digits[:start]
	}
}

func (r *Radix) readLongChunks(chunks []uint64, digits string) {
	inPieces(len(chunks), len(digits), pieceLimbs*r.ChunkDigits, cancel.Of(chunks), func(from, to, first, end int) {
		r.ReadChunks(chunks[from:to], digits[first:end])
	})
}

// ReadBitFields converts valid digits to limbs, in a base that is a power of two. The slice has
// exactly as many limbs as the digits need.
func (r *Radix) ReadBitFields(limbs []uint64, digits string) {
	if len(limbs) > pieceLimbs {
		r.readLongBitFields(limbs, digits)
		return
	}
	width, values := r.Shift(), r.values()
	var pending uint64
	var held uint
	for i := len(digits) - 1; i >= 0; i-- {
		digit := uint64(values[digits[i]])
		pending |= digit << (held & 63)
		if held += width; held >= 64 {
			held -= 64
			limbs[0], limbs, pending = pending, limbs[1:], digit>>((width-held)&63)
		}
	}
	if held > 0 {
		limbs[0] = pending
	}
}

func (r *Radix) readLongBitFields(limbs []uint64, digits string) {
	inPieces(len(limbs), len(digits), 64*pieceLimbs/int(r.Shift()), cancel.Of(limbs), func(from, to, first, end int) {
		r.ReadBitFields(limbs[from:to], digits[first:end])
	})
}
