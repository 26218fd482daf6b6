//go:build purego || !amd64

package karat

// Only the IFMA base case can compute part of a product, by leaving out columns.

func mulLowBasecase(_, _, _ []uint64) (done bool) { return false }

func mulHighBasecase(_, _, _ []uint64, _ int) (done bool) { return false }
