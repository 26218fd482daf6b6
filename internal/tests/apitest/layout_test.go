package apitest

import (
	"math/bits"
	"os/exec"
	"regexp"
	"strconv"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
)

// mirror is what cockroachdb/apd casts a *big.Int to.
type mirror struct {
	neg bool
	abs []Word
}

func TestIntLiesAsBigsDoes(t *testing.T) {
	require.Equal(t, ourType.Elem().Size(), theirType.Elem().Size())
	require.Equal(t, ourType.Elem().NumField(), theirType.Elem().NumField())
	for i := range theirType.Elem().NumField() {
		ours, theirs := ourType.Elem().Field(i), theirType.Elem().Field(i)
		assert.Equal(t, []uintptr{theirs.Offset, theirs.Type.Size()}, []uintptr{ours.Offset, ours.Type.Size()}, theirs.Name)
	}
	if bits.UintSize == 64 {
		z := new(Int).Lsh(NewInt(-3), 64)
		inside := (*mirror)(unsafe.Pointer(z))
		assert.Equal(t, mirror{true, []Word{0, 3}}, *inside)
		*inside = mirror{false, []Word{1}}
		assert.Equal(t, "2", z.Lsh(z, 1).String())
	}
}

func TestBitsAndSetBitsInlineAsCheaplyAsBigs(t *testing.T) {
	if testing.Short() || bits.UintSize != 64 {
		t.Skip("it runs the compiler, for a 64-bit platform")
	}
	costs := func(path string) map[string]int {
		report, err := exec.Command("go", "build", "-gcflags=-m=2", path).CombinedOutput()
		require.NoError(t, err)
		found := map[string]int{}
		for _, match := range regexp.MustCompile(`can inline \(\*Int\)\.(Bits|SetBits) with cost (\d+)`).FindAllSubmatch(report, -1) {
			found[string(match[1])], _ = strconv.Atoi(string(match[2]))
		}
		require.Len(t, found, 2, path)
		return found
	}
	ours := costs("../../..")
	for name, cost := range costs("math/big") {
		assert.LessOrEqual(t, ours[name], cost, name)
	}
}
