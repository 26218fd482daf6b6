package pages

import (
	"os"
	"runtime"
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

// back faults in a block. It does not ask whether that is needed: a page that is there already
// costs little, and common sandboxes kill a process that calls mincore.
//
// The request for huge pages is withdrawn at once. If it stayed, khugepaged would fill in again
// what Go returns to the system. On the Go heap it is rounded outward, so that the ends of the
// block gain too, as with the setting "always". Other memory may not be ours beyond its ends.
func back(block []uint64, onGoHeap bool) {
	defer runtime.KeepAlive(block)
	page := uintptr(os.Getpagesize())
	start := uintptr(unsafe.Pointer(unsafe.SliceData(block)))
	from, to := roundUp(start, page), (start+8*uintptr(len(block)))&^(page-1)
	if from >= to {
		return
	}
	first, end := roundUp(from, hugePage), to&^(hugePage-1)
	if onGoHeap {
		first, end = from&^(hugePage-1), roundUp(to, hugePage)
	}
	huge := to-from >= hugeFrom && first < end && hugePagesWanted() && advise(first, end, unix.MADV_HUGEPAGE)
	// Where other objects have small pages already, no fault brings a huge one. Linux 6.1 can
	// collapse them into one, which pays for a short block that lies mostly among them. It is done
	// once, for the young heap: later on, such a block is likely to have its pages.
	head := min(to, first+hugePage) - from
	if huge && onGoHeap && !heapHasGrown.Swap(true) && head >= max(hugeFrom, (to-from)/2) {
		advise(first, first+hugePage, unix.MADV_COLLAPSE)
	}
	for at := from; at < to; at += min(populateStep, to-at) {
		if !advise(at, at+min(populateStep, to-at), unix.MADV_POPULATE_WRITE) {
			// Before Linux 5.14, only a touch brings a page.
			for i := 0; huge && i < len(block); i += hugePage / 8 {
				touch(&block[i])
			}
			break
		}
	}
	if huge {
		advise(first, end, unix.MADV_NOHUGEPAGE)
	}
}

var heapHasGrown atomic.Bool

// touch writes a limb and leaves it as it was.
func touch(limb *uint64) { atomic.AddUint64(limb, 0) }

func roundUp(n, unit uintptr) uintptr { return (n + unit - 1) &^ (unit - 1) }

func advise(from, to, advice uintptr) bool {
	_, _, errno := unix.Syscall(unix.SYS_MADVISE, from, to-from, advice)
	return errno == 0
}

// hugePagesWanted reports whether huge pages come on request only, and the user allows them. With
// "always" they need no request, and the withdrawal would do harm.
func hugePagesWanted() bool {
	if !settingsAllow() {
		return false
	}
	disabled, err := unix.PrctlRetInt(unix.PR_GET_THP_DISABLE, 0, 0, 0, 0)
	return err == nil && disabled == 0
}

var settingsAllow = sync.OnceValue(func() bool {
	const folder = "/sys/kernel/mm/transparent_hugepage/"
	return !disabledIn(os.Getenv("GODEBUG")) && comeOnRequest(readSetting(folder+"enabled"), readSetting(folder+"hpage_pmd_size"))
})

func comeOnRequest(enabled, size string) bool {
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
