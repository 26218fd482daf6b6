package karat

import (
	"math"
	"math/bits"
	"runtime"
	"sync/atomic"

	"github.com/karat/karat/internal/core/options"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// An operation's budget of threads is the number of goroutines that it may use. It travels in the
// workspace, beside the signal that cancels a call of Limits, and a parallel.Group divides it at
// each fork.
//
// What a goroutine can reach escapes to the heap. So a fork, where work is shared among goroutines,
// is in a function of its own, usually named ...Forked, which short calls never enter. Its closures
// capture copies, and never the caller's workspace.

// Under "karat go", the karat inside math/big links to this variable, and may be of another
// release. So its name and type must stay, and it must have no initialiser.
var maxThreads atomic.Int32

func init() {
	SetMaxThreads(options.AtStartUp.Threads)
	parallel.Limit = threadLimit
}

// SetMaxThreads limits the number of goroutines that work on one operation at a time, counting the
// caller's, and returns the previous limit. With n = 1, karat starts no goroutine. With n ≤ 0 the
// limit is the value of GOMAXPROCS at each operation; that is the default, and is returned as 0.
// The environment variable KARAT_OPTIONS=threads=N sets the limit at start-up.
//
// Only work on huge numbers is shared. Printing, parsing, GCDs, modular inverses, factorials,
// binomials, range products and Fibonacci numbers use several goroutines from a few thousand limbs
// (64-bit digits). Multiplication, division and all that is built on them do so from tens of
// thousands of limbs, or from about 130,000 on a CPU with AVX-512 IFMA (see [Kernels]).
// [RandSafePrime] shares its search at the sizes of ordinary keys.
//
// The limit covers all the nested parts of one operation. Operations that run at the same time each
// have the full limit. No goroutine outlives its call, a panic in one reaches the caller, and no
// result depends on their number.
func SetMaxThreads(n int) (previous int) {
	return int(maxThreads.Swap(int32(min(max(n, 0), math.MaxInt32))))
}

// threadLimit returns the goroutines that one operation may use.
func threadLimit() int {
	if n := maxThreads.Load(); n > 0 {
		return int(n)
	}
	return runtime.GOMAXPROCS(0)
}

// budget returns how many goroutines the holder of w may use, or 0 for GOMAXPROCS. Unlike threadsOf
// it does not read GOMAXPROCS, which takes a lock.
func budget(w *workspace.Stack) int {
	if w.Threads > 0 {
		return w.Threads
	}
	return int(maxThreads.Load())
}

// forkLimbs is the least work, in limbs, for each thread of a fork. Printing that many limbs takes
// a few hundred microseconds, and waking a thread some tens; cheaper operations scale their lengths
// down. Tests lower it, but never below maxStackLimbs.
var forkLimbs = 1 << 12

// threadsFor returns how many goroutines should share work on the given number of limbs.
func threadsFor(limbs int, w *workspace.Stack) int {
	if limbs < 2*forkLimbs {
		return 1
	}
	return threadsUpTo(limbs, w)
}

func threadsUpTo(limbs int, w *workspace.Stack) int {
	return min(threadsOf(w), limbs/forkLimbs)
}

// threadsOf returns the goroutines that the holder of w may use.
func threadsOf(w *workspace.Stack) int {
	if w.Threads > 0 {
		return w.Threads
	}
	return threadLimit()
}

// partsPerThread leaves enough parts for the workers to even out their loads.
const partsPerThread = 4

// cut returns where part i starts, when n items are divided evenly into the given number of parts.
func cut(n uint64, i, parts int) uint64 {
	high, low := bits.Mul64(n, uint64(i))
	start, _ := bits.Div64(high, low, uint64(parts))
	return start
}
