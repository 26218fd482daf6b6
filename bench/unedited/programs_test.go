package main

import (
	"maps"
	"slices"
	"testing"
)

// BenchmarkPrograms is for profiles: karat go test -bench Programs/ledger -cpuprofile cpu.out
func BenchmarkPrograms(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		b.Run(name, func(b *testing.B) {
			work, _ := programs[name]()
			b.ReportAllocs()
			for b.Loop() {
				work()
			}
		})
	}
}
