package main

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand"
	"slices"

	"github.com/karat/karat"
)

// An integer is the interface that karat and math/big share.
type integer[T karat.Int | big.Int] interface {
	*T
	Add(x, y *T) *T
	And(x, y *T) *T
	AndNot(x, y *T) *T
	Append(buf []byte, base int) []byte
	Binomial(n, k int64) *T
	Bit(i int) uint
	BitLen() int
	Bytes() []byte
	Cmp(y *T) int
	DivMod(x, y, m *T) (*T, *T)
	Exp(x, y, m *T) *T
	FillBytes(buf []byte) []byte
	Float64() (float64, big.Accuracy)
	GCD(x, y, a, b *T) *T
	GobDecode(buf []byte) error
	GobEncode() ([]byte, error)
	Lsh(x *T, n uint) *T
	Mod(x, y *T) *T
	ModInverse(g, n *T) *T
	ModSqrt(x, p *T) *T
	Mul(x, y *T) *T
	MulRange(a, b int64) *T
	Neg(x *T) *T
	Not(x *T) *T
	Or(x, y *T) *T
	ProbablyPrime(n int) bool
	Quo(x, y *T) *T
	Rand(rnd *rand.Rand, n *T) *T
	Rsh(x *T, n uint) *T
	Set(x *T) *T
	SetBit(x *T, i int, b uint) *T
	SetBytes(buf []byte) *T
	SetInt64(x int64) *T
	SetString(s string, base int) (*T, bool)
	Sqrt(x *T) *T
	String() string
	Sub(x, y *T) *T
	Text(base int) string
	Xor(x, y *T) *T
}

// smallWork returns calls on operands of n limbs, and the variable that they set.
func smallWork[T karat.Int | big.Int, I integer[T]](n int) (map[string]func(), I) {
	number := func(x *big.Int) I { return I(new(T)).SetBytes(x.Bytes()) }
	x, y, limb := number(randomLimbs(n, 1)), number(randomBits(64*n-5, 2)), number(randomBits(40, 3))
	prime := number(new(karat.Int).NextPrime(intOf(randomLimbs(n, 4))).Big())
	z, r, s, two := I(new(T)), I(new(T)), I(new(T)), number(big.NewInt(2))
	minus, square, even := I(I(new(T)).Neg(y)), I(I(new(T)).Mul(y, y)), I(I(new(T)).SetBit(x, 0, 0))
	text, hex, bytes, buf := x.String(), x.Text(16), x.Bytes(), make([]byte, 100)
	gob, _ := x.GobEncode()
	random := rand.New(rand.NewSource(1))
	return map[string]func(){
		"Set":             func() { z.Set(x) },
		"Neg":             func() { z.Neg(x) },
		"SetInt64":        func() { z.SetInt64(-5) },
		"Cmp":             func() { x.Cmp(y) },
		"Add":             func() { z.Add(x, y) },
		"Add a limb":      func() { z.Add(x, limb) },
		"Sub":             func() { z.Sub(y, x) },
		"Mul":             func() { z.Mul(x, y) },
		"Mul a limb":      func() { z.Mul(x, limb) },
		"Mul in place":    func() { I(z.Set(x)).Mul(z, y) },
		"Quo":             func() { z.Quo(square, x) },
		"Quo by a limb":   func() { z.Quo(x, limb) },
		"Mod":             func() { z.Mod(square, x) },
		"Mod by a limb":   func() { z.Mod(x, limb) },
		"Mod of less":     func() { z.Mod(y, x) },
		"DivMod":          func() { z.DivMod(minus, limb, r) },
		"And":             func() { z.And(x, y) },
		"Or":              func() { z.Or(x, y) },
		"Xor":             func() { z.Xor(x, y) },
		"AndNot":          func() { z.AndNot(x, y) },
		"And negative":    func() { z.And(x, minus) },
		"Xor negative":    func() { z.Xor(x, minus) },
		"Not":             func() { z.Not(x) },
		"Lsh":             func() { z.Lsh(x, 13) },
		"Rsh":             func() { z.Rsh(x, 13) },
		"Rsh negative":    func() { z.Rsh(minus, 13) },
		"Bit":             func() { x.Bit(13) },
		"SetBit":          func() { z.SetBit(y, 64*n-1, 1) },
		"Float64":         func() { x.Float64() },
		"Bytes":           func() { x.Bytes() },
		"FillBytes":       func() { x.FillBytes(buf[:8*n]) },
		"SetBytes":        func() { z.SetBytes(bytes) },
		"GobEncode":       func() { _, _ = x.GobEncode() },
		"GobDecode":       func() { _ = z.GobDecode(gob) },
		"String":          func() { _ = x.String() },
		"Append hex":      func() { x.Append(buf[:0], 16) },
		"Text 36":         func() { x.Text(36) },
		"Format":          func() { _ = fmt.Appendf(buf[:0], "%d", x) },
		"SetString":       func() { z.SetString(text, 10) },
		"SetString hex":   func() { z.SetString(hex, 16) },
		"Scan":            func() { _, _ = fmt.Sscan(text, z) },
		"Rand":            func() { r.Rand(random, x) },
		"Sqrt":            func() { z.Sqrt(x) },
		"GCD":             func() { z.GCD(nil, nil, x, y) },
		"GCD extended":    func() { z.GCD(r, s, x, y) },
		"GCD of a limb":   func() { z.GCD(nil, nil, x, limb) },
		"ModInverse":      func() { z.ModInverse(y, prime) },
		"ModSqrt":         func() { z.ModSqrt(square, prime) },
		"Exp":             func() { z.Exp(y, x, prime) },
		"Exp even":        func() { z.Exp(y, x, even) },
		"Exp by 2":        func() { z.Exp(y, two, prime) },
		"Exp, no modulus": func() { z.Exp(x, two, nil) },
		"ProbablyPrime":   func() { prime.ProbablyPrime(1) },
		"a composite":     func() { square.ProbablyPrime(1) },
		"MulRange":        func() { z.MulRange(3, int64(4*n*n)) },
		"Binomial":        func() { z.Binomial(int64(10*n*n), int64(2*n*n)) },
	}, z
}

// smallTable times Int's methods at one to four limbs. Each must reach 0.9 of math/big's speed.
func smallTable() table {
	t := table{name: "Small", peers: []string{bigName}}
	names, _ := smallWork[big.Int](1)
	for _, name := range slices.Sorted(maps.Keys(names)) {
		for n := 1; n <= 4; n++ {
			t.rows = append(t.rows, row{fmt.Sprint(name, " ", n), floors{0.9, 0.9}, func() []contender {
				ours, z := smallWork[karat.Int](n)
				theirs, bigZ := smallWork[big.Int](n)
				return []contender{repeating(ours[name], z.Big), repeating(theirs[name], func() *big.Int { return bigZ })}
			}})
		}
	}
	return t
}
