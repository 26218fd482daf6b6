//go:build !linux

package pages

func back([]uint64, bool) {}
