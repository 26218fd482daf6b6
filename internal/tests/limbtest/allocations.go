package limbtest

import (
	"runtime"
	"runtime/debug"
	"testing"
)

// SteadyAllocations is testing.AllocsPerRun with full pools of scratch. A collection or a change of
// GOMAXPROCS would empty them, and one division may then allocate a hundred times.
func SteadyAllocations(runs int, work func()) float64 {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	// An operation may hold several pooled stacks. They change roles from one call to the next, and
	// each must grow for every role.
	for range runs {
		work()
	}
	return testing.AllocsPerRun(runs, work)
}
