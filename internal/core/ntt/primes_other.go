//go:build !arm64 || purego

package ntt

const prime0, prime1, prime2 = widePrime0, widePrime1, widePrime2

func suitsEngines(p uint64) bool { return suitsWideEngines(p) }
