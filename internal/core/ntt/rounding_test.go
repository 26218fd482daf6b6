package ntt

import (
	"slices"
	"testing"

	"github.com/karat/karat/internal/tests/floatmode"
	"github.com/karat/karat/internal/tests/limbtest"
)

func TestEachKernelIgnoresTheFloatingPointState(t *testing.T) {
	eachEngine(t, func(t *testing.T, m Multiplier) {
		for round := range widths {
			f, width := &fields[round%3], &widths[round]
			r := kernelRig{lazyFormOf(m.Family), &transform{engine: engineOf(m.Family), field: f}, limbtest.NewSource(uint64(round))}
			var residues []uint64 // a group for each prime
			for i := range fields {
				lazy, _ := r.extremes(r.lazyForm.inverse(int64(fields[i].p)))
				residues = append(residues, lazy...)
			}
			operand, _ := r.extremes(r.lazyForm.inverse(int64(f.p)))
			table, _, _ := r.extremeTables()
			w, c, limbs := r.entry(table, 1), r.newGarner(group), r.source.Uniform(group+1)
			check := func(kernel string, run func(x, y []uint64)) {
				floatmode.RequireIndependent(t, kernel, func() []uint64 {
					both := slices.Concat(operand, residues[round%3*group:][:group])
					run(both[:group], both[group:])
					return both
				})
			}
			check("split", func(x, _ []uint64) { r.split(x, limbs, width, f) })
			check("forward2", func(x, y []uint64) { r.forward2(x, y, x, y, w, f) })
			check("inverse2", func(x, y []uint64) { r.inverse2(x, y, w, f) })
			check("addMul", func(x, y []uint64) { r.addMul(x, x, y, w, f) })
			check("subMul", func(x, y []uint64) { r.subMul(x, x, y, w, f) })
			check("mulLeaves", func(x, y []uint64) { r.mulLeaves(x, y, table, f) })
			for quarter := r.leaf; quarter <= group/4; quarter *= 2 {
				check("forward4", func(x, y []uint64) { r.forward4(x, y, quarter, quarter, table, 1, f) })
				check("inverse4", func(x, y []uint64) { r.inverse4(x, y, quarter, quarter, table, 1, f) })
			}
			floatmode.RequireIndependent(t, "combine", func() []uint64 {
				z, x := make([]uint64, width.limbs(group)), slices.Clone(residues)
				s := r.combine(z, x[:group], x[group:2*group], x[2*group:], width, &c)
				return append(z, s[:]...)
			})
		}
	})
}
