//go:build !linux

package workspace

import "github.com/karat/karat/internal/core/cancel"

func makeAligned(int, *cancel.Signal) []uint64 { return nil }
func faultInNew([]uint64, *cancel.Signal)      {}
func populate([]uint64, *cancel.Signal)        {}
