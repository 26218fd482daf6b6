package workspace

import (
	"runtime"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
)

// An uncleared block is the bytes of a strings.Builder, which promises neither their alignment nor
// that they outlive it.
func TestAnUnclearedBlockIsAlignedAndItsOwn(t *testing.T) {
	var blocks [][]uint64
	for i := range 6 {
		block := makeUncleared(Large+i, nil)
		assert.Zero(t, uintptr(unsafe.Pointer(&block[0]))%8)
		for j := range block {
			block[j] = uint64(i)
		}
		blocks = append(blocks, block)
		runtime.GC()
	}
	for i, block := range blocks {
		assert.Equal(t, []uint64{Large + uint64(i), uint64(i), uint64(i)}, []uint64{uint64(cap(block)), slices.Min(block), slices.Max(block)})
	}
}
