//go:build !arm64 || purego

package ntt

// The primes are the three largest that are 1 modulo 2^32 and no more than
// maxPrime. Their product is about 2^148.46.
const (
	prime0 = 0x2ccca00000001
	prime1 = 0x2ccc700000001
	prime2 = 0x2ccc200000001
)

// The lazy ranges of the engines are derived for primes within these limits: see
// ifma_amd64.go, float.go and portable.go. maxPrime is 1.4·2^49.
const (
	minPrime = 1 << 49
	maxPrime = (1<<52 - 1<<49) / 5
)

func suitsEngines(p uint64) bool { return minPrime <= p && p <= maxPrime }
