package ntt

import (
	"fmt"
	"testing"

	"github.com/karat/karat/internal/tests/gappa"
)

// The engines in integers have no rounding to prove. These scripts restate the inequalities of
// portable.go and ifma_amd64.go for each prime, and unlike the other proofs do not read the code.

// shoupScript says that w·x − q·p is in [0, 2p) for x < 2^xBits, with a quotient of so many bits.
func shoupScript(p uint64, quotientBits, xBits int) gappa.Script {
	return gappa.Script{
		Title: "Shoup's product",
		Definitions: []string{
			fmt.Sprint("p = ", p), fmt.Sprint("B = 1b", quotientBits),
			"quotient = int<dn>(w*B/p)", "q = int<dn>(x*quotient/B)", "z = x*w - q*p",
		},
		Hypotheses: []string{
			fmt.Sprintf("w in [0, %d]", p-1), gappa.Multiple("w", 0), fmt.Sprintf("x in [0, %d]", uint64(1)<<xBits-1), gappa.Multiple("x", 0),
		},
		Goals: []string{fmt.Sprintf("z in [0, %d]", 2*p-1)},
		Hints: []string{"z -> -p*(x*(quotient - w*B/p)/B + (q - x*quotient/B)) { p <> 0, B <> 0 }"},
	}
}

func TestProofOfTheLazyRangesInIntegers(t *testing.T) {
	gappa.Require(t)
	for _, e := range floatEngines { // a portable engine is built with either set of primes
		for _, p := range e.primes {
			gappa.Tight(t, 0, func(extra int) error { return shoupScript(p, 64-extra, 64).Prove() })
			if e.name == "AVX2" {
				gappa.Tight(t, 0, func(extra int) error { return shoupScript(p, 52, 52+extra).Prove() })
				gappa.Tight(t, 0, func(extra int) error { return scriptIFMA(p << extra).Prove() })
			}
		}
	}
}

// scriptIFMA says that two levels of butterflies stay in 52 bits, in both directions.
func scriptIFMA(p uint64) gappa.Script {
	const word = 1<<52 - 1
	narrowed, prime := float64(p+1<<48-1), float64(p)
	return gappa.Script{
		Title: "the lazy ranges of IFMA",
		Hypotheses: []string{
			gappa.In("centred", 2*prime, 3*prime+1<<49-1), gappa.In("first", 0, 2*prime-1), gappa.In("second", 0, 2*prime-1),
			gappa.In("x", 0, 2*narrowed+1), gappa.In("y", 0, 2*narrowed+1), gappa.In("p", prime, prime),
		},
		Goals: []string{
			gappa.In("centred + (first - p) + (second - p)", 0, word), gappa.In("centred - (first - p) - (second - p)", 0, word),
			gappa.In("x - y + 3*p", 0, word), gappa.In("x + y", 0, word),
		},
	}
}
