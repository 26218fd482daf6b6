package fft

import (
	"math"
	"sync"
)

// The widths of digits, in bits, that the kernels take.
const narrowest, widest = 14, 20

// A width holds the constants with which the kernels split and join digits of b bits. Eight digits
// fill b bytes.
//
// # Splitting
//
// Digits are signed, by Booth's recoding, which has no chain of carries. Let f be a digit's b bits with
// the one below them, read in two's complement. The digit is f − ⌊f/2⌋, within ±2^(b−1). A lane of
// 32 bits gathers the four bytes that end with f, and shifts f to its top.
//
// # Joining
//
// A coefficient c is within ±‖x‖·‖y‖, and so within ±2^47, as bound.go has K > 32. Rounding leaves it
// as the word R + c, where R is the bits of 1.5·2^52, a multiple of 2^51.
//
// Four coefficients make a group. For an odd b, every second group starts in the middle of a byte, so
// coefficient k is shifted up by s = k·b + 0 or 4. A vector lane sums a group as low + high·2^cut, where cut =
// 8·⌊3b/8⌋ ≤ 56. The first coefficient goes to low, and the last to high, at most 11 bits up. The two between
// are cut in two. So low is within ±2^58 and high within ±2^59, once the contribution of R is subtracted.
// Scalar code adds the words to a running carry, and stores the bytes that are finished.
type width struct {
	// Each lane has a group.
	up, down              [4][lanes]uint64 // the shifts of each coefficient
	mask                  [lanes]uint64    // 2^cut − 1
	lowExcess, highExcess [lanes]uint64    // what R adds

	// Bytes count from the fourth of the limb before, and for the last four digits from ⌊b/2⌋ later.
	gather               [32]byte
	align, whole, halved [8]uint32 // the shifts to the top, and from there to f and ⌊f/2⌋

	bits, cut, cutBytes uint64
	evenRest, oddRest   uint64 // the bits of a group above the cut
	evenBytes, oddBytes uint64 // all of its bytes
}

var widths = sync.OnceValue(func() *[widest + 1 - narrowest]*width {
	var all [widest + 1 - narrowest]*width
	for i := range all {
		all[i] = newWidth(narrowest + uint64(i))
	}
	return &all
})

func (p Plan) width() *width { return widths()[p.bits-narrowest] }

func newWidth(b uint64) *width {
	w := &width{bits: b, cutBytes: 3 * b / 8, evenBytes: b / 2, oddBytes: b - b/2}
	w.cut = 8 * w.cutBytes
	w.evenRest, w.oddRest = 8*w.evenBytes-w.cut, 8*w.oddBytes-w.cut
	rounder := math.Float64bits(0x1.8p52)
	for lane := range uint64(8) {
		top := 63 + b*(lane+1) // f's top bit, from the start of the limb before
		for i := range uint64(4) {
			w.gather[4*lane+i] = byte(top/8 - 3 + i - 4 - lane/4*(b/2))
		}
		w.align[lane], w.whole[lane], w.halved[lane] = uint32(7-top%8), uint32(31-b), uint32(32-b)
	}
	for lane := range uint64(lanes) {
		start := lane * 4 * b % 8
		w.up[0][lane], w.up[3][lane], w.mask[lane] = start, start+3*b-w.cut, 1<<w.cut-1
		w.lowExcess[lane], w.highExcess[lane] = rounder<<start, rounder<<w.up[3][lane]
		for k := uint64(1); k <= 2; k++ {
			w.up[k][lane], w.down[k][lane] = start+k*b, w.cut-start-k*b
			w.highExcess[lane] += rounder >> w.down[k][lane]
		}
	}
	return w
}
