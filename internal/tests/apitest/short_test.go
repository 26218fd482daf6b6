package apitest

import (
	"fmt"
	"math/big"
	"math/bits"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// The short cases, at every pair of lengths up to and past their limits.

const pastShortLimbs = 18

// fencedInt returns x with so many limbs to spare, between sentinels.
func fencedInt(t *testing.T, x *big.Int, spare int) (_ *Int, check func()) {
	limbs := limbtest.Trimmed(x)
	room, check := limbtest.Fenced(t, len(limbs)+spare)
	copy(room, limbs)
	if bits.UintSize == 32 { // where SetBits copies
		return intOf(x), check
	}
	return withSign(new(Int).SetBits(unsafe.Slice((*Word)(unsafe.Pointer(unsafe.SliceData(room))), len(room))[:len(limbs)]), x.Sign() < 0), check
}

// Results may share a block of memory, so none may be written past its capacity.
func TestShortIntsInEveryReceiver(t *testing.T) {
	type operation struct {
		ours   func(z, x, y *Int) *Int
		theirs func(z, x, y *big.Int) *big.Int
	}
	operations := map[string]operation{
		"Add": {(*Int).Add, (*big.Int).Add}, "Sub": {(*Int).Sub, (*big.Int).Sub}, "Mul": {(*Int).Mul, (*big.Int).Mul},
		"Quo": {(*Int).Quo, (*big.Int).Quo}, "Rem": {(*Int).Rem, (*big.Int).Rem},
		"Div": {(*Int).Div, (*big.Int).Div}, "Mod": {(*Int).Mod, (*big.Int).Mod},
		"Square": {func(z, x, _ *Int) *Int { return z.Mul(x, x) }, func(z, x, _ *big.Int) *big.Int { return z.Mul(x, x) }},
		"GCD": {
			func(z, x, y *Int) *Int { return z.GCD(nil, nil, x, y) },
			func(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) }},
		"Lsh": {
			func(z, x, y *Int) *Int { return z.Lsh(x, uint(y.BitLen())) },
			func(z, x, y *big.Int) *big.Int { return z.Lsh(x, uint(y.BitLen())) }},
		"Rsh": {
			func(z, x, y *Int) *Int { return z.Rsh(x, uint(y.BitLen())) },
			func(z, x, y *big.Int) *big.Int { return z.Rsh(x, uint(y.BitLen())) }},
	}
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(201)
		for round := range max(rig.Rounds(4), 1) * pastShortLimbs * pastShortLimbs {
			m, n := 1+round%pastShortLimbs, 1+round/pastShortLimbs%pastShortLimbs
			a, b := limbtest.Big(source.Hard(m)), limbtest.Big(source.Hard(n))
			if source.IntN(4) == 0 { // for exact quotients, and common factors
				a.Mul(b, limbtest.Big(source.Hard(max(m-n, 1)))).Add(a, big.NewInt(source.Int64N(2)))
			}
			if source.IntN(2) == 0 {
				a.Neg(a)
			}
			if source.IntN(2) == 0 {
				b.Neg(b)
			}
			spare := []int{0, 1, n, m + n}[source.IntN(4)]
			for name, op := range operations {
				want := op.theirs(new(big.Int), a, b)
				for receiver := range 4 {
					x, checkX := fencedInt(t, a, spare)
					y, checkY := fencedInt(t, b, spare)
					used, checkUsed := fencedInt(t, new(big.Int), max(len(want.Bits())-1+round%3, 0))
					requireInt(t, want, op.ours([]*Int{new(Int), used, x, y}[receiver], x, y), name, m, n, receiver)
					checkX()
					checkY()
					checkUsed()
				}
			}
		}
	})
}

// A root's remainder is at its least for a square, and at its greatest just below one.
func TestShortRootsAroundSquares(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(202)
		for round := range rig.Rounds(6000) {
			root := limbtest.Big(source.Hard(1 + round%5))
			x := intOf(root)
			x.Mul(x, x)
			requireInt(t, root, new(Int).Sqrt(x), "the root of a square")
			requireInt(t, root.Sub(root, big.NewInt(1)), x.Sqrt(x.Sub(x, NewInt(1))), "the root below it")
		}
	})
}

func TestShortDecimalsAroundPowersOfTen(t *testing.T) {
	for n := range int64(190) {
		power := new(big.Int).Exp(big.NewInt(10), big.NewInt(n), nil)
		requireInt(t, power, new(Int).Exp(NewInt(10), NewInt(n), nil), "a power of ten", int(n))
		for _, near := range []*big.Int{power, limbtest.PowerOfTwo(uint(3*n + 1)), limbtest.PowerOfTwo(uint(n % 11 * 64))} {
			for _, step := range []int64{-1, 0, 1} {
				x := new(big.Int).Add(near, big.NewInt(step))
				for _, x := range []*big.Int{x, new(big.Int).Neg(x)} {
					require.Equal(t, x.String(), intOf(x).String())
					require.Equal(t, "="+x.String(), string(intOf(x).Append([]byte("="), 10)))
					parsed, _ := NewInt(-7).SetString(x.String(), 10)
					requireInt(t, x, parsed, "a decimal", int(n))
				}
			}
		}
	}
}

// Here math/big rounds correctly, and its gobs show the lengths of its mantissas.
func TestShortFloatsOfOnePrecision(t *testing.T) {
	ours := []func(z, x, y *Float) *Float{(*Float).Add, (*Float).Sub, (*Float).Mul, (*Float).Quo}
	theirs := []func(z, x, y *big.Float) *big.Float{(*big.Float).Add, (*big.Float).Sub, (*big.Float).Mul, (*big.Float).Quo}
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(203)
		for round := range rig.Rounds(12000) {
			n, mode := 1+round%11, RoundingMode(max(source.IntN(9)-3, 0))
			prec := uint(64*n - []int{0, 0, 1, 2, 11, 63}[source.IntN(6)])
			draw := func(exponent int) *big.Float {
				limbs := source.Hard(n)
				limbs[n-1] |= 1 << 63
				x := new(big.Float).SetPrec(prec).SetMode(ToZero).SetInt(limbtest.Big(limbs))
				if source.IntN(2) == 0 {
					x.Neg(x)
				}
				return x.SetMantExp(x, exponent).SetMode(mode)
			}
			a, b := draw(0), draw([]int{0, 0, 1, -1, 2, 63, -63, 64, source.IntN(140) - 70}[source.IntN(9)])
			for i := range ours {
				want := theirs[i](new(big.Float).SetMode(mode), a, b)
				x, y := new(Float).SetBig(a), new(Float).SetBig(b)
				got := ours[i]([]*Float{new(Float).SetMode(mode), x, y}[round%3], x, y)
				require.True(t, got.Big().Cmp(want) == 0 && got.Acc() == want.Acc() && got.Signbit() == want.Signbit(),
					"operation %d on %x and %x in %v", i, a, b, mode)
				if bits.UintSize == 64 {
					wantGob, _ := want.GobEncode()
					gob, _ := got.GobEncode()
					require.Equal(t, wantGob, gob)
				}
			}
		}
	})
}

// The terms of these results pass one limb and two, and their sums three.
func TestFractionsOfOneLimb(t *testing.T) {
	terms := []uint64{1, 2, 6, 10, 1 << 32, 3 << 62, 1<<64 - 1, 1<<64 - 2, 1<<64 - 3, 1<<64 - 59, 0x5555_5555_5555_5555}
	ours := []func(z, x, y *Rat) *Rat{(*Rat).Add, (*Rat).Sub, (*Rat).Mul, (*Rat).Quo}
	theirs := []func(z, x, y *big.Rat) *big.Rat{(*big.Rat).Add, (*big.Rat).Sub, (*big.Rat).Mul, (*big.Rat).Quo}
	source := limbtest.NewSource(204)
	draw := func() (*Rat, *big.Rat) {
		num, den := limbtest.Big([]uint64{terms[source.IntN(len(terms))]}), limbtest.Big([]uint64{terms[source.IntN(len(terms))]})
		if source.IntN(2) == 0 {
			num.Neg(num)
		}
		x := new(Rat).SetFrac(intOf(num), intOf(den))
		if source.IntN(4) == 0 { // not in lowest terms
			x.Num().Set(intOf(num))
			x.Denom().Set(intOf(den))
		}
		return x, new(big.Rat).SetFrac(num, den)
	}
	for round := range limbtest.Rounds(20000) {
		x, a := draw()
		y, b := draw()
		got := ours[round%4]([]*Rat{new(Rat), x, y}[round%3], x, y)
		require.Equal(t, theirs[round%4](new(big.Rat), a, b).String(), got.String(), "operation %d on %v and %v", round%4, a, b)
	}
}

func TestShortDecimalsAsRatsAndFloats(t *testing.T) {
	var texts []string
	for _, digits := range []string{"1", "0012.50", ".5", "5.", "-0.0", "+9999999999999999999", "-1844674407370955161.6", "7.000000000000000001"} {
		for _, exponent := range strings.Fields("e0 E+1 e-1 e9 e-9 e19 e-19 e20 e-20 e27 e-27 e28 e-28 e- e1_ e100 .") {
			texts = append(texts, digits, digits+exponent)
		}
	}
	for _, text := range texts {
		want, valid := new(big.Rat).SetString(text)
		fraction, ok := NewRat(1, 3).SetString(text)
		require.Equal(t, valid, ok, text)
		for _, prec := range []uint{1, 53, 64, 65, 512, 700} {
			for mode := range RoundingMode(6) {
				real, _, err := ParseFloat(text, 10, prec, mode)
				if require.Equal(t, valid, err == nil, text); valid && want.Sign() != 0 {
					rounded := new(big.Float).SetPrec(prec).SetMode(mode).SetRat(want)
					require.Equal(t, fmt.Sprint(rounded.Text('p', 0), rounded.Acc()), fmt.Sprint(real.Text('p', 0), real.Acc()), text)
					require.Equal(t, want.String(), fraction.String())
				}
			}
		}
	}
}

func TestShortResultsAllocateOnceAndThenNever(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties the pools")
	}
	source := limbtest.NewSource(205)
	for n := 1; n < pastShortLimbs; n++ {
		x, y, long := intOfLimbs(source.Uniform(n)), intOfLimbs(source.Uniform(n)), intOfLimbs(source.Uniform(2*n))
		z, negative := new(Int).Set(x), new(Int).Neg(long)
		assert.Zero(t, limbtest.SteadyAllocations(10, func() { z.Mul(z, x).Mod(z, y).Mul(z, z).Mod(z, y).Mod(negative, y) }), n)
		for i, work := range []func(){
			func() { z.Add(x, long) }, func() { z.Sub(x, y) }, func() { z.Mul(x, y) }, func() { z.Quo(long, y) },
			func() { z.Mod(long, y) }, func() { z.Lsh(x, 70) }, func() { z.Sqrt(long) }, func() { z.GCD(nil, nil, x, y) },
		} {
			assert.LessOrEqual(t, limbtest.SteadyAllocations(10, func() { *z = Int{}; work() }), 1.0, "operation %d on %d limbs", i, n)
		}
	}
}

// One word takes 8 bytes in math/big, so a copy of it may not hold a shared block.
func TestAShiftByZeroIsACopy(t *testing.T) {
	assert.Equal(t, cap(new(Int).Set(NewInt(5)).Bits()), cap(new(Int).Lsh(NewInt(5), 0).Bits()))
}
