//go:build karat_watch_hooks

package hooks

import (
	"errors"
	"fmt"
	"os"
	"sync/atomic"
)

// This build is for running Go's own tests under the overlay. Every hook is taken at
// every size, and adds its name and count to the file that KARAT_HOOK_LOG names,
// whenever that count is a power of two.

func watched[Func any](name string, do Func, _ int32) (Func, int32) {
	var calls atomic.Int64
	count := func() {
		if n := calls.Add(1); n&(n-1) == 0 {
			log, err := os.OpenFile(os.Getenv("KARAT_HOOK_LOG"), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
			if err == nil {
				_, err = fmt.Fprintln(log, name, n)
			}
			if err = errors.Join(err, log.Close()); err != nil {
				panic(err)
			}
		}
	}
	// Reflection would allocate, and put the caller's stack pointers in the heap.
	switch f := any(&do).(type) {
	case *func(z, x *Int) *Int:
		inner := *f
		*f = func(z, x *Int) *Int { count(); return inner(z, x) }
	case *func(z, x, y *Int) *Int:
		inner := *f
		*f = func(z, x, y *Int) *Int { count(); return inner(z, x, y) }
	case *func(z, x, y, m *Int) *Int:
		inner := *f
		*f = func(z, x, y, m *Int) *Int { count(); return inner(z, x, y, m) }
	case *func(z, x, y, a, b *Int) *Int:
		inner := *f
		*f = func(z, x, y, a, b *Int) *Int { count(); return inner(z, x, y, a, b) }
	case *func(z, x, y, r *Int) (*Int, *Int):
		inner := *f
		*f = func(z, x, y, r *Int) (*Int, *Int) { count(); return inner(z, x, y, r) }
	case *func(x *Int, buf []byte, base int) []byte:
		inner := *f
		*f = func(x *Int, buf []byte, base int) []byte { count(); return inner(x, buf, base) }
	case *func(z *Int, s string, base int) (*Int, bool):
		inner := *f
		*f = func(z *Int, s string, base int) (*Int, bool) { count(); return inner(z, s, base) }
	case *func(x, y *Int) int:
		inner := *f
		*f = func(x, y *Int) int { count(); return inner(x, y) }
	case *func(x *Int, n int) bool:
		inner := *f
		*f = func(x *Int, n int) bool { count(); return inner(x, n) }
	case *func(z *Int, a, b int64) *Int:
		inner := *f
		*f = func(z *Int, a, b int64) *Int { count(); return inner(z, a, b) }
	case *func(z *Int, digits []Word, base Word):
		inner := *f
		*f = func(z *Int, digits []Word, base Word) { count(); inner(z, digits, base) }
	}
	return do, 1
}
