package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"log"
	"math/big"
	"time"

	"github.com/karat/karat"
)

// toolkitTable has a different peer in each row, which its label names.
func toolkitTable() table {
	return table{name: "Toolkit", peers: []string{"peer"}, rows: []row{
		batchRow(256, floors{5, 1}), batchRow(1024, floors{5, 1}), batchRow(2048, floors{5.5, 1}),
		{"ProbablyPrime(20) 1024: math/big", floors{8, 2}, primalityContenders},
		multiExpRow(2, 1.5), multiExpRow(8, 2.8),
		{"FixedBase.Exp 2048: Exp", floors{3.5, 3.5}, fixedBaseContenders},
		productRow(1024), productRow(2048), productRow(3072), productRow(4096),
		{"RSA-2048 by CRT: OpenSSL's x2", floors{1.1, 1.15}, rsaContenders},
	}}
}

func must[T *karat.Modulus | *karat.CRT | *karat.Residue | *big.Int](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func crtOf(p, q *big.Int) *karat.CRT {
	return must(karat.NewCRT(must(karat.NewModulus(natOf(p))), must(karat.NewModulus(natOf(q)))))
}

// keyPrime has 1024 bits, and the top two set.
func keyPrime(seed int) *big.Int {
	start := randomBits(1024, seed)
	return new(karat.Int).NextPrime(intOf(start.SetBit(start, 1022, 1))).Big()
}

func batchRow(bits int, f floors) row {
	return row{fmt.Sprintf("ExpBatch 8 × %d: OpenSSL", bits), f, func() []contender {
		z, x, e, theirs := make([]*karat.Residue, 8), make([]*karat.Residue, 8), make([][]byte, 8), make([]contender, 8)
		for i := range z {
			p := randomPower(bits, 3*i)
			z[i], x[i], e[i], theirs[i] = new(karat.Residue), residueOf(p), p.e.Bytes(), opensslPowers(p)
		}
		return []contender{repeating(func() { karat.ExpBatch(z, x, e) }, resultOf(z[7])), {func(n int) {
			for _, c := range theirs {
				c.repeat(n)
			}
		}, theirs[7].result}}
	}}
}

func primalityContenders() []contender {
	theirs := keyPrime(1)
	ours := intOf(theirs)
	test := func(probablyPrime func(n int) bool) contender {
		var passed bool
		return repeating(func() { passed = probablyPrime(20) }, func() *big.Int { return textResult(fmt.Sprint(passed)) })
	}
	return []contender{test(ours.ProbablyPrime), test(theirs.ProbablyPrime)}
}

func multiExpRow(terms int, floor float64) row {
	return row{fmt.Sprintf("MultiExp %d × 2048: Exp", terms), floors{floor, floor}, func() []contender {
		m := must(karat.NewModulus(natOf(randomPower(2048, 1).m)))
		z, product, power := m.NewResidue(), m.NewResidue(), m.NewResidue()
		x, e := make([]*karat.Residue, terms), make([][]byte, terms)
		for i := range x {
			p := randomPower(2048, 3*i)
			x[i], e[i] = m.NewResidue().SetBytes(p.x.Bytes()), p.e.Bytes()
		}
		return []contender{repeating(func() { z.MultiExp(x, e) }, resultOf(z)), repeating(func() {
			product.Exp(x[0], e[0])
			for i := 1; i < terms; i++ {
				product.Mul(product, power.Exp(x[i], e[i]))
			}
		}, resultOf(product))}
	}}
}

func fixedBaseContenders() []contender {
	p := randomPower(2048, 1)
	g, e, ours, plain := residueOf(p), p.e.Bytes(), new(karat.Residue), new(karat.Residue)
	f := karat.NewFixedBase(g, len(e))
	return []contender{repeating(func() { f.Exp(ours, e) }, resultOf(ours)), repeating(func() { plain.Exp(g, e) }, resultOf(plain))}
}

// productRow times a chain of 1.2 × bits products, about as many as a power takes. None is a square.
func productRow(bits int) row {
	return row{fmt.Sprintf("1.2 × %d of Mul: Exp", bits), floors{0.6, 0.6}, func() []contender {
		p, count := randomPower(bits, 1), bits*6/5
		x, e, z, power := residueOf(p), p.e.Bytes(), new(karat.Residue), new(karat.Residue)
		return []contender{repeating(func() {
			z.Set(x)
			for range count {
				z.Mul(z, x)
			}
		}, resultOf(z)), repeating(func() { power.Exp(x, e) }, func() *big.Int {
			return new(big.Int).Exp(p.x, big.NewInt(int64(count+1)), p.m) // what the chain must give
		})}
	}}
}

// rsaContenders gives karat the whole operation, and OpenSSL only the two powers.
func rsaContenders() []contender {
	p, q, message := keyPrime(1), keyPrime(2), randomBits(2040, 3)
	a := powerOperands{new(big.Int).Mod(message, p), randomBits(1024, 4), p}
	b := powerOperands{new(big.Int).Mod(message, q), randomBits(1024, 5), q}
	crt := crtOf(p, q)
	z, x, dp, dq := new(karat.Residue), crt.Modulus().NewResidue().SetBytes(message.Bytes()), a.e.Bytes(), b.e.Bytes()
	return []contender{
		repeating(func() { crt.Exp(z, x, dp, dq) }, func() *big.Int { return new(big.Int).Mod(resultOf(z)(), q) }),
		opensslPowers(a, b),
	}
}

// timeSafePrimes compares means, since the time of one search is about exponential. A mean of n
// has a standard error of 1/√n of itself.
func timeSafePrimes(theirCount int) error {
	const bits = 1024
	ourCount := max(100, theirCount)
	mean := func(count int, search func() error) (nanoseconds float64, err error) {
		start := time.Now()
		for i := 0; i < count && err == nil; i++ {
			err = search()
		}
		return float64(time.Since(start)) / float64(count), err
	}
	ours, err := mean(ourCount, func() error {
		_, err := karat.RandSafePrime(context.Background(), rand.Reader, bits)
		return err
	})
	if err != nil {
		return err
	}
	theirs, err := mean(theirCount, func() error { return opensslSafePrime(bits) })
	if err != nil {
		return err
	}
	fmt.Println()
	printCells(safePrimeTableName, "karat", "OpenSSL", "floor")
	fmt.Println("|---|--:|--:|--:|")
	printCells(fmt.Sprintf("%d bits, means of %d and %d", bits, ourCount, theirCount),
		formatTime(ours), formatRatio(theirs/ours), formatFloor(safePrimeFloors.here(), theirs/ours))
	return nil
}
