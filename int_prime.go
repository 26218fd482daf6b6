package karat

import (
	"errors"
	"io"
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
	return probablyPrime(m, n)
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
	for !start.advanceToPrime() {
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
	z, buf := new(Int), make([]byte, (uint64(bits)+7)/8)
	for {
		if err := z.setRandomBits(random, buf, uint64(bits)); err != nil {
			return nil, err
		}
		z.SetBit(z, bits-1, 1).SetBit(z, bits-2, 1).SetBit(z, 0, 1)
		if z.abs.advanceToPrime() && z.BitLen() == bits {
			return z, nil
		}
	}
}
