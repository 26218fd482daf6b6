package ntt

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/tests/gappa/trace"
	"github.com/karat/karat/internal/tests/limbtest"
)

// The proofs rest on package trace's reading of the assembly. Given numbers, it must compute what the CPU does.
func TestTraceAgreesWithTheCPU(t *testing.T) {
	if testing.Short() {
		t.Skip("reading the assembly is slow under emulation")
	}
	eachEngine(t, func(t *testing.T, multiplier Multiplier) {
		for _, e := range floatEngines {
			if e.family == multiplier.Family {
				e.compareWithCPU(t)
				return
			}
		}
		t.Skip("the engine has no doubles")
	})
}

func (e floatEngine) compareWithCPU(t *testing.T) {
	program := trace.Load(e.path)
	for prime := range fields {
		m, f := program.NewMachine(), &fields[prime]
		r := kernelRig{lazyFormOf(e.family), &transform{engine: engineOf(e.family), field: f}, limbtest.NewSource(uint64(prime))}
		slice := func(x []uint64) []trace.Word {
			var words []trace.Word
			for _, word := range x {
				words = append(words, trace.Bits(word))
			}
			return trace.Slice(m.Place(words), len(x))
		}
		x, _ := r.extremes(r.lazyForm.inverse(int64(f.p)))
		y, _ := r.extremes(r.lazyForm.forward(int64(f.p)))
		table, _, _ := r.extremeTables()
		a, field := slice(x), []trace.Word{m.PlaceStruct(reflect.ValueOf(*f))}
		compare := func(kernel string, arguments ...[]trace.Word) {
			m.Call(kernel+e.name, append(arguments, field)...)
			require.Equal(t, m.Words(slice(x)[0], group), m.Words(a[0], group), kernel)
		}
		for _, quarter := range []int{4, 8} {
			lengths, index := []trace.Word{trace.Bits(uint64(quarter)), trace.Bits(uint64(quarter))}, []trace.Word{trace.Bits(2)}
			r.inverse4(x, x, quarter, quarter, table, 2, f)
			compare("inverse4", a, a, lengths, slice(table), index)
			r.forward4(x, x, quarter, quarter, table, 2, f)
			compare("forward4", a, a, lengths, slice(table), index)
			r.mulLeaves(x, y, table, f)
			compare("mulLeaves", a, slice(y), slice(table))
		}
		for _, i := range []int{0, 8} { // the other widths read across words, which package trace takes as unknown
			limbs := r.source.Uniform(group + 1)
			r.split(x, limbs, &widths[i], f)
			compare("split", a, slice(limbs), []trace.Word{m.PlaceStruct(reflect.ValueOf(widths[i]))})
		}
	}
}
