package main

import (
	"fmt"
	"log"
	"math/big"

	"filippo.io/bigmod"

	"github.com/karat/karat"
)

type powerOperands struct{ x, e, m *big.Int }

// randomPower has an odd modulus, and an exponent as long.
func randomPower(bits, seed int) powerOperands {
	m, x := randomBits(bits, seed), randomBits(bits, seed+1)
	m.SetBit(m, 0, 1)
	return powerOperands{x.Mod(x, m), randomBits(bits, seed+2), m}
}

var powerBits = []int{64, 128, 192, 256, 384, 521, 576, 640, 768, 896, 1024, 1536, 2048, 2600, 3072, 4096, 6144, 8192}

func powersTable() table {
	exp := operation{
		func(z, m, x, e *karat.Int) { z.Exp(x, e, m) }, gmpPower, func(z, m, x, e *big.Int) { z.Exp(x, e, m) }}
	t := table{name: "Int.Exp", peers: []string{gmpName, bigName}}
	add := func(label string, f floors, p powerOperands) {
		t.rows = append(t.rows, row{label, f, func() []contender { return exp.contenders(p.x, p.e, p.m) }})
	}
	columns := map[int]floors{
		128: {1.1, 1}, 256: {1.3, 1.1}, 384: {1.35, 1.3}, 576: {1.6, 1.1}, 1024: {2.5, 1.25},
		2048: {5, 1.7}, 3072: {5, 1.7}, 4096: {6, 1.7}, 8192: {4.6, 1.4},
	}
	for _, bits := range powerBits {
		add(fmt.Sprint(bits, " bits"), floorsAt(columns, bits), randomPower(bits, 1))
	}
	p, huge := randomPower(2048, 1), randomPower(100_000, 1)
	add("2048, e = 65537", floors{3.5, 1.3}, powerOperands{p.x, big.NewInt(65537), p.m})
	add("2048, e = 3", floors{2, 1.3}, powerOperands{p.x, big.NewInt(3), p.m})
	add("2048, m even", floors{5, 1.3}, powerOperands{new(big.Int).SetBit(p.x, 0, 1), p.e, new(big.Int).SetBit(p.m, 0, 0)})
	add("100000, e of 64 bits", floors{}, powerOperands{huge.x, randomBits(64, 1), huge.m})
	return t
}

func residueOf(p powerOperands) *karat.Residue {
	m, err := karat.NewModulus(natOf(p.m))
	if err != nil {
		log.Fatal(err)
	}
	return m.NewResidue().SetBytes(p.x.Bytes())
}

func resultOf(z *karat.Residue) func() *big.Int {
	return func() *big.Int { return new(big.Int).SetBytes(z.Bytes()) }
}

// bigmodOf returns the base and the modulus for filippo.io/bigmod.
func bigmodOf(p powerOperands) (*bigmod.Nat, *bigmod.Modulus) {
	m, err := bigmod.NewModulus(p.m.Bytes())
	if err != nil {
		log.Fatal(err)
	}
	x, err := bigmod.NewNat().SetBytes(p.x.Bytes(), m)
	if err != nil {
		log.Fatal(err)
	}
	return x, m
}

func secretPowersTable() table {
	t := table{name: "Residue.Exp", peers: []string{"OpenSSL", "bigmod"}}
	columns := map[int]floors{
		256: {2, 1}, 384: {1.6, 1}, 576: {1.5, 1}, 1024: {2.2, 1}, 2048: {4.3, 1}, 3072: {4.5, 1}, 4096: {5.3, 1}, 8192: {5.5, 1},
	}
	for _, bits := range powerBits[3:] {
		t.rows = append(t.rows, row{fmt.Sprint(bits, " bits"), floorsAt(columns, bits), func() []contender {
			p := randomPower(bits, 1)
			z, x, e, theirs := new(karat.Residue), residueOf(p), p.e.Bytes(), bigmod.NewNat()
			base, m := bigmodOf(p)
			return []contender{
				repeating(func() { z.Exp(x, e) }, resultOf(z)),
				opensslPowers(p),
				repeating(func() { theirs.Exp(base, e, m) }, func() *big.Int { return new(big.Int).SetBytes(theirs.Bytes(m)) }),
			}
		}})
	}
	t.rows = append(t.rows, row{"ExpBatch, 2 × 1024", floors{1, 0.85}, func() []contender {
		p, q := randomPower(1024, 1), randomPower(1024, 4)
		z, x, e := []*karat.Residue{{}, {}}, []*karat.Residue{residueOf(p), residueOf(q)}, [][]byte{p.e.Bytes(), q.e.Bytes()}
		return []contender{repeating(func() { karat.ExpBatch(z, x, e) }, resultOf(z[1])), opensslPowers(p, q), {}}
	}})
	return t
}

// residuesTable has the other work on moduli.
func residuesTable() table {
	t := table{name: "Primes", peers: []string{bigName, gmpName}}
	answer := map[bool]int64{true: 1}
	primality := operation{
		func(z, _, x, _ *karat.Int) { z.SetInt64(answer[x.ProbablyPrime(20)]) }, gmpPrime,
		func(z, _, x, _ *big.Int) { z.SetInt64(answer[x.ProbablyPrime(20)]) }}
	t.rows = append(t.rows, row{"ProbablyPrime(20) 2048", floors{4, 1}, func() []contender {
		prime := new(karat.Int).NextPrime(intOf(randomBits(2048, 1))).Big()
		all := primality.contenders(prime, prime, prime)
		return []contender{all[0], all[2], all[1]}
	}})
	return t
}
