//go:build !purego

package ntt

const prime0, prime1, prime2 = neonPrime0, neonPrime1, neonPrime2

func suitsEngines(p uint64) bool { return suitsNEON(p) }
