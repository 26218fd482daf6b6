package apitest

import (
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// How operations use memory: the receiver's, the pools', and what is new from the heap.

func storageOf(x *Int) *[]uint64 { return limbtest.StorageOf(reflect.ValueOf(x))[0] }

func TestAReceiverWithJustEnoughRoomKeepsItsStorage(t *testing.T) {
	source := limbtest.NewSource(301)
	for n := 2; n <= longOperand; n++ {
		// With these top limbs, no result is shorter than its operands' lengths suggest.
		x, y := intOfLimbs(append(source.Uniform(n-1), 1<<62)), intOfLimbs(append(source.Uniform(n-1), 3<<59))
		limb := NewInt(1 << 40)
		for name, operation := range map[string]func(z *Int) *Int{
			"Set":           func(z *Int) *Int { return z.Set(x) },
			"Add":           func(z *Int) *Int { return z.Add(x, y) },
			"Add of a limb": func(z *Int) *Int { return z.Add(limb, x) },
			"Sub":           func(z *Int) *Int { return z.Sub(y, x) },
			"Sub of a limb": func(z *Int) *Int { return z.Sub(x, limb) },
			"Mul":           func(z *Int) *Int { return z.Mul(x, y) },
			"Mul by a limb": func(z *Int) *Int { return z.Mul(x, limb) },
			"Quo":           func(z *Int) *Int { return z.Quo(x, limb) },
			"Rem":           func(z *Int) *Int { return z.Rem(x, y) },
			"Lsh":           func(z *Int) *Int { return z.Lsh(x, 70) },
			"Rsh":           func(z *Int) *Int { return z.Rsh(x, 70) },
		} {
			want, z := operation(new(Int)), new(Int)
			room := make([]uint64, len(*storageOf(want)))
			*storageOf(z) = room[:0]
			operation(z)
			limbtest.RequireEqual(t, *storageOf(want), room, "the receiver's storage after "+name, n)
		}
	}
}

// Floats of more than a few limbs are computed in scratch, whose content is unknown.
func TestLongFloatsDoNotDependOnWhatScratchHeld(t *testing.T) {
	holdPoolsStill(t)
	source, scratch := limbtest.NewSource(302), pooledScratch()
	junk := slices.Repeat([]uint64{limbtest.Junk}, len(scratch[0]))
	term := func(limbs, exponent int) floatTwin {
		return scaled(limbtest.Big(append(source.Uniform(limbs-1), 1<<63|source.Uint64())), exponent)
	}
	for _, limbs := range []int{29, 30, 31} {
		for _, gap := range []int{0, 1, -1, 64, -64, 200} {
			for _, name := range []string{"Add", "Sub", "Mul", "Quo"} {
				x, y, z := term(30, 0), term(limbs, gap), receiver(source, 64*30, ToNearestEven)
				for first := 0; first < len(scratch); first += len(scratch) / pooledStacks {
					copy(scratch[first], junk)
				}
				agree(t, name, z, x, y)
			}
		}
	}
}

// A stack that is not closed, or a transform that is not released, must be allocated again by the next call.
func TestScratchAndTransformsGoBackToTheirPools(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools at random")
	}
	rig.UseFamily(t, family.Best())
	*rig.Tuned() = rig.LowThresholds["low"]
	source, z := limbtest.NewSource(303), new(Int)
	x, m, e := intOfLimbs(source.Uniform(30)), intOfLimbs(source.Uniform(31)), NewInt(1<<20-1)
	m.SetBit(m, 0, 1)
	three := NewInt(3)
	power := new(Int).Exp(three, NewInt(1000), nil)
	digits := power.String()
	for name, work := range map[string]func(){
		"Exp":        func() { z.Exp(x, e, m) },
		"GCD":        func() { z.GCD(nil, nil, x, m) },
		"ModInverse": func() { z.ModInverse(x, m) },
		"Jacobi":     func() { Jacobi(x, m) },
		"Sqrt":       func() { z.Sqrt(m) },
		"Log":        func() { power.Log(3) },
		"Remove":     func() { z.Remove(power, three) },
		"SetString":  func() { z.SetString(digits, 10) },
	} {
		assert.Zero(t, limbtest.SteadyAllocations(2, work), name)
	}
}

// A long result of Limits is allocated without being cleared, and Bits shows its spare capacity.
func TestSpareCapacityShowsNothingOfTheHeap(t *testing.T) {
	const n = workspace.Large + 8
	x := intOfLimbs(limbtest.Ones(n))
	for range 6 {
		z := new(Int)
		require.NoError(t, Limits{}.Mul(t.Context(), z, x, NewInt(3)))
		limbs := *storageOf(z)
		spare := limbs[len(limbs):cap(limbs)]
		limbtest.RequireEqual(t, make([]uint64, len(spare)), spare, "the spare limbs")
		// Once this result is collected, a later one is likely to get its memory.
		copy(spare, limbtest.Ones(len(spare)))
		runtime.GC()
	}
}
