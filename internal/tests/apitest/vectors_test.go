package apitest

import (
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// number returns a value of a stanza, in hexadecimal.
func number(t *testing.T, s limbtest.Stanza, key string) *Int {
	x, err := ParseInt(s[key], 16)
	require.NoError(t, err, "%s in %v", key, s)
	return x
}

// A vectorCheck computes the value of its key from the others of a stanza.
type vectorCheck struct {
	file, key string
	compute   func(v func(key string) *Int) *Int
}

type values = func(key string) *Int

var vectorChecks = []vectorCheck{
	{"sum", "Sum", func(v values) *Int { return new(Int).Add(v("A"), v("B")) }},
	{"sum", "A", func(v values) *Int { return new(Int).Sub(v("Sum"), v("B")) }},
	{"product", "Product", func(v values) *Int { return new(Int).Mul(v("A"), v("B")) }},
	{"product", "Square", func(v values) *Int { a := v("A"); return a.Mul(a, a) }},
	{"quotient", "Quotient", func(v values) *Int { return new(Int).Quo(v("A"), v("B")) }},
	{"quotient", "Remainder", func(v values) *Int { return new(Int).Rem(v("A"), v("B")) }},
	{"shift", "LShift1", func(v values) *Int { return new(Int).Lsh(v("A"), 1) }},
	{"shift", "LShift", func(v values) *Int { return new(Int).Lsh(v("A"), uint(v("N").Uint64())) }},
	{"shift", "RShift", func(v values) *Int { // these shift the magnitude
		z := new(Int).Abs(v("A"))
		return withSign(z.Rsh(z, uint(v("N").Uint64())), v("A").Sign() < 0)
	}},
	{"exp", "Exp", func(v values) *Int { return new(Int).Exp(v("A"), v("E"), nil) }},
	{"gcd", "GCD", func(v values) *Int { return new(Int).GCD(nil, nil, v("A"), v("B")) }},
	{"gcd", "LCM", func(v values) *Int { return new(Int).LCM(v("A"), v("B")) }},
	{"mod_mul", "ModMul", func(v values) *Int { a := v("A"); return a.Mod(a.Mul(a, v("B")), v("M")) }},
	{"mod_mul", "ModSquare", func(v values) *Int { return new(Int).Exp(v("A"), NewInt(2), v("M")) }},
	{"mod_exp", "ModExp", func(v values) *Int { return new(Int).Exp(v("A"), v("E"), v("M")) }},
	{"mod_inv", "ModInv", func(v values) *Int { return new(Int).ModInverse(v("A"), v("M")) }},
}

func runVectors(t *testing.T, checks []vectorCheck) {
	for _, c := range checks {
		for _, s := range limbtest.ReadVectors(t, "boringssl/"+c.file+"_tests.txt", c.key) {
			got := c.compute(func(key string) *Int { return number(t, s, key) })
			require.Equal(t, number(t, s, c.key).String(), got.String(), s)
		}
	}
}

func TestVectorsOnInt(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) { runVectors(t, vectorChecks) })
}

func TestVectorSquareRoots(t *testing.T) {
	for _, s := range limbtest.ReadVectors(t, "boringssl/mod_sqrt_tests.txt", "ModSqrt") {
		want, p := number(t, s, "ModSqrt"), number(t, s, "P")
		if p.Bit(0) == 1 {
			got := new(Int).ModSqrt(number(t, s, "A"), p)
			require.Contains(t, []string{want.String(), new(Int).Sub(p, want).String()}, got.String(), s)
		}
	}
	for _, s := range limbtest.ReadVectors(t, "boringssl/mod_sqrt_tests.txt", "NotModSquare") {
		require.Nil(t, new(Int).ModSqrt(number(t, s, "NotModSquare"), number(t, s, "P")), s)
	}
}

func TestVectorFacts(t *testing.T) {
	for _, s := range limbtest.ReadVectors(t, "facts/rsa_factored.txt", "N") {
		p, _ := new(Int).SetString(s["P"], 10)
		q, _ := new(Int).SetString(s["Q"], 10)
		n := new(Int).Mul(p, q)
		require.Equal(t, s["N"], n.String())
		require.True(t, p.ProbablyPrime(1) && q.ProbablyPrime(1) && !n.ProbablyPrime(0), s)
	}
	for _, file := range []string{"facts/rfc3526_primes.txt", "facts/rfc7919_primes.txt"} {
		for _, s := range limbtest.ReadVectors(t, file, "P") {
			// Each is a safe prime, in which 2 has the prime order.
			p := number(t, s, "P")
			if testing.Short() && p.BitLen() > 2048 {
				continue
			}
			q := new(Int).Rsh(p, 1)
			require.True(t, p.ProbablyPrime(0) && q.ProbablyPrime(0), s["Name"])
			require.Equal(t, "1", new(Int).Exp(NewInt(2), q, p).String(), s["Name"])
		}
	}
}

func TestVectorsOnResidue(t *testing.T) {
	residue := func(v values, key string) *Residue {
		x := modulusOf(t, bigOf(v("M"))).NewResidue().SetBytes(v(key).Bytes())
		if v(key).Sign() < 0 {
			x.Neg(x)
		}
		return x
	}
	onResidues := func(compute func(v values, a *Residue) *Residue) func(v values) *Int {
		return func(v values) *Int {
			if v("M").BitLen() < 2 {
				return new(Int) // no Modulus is that small
			}
			return new(Int).SetNat(compute(v, residue(v, "A")).Nat())
		}
	}
	rig.EachEngine(t, func(t *testing.T) {
		runVectors(t, []vectorCheck{
			{"mod_mul", "ModMul", onResidues(func(v values, a *Residue) *Residue { return a.Mul(a, residue(v, "B")) })},
			{"mod_mul", "ModSquare", onResidues(func(_ values, a *Residue) *Residue { return a.Mul(a, a) })},
			{"mod_exp", "ModExp", onResidues(func(v values, a *Residue) *Residue { return a.Exp(a, v("E").Bytes()) })},
			{"mod_inv", "ModInv", onResidues(func(_ values, a *Residue) *Residue { a.Inverse(a); return a })},
		})
	})
}
