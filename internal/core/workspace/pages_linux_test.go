package workspace

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/tests/limbtest"
)

func TestRequestsSplitOnlySoManyMappings(t *testing.T) {
	old := cuts.sorted
	defer func() { cuts.sorted = old }()
	cuts.sorted = nil
	for at := range uintptr(maxCuts - 1) {
		require.True(t, mayCutAt(at, at+1))
	}
	assert.False(t, mayCutAt(5, maxCuts))
	assert.True(t, mayCutAt(5, 77))
}

func TestAStopKeepsNoBlockThatLacksItsPages(t *testing.T) {
	ctx, end := context.WithCancel(t.Context())
	end()
	var signal cancel.Signal
	signal.Start(ctx)
	const n = 300 * Large // no other test leaves a block of this class
	assert.PanicsWithValue(t, cancel.Stop{Err: context.Canceled}, func() { GetLarge(n, &signal) })
	assert.PanicsWithValue(t, cancel.Stop{Err: context.Canceled}, func() { MakeResult(n, &signal) })
	assert.Zero(t, len(signal.Finish()))
}

func needHugePages(t *testing.T) {
	if testing.Short() || limbtest.Race || !hugePagesWanted() {
		t.Skip("it needs huge pages on request, and a plain process")
	}
}

// advisedMapping returns memory outside Go's heap that starts at a huge page, and for which the
// program has requested huge pages.
func advisedMapping(t *testing.T, hugePages int) []uint64 {
	own, err := unix.Mmap(-1, 0, 8*(hugePages+1)*hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, unix.Munmap(own)) })
	require.NoError(t, unix.Madvise(own, unix.MADV_HUGEPAGE))
	return wholePages(unsafe.Slice((*uint64)(unsafe.Pointer(&own[0])), len(own)/8), hugePage)
}

func TestFaultInLeavesACallersAdvice(t *testing.T) {
	needHugePages(t)
	own := advisedMapping(t, 4)
	FaultIn(own)
	assert.Contains(t, flagsAt(t, &own[len(own)/2]), "hg")
}

func TestTheLimbsBesideABlockKeepTheirFlags(t *testing.T) {
	needHugePages(t)
	for _, from := range []int{1, hugePage / 2, hugePage - 1, hugePage} {
		for _, to := range []int{2*hugePage - 1, 2 * hugePage, 3*hugePage - 1, 3*hugePage + 1} {
			memory := advisedMapping(t, 4)
			faultInNew(memory[from:to], nil)
			assert.Contains(t, flagsAt(t, &memory[from-1]), "hg", "before %d to %d", from, to)
			assert.Contains(t, flagsAt(t, &memory[to]), "hg", "after %d to %d", from, to)
			if to >= 2*hugePage {
				assert.Contains(t, flagsAt(t, &memory[hugePage]), "nh", "inside %d to %d", from, to)
			}
		}
	}
}

func TestNeighboursOnTheHeapKeepTheirFlags(t *testing.T) {
	needHugePages(t)
	// Go puts large objects side by side, so blocks and neighbours alternate.
	var blocks, neighbours [][]uint64
	for _, n := range []int{hugePage / 4, worthHugePage, hugePage + 1000, 3 * hugePage} {
		for _, makeBlock := range []func(int) []uint64{MakeInBulk, makeScratch} {
			neighbour := wholePages(make([]uint64, hugePage), os.Getpagesize()/8)
			require.True(t, advise(neighbour, unix.MADV_HUGEPAGE))
			alignedBlocks.Store(0)
			neighbours, blocks = append(neighbours, neighbour), append(blocks, makeBlock(n))
		}
	}
	for i, neighbour := range neighbours {
		assert.Contains(t, flagsAt(t, &neighbour[0]), "hg", i)
		assert.Contains(t, flagsAt(t, &neighbour[len(neighbour)-1]), "hg", i)
	}
	runtime.KeepAlive(blocks)
}

// Populating leaves no flag, so this test looks at the calls themselves.
func TestEveryAdviceIsForWholePagesInsideTheBlock(t *testing.T) {
	defer func() { madvise = syscall.Madvise }()
	page, calls := os.Getpagesize(), 0
	memory := wholePages(make([]uint64, 8*hugePage), hugePage)
	for _, from := range []int{0, 1, page/8 - 1, hugePage - 1} {
		for _, n := range []int{0, 1, BulkLimbs, hugePage - 1, hugePage, hugePage + 1, 5*hugePage + 7} {
			block := memory[from:][:n]
			start, end := bounds(block)
			madvise = func(pages []byte, advice int) error {
				calls++
				at := uintptr(unsafe.Pointer(&pages[0]))
				assert.True(t, start <= at && at+uintptr(len(pages)) <= end, "%d limbs from %d", n, from)
				assert.Zero(t, (at|uintptr(len(pages)))%uintptr(page))
				assert.Contains(t, []int{unix.MADV_HUGEPAGE, unix.MADV_POPULATE_WRITE, unix.MADV_NOHUGEPAGE}, advice)
				return nil
			}
			faultInNew(block, nil)
			FaultIn(block)
		}
	}
	assert.Positive(t, calls)
}

// padding returns the limbs beyond n that a block takes from the heap, less what Go adds to any object.
func padding(makeBlock func(int) []uint64, n int) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	makeBlock(n)
	runtime.ReadMemStats(&after)
	return (int(after.TotalAlloc-before.TotalAlloc)/8 - n) &^ (1<<12 - 1)
}

func TestOnlyTheFirstScratchIsPadded(t *testing.T) {
	needHugePages(t)
	for _, n := range []int{worthHugePage, hugePage, hugePage + worthHugePage - 1, hugePage + worthHugePage, maxAligned} {
		alignedBlocks.Store(0)
		assert.Zero(t, padding(MakeInBulk, n), "a result")
		assert.Zero(t, padding(makeScratch, worthHugePage-1))
		assert.Zero(t, padding(makeScratch, maxAligned+1))
		block := makeScratch(n)
		assert.Equal(t, []int{n, n, 0}, []int{len(block), cap(block), limbsToBoundary(block, hugePage)})
		assert.Contains(t, flagsAt(t, &block[0]), "nh")
		second := padding(makeScratch, n)
		assert.True(t, hugePage <= second && second <= 2*hugePage-worthHugePage, "%d limbs beyond %d", second, n)
		assert.Zero(t, padding(makeScratch, n), "the third block")
	}
}

func TestFaultInChangesNoLimb(t *testing.T) {
	for _, n := range []int{0, BulkLimbs - 1, BulkLimbs, 100_001, 1 << 20} {
		z := make([]uint64, n+2)
		z[0], z[1], z[n+1] = 7, 7, 7
		FaultIn(z[1 : n+1])
		var sum uint64
		for _, limb := range z {
			sum += limb
		}
		assert.Equal(t, 7*uint64(min(n+2, 3)), sum)
	}
}

// kibibytes reads a figure of this process's memory.
func kibibytes(t *testing.T, name string) int {
	text, err := os.ReadFile("/proc/self/smaps_rollup")
	if err != nil {
		t.Skip(err)
	}
	n, err := strconv.Atoi(string(regexp.MustCompile(`(?m)^` + name + `: *(\d+)`).FindSubmatch(text)[1]))
	require.NoError(t, err)
	return n
}

// Each case has a process of its own, since the settings are read once and the heap must be fresh.
func TestHugePagesFollowTheUserAndGoBack(t *testing.T) {
	const variable = "KARAT_PAGES_CASE"
	name := os.Getenv(variable)
	if name == "" {
		needHugePages(t)
		for _, name := range []string{"allowed", "prctl", "GODEBUG=disablethp=1", "KARAT_HUGEPAGES=off", "KARAT_OPTIONS=hugepages=off"} {
			child := exec.Command(os.Args[0], "-test.run", t.Name())
			child.Env = append(os.Environ(), variable+"="+name)
			if strings.Contains(name, "=") {
				child.Env = append(child.Env, name)
			}
			output, err := child.CombinedOutput()
			assert.NoError(t, err, "%s: %s", name, output)
		}
		return
	}
	os.Clearenv()
	if name == "prctl" {
		require.NoError(t, unix.Prctl(unix.PR_SET_THP_DISABLE, 1, 0, 0, 0))
	}
	before, huge := kibibytes(t, "Rss"), kibibytes(t, "AnonHugePages")
	block := MakeInBulk(4 << 20)
	// The kernel may have no huge page to give, but the request leaves its mark.
	flags := flagsAt(t, &block[len(block)/2])
	assert.NotContains(t, flags, "hg")
	// With disablethp, the runtime leaves the same mark.
	assert.Equal(t, name == "allowed" || name == "GODEBUG=disablethp=1", slices.Contains(flags, "nh"))
	assert.Equal(t, name == "allowed", hugePagesWanted())
	if name != "allowed" {
		assert.Equal(t, huge, kibibytes(t, "AnonHugePages"))
		assert.Zero(t, padding(makeScratch, hugePage))
	}
	runtime.KeepAlive(block)
	debug.FreeOSMemory()
	assert.Less(t, kibibytes(t, "Rss"), before+8<<10)
}

// flagsAt returns the flags of the mapping that holds a limb.
func flagsAt(t *testing.T, limb *uint64) []string {
	defer runtime.KeepAlive(limb)
	address := uintptr(unsafe.Pointer(limb))
	text, err := os.ReadFile("/proc/self/smaps")
	require.NoError(t, err)
	inside := false
	for line := range strings.Lines(string(text)) {
		var from, to uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &from, &to); err == nil {
			inside = from <= address && address < to
		} else if inside && strings.HasPrefix(line, "VmFlags:") {
			return strings.Fields(line)
		}
	}
	return nil
}

func BenchmarkFaultInInUse(b *testing.B) {
	for _, n := range []int{1 << 16, 1 << 21} {
		z := MakeInBulk(n)
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				FaultIn(z)
			}
		})
	}
}

func makeScratch(n int) []uint64 { return MakeScratch(n, nil) }
