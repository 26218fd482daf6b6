//go:build !linux

package workspace

func makeAligned(int) []uint64 { return nil }
func faultInNew([]uint64)      {}
func populate([]uint64)        {}
