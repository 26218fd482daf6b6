//go:build unix

package limbtest

import (
	"os"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// NewGuarded returns at least n guarded limbs, which last until the test ends.
func NewGuarded(t testing.TB, n int) Guarded {
	page := os.Getpagesize()
	size := (8*n + page - 1) / page * page
	all, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, unix.Munmap(all)) })
	inside := all[page : page+size]
	require.NoError(t, unix.Mprotect(inside, unix.PROT_READ|unix.PROT_WRITE))
	// The mapping is outside Go's heap and starts on a page, so it can be limbs.
	return unsafe.Slice((*uint64)(unsafe.Pointer(&inside[0])), size/8)
}
