//go:build purego || !amd64

package karat

// Only the IFMA base case goes by columns, and can leave some out.

func mulLowBasecase(_, _, _ []uint64) (done bool) { return false }

func mulHighBasecase(_, _, _ []uint64, _ int) (done bool) { return false }
