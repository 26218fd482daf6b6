package fft

import (
	"math/bits"
	"sync"
	"weak"

	"github.com/karat/karat/internal/core/workspace"
)

// The twiddles. A row is a polynomial modulo X^n − i, for a power of two n. After d levels it is 2^d
// blocks, and block j is modulo X^(n/2^d) − e^(2πi·(1/4 + r)/2^d), where r is the d bits of j reversed. So the
// twiddles of a depth do not depend on n, and all transforms share them.

// A table is the twiddles of one pass, in the order in which its kernel reads them.
type table struct{ words []uint64 }

// tables lets the collector take back unused tables. Only the pooled transforms, and those in use, hold on to
// them.
var tables struct {
	transforms [4 * rowBits]sync.Pool // by transformIndex

	building       sync.Mutex
	radix4, leaves [rowBits]weak.Pointer[table] // by depth
	odd            [8][8]weak.Pointer[table]    // by the radix, and the length of a row modulo that
}

// rowBits is enough for the length of any row.
const rowBits = 20

// shared returns the table in a slot, which it fills if need be.
func shared(slot *weak.Pointer[table], build func() []uint64) *table {
	t := slot.Value()
	if t == nil {
		t = &table{build()}
		*slot = weak.Make(t)
	}
	return t
}

// radix2Table holds the one twiddle of radix 2, since that pass is only ever the first of a row.
var radix2Table = sync.OnceValue(func() *table {
	re, im := rootAt(1, 8).words()
	return &table{[]uint64{re, im}}
})

// fillRadix4 stores w, w² and w³ for each block j of a depth, where w⁴ is the block's constant. Their six
// parts go to words[place(j)], and at steps of stride from there.
//
// The bits of j make w the product of two roots that many blocks share, which is much quicker than a series.
// Both factors and w itself lie in the first quadrant, as times and squareAndCube need.
func fillRadix4(words []uint64, depth, stride int, place func(j int) int) {
	reversed := func(j int) uint64 { return bits.Reverse64(uint64(j)) >> (64 - depth) }
	var factors [64]root // few, so that the stack need not grow
	low := factors[:min(1<<(depth/2), len(factors))]
	for j := range low {
		low[j] = rootAt(reversed(j), 4<<depth)
	}
	for first := 0; first < 1<<depth; first += len(low) {
		high := rootAt(1+4*reversed(first), 16<<depth)
		for j := range low {
			w, entry := high.times(low[j]), words[place(first+j):]
			square, cube := w.squareAndCube()
			entry[0], entry[stride] = w.words()
			entry[2*stride], entry[3*stride] = square.words()
			entry[4*stride], entry[5*stride] = cube.words()
		}
	}
}

func radix4Twiddles(depth int) []uint64 {
	words := workspace.MakeInBulk(6 << depth)
	fillRadix4(words, depth, 1, func(j int) int { return 6 * j })
	return words
}

// leafWords is the twiddles of a leaf: for its own pass, and for those of its four quarters.
const leafWords = 6 * 5

// leafTwiddles is for the leaves at a depth. The quarters of a leaf take a lane each.
func leafTwiddles(depth int) []uint64 {
	words := workspace.MakeInBulk(leafWords << depth)
	fillRadix4(words, depth, 1, func(j int) int { return j * leafWords })
	fillRadix4(words, depth+2, lanes, func(quarter int) int { return quarter/4*leafWords + 6 + quarter%4 })
	return words
}

// oddTwiddles is for m rows of n points. With ω = e^(2πi/m), row r comes out modulo X^n − i·ω^r. Putting
// X = τ^r·Y, for the power τ of ω that has τ^n = ω, makes that Y^n − i. So point j is multiplied by τ^rj,
// which repeats after m vectors.
func oddTwiddles(m, n int) []uint64 {
	var powers [8][2]uint64 // of τ
	for k := range m {
		powers[k*n%m][0], powers[k*n%m][1] = rootAt(uint64(k), uint64(m)).words()
	}
	words := make([]uint64, 2*(m-1)*m*lanes)
	for j := range m * lanes {
		for r := 1; r < m; r++ {
			at := 2*(j/lanes*(m-1)+r-1)*lanes + j%lanes
			words[at], words[at+lanes] = powers[r*j%m][0], powers[r*j%m][1]
		}
	}
	return words
}
