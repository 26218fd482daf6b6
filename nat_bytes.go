package karat

import (
	"encoding/binary"
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// SetBytes sets z to the big-endian number in buf and returns z.
func (z *Nat) SetBytes(buf []byte) *Nat {
	if !z.setBytes(buf) {
		panic(tooLarge("SetBytes"))
	}
	return z
}

// shortBytesLimbs is the length up to which calling the unrolled loop of setLongBytes costs more
// than it saves.
const shortBytesLimbs = 12

// setBytes reports whether the number is within the limit, and sets z if so.
func (z *Nat) setBytes(buf []byte) bool {
	n := int((uint(len(buf)) + 7) / 8)
	if n > shortBytesLimbs || nearLimit(n) {
		return z.setLongBytes(buf)
	}
	limbs := z.room(n)
	readBigEndian(limbs, buf)
	z.limbs = trim(limbs)
	return true
}

// setLongBytes is the slow path of setBytes. It is separate so that the common case makes no call.
func (z *Nat) setLongBytes(buf []byte) bool {
	for len(buf) > 0 && buf[0] == 0 {
		buf = buf[1:]
	}
	if len(buf) > 0 && 8*uint64(len(buf)-1)+uint64(bits.Len8(buf[0])) > maxBits {
		return false
	}
	z.limbs = z.room(int((uint(len(buf)) + 7) / 8))
	rest := z.limbs
	for ; len(rest) > 4 && len(buf) > 32; rest, buf = rest[4:], buf[:len(buf)-32] {
		b, order := (*[32]byte)(buf[len(buf)-32:]), binary.BigEndian
		rest[0], rest[1], rest[2], rest[3] = order.Uint64(b[24:]), order.Uint64(b[16:]), order.Uint64(b[8:]), order.Uint64(b[:])
	}
	readBigEndian(rest, buf)
	return true
}

// readBigEndian sets z, of ⌈len(buf)/8⌉ limbs, to the number in buf.
func readBigEndian(z []uint64, buf []byte) {
	for i := range z {
		if len(buf) < 8 {
			z[i] = 0
			for _, b := range buf {
				z[i] = z[i]<<8 | uint64(b)
			}
			return
		}
		z[i], buf = binary.BigEndian.Uint64(buf[len(buf)-8:]), buf[:len(buf)-8]
	}
}

// Bytes returns x as big-endian bytes, with no leading zero. For 0 the slice is empty.
func (x *Nat) Bytes() []byte {
	buf := make([]byte, x.byteLen())
	writeBigEndian(buf, x.limbs)
	return buf
}

// FillBytes writes x to buf, big-endian and padded on the left with zeros, and returns buf. If x
// does not fit, it panics and leaves buf unchanged.
func (x *Nat) FillBytes(buf []byte) []byte {
	if x.byteLen() > len(buf) {
		panic("karat: buffer too small to fit value")
	}
	writeBigEndian(buf, x.limbs)
	return buf
}

func (x *Nat) byteLen() int { return int((bitLen(x.limbs) + 7) / 8) }

// writeBigEndian fills buf with the low len(buf) bytes of x.
func writeBigEndian(buf []byte, x []uint64) {
	for _, limb := range x {
		rest := len(buf) - 8
		if rest < 0 {
			for i := len(buf) - 1; i >= 0; i-- {
				buf[i], limb = byte(limb), limb>>8
			}
			return
		}
		binary.BigEndian.PutUint64(buf[rest:], limb)
		buf = buf[:rest]
	}
	if len(buf) > 0 {
		preempt.Clear(buf)
	}
}

// bytesOf returns a trimmed x as big-endian bytes, in scratch.
func bytesOf(x []uint64, w *workspace.Stack) []byte {
	buf := scratchBytes(int((bitLen(x)+7)/8), w)
	writeBigEndian(buf, x)
	return buf
}
