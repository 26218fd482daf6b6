package main

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"reflect"
	"testing"
)

// Calls that fit no recipe: long operands, and counts of allocations.

// probeLongOperands passes the sizes from which the hooks are taken where karat has no
// assembly. Those are 8 times as many words on 32-bit platforms.
func probeLongOperands() {
	const scale = (64 / bits.UintSize) * (64 / bits.UintSize) * (64 / bits.UintSize)
	long := func(n int) *big.Int {
		words := make([]big.Word, n*scale)
		for i := range words {
			words[i] = big.Word(random.Uint64() | 1)
		}
		return new(big.Int).SetBits(words)
	}
	for _, c := range []struct {
		name string
		call func(z *big.Int)
	}{
		{"Int.Mul", func(z *big.Int) { z.Mul(long(1300), long(1250)) }},
		{"Int.Mul, a square,", func(z *big.Int) { z.Set(long(1250)).Mul(z, z) }},
		{"Int.Rem", func(z *big.Int) { z.Rem(long(2600), long(2550)) }},
		{"Int.Text", func(z *big.Int) { z.SetBytes([]byte(long(4050).Text(32))) }},
		{"Int.Scan", func(z *big.Int) { _, _ = fmt.Sscanf(long(3050).Text(8), "%o", z) }},
		{"Int.SetString", func(z *big.Int) { z.SetString(long(900).Text(16), 16) }},
		{"Int.GCD", func(z *big.Int) { z.Set(new(big.Int).GCD(nil, nil, long(510), long(510))) }},
		{"Int.ModInverse", func(z *big.Int) { z.Set(new(big.Int).ModInverse(big.NewInt(1<<40), long(510))) }},
		{"Int.Exp", func(z *big.Int) { z.Set(new(big.Int).Exp(long(760), big.NewInt(2), long(1510))) }},
		{"Int.ModSqrt", func(z *big.Int) { z.ModSqrt(z, long(1510)) }},
		{"Int.ProbablyPrime", func(z *big.Int) { z.SetBytes(fmt.Append(nil, z.Mul(long(1510), big.NewInt(3)).ProbablyPrime(0))) }},
	} {
		log, z := newRecord(c.name+" on long operands"), []reflect.Value{reflect.ValueOf(new(big.Int))}
		log.call(reflect.ValueOf(c.call), z, z, valueOnly)
		log.print()
	}

	// The count of rounds overflows, so math/big leaves out the test that this number fails.
	fmt.Fprintln(output, "Int.ProbablyPrime with the most rounds:", big.NewInt(10877).ProbablyPrime(math.MaxInt))
}

// probeBinaryPlaces prints every digit of Floats whose lengths and binary places are around one word, and around
// the most that the hook for digits keeps on the stack.
func probeBinaryPlaces() {
	log := newRecord("Float.Text at whole words")
	for _, length := range []int{1, 64, 1023, 1024, 1025} {
		mantissa := new(big.Int).Lsh(big.NewInt(1), uint(length))
		x := new(big.Float).SetInt(mantissa.Sub(mantissa, big.NewInt(1)))
		for _, places := range []int{1, 63, 64, 65, 1023, 1024, 1025} {
			log.addValue(new(big.Float).SetMantExp(x, -places).Text('f', places))
		}
	}
	log.print()
}

// probeAllocations counts what short calls allocate, once their receivers are large enough.
func probeAllocations() {
	x, z, r := new(big.Int).Exp(big.NewInt(7), big.NewInt(130), nil), new(big.Int), new(big.Int)
	fmt.Fprintln(output, "allocations:", testing.AllocsPerRun(100, func() {
		var onStack big.Int
		z.Mul(x, big.NewInt(5)).Mul(x, &onStack).Add(x, big.NewInt(6)).Quo(x, big.NewInt(7)).Mul(x, x)
		r.QuoRem(z, x, z)
	}))
}

// probeCopies changes copies that were made by assignment. math/big forbids that, but a number of one
// word survives it there, so some programs do it.
func probeCopies() {
	x, fraction, real := big.NewInt(5), big.NewRat(2, 3), big.NewFloat(1.5)
	for _, method := range []func(z, x, y *big.Int) *big.Int{(*big.Int).Add, (*big.Int).Mul} {
		z := *x
		method(&z, &z, big.NewInt(3))
		z = *x
		method(&z, x, big.NewInt(4))
	}
	shifted := *x
	shifted.Lsh(&shifted, 1)
	for _, method := range []func(z, x, y *big.Rat) *big.Rat{(*big.Rat).Add, (*big.Rat).Mul, (*big.Rat).Quo} {
		z := *fraction
		method(&z, &z, big.NewRat(5, 7))
		z = *fraction
		method(&z, fraction, big.NewRat(5, 7))
	}
	parsed, _ := new(big.Rat).SetString("0.6")
	quotient := *parsed
	quotient.Quo(&quotient, fraction)
	for _, method := range []func(z, x, y *big.Float) *big.Float{(*big.Float).Add, (*big.Float).Mul, (*big.Float).Quo} {
		z := *real
		method(&z, &z, big.NewFloat(0.3))
		z = *real
		method(&z, real, big.NewFloat(1.25))
	}
	fmt.Fprintln(output, "after changes to their copies:", x, fraction, parsed, real)

	divisor := new(big.Int).SetBits([]big.Word{1, 2})
	rest := *divisor
	new(big.Int).DivMod(new(big.Int).Lsh(big.NewInt(-3), 200), divisor, &rest)
	fmt.Fprintln(output, "a remainder in a copy of the divisor:", &rest)
}

// probeViews works on the halves of a number, in its own words, as reductions modulo 2^n − c do.
func probeViews() {
	log, divisor := newRecord("on views of the receiver"), new(big.Int).Lsh(big.NewInt(12345), 2*bits.UintSize)
	for _, method := range []func(z, x, y *big.Int) *big.Int{(*big.Int).Add, (*big.Int).Mul, (*big.Int).Quo} {
		for range 100 {
			x := magnitude(4 + random.IntN(12))
			high := new(big.Int).SetBits(x.Bits()[len(x.Bits())/4:])
			log.addValue(method(x, high, divisor))
		}
	}
	log.print()
}
