package main

import (
	"fmt"
	"math/big"
	"math/rand"
	"strconv"

	"github.com/remyoudompheng/bigfft"

	"github.com/karat/karat"
)

const (
	mulTableName = "Mul"
	gmpName      = "GMP"
	bigName      = "math/big"
)

// randomBits returns a number of exactly n bits, the same for the same seed.
func randomBits(n, seed int) *big.Int {
	top := new(big.Int).Lsh(big.NewInt(1), uint(n-1))
	x := new(big.Int).Rand(rand.New(rand.NewSource(int64(n)<<8+int64(seed))), top)
	return x.Add(x, top)
}

func randomLimbs(n, seed int) *big.Int { return randomBits(64*n, seed) }

func natOf(x *big.Int) *karat.Nat { return new(karat.Nat).SetBytes(x.Bytes()) }

// bigfftLimbs is about where bigfft stops passing products on to math/big.
const bigfftLimbs = 2000

// mulContenders multiplies m limbs by n, or squares if n is 0.
func mulContenders(m, n int) func() []contender {
	return func() []contender {
		x := randomLimbs(m, 1)
		a := natOf(x)
		y, b := x, a
		if n > 0 {
			y = randomLimbs(n, 2)
			b = natOf(y)
		}
		ours, theirs := new(karat.Nat), new(big.Int)
		contenders := []contender{
			{func(n int) {
				for range n {
					ours.Mul(a, b)
				}
			}, func() *big.Int { return new(big.Int).SetBytes(ours.Bytes()) }},
			gmpContender(gmpMul, x, y, new(big.Int)),
			{func(n int) {
				for range n {
					theirs.Mul(x, y)
				}
			}, func() *big.Int { return theirs }},
			{},
		}
		if len(y.Bits()) >= bigfftLimbs {
			var product *big.Int
			contenders[3] = contender{func(n int) {
				for range n {
					product = bigfft.Mul(x, y)
				}
			}, func() *big.Int { return product }}
		}
		return contenders
	}
}

// mulTable has the sizes that have floors, and some between them. Those must
// reach 80% of the lower floor beside them.
func mulTable() table {
	columns := map[int]floors{
		4: {1.4, 1.4}, 8: {1.4, 1.4}, 16: {2.6, 1.55}, 32: {4, 1.55}, 64: {4.2, 1.5}, 128: {4.2, 1.7}, 256: {3.7, 2.1},
		1024: {6.2, 3.4}, 4096: {9.5, 4.7}, 65536: {12, 5.3}, 1 << 20: {12, 6},
	}
	for n := 9; n < 16; n++ {
		columns[n] = floors{1.12, 1.4}
	}
	sizes := []int{1, 2, 3, 4, 6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 23, 32, 47, 64, 95, 128, 191, 256,
		383, 600, 1024, 1500, 2100, 4096, 9000, 16384, 37000, 65536, 150000, 400000, 1 << 20}
	t := table{name: mulTableName, peers: []string{gmpName, bigName, "bigfft"}}
	for _, n := range sizes {
		t.rows = append(t.rows, row{strconv.Itoa(n), floorsAt(columns, n), mulContenders(n, n)})
	}
	return t
}

// floorsAt returns the floors of a size that is a column or lies between two.
func floorsAt(columns map[int]floors, n int) floors {
	if f, ok := columns[n]; ok {
		return f
	}
	below, above := 0, 0
	for size := range columns {
		if size < n {
			below = max(below, size)
		} else if above == 0 || size < above {
			above = size
		}
	}
	a, b := columns[below], columns[above]
	share := func(x, y float64) float64 { return float64(int(80*min(x, y)+0.5)) / 100 }
	return floors{share(a.ifma, b.ifma), share(a.adx, b.adx)}
}

func shapesTable() table {
	t := table{name: "Shapes", peers: []string{gmpName, bigName, "bigfft"}}
	for _, shape := range []struct {
		m, n   int
		floors floors
	}{
		{2, 0, floors{}}, {4, 0, floors{}}, {8, 0, floors{}}, {16, 0, floors{}},
		{32, 0, floors{3.7, 1.3}}, {128, 0, floors{4, 1.5}}, {65536, 0, floors{8.5, 3.5}},
		{3, 1, floors{}}, {4, 1, floors{1, 1}}, {5, 1, floors{}}, {8, 1, floors{}}, {3, 2, floors{}}, {4, 2, floors{}},
		{6, 3, floors{}}, {7, 2, floors{}}, {7, 3, floors{1, 1}}, {8, 4, floors{}}, {12, 5, floors{}}, {100, 4, floors{}},
		{5000, 1, floors{0.95, 0.95}}, {5000, 2, floors{}}, {1000, 37, floors{5, 1.4}},
		{20000, 300, floors{}}, {300000, 3000, floors{12, 4.5}},
	} {
		label := fmt.Sprintf("%d × %d", shape.m, shape.n)
		if shape.n == 0 {
			label = fmt.Sprintf("%d squared", shape.m)
		}
		t.rows = append(t.rows, row{label, shape.floors, mulContenders(shape.m, shape.n)})
	}
	return t
}
