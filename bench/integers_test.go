package main

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

// byGMP runs one turn of a loop.
func byGMP(loop gmpLoop, x, y, r *big.Int) *big.Int {
	c := gmpContender(loop, x, y, r)
	c.repeat(1)
	return c.result()
}

func TestIntegerFunctionsAgainstGMP(t *testing.T) {
	source, none := limbtest.NewSource(1), new(big.Int)
	for round := range 3000 {
		longest := []int{2, 5, 12, 40, 300}[round%5]
		x, y, r := source.Int(longest), source.Int(longest), source.Int(2*longest)
		check := func(name string, ours loopOn, gmp gmpLoop, x, y *big.Int) {
			z := new(karat.Int)
			ours(1, z, intOf(r), intOf(x), intOf(y))
			require.Zero(t, byGMP(gmp, x, y, r).Cmp(z.Big()), "%s of %#x and %#x", name, x, y)
		}
		multiple, square := product(x, y), product(x, x)
		check("AddMul", addingProducts, gmpAddMul, x, y)
		check("SubMul", func(_ int, z, r, x, y *karat.Int) { z.Set(r).SubMul(x, y) }, gmpSubMul, x, y)
		check("Kronecker", takingSymbols, gmpKronecker, x, y)
		check("OnesCount", func(_ int, z, _, x, _ *karat.Int) { z.SetInt64(int64(x.OnesCount())) }, gmpOnesCount, new(big.Int).Abs(x), none)
		for _, n := range []*big.Int{multiple, square, new(big.Int).Add(multiple, r)} {
			check("DivisibleBy", testingDivisors, gmpDivisible, n, y)
			check("IsSquare", testingSquares, gmpIsSquare, n, none)
			check("SqrtRem", takingRoots, gmpSqrtRem, new(big.Int).Abs(n), none)
		}
		if y.Sign() != 0 {
			check("QuoExact", dividingExactly, gmpQuoExact, multiple, y)
		}
		if y.BitLen() > 1 {
			check("Remove", removingFactors, gmpRemove, product(x, powerOf(y, source.IntN(2+2000/y.BitLen()))), y)
		}
		if r.Sign() != 0 {
			check("MulMod", func(_ int, z, r, x, y *karat.Int) { karat.NewDivisor(r).MulMod(z, x, y) }, gmpMulMod, x, y)
		}
	}
}

// GMP tells only whether a number is a power. The root is then the last one if GMP finds it to be none.
func TestPerfectPowerAgainstGMP(t *testing.T) {
	source, none := limbtest.NewSource(2), new(big.Int)
	for round := range 3000 {
		base := source.Int(1 + round%4)
		x := powerOf(base, 1+source.IntN(3+3000/(1+base.BitLen())))
		if x.Add(x, big.NewInt(int64(round%3/2))); x.BitLen() < 2 {
			continue
		}
		root, k := new(karat.Int).PerfectPower(intOf(x))
		require.Equal(t, k > 1, byGMP(gmpIsPower, x, none, none).Sign() != 0, x)
		require.Zero(t, byGMP(gmpIsPower, root.Big(), none, none).Sign(), x)
		require.Zero(t, byGMP(gmpRoot, x, big.NewInt(int64(k)), none).Cmp(root.Big()), x)
		require.Zero(t, powerOf(root.Big(), int(k)).Cmp(x), x)
	}
}

func TestLogAgainstGMP(t *testing.T) {
	source := limbtest.NewSource(3)
	for range 2000 {
		x := powerOf(big.NewInt(10), 1+source.IntN(900))
		x.Add(x, source.Int(source.IntN(len(x.Bits())+1))).Abs(x)
		digits := gmpPrint(x)
		if digits.repeat(1); x.Sign() != 0 {
			require.Len(t, digits.result().Bytes(), intOf(x).Log(10)+1)
		}
	}
}

func TestSequencesAgainstGMP(t *testing.T) {
	none := new(big.Int)
	for n := uint64(0); n < 3e6; n += 1 + n/7 {
		count := new(big.Int).SetUint64(n)
		require.Zero(t, byGMP(gmpPrimorial, count, none, none).Cmp(new(karat.Int).Primorial(n).Big()), n)
		require.Zero(t, byGMP(gmpLucas, count, none, none).Cmp(new(karat.Int).Lucas(n).Big()), n)
	}
}

func TestSharedFactorsAgainstGMP(t *testing.T) {
	for _, bySquares := range []bool{false, true} {
		both := sharedFactors(1003, bySquares)
		both[0].repeat(1)
		both[1].repeat(1)
		require.Greater(t, both[0].result().BitLen(), 1024)
		require.Zero(t, both[0].result().Cmp(both[1].result()))
	}
}
