package karat

import (
	"slices"
	"testing"

	"github.com/karat/karat/internal/limbtest"
)

// All ones make the columns that are left out as large as they can be.
func TestPartialProducts(t *testing.T) {
	pages := limbtest.NewGuarded(t, 2*basecaseMaxLong+2)
	eachFamily(t, func(t *testing.T) {
		var w workspace
		source := limbtest.NewSource(50)
		for round := range rounds(2400) {
			m, n := 1+source.IntN(basecaseMaxLong+1), 1+source.IntN(basecaseMaxShort+1)
			if round < 2 {
				m, n = basecaseMaxLong, basecaseMaxShort
			}
			x, y := source.Hard(m), source.Hard(n)
			if round%3 == 0 {
				x, y = limbtest.Ones(m), limbtest.Ones(n)
			}
			want, cut := limbtest.Product(x, y), 1+source.IntN(m+n-1)
			junk := slices.Repeat([]uint64{limbtest.Junk}, m+n)

			low := pages.Place(junk[:cut], round%2 == 0)
			mulLow(low, x, y, &w)
			limbtest.RequireEqual(t, want[:cut], low, "mulLow", m, n, cut)

			high := pages.Place(junk, round%2 == 0)
			if mulHigh(high, x, y, cut, &w); high[cut] != want[cut] {
				increment(high[cut:], 1)
			}
			limbtest.RequireEqual(t, want[cut:], high[cut:], "mulHigh", m, n, cut)
		}
		w.close()
	})
}
