package fft

import (
	"math"
	"math/big"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"
)

// An exact is a complex number in units of 2^−160. Those below are within 2^−130 of their true values.
type exact struct{ re, im *big.Int }

const exactBits = 160

func (x exact) times(y exact) exact {
	re, im := new(big.Int).Mul(x.re, y.re), new(big.Int).Mul(x.re, y.im)
	re.Sub(re, new(big.Int).Mul(x.im, y.im))
	im.Add(im, new(big.Int).Mul(x.im, y.re))
	return exact{re.Rsh(re, exactBits), im.Rsh(im, exactBits)}
}

// powers returns x^0 to x^n.
func (x exact) powers(n int) []exact {
	all := []exact{{new(big.Int).Lsh(big.NewInt(1), exactBits), new(big.Int)}}
	for i := range n {
		all = append(all, all[i].times(x))
	}
	return all
}

func fixed(x float64) *big.Int {
	i, _ := big.NewFloat(math.Ldexp(x, exactBits)).Int(nil)
	return i
}

// primitiveRoot returns e^(2πi/n) by Newton's step w += w·(1 − w^n)/n, and so shares no method with the tables.
func primitiveRoot(n int) exact {
	sin, cos := math.Sincos(2 * math.Pi / float64(n))
	w, order := exact{fixed(cos), fixed(sin)}, big.NewInt(int64(n))
	for range 5 {
		power := w
		for i := bits.Len(uint(n)) - 2; i >= 0; i-- {
			if power = power.times(power); n>>i&1 == 1 {
				power = power.times(w)
			}
		}
		step := w.times(exact{power.re.Sub(fixed(1), power.re), power.im.Neg(power.im)})
		w = exact{step.re.Quo(step.re, order).Add(step.re, w.re), step.im.Quo(step.im, order).Add(step.im, w.im)}
	}
	return w
}

// requireNear checks that a twiddle, which is whole in units of 2^−53, is within twiddleError of x.
// It is held to 99%, which more than covers the roundings here.
func (x exact) requireNear(t *testing.T, re, im uint64) {
	off := func(want *big.Int, word uint64) float64 {
		units := math.Float64frombits(word) * 0x1p53
		d := big.NewInt(int64(units))
		if d.Lsh(d, exactBits-53).Sub(d, want).Rsh(d, exactBits-53-32); !d.IsInt64() || units != math.Trunc(units) {
			return math.Inf(1)
		}
		return float64(d.Int64()) * 0x1p-32
	}
	if distance := math.Hypot(off(x.re, re), off(x.im, im)); distance > 0.99*twiddleError/unit {
		t.Fatalf("the twiddle %v + %vi is off by %v units", math.Float64frombits(re), math.Float64frombits(im), distance)
	}
}

func TestEveryTwiddleAgainstExactArithmetic(t *testing.T) {
	const order, split = 4 * maxPoints, 1 << 10 // a row's last level has roots of X^N − i
	low := primitiveRoot(order).powers(split)
	high := low[split].powers(order / split)
	rootOf := func(k int) exact { return high[k/split].times(low[k%split]) }

	rootOf(order/8).requireNear(t, radix2Table().words[0], radix2Table().words[1])
	for depth := 0; 4<<depth <= maxPoints && (depth < 8 || !testing.Short()); depth++ {
		words := radix4Twiddles(depth)
		for j := range 1 << depth {
			turn := (1 + 4*int(bits.Reverse64(uint64(j))>>(64-depth))) * (order / 16 >> depth)
			for k := range 3 {
				rootOf((k+1)*turn).requireNear(t, words[6*j+2*k], words[6*j+2*k+1])
			}
		}
		if depth >= 2 { // the leaves have the same twiddles, in another order
			leaves, outer := leafTwiddles(depth-2), radix4Twiddles(depth-2)
			for i, word := range words {
				if leaf := leaves[i/24*leafWords:]; leaf[6+i%6*lanes+i/6%4] != word || leaf[i%6] != outer[i/24*6+i%6] {
					t.Fatalf("word %d at depth %d is not in the leaves", i, depth)
				}
			}
		}
	}

	for _, m := range []int{3, 5, 7} {
		powers := primitiveRoot(m).powers(m)
		for _, n := range []int{64, 128, 256, 512} { // every residue that a row's length can have
			words, inverse := oddTwiddles(m, n), int(new(big.Int).ModInverse(big.NewInt(int64(n)), big.NewInt(int64(m))).Int64())
			for i := range len(words) / 2 {
				vector, lane := i/lanes, i%lanes
				j, r := vector/(m-1)*lanes+lane, 1+vector%(m-1)
				powers[inverse*r*j%m].requireNear(t, words[2*vector*lanes+lane], words[(2*vector+1)*lanes+lane])
			}
		}
	}
	require.Less(t, bits.Len(maxPoints)-1, rowBits)
}
