package ntt

import "math/bits"

// A build uses one of two sets of primes, as prime0, prime1 and prime2. Both are declared in every build,
// so that proof_test.go covers both on any machine.

// The wide primes are the three largest that are 1 modulo 2^32 and no more than
// maxPrime. Their product is about 2^148.46.
const (
	widePrime0 = 0x2ccca00000001
	widePrime1 = 0x2ccc700000001
	widePrime2 = 0x2ccc200000001
)

// The lazy ranges of the engines are derived for primes within these limits: see
// ifma_amd64.go, float.go and portable.go. maxPrime is 1.4·2^49.
const (
	minPrime = 1 << 49
	maxPrime = (1<<52 - 1<<49) / 5
)

func suitsWideEngines(p uint64) bool { return minPrime <= p && p <= maxPrime }

// NEON multiplies in four operations, not six, modulo a prime k·2^m + 1 with a small k.
// These are the three largest that suit it. Their product is about 2^143.05. They rise,
// so each of Garner's digits is below the primes after it.
const (
	neonPrime0 = 39<<42 + 1
	neonPrime1 = 29<<43 + 1
	neonPrime2 = 15<<44 + 1
)

// suitsNEON holds the limits for which neon_arm64.go derives its ranges.
func suitsNEON(p uint64) bool {
	k := (p - 1) >> bits.TrailingZeros64(p-1)
	return 1<<47 < p && p < 1<<48 && k*p <= 850<<43
}
