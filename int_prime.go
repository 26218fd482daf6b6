package karat

import (
	"context"
	"errors"
	"io"
	"math/bits"
	"math/rand"

	"github.com/karat/karat/internal/pieces"
	"github.com/karat/karat/internal/workspace"
)

// ProbablyPrime reports whether x passes the Baillie–PSW test and n rounds of the
// Miller–Rabin test, with pseudo-random bases. It panics if n is negative.
//
// Every prime passes. Below 2^64 no composite does, and above it none is known to
// pass Baillie–PSW. A random composite passes the rounds with a chance of at most
// 4^−n. The bases follow from x, so that bound does not hold against someone who
// chooses x.
func (x *Int) ProbablyPrime(n int) bool {
	if n < 0 {
		panic("negative n for ProbablyPrime")
	}
	m := x.abs.limbs
	if x.negative || bitAt(m, 0) == 0 {
		return !x.negative && len(m) == 1 && m[0] == 2
	}
	if len(m) == 1 && m[0] <= largestTrialPrime {
		return isTrialPrime(m[0])
	}
	var w workspace.Stack
	prime := probablyPrime(m, n, &w)
	w.Close()
	return prime
}

// NextPrime sets z to the least prime above x, and returns z. It is prime as far
// as [Int.ProbablyPrime] can tell with n = 20.
func (z *Int) NextPrime(x *Int) *Int {
	if x.negative || x.BitLen() < 2 {
		return z.SetUint64(2)
	}
	var start Nat
	start.setSuccessor(x.abs.limbs)
	start.limbs[0] |= 1
	for !start.advanceToPrime(context.Background(), primeStep) {
	}
	return z.SetNat(&start)
}

// RandPrime returns a prime of exactly the given length from the bytes of random,
// as crypto/rand.Prime does: its top two bits are set, so that a product of two
// has the sum of their lengths. It returns an error if bits is below 2 or above
// [MaxBits], or if random does.
//
// It takes the first prime from a random odd number up, which favours primes after
// long gaps. Its time depends on the prime.
func RandPrime(random io.Reader, bits int) (*Int, error) {
	switch {
	case bits < 2:
		return nil, errors.New("karat: prime size must be at least 2-bit")
	case uint64(bits) > maxBits:
		return nil, tooLarge("RandPrime")
	}
	return randomPrime(context.Background(), random, bits, primeStep)
}

// RandSafePrime returns a prime p of exactly the given length for which (p − 1)/2 is
// prime too. Its top two bits are set, except at 4 and 5 bits, whose only safe primes
// are 11 and 23. It returns an error if bits is below 3 or above [MaxBits], or if random
// does. Once ctx has ended it returns ctx's error, as soon as the candidates in hand are tested.
//
// It searches on up to [SetMaxThreads] goroutines, and reads random on the caller's alone.
// The same bytes give the same prime with any number of threads. Like [RandPrime], it takes
// the first one from a random number up, in a time that depends on the prime.
func RandSafePrime(ctx context.Context, random io.Reader, bits int) (*Int, error) {
	switch {
	case bits < 3:
		return nil, errors.New("karat: safe prime size must be at least 3-bit")
	case uint64(bits) > maxBits:
		return nil, tooLarge("RandSafePrime")
	}
	return randomPrime(ctx, random, bits, safePrimeStep)
}

func randomPrime(ctx context.Context, random io.Reader, bits int, step uint64) (*Int, error) {
	z, buf := new(Int), make([]byte, (uint64(bits)+7)/8)
	defer pieces.Clear(buf)
	for ctx.Err() == nil {
		if err := z.setRandomBits(random, buf, uint64(bits)); err != nil {
			return nil, err
		}
		z.SetBit(z, bits-1, 1)
		if step == primeStep || bits != 4 && bits != 5 {
			z.SetBit(z, bits-2, 1)
		}
		z.abs.limbs[0] |= step - 1
		if z.abs.advanceToPrime(ctx, step) && z.BitLen() == bits && ctx.Err() == nil {
			return z, nil
		}
	}
	return nil, ctx.Err()
}

// Rand sets z to a pseudo-random number in [0, n), or to 0 if n is not positive,
// and returns z. A seed gives the same numbers as in math/big. For anything
// secret, use [RandInt] with crypto/rand.Reader.
func (z *Int) Rand(rnd *rand.Rand, n *Int) *Int {
	limit := n.abs.limbs
	if n.negative || len(limit) == 0 {
		return z.SetUint64(0)
	}
	limbs := z.abs.room(len(limit))
	if overlap(limbs, limit) {
		limbs = newLimbs(len(limit))
	}
	// math/big draws 32 bits at a time for whole words, low ones first.
	top := len(limit) - 1
	spare := uint(bits.LeadingZeros64(limit[top]))
	for {
		for i := range limbs {
			limb := uint64(rnd.Uint32())
			if bits.UintSize == 64 || i < top || spare < 32 {
				limb |= uint64(rnd.Uint32()) << 32
			}
			limbs[i] = limb
		}
		if limbs[top] &= allOnes >> spare; compare(limbs, limit) < 0 {
			z.abs.limbs, z.negative = trim(limbs), false
			return z
		}
	}
}

// RandInt returns a uniform number in [0, max) from the bytes of random, as
// crypto/rand.Int does. It panics if max is not positive, and passes on an error
// from random.
func RandInt(random io.Reader, max *Int) (*Int, error) {
	if max.Sign() <= 0 {
		panic("karat: argument to RandInt is <= 0")
	}
	z := new(Int).Sub(max, NewInt(1))
	length := bitLen(z.abs.limbs)
	buf := make([]byte, (length+7)/8)
	for length > 0 {
		if err := z.setRandomBits(random, buf, length); err != nil {
			return nil, err
		}
		if z.Cmp(max) < 0 {
			break
		}
	}
	return z, nil
}

// setRandomBits sets z to n random bits, by way of buf, which just holds them.
func (z *Int) setRandomBits(random io.Reader, buf []byte, n uint64) error {
	if _, err := io.ReadFull(random, buf); err != nil {
		return err
	}
	buf[0] &= 0xff >> (-n % 8)
	z.SetBytes(buf)
	return nil
}
