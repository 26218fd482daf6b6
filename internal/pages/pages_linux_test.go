package pages

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/karat/karat/internal/limbtest"
)

func TestDisabledIn(t *testing.T) {
	for godebug, want := range map[string]bool{
		"": false, "disablethp=1": true, "disablethp=0": false, "a=1,disablethp=1,b=2": true, "xdisablethp=1": false,
		"disablethp=1,disablethp=0": false, "disablethp=1,disablethp=x": true,
	} {
		assert.Equal(t, want, disabledIn(godebug), godebug)
	}
}

func TestOnlyTheSettingMadviseAsksForARequest(t *testing.T) {
	const always, madvise, never, size = "[always] madvise never\n", "always [madvise] never\n", "always madvise [never]\n", "2097152\n"
	assert.True(t, comeOnRequest(madvise, "", size))
	assert.True(t, comeOnRequest(madvise, "always [inherit] madvise never\n", size))
	assert.True(t, comeOnRequest(never, madvise, size))
	for _, other := range []string{always, never} {
		assert.False(t, comeOnRequest(other, "", size))
		assert.False(t, comeOnRequest(madvise, other, size))
	}
	assert.False(t, comeOnRequest(madvise, "", "536870912\n"))
	assert.False(t, comeOnRequest("", "", ""))
}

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

func TestPrepareLeavesACallersAdvice(t *testing.T) {
	if testing.Short() || !hugePagesWanted() {
		t.Skip("it needs huge pages on request, and a plain process")
	}
	own, err := unix.Mmap(-1, 0, 4*hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	defer func() { assert.NoError(t, unix.Munmap(own)) }()
	require.NoError(t, unix.Madvise(own, unix.MADV_HUGEPAGE))
	Prepare(unsafe.Slice((*uint64)(unsafe.Pointer(&own[0])), len(own)/8))
	assert.Contains(t, flagsAt(t, uintptr(unsafe.Pointer(&own[len(own)/2]))), "hg")
}

func TestPrepareChangesNoLimb(t *testing.T) {
	for _, n := range []int{0, Least - 1, Least, 100_001, 1 << 20} {
		z := make([]uint64, n+2)
		z[0], z[1], z[n+1] = 7, 7, 7
		Prepare(z[1 : n+1])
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
		if testing.Short() || limbtest.Race || !hugePagesWanted() {
			t.Skip("it needs huge pages on request, and a plain process")
		}
		for name, godebug := range map[string]string{"allowed": "", "GODEBUG": "disablethp=1", "prctl": ""} {
			child := exec.Command(os.Args[0], "-test.run", t.Name())
			child.Env = append(os.Environ(), variable+"="+name, "GODEBUG="+godebug)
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
	block := Make(4 << 20)
	// The kernel may have no huge page to give, but the request leaves its mark.
	flags := flagsAt(t, uintptr(unsafe.Pointer(&block[len(block)/2])))
	assert.NotContains(t, flags, "hg")
	// With disablethp, the runtime leaves the same mark.
	assert.Equal(t, name != "prctl", slices.Contains(flags, "nh"))
	assert.Equal(t, name == "allowed", hugePagesWanted())
	if name != "allowed" {
		assert.Equal(t, huge, kibibytes(t, "AnonHugePages"))
	}
	runtime.KeepAlive(block)
	debug.FreeOSMemory()
	assert.Less(t, kibibytes(t, "Rss"), before+8<<10)
}

// flagsAt returns the flags of the mapping that holds an address.
func flagsAt(t *testing.T, address uintptr) []string {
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

func BenchmarkPrepareInUse(b *testing.B) {
	for _, n := range []int{1 << 16, 1 << 21} {
		z := Make(n)
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				Prepare(z)
			}
		})
	}
}
