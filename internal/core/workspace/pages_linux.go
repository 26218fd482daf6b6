package workspace

import (
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"unsafe"

	"github.com/karat/karat/internal/core/cancel"
)

// Linux has these numbers on every platform of Go's. They cannot come from golang.org/x/sys/unix,
// since "karat go" compiles this package inside the standard library, which lacks it.
const (
	madvHugePage      = 14
	madvNoHugePage    = 15
	madvPopulateWrite = 23
	prGetTHPDisable   = 42
)

// Lengths are in limbs.
const (
	// hugePage is the only size of page that is requested: 2 MiB.
	hugePage = 2 << 20 / 8

	// worthHugePage is the length whose small pages cost clearly more than one huge page does: 640 KiB.
	worthHugePage = 640 << 10 / 8

	// maxAligned is the longest block that is aligned: 8 MiB. A product of 2^20 limbs has longer
	// ones, so padding adds nothing to its bound on memory.
	maxAligned = 4 * hugePage

	// populateStep bounds one call, during which the process cannot change its mappings.
	populateStep = 4 * hugePage
)

// Only a process's first two blocks are aligned: the tables and the scratch of its first long product.
// Padding is free while Go hands out untouched memory. Memory that it reuses it clears, padding too.
const maxAlignedBlocks = 2

var alignedBlocks atomic.Int64

// makeAligned returns n zero limbs that start at a huge page, or nil if that would not pay.
func makeAligned(n int, signal *cancel.Signal) []uint64 {
	if n < worthHugePage || n > maxAligned || !hugePagesWanted() || alignedBlocks.Add(1) > maxAlignedBlocks {
		return nil
	}
	// The last huge page is completed if the block has worthHugePage limbs in it. So the padding
	// is at most 2·hugePage − worthHugePage limbs, under 3.5 MiB.
	padded := max(n, (n+hugePage-worthHugePage)&^(hugePage-1))
	allocation := make([]uint64, padded+hugePage)
	block := allocation[limbsToBoundary(allocation, hugePage):][:padded]
	faultInNew(block, signal)
	return block[:n:n]
}

// faultInNew faults in a block that Go has just allocated, with huge pages where whole ones fit.
// The opposite advice then replaces the request. If the request stayed, khugepaged would fill in
// again what Go returns to the system.
//
// It polls last, so that a block which a stop has left with few pages reaches no pool. The next
// call would fault in thousands of small ones between two polls.
func faultInNew(block []uint64, signal *cancel.Signal) {
	defer signal.Poll()
	huge := wholePages(block, hugePage)
	if len(huge) == 0 || !hugePagesWanted() || !mayCutAt(bounds(huge)) || !advise(huge, madvHugePage) {
		populate(block, signal)
		return
	}
	if !populate(block, signal) { // before Linux 5.14, only a touch brings a page
		for i := 0; i < len(huge) && !signal.HasEnded(); i += hugePage {
			huge[i] = 0
		}
	}
	advise(huge, madvNoHugePage)
}

// populate faults in the whole pages of a block, and reports whether it could. It does not ask
// whether that is needed: a page that is there already costs little, and common sandboxes kill a
// process that calls mincore. It gives up once the signal has ended.
func populate(block []uint64, signal *cancel.Signal) (done bool) {
	limbs := populateStep
	if signal != nil {
		limbs = hugePage // on a virtual machine, one can take over a millisecond
	}
	for step := range slices.Chunk(wholePages(block, os.Getpagesize()/8), limbs) {
		if signal.HasEnded() || !advise(step, madvPopulateWrite) {
			return false
		}
	}
	return true
}

// advise calls madvise, and reports whether that succeeded. It takes a slice, and no addresses, so
// that advice cannot reach past its block. Linux rounds the length up, so the slice must consist of
// whole pages.
func advise(pages []uint64, advice int) bool {
	return madvise(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(pages))), 8*len(pages)), advice) == nil
}

// Tests replace madvise to see each call.
var madvise = syscall.Madvise

// wholePages returns the part of a block that consists of whole pages. Their length is a power of two.
func wholePages(block []uint64, page int) []uint64 {
	block = block[min(limbsToBoundary(block, page), len(block)):]
	return block[:len(block)&^(page-1)]
}

// limbsToBoundary counts the limbs from the start of a block to the first start of a page.
func limbsToBoundary(block []uint64, page int) int {
	start, _ := bounds(block)
	return int(-start / 8 % uintptr(page))
}

func bounds(block []uint64) (start, end uintptr) {
	start = uintptr(unsafe.Pointer(unsafe.SliceData(block)))
	return start, start + 8*uintptr(len(block))
}

// maxCuts is an eighth of the mappings that Linux allows a process by default. The Go runtime
// crashes at that limit.
const maxCuts = 8192

// cuts holds the ends of every request, where the heap's mapping may have been split for good.
var cuts struct {
	sync.Mutex
	sorted []uintptr
}

// mayCutAt records the two ends of a request, and reports whether they are within maxCuts.
func mayCutAt(start, end uintptr) bool {
	cuts.Lock()
	defer cuts.Unlock()
	for _, at := range [...]uintptr{start, end} {
		if i, known := slices.BinarySearch(cuts.sorted, at); !known {
			if len(cuts.sorted) == maxCuts {
				return false
			}
			cuts.sorted = slices.Insert(cuts.sorted, i, at)
		}
	}
	return true
}
