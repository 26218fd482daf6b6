//go:build !linux

package pages

func backNew([]uint64)  {}
func populate([]uint64) {}
