package workspace

import (
	"math"
	"strings"
	"unsafe"

	"github.com/karat/karat/internal/core/cancel"
)

// The operating system is asked to fault in fresh memory in bulk.
//
// The first touch of each small page is a fault, and the faults of a long product can take several
// times as long as its arithmetic. Only Linux is asked. Elsewhere, and wherever the request fails,
// the pages come one at a time as usual.
//
// Advice covers only whole pages inside an allocation of karat's, or inside a result that karat is
// about to write. Other objects of the program never receive any.

// BulkLimbs is the length from which a block is worth a system call.
const BulkLimbs = 1 << 12

// MakeInBulk returns n zero limbs, nearly all of which are about to be written. It allocates no more
// than make does, so it suits a result, which the program may keep.
func MakeInBulk(n int) []uint64 {
	block := make([]uint64, n)
	if n >= BulkLimbs {
		faultInNew(block, nil)
	}
	return block
}

// MakeResult is MakeInBulk for an operation that has a signal, which holds the block. Its content is
// unknown, since nothing can poll while Go clears memory.
func MakeResult(n int, signal *cancel.Signal) []uint64 {
	block := makeUncleared(n, signal)
	signal.Hold(block)
	return block
}

// MakeScratch is MakeInBulk for scratch and tables, which are freed when they are idle. Their content is
// unknown. To align the block to huge pages, it may allocate up to 3.5 MiB more. It polls the signal
// while it faults pages in.
func MakeScratch(n int, signal *cancel.Signal) []uint64 {
	if block := makeAligned(n, signal); block != nil {
		return block
	}
	return makeUncleared(n, signal)
}

// makeUncleared is MakeInBulk, but does not clear a long block, which starts at a page. Go clears
// the memory that it reuses, and in doing so faults in, one small page at a time, what it had
// returned to the system. Only a strings.Builder is spared that. Nothing else ever reads the
// builder's string.
func makeUncleared(n int, signal *cancel.Signal) []uint64 {
	if n < Large || n > math.MaxInt/8 {
		return MakeInBulk(n)
	}
	var b strings.Builder
	b.Grow(8 * n)
	b.WriteByte(0)
	block := unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.StringData(b.String()))), n)
	faultInNew(block, signal)
	return block
}

// FaultIn says that all of z is about to be written. It changes no limb. If z is in use already,
// it costs a system call and up to 100 ns for each page. The memory may be a caller's own
// mapping, so its advice on huge pages stays as it is.
func FaultIn(z []uint64) {
	if len(z) >= BulkLimbs {
		populate(z, nil)
	}
}
