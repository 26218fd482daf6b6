package batch

import (
	"cmp"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// forkBits is the least work for each goroutine, as the total bit length of its nodes. That takes
// 50 µs or more. Tests lower it.
var forkBits uint64 = 1 << 18

// runsPerThread leaves enough runs for the workers to even out their loads.
const runsPerThread = 16

// forEach calls do for each i below count, as work on one level of a tree, whose nodes' lengths set
// the number of goroutines. Near the leaves the calls run side by side. Near the root, where they
// are few, each gets a share of the threads in its Limits. It returns the error of the least i that
// fails.
func forEach(count int, nodes level, do func(l karat.Limits, i int) error) error {
	var length uint64
	for i := range nodes {
		length += uint64(max(nodes[i].BitLen(), 64))
	}
	threads := int(min(uint64(parallel.Limit()), max(length/forkBits, 1)))
	failures := make([]error, min(count, runsPerThread*threads))
	start := func(run int) int { return int(uint64(run) * uint64(count) / uint64(len(failures))) }
	parallel.Each(threads, len(failures), nil, func(run int, w *workspace.Stack) {
		for i := start(run); i < start(run+1) && failures[run] == nil; i++ {
			failures[run] = do(karat.Limits{MaxThreads: w.Threads}, i)
		}
	})
	return cmp.Or(failures...)
}
