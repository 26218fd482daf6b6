package fmamul

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

func needKernels(t *testing.T) {
	if !slices.Contains(family.Available(), family.ADX) {
		t.Skip("needs the adx family")
	}
}

// repeatedDigit returns n limbs whose 48-bit digits are all the same.
func repeatedDigit(digit uint64, n int) []uint64 {
	return slices.Repeat([]uint64{digit | digit<<48, digit>>16 | digit<<32, digit>>32 | digit<<16}, n/3+1)[:n]
}

func TestProductsAgainstProtectedPages(t *testing.T) {
	needKernels(t)
	source := limbtest.NewSource(1)
	xs, ys, zs := limbtest.NewGuarded(t, MaxLong), limbtest.NewGuarded(t, MaxShort), limbtest.NewGuarded(t, MaxLong+MaxShort)
	check := func(x, y []uint64, upper bool) {
		m, n := len(x), len(y)
		x, y = xs.Place(x, upper), ys.Place(y, upper)
		z := zs.Place(slices.Repeat([]uint64{limbtest.Junk}, m+n), upper)
		Mul(z, x, y)
		limbtest.RequireEqual(t, limbtest.Product(x, y), z, "Mul", m, n)
		z = zs.Place(slices.Repeat([]uint64{limbtest.Junk}, 2*n), upper)
		Square(z, y)
		limbtest.RequireEqual(t, limbtest.Product(y, y), z, "Square", n)
	}
	// All ones fill the high sums. The others leave remainders at or next to ±D/2, in
	// products and in doubled pairs, and so fill the low sums.
	extremes := [][2]uint64{
		{1<<48 - 1, 1<<48 - 1}, {1, 1 << 47}, {3, 1 << 47}, {1, 1<<47 + 1}, {1<<48 - 1, 1<<47 + 1}, {1, 1<<47 - 1}, {1 << 23, 1 << 23},
	}
	for n := 1; n <= MaxShort; n++ {
		for _, m := range []int{1, n, n + 1, n + 2, n + 3, n + 6, max(n-1, 1), 1 + source.IntN(MaxLong), MaxLong} {
			for kind := range limbtest.Shapes {
				check(source.Shape(kind, m), source.Hard(n), kind%2 == 0)
			}
		}
		for _, digits := range extremes {
			x, y := repeatedDigit(digits[0], n+n%5), repeatedDigit(digits[1], n)
			check(x, y, true)
			// With half of each cleared, the differences of the middle columns are those digits, of either sign.
			clear(x[:n/6*3])
			low, high := slices.Clone(y), y
			clear(low[n/6*3:])
			clear(high[:n/6*3])
			check(x, low, true)
			check(x, high, true)
		}
	}
}

// A testModulus works on math/big's numbers.
type testModulus struct {
	Modulus
	number, r *big.Int
}

func newTestModulus(number *big.Int) testModulus {
	words, width := Shape(uint64(number.BitLen()))
	r := limbtest.PowerOfTwo(uint(words) * uint(width))
	inverse := new(big.Int).ModInverse(new(big.Int).Sub(r, number), r)
	return testModulus{NewModulus(digitsOf(number, words, width), digitsOf(inverse, words, width), width), number, r}
}

// digitsOf returns the unsigned digits of x, in two's complement.
func digitsOf(x *big.Int, words int, width uint64) []uint64 {
	z, rest, mask := make([]uint64, words), new(big.Int).Set(x), big.NewInt(1<<width-1)
	for i := range z {
		z[i] = new(big.Int).And(rest, mask).Uint64()
		rest.Rsh(rest, uint(width))
	}
	return z
}

func (m *testModulus) element(x *big.Int) []uint64 {
	z := digitsOf(x, len(m.m), m.width)
	m.FromDigits(z)
	return z
}

func (m *testModulus) value(x []uint64) *big.Int {
	z := new(big.Int)
	for _, word := range slices.Backward(x) {
		z.Add(z.Lsh(z, uint(m.width)), big.NewInt(digitOf(word)))
	}
	return z
}

// requireElement checks that z is an element, and that z·scale is congruent to want.
func (m *testModulus) requireElement(t *testing.T, z []uint64, scale, want *big.Int) {
	for _, word := range z {
		if digit := digitOf(word); max(digit, -digit) > 1<<m.width/2+1<<13 {
			t.Fatalf("%d bits: a digit is %d", m.number.BitLen(), digit)
		}
	}
	got := m.value(z)
	require.Negative(t, got.CmpAbs(m.number), m.number.BitLen())
	require.Zero(t, got.Mod(got.Sub(got.Mul(got, scale), want), m.number).Sign(), m.number.BitLen())
}

// edgeLengths returns the shortest and the longest modulus of each shape.
func edgeLengths() []uint64 {
	lengths := []uint64{64, MaxBits}
	for bits := uint64(64); bits < MaxBits; bits++ {
		words, width := Shape(bits)
		if nextWords, nextWidth := Shape(bits + 1); nextWidth != width || nextWords != words && words < 100 {
			lengths = append(lengths, bits, bits+1)
		}
	}
	return lengths
}

func TestMontgomeryAgainstProtectedPages(t *testing.T) {
	needKernels(t)
	var pages [6]limbtest.Guarded
	for i := range pages {
		pages[i] = limbtest.NewGuarded(t, 8*maxVectors)
	}
	source, one := limbtest.NewSource(2), big.NewInt(1)
	for _, bits := range edgeLengths() {
		hard := func(kind int) *big.Int {
			x := limbtest.Big(source.Shape(kind%limbtest.Shapes, int(bits+63)/64))
			return x.Mod(x, limbtest.PowerOfTwo(uint(bits)))
		}
		for round := range limbtest.Rounds(20) {
			number, upper := hard(round), round%2 == 0
			m := newTestModulus(number.SetBit(number.SetBit(number, 0, 1), int(bits-1), 1))
			m.m, m.inverse = pages[0].Place(m.m, upper), pages[1].Place(m.inverse, upper)
			operand := func() *big.Int {
				x := hard(source.IntN(limbtest.Shapes))
				if x.Mod(x, number); round < 4 {
					x.Sub(number, one)
				}
				return x.Mul(x, big.NewInt(1-2*source.Int64N(2)))
			}
			x, y := operand(), operand()
			a, b := pages[2].Place(m.element(x), upper), pages[3].Place(m.element(y), upper)
			z, scratch := pages[4].Place(a, upper), pages[5].Place(slices.Repeat([]uint64{limbtest.Junk}, 2*len(a)), upper)

			m.Mul(z, a, b, scratch)
			m.requireElement(t, z, m.r, new(big.Int).Mul(x, y))
			m.Mul(b, a, b, scratch)
			require.Equal(t, z, b)
			copy(b, a)
			m.Square(b, scratch, 3)
			for range 3 {
				m.Mul(a, a, a, scratch)
				m.requireElement(t, a, m.r, x.Mul(x, x))
				x = m.value(a)
			}
			require.Equal(t, a, b)

			y.Mod(m.value(z), number)
			m.ToDigits(z)
			require.Equal(t, digitsOf(y, len(z), m.width), z)
			m.FromDigits(z)
			m.Sub(a, a, z)
			m.requireElement(t, a, one, x.Sub(x, y))
		}
	}
}

// Equal digits give every pair of a column the same high part and the same remainder. Here both
// x·y and q·m have them, in the longest elements of each width.
func TestMontgomeryAtItsGreatestSums(t *testing.T) {
	needKernels(t)
	for width := uint64(narrowest); width <= widest; width++ {
		words, half := 4*int(min(mostVectors(width), maxVectors)), int64(1)<<width/2
		extremes := []int64{1, -1, half - 1, 1 - half, -half, half + 1<<13, -half - 1<<13}
		repeated := func(digit, top int64) []uint64 {
			return append(slices.Repeat([]uint64{wordOf(digit)}, words-1), wordOf(top))
		}
		for _, ofM := range extremes[:4] {
			m := testModulus{Modulus: Modulus{width: width}}
			m = newTestModulus(m.value(repeated(ofM, half/2-1)))
			require.Len(t, m.m, words)
			z, scratch := make([]uint64, words), make([]uint64, 2*words)
			for _, ofX := range extremes {
				x := repeated(ofX, half/2-3)
				for _, ofY := range extremes {
					// With x = ±m the quotient is ∓y, and has equal digits too.
					for _, x := range [][]uint64{x, repeated(ofM, half/2-1), repeated(-ofM, 1-half/2)} {
						y := repeated(ofY, 3-half/2)
						m.Mul(z, x, y, scratch)
						m.requireElement(t, z, m.r, new(big.Int).Mul(m.value(x), m.value(y)))
					}
				}
				m.Mul(z, x, x, scratch)
				m.requireElement(t, z, m.r, new(big.Int).Mul(m.value(x), m.value(x)))
			}
		}
	}
}
