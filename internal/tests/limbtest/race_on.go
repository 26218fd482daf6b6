//go:build race

package limbtest

// Race reports whether the race detector is on. It makes sync.Pool drop items,
// so allocations cannot be counted.
const Race = true
