package ntt

import (
	"testing"

	"github.com/karat/karat/internal/tests/limbtest"
)

// Each operand and table has just the length that its kernel may touch, and lies against a
// protected page: above it, and then below.
func TestKernelsAgainstProtectedPages(t *testing.T) {
	eachEngine(t, func(t *testing.T, m Multiplier) {
		var pages [4]limbtest.Guarded
		for i := range pages {
			pages[i] = limbtest.NewGuarded(t, 2*group)
		}
		for round := range 60 {
			f := &fields[round%3]
			r := kernelRig{lazyFormOf(m.Family), &transform{engine: engineOf(m.Family), field: f}, limbtest.NewSource(uint64(round))}
			forward, inverse := r.lazyForm.forward(int64(f.p)), r.lazyForm.inverse(int64(f.p))
			place := func(page int, x []uint64) []uint64 { return pages[page].Place(x, round%2 == 0) }
			residues := func(page int) (lazy, canonical []uint64) {
				lazy, canonical = r.extremes(inverse)
				return place(page, lazy), canonical
			}
			table, reference, plain := r.extremeTables()
			w, shoup := r.entry(table, 0), f.factor(plain[0])

			for quarter := r.leaf; quarter <= group/4; quarter *= 2 {
				blocks := group / (4 * quarter)
				twiddles := place(3, table[:2*(1+blocks)*r.factorWords])
				x, want := residues(0)
				z, _ := residues(1)
				r.forward4(z, x, quarter, quarter, twiddles, 1, f)
				forward4Portable(want, want, quarter, quarter, reference, 1, f)
				r.require(t, "forward4", want, z, forward)

				x, want = residues(0)
				r.inverse4(z, x, quarter, quarter, twiddles, 1, f)
				inverse4Portable(want, want, quarter, quarter, reference, 1, f)
				r.require(t, "inverse4", want, z, inverse)
			}

			x, wantX := residues(0)
			y, wantY := residues(1)
			r.inverse2(x, y, w, f)
			inverse2Portable(wantX, wantY, shoup, f)
			r.forward2(x, y, x, y, w, f)
			forward2Portable(wantX, wantY, wantX, wantY, shoup, f)
			r.addMul(x, x, y, w, f)
			addMulPortable(wantX, wantX, wantY, shoup, f)
			r.subMul(y, x, y, w, f)
			subMulPortable(wantY, wantX, wantY, shoup, f)
			r.require(t, "the linear kernels", wantY, y, inverse)

			x, wantX = residues(0)
			y, wantY = residues(1)
			r.mulLeaves(x, y, place(3, table[:group/(2*r.leaf)*r.factorWords]), f)
			r.require(t, "mulLeaves", r.leafProducts(wantX, wantY, plain), x, inverse)

			width := &widths[round/2%len(widths)]
			limbs := place(3, r.source.Hard(min(width.limbs(group)+1, group)))
			r.split(x, limbs, width, f)
			splitPortable(wantX, limbs, width, f)
			r.require(t, "split", wantX, x, forward)

			// TestCombineAtTheGreatestCoefficients checks this one's results.
			x, _ = residues(0)
			z, _ := residues(2)
			c := r.newGarner(group)
			r.combine(place(3, make([]uint64, width.limbs(group))), x, y, z, width, &c)
		}
	})
}
