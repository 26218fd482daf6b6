package karat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"math/rand"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/entropy"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// ProbablyPrime reports whether x passes the Baillie–PSW test and n rounds of the
// Miller–Rabin test, with pseudo-random bases. It panics if n is negative.
//
// Every prime passes, and no x below 2 does. No composite below 2^64 passes, and no greater one is
// known to pass Baillie–PSW. A random composite passes the n rounds with a probability of at most
// 4^−n. The bases are derived from x, so that bound does not hold against an adversary who chooses
// x.
//
// For an x of b bits it stops after b/2 + 64 rounds, however great n is. The chance that
// even one composite of that length passes that many is below 2^b·4^−(b/2 + 64) = 2^−128.
func (x *Int) ProbablyPrime(n int) bool {
	if n < 0 {
		panic("negative n for ProbablyPrime")
	}
	var w workspace.Stack
	prime := !x.negative && probablyPrime(x.abs.limbs, n, &w)
	w.Close()
	return prime
}

// NextPrime sets z to the least prime greater than x, and returns z. That is 2 for any x below 2. A
// number counts as prime if it passes [Int.ProbablyPrime] with n = 20.
func (z *Int) NextPrime(x *Int) *Int {
	var prime Nat
	prime.setNextPrime(x, threadLimit(), nil)
	return z.SetNat(&prime)
}

// setNextPrime sets z to the least prime above x. It changes z before it knows that the result
// fits, so z must be a temporary.
func (z *Nat) setNextPrime(x *Int, threads int, signal *cancel.Signal) {
	if x.negative || x.BitLen() < 2 {
		z.SetUint64(2)
		return
	}
	z.setSuccessor(x.abs.limbs)
	z.limbs[0] |= 1
	z.advanceToPrime(primeStep, endless, threads, signal)
}

// RandPrime returns a random prime of exactly the given number of bits. As with
// [crypto/rand.Prime], its top two bits are set, so the product of two such primes has the sum of
// their lengths. It returns an error if bits is below 2 or if reading from random fails. If bits is
// above 2^24, where no search could finish, the error wraps [ErrTooLarge].
//
// It reads ⌈bits/8⌉ bytes, once, and returns the first prime at or above the odd number that they
// give. That favours primes which follow long gaps. If the search reaches the top of the range, it
// wraps around to the bottom, so it terminates whatever the bytes are. It is not constant-time.
//
// The same bytes always give the same prime, so for a key pass [crypto/rand.Reader]. Since Go 1.26,
// crypto/rand.Prime differs here: it ignores its reader, unless GODEBUG has cryptocustomrand=1.
func RandPrime(random io.Reader, bits int) (*Int, error) {
	switch {
	case bits < 2:
		return nil, errors.New("karat: prime size must be at least 2-bit")
	case uint64(bits) > maxBits:
		return nil, tooLarge("RandPrime")
	}
	return randomPrime(context.Background(), random, bits, primeStep)
}

// RandSafePrime returns a random prime p of exactly the given number of bits, such that (p − 1)/2
// is prime too. Its top two bits are set, except at 4 and 5 bits, where the only safe primes are 11
// and 23. It returns an error if bits is below 3 or if reading from random fails, and one that
// wraps [ErrTooLarge] if bits is above 2^24. Once ctx is done it returns ctx's error, within
// milliseconds.
//
// It reads and searches as [RandPrime] does, so it is not constant-time, and for a key random
// should be [crypto/rand.Reader]. The search uses as many goroutines as [SetMaxThreads] allows, but
// only the caller's reads from random. The same bytes give the same prime with any number of
// goroutines.
func RandSafePrime(ctx context.Context, random io.Reader, bits int) (*Int, error) {
	switch {
	case bits < 3:
		return nil, errors.New("karat: safe prime size must be at least 3-bit")
	case uint64(bits) > maxBits:
		return nil, tooLarge("RandSafePrime")
	}
	return randomPrime(ctx, random, bits, safePrimeStep)
}

// maxPrimeBits is the greatest length of a random prime. A search at this length would test some
// 400,000 candidates, each by 2^24 squarings of a 2 MiB number. One at MaxBits would first allocate
// 40 GiB.
const maxPrimeBits = 1 << 24

// randomPrime searches upward from a random candidate, and wraps around at the top of the range.
// The range holds a prime, since one lies between n and 6n/5 for each n ≥ 25 (Nagura), and the
// shortest ranges have 3, 7, 13 and 29. That every range holds a safe prime is a conjecture: about
// 2^bits/(3·bits²) are expected.
func randomPrime(ctx context.Context, random io.Reader, bits int, step uint64) (prime *Int, err error) {
	switch err := ctx.Err(); {
	case err != nil:
		return nil, err
	case bits > maxPrimeBits:
		return nil, fmt.Errorf("%w: a random prime has at most %d bits, not %d", ErrTooLarge, maxPrimeBits, bits)
	}
	z, buf := new(Int), make([]byte, (bits+7)/8)
	defer preempt.Clear(buf)
	if err := entropy.Read(random, buf); err != nil {
		return nil, err
	}
	c := Limits{}.start(ctx, "a prime")
	defer c.finish(&err)
	for {
		z.setLowBits(buf, uint64(bits)).SetBit(z, bits-1, 1)
		if step == primeStep || bits != 4 && bits != 5 {
			z.SetBit(z, bits-2, 1)
		}
		z.abs.limbs[0] |= step - 1
		found := z.abs.advanceToPrime(step, candidatesOfSameLength(z.abs.limbs, step), threadLimit(), &c.signal)
		if c.signal.Poll(); found {
			return z, nil
		}
		preempt.Clear(buf) // zeros give the least candidate
	}
}

// candidatesOfSameLength counts x, x + step and so on, while they have as many bits as the
// trimmed x > 0. If they run on for 2^64 or more, it returns endless.
func candidatesOfSameLength(x []uint64, step uint64) uint64 {
	length := bitLen(x)
	if !allOnesFrom(x, 64, length) {
		return endless
	}
	greatest := uint64(allOnes) >> (64 - min(length, 64))
	return (greatest-x[0])/step + 1
}

// maxDraws bounds rejection sampling. A draw has no more bits than the bound, so it is rejected
// with a probability of at most 1/2. A truly random source is rejected maxDraws times in a row with
// a probability of at most 2^−256.
const maxDraws = 256

// Rand sets z to a pseudo-random number in [0, n), or to 0 if n is not positive, and returns z. For
// the same seed it gives the same numbers as math/big. They are predictable, so for a secret use
// [RandInt] with [crypto/rand.Reader].
//
// It terminates even if rnd's source is stuck: after 256 draws in a row that are too large, it
// reduces the last one modulo n.
func (z *Int) Rand(rnd *rand.Rand, n *Int) *Int {
	limit := n.abs.limbs
	if n.negative || len(limit) == 0 {
		return z.SetUint64(0)
	}
	limbs := z.abs.room(len(limit))
	if overlap(limbs, limit) {
		limbs = make([]uint64, len(limit))
	}
	// math/big draws 32 bits at a time for whole words, low ones first.
	top := len(limit) - 1
	spare := uint(bits.LeadingZeros64(limit[top]))
	for draws := 1; ; draws++ {
		for i := range limbs {
			limb := uint64(rnd.Uint32())
			if bits.UintSize == 64 || i < top || spare < 32 {
				limb |= uint64(rnd.Uint32()) << 32
			}
			limbs[i] = limb
		}
		if limbs[top] &= allOnes >> spare; compare(limbs, limit) < 0 {
			break
		}
		if draws == maxDraws {
			subVV(limbs, limbs, limit) // a draw is below 2n
			break
		}
	}
	z.abs.limbs, z.negative = trim(limbs), false
	return z
}

// RandInt returns a uniformly random number in [0, max). From the same bytes it gives the same
// number as [crypto/rand.Int]. It returns any error from reading random, and panics if max is not
// positive.
//
// The result is only as unpredictable as random, so for a secret pass [crypto/rand.Reader]. It
// terminates whatever the bytes are: after 256 draws in a row that are too large it returns an
// error. With a truly random reader, that has a probability below 2^−256.
func RandInt(random io.Reader, max *Int) (*Int, error) {
	if max.Sign() <= 0 {
		panic("karat: argument to RandInt is <= 0")
	}
	z := new(Int).Sub(max, NewInt(1))
	length := bitLen(z.abs.limbs)
	if length == 0 {
		return z, nil
	}
	buf := make([]byte, (length+7)/8)
	for range maxDraws {
		if err := entropy.Read(random, buf); err != nil {
			return nil, err
		}
		if z.setLowBits(buf, length).Cmp(max) < 0 {
			return z, nil
		}
	}
	return nil, fmt.Errorf("karat: RandInt: the reader is not random: %d draws in a row were too large", maxDraws)
}

// setLowBits sets z to the low n bits of the big-endian buf, which has ⌈n/8⌉ bytes, and clears
// the others in buf.
func (z *Int) setLowBits(buf []byte, n uint64) *Int {
	buf[0] &= 0xff >> (-n % 8)
	return z.SetBytes(buf)
}
