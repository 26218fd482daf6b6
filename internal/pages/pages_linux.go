package pages

import (
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	// hugePage is the only size that is asked for. Go maps its heap in aligned multiples of it.
	hugePage = 2 << 20

	// hugeFrom is the block whose small pages cost clearly more than one huge page does.
	hugeFrom = 320 << 10

	// populateStep bounds one call, during which the process cannot change its mappings.
	populateStep = 8 << 20
)

// backNew faults in a block that Go has just allocated.
//
// The request for huge pages is rounded outward, so that the ends of the block gain too, as with
// the setting "always". Then the opposite advice replaces it. If it stayed, khugepaged would fill
// in again what Go returns to the system.
func backNew(block []uint64) {
	defer runtime.KeepAlive(block)
	from, to := wholePages(block)
	first, end := from&^(hugePage-1), roundUp(to, hugePage)
	if to-from < hugeFrom || !hugePagesWanted() || !mayCutAt(first, end) || !advise(first, end, unix.MADV_HUGEPAGE) {
		populate(block)
		return
	}
	// Where other objects have small pages already, no fault brings a huge one. Linux 6.1 can
	// collapse them into one, which pays for a short block that lies mostly among them. It is done
	// once, for the young heap: later on, such a block is likely to have its pages.
	if head := min(to, first+hugePage) - from; !heapHasGrown.Swap(true) && head >= max(hugeFrom, (to-from)/2) {
		advise(first, first+hugePage, unix.MADV_COLLAPSE)
	}
	if !populate(block) { // before Linux 5.14, only a touch brings a page
		for i := 0; i < len(block); i += hugePage / 8 {
			block[i] = 0
		}
	}
	advise(first, end, unix.MADV_NOHUGEPAGE)
}

// populate does not ask whether it is needed: a page that is there already costs little, and
// common sandboxes kill a process that calls mincore.
func populate(block []uint64) (done bool) {
	defer runtime.KeepAlive(block)
	from, to := wholePages(block)
	for ; from < to; from += min(populateStep, to-from) {
		if !advise(from, from+min(populateStep, to-from), unix.MADV_POPULATE_WRITE) {
			return false
		}
	}
	return true
}

// wholePages returns the addresses between which all pages lie within the block. from ≤ to.
func wholePages(block []uint64) (from, to uintptr) {
	page, start := uintptr(os.Getpagesize()), uintptr(unsafe.Pointer(unsafe.SliceData(block)))
	from = roundUp(start, page)
	return from, max(from, (start+8*uintptr(len(block)))&^(page-1))
}

// maxCuts is an eighth of the mappings that Linux allows a process by default. Go dies at that limit.
const maxCuts = 8192

// cuts holds the ends of every request, where the heap's mapping may have been split for good.
var cuts struct {
	sync.Mutex
	sorted []uintptr
}

func mayCutAt(addresses ...uintptr) bool {
	cuts.Lock()
	defer cuts.Unlock()
	for _, at := range addresses {
		if i, known := slices.BinarySearch(cuts.sorted, at); !known {
			if len(cuts.sorted) == maxCuts {
				return false
			}
			cuts.sorted = slices.Insert(cuts.sorted, i, at)
		}
	}
	return true
}

var heapHasGrown atomic.Bool

func roundUp(n, unit uintptr) uintptr { return (n + unit - 1) &^ (unit - 1) }

func advise(from, to, advice uintptr) bool {
	_, _, errno := unix.Syscall(unix.SYS_MADVISE, from, to-from, advice)
	return errno == 0
}

// hugePagesWanted reports whether huge pages come on request only, and the user allows them. With
// "always" they need no request, and the opposite advice would do harm.
func hugePagesWanted() bool {
	if !settingsAllow() {
		return false
	}
	disabled, err := unix.PrctlRetInt(unix.PR_GET_THP_DISABLE, 0, 0, 0, 0)
	return err == nil && disabled == 0
}

// The runtime reads GODEBUG at start-up, and the program may change it later.
var disabledAtStart = disabledIn(os.Getenv("GODEBUG"))

var settingsAllow = sync.OnceValue(func() bool {
	const folder = "/sys/kernel/mm/transparent_hugepage/"
	return !disabledAtStart &&
		comeOnRequest(readSetting(folder+"enabled"), readSetting(folder+"hugepages-2048kB/enabled"), readSetting(folder+"hpage_pmd_size"))
})

// comeOnRequest heeds the setting for one size of page, which Linux has from 6.8.
func comeOnRequest(enabled, forSize, size string) bool {
	if forSize != "" && !strings.Contains(forSize, "[inherit]") {
		enabled = forSize
	}
	return strings.Contains(enabled, "[madvise]") && strings.TrimSpace(size) == strconv.Itoa(hugePage)
}

// disabledIn reads disablethp as the runtime does: the last number wins.
func disabledIn(godebug string) (disabled bool) {
	for setting := range strings.SplitSeq(godebug, ",") {
		if value, ok := strings.CutPrefix(setting, "disablethp="); ok {
			if n, err := strconv.Atoi(value); err == nil {
				disabled = n != 0
			}
		}
	}
	return disabled
}

// readSetting returns a short file, or nothing. Package os would start the network poller for it.
func readSetting(path string) string {
	file, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer func() { _ = unix.Close(file) }()
	var text [64]byte
	n, _ := unix.Read(file, text[:])
	return string(text[:max(n, 0)])
}
