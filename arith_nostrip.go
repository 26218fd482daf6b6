//go:build purego || !amd64

package karat

// Only amd64 has a kernel for Hensel's division, which arith_amd64.go describes.

func hasClearStrip() bool { return false }

func clearStrip(_, _ []uint64, _ int, _ uint64) uint64 { panic("karat: no assembly") }
