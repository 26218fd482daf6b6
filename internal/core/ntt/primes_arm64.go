//go:build !purego

package ntt

import "math/bits"

// NEON multiplies in four operations, not six, modulo a prime k·2^m + 1 with a small k.
// These are the three largest that suit it. Their product is about 2^143.05. They rise,
// so each of Garner's digits is below the primes after it.
const (
	prime0 = 39<<42 + 1
	prime1 = 29<<43 + 1
	prime2 = 15<<44 + 1
)

// suitsEngines holds the limits for which neon_arm64.go derives its ranges.
func suitsEngines(p uint64) bool {
	k := (p - 1) >> bits.TrailingZeros64(p-1)
	return 1<<47 < p && p < 1<<48 && k*p <= 850<<43
}
