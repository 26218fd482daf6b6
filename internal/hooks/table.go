package hooks

import (
	"math"
	"math/bits"
	"sync/atomic"
)

// The overlay puts a copy of this file in math/big, so it names only what is there.

// karatMaxWords is the longest result that karat takes: a word less than its MaxBits.
const karatMaxWords = min(1<<36, math.MaxInt)/bits.UintSize - 1

// A karatHook is one piece of work that math/big hands over. A goroutine from an earlier
// package's init may run while it is being set, so read do only after takes has said yes.
type karatHook[Func any] struct {
	from atomic.Int32 // the size from which it pays; 0 until do is set
	do   Func
}

// takes reports whether the hook is set, and pays at this size.
//
//nolint:unused // math/big calls it
func (h *karatHook[Func]) takes(size int) bool {
	return uint(size) > uint(int(h.from.Load())-1)
}

// Each hook has the arguments and the results of the method of its name. math/big reads
// nothing else here, since only a hook can be read safely before karat is initialised.
type karatTable struct {
	Mul, Square   karatHook[func(z, x, y *Int) *Int]
	QuoRem        karatHook[func(z, x, y, r *Int) (*Int, *Int)]
	Append        karatHook[func(x *Int, buf []byte, base int) []byte]
	SetString     karatHook[func(z *Int, s string, base int) (*Int, bool)]
	GCD           karatHook[func(z, x, y, a, b *Int) *Int]
	ModInverse    karatHook[func(z, g, n *Int) *Int]
	Jacobi        karatHook[func(x, y *Int) int]
	Sqrt          karatHook[func(z, x *Int) *Int]
	Exp           karatHook[func(z, x, y, m *Int) *Int]
	ModSqrt       karatHook[func(z, x, p *Int) *Int]
	ProbablyPrime karatHook[func(x *Int, n int) bool]
	MulRange      karatHook[func(z *Int, a, b int64) *Int]
	Binomial      karatHook[func(z *Int, n, k int64) *Int]

	// Extend writes more digits after those of z, in a base that fills a word.
	Extend karatHook[func(z *Int, digits []Word, base Word)]

	mark string //nolint:unused // math/big sets it, for "karat verify" to find
}
