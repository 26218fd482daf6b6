package sieve

import (
	"math/bits"
	"sync"

	"github.com/karat/karat/internal/core/workspace"
)

// GroupedBelow bounds the primes in Groups.
const GroupedBelow = 1 << 13

// A Group is a run of odd primes whose product fits in a limb, so that one remainder serves them all.
type Group struct {
	Product uint64
	Primes  []Prime
}

// A Prime is P with the greatest prime factor K of P − 1. Only one residue in K is a K-th power modulo P.
type Prime struct{ P, K uint16 }

// IsPower reports whether a residue in [1, P) is a K-th power, by Euler's criterion.
func (p Prime) IsPower(residue uint32) bool {
	power, m := uint32(1), uint32(p.P) // so a product is below 2^26
	for e := (p.P - 1) / p.K; e > 0; e, residue = e/2, residue*residue%m {
		if e%2 == 1 {
			power = power * residue % m
		}
	}
	return power == 1
}

// Groups returns the odd primes below GroupedBelow, in rising order. The table takes about 15 KiB, and is
// built at its first use.
var Groups = sync.OnceValue(func() []Group {
	var w workspace.Stack
	defer w.Close()
	groups := []Group{{Product: 1}}
	for p := range New(GroupedBelow, &w).OddPrimes() {
		if high, _ := bits.Mul64(groups[len(groups)-1].Product, p); high != 0 {
			groups = append(groups, Group{Product: 1})
		}
		g := &groups[len(groups)-1]
		g.Product, g.Primes = g.Product*p, append(g.Primes, Prime{uint16(p), greatestPrimeFactor(uint16(p - 1))})
	}
	return groups
})

func greatestPrimeFactor(n uint16) uint16 {
	for f := uint16(2); f*f <= n; {
		if n%f == 0 {
			n /= f
		} else {
			f++
		}
	}
	return n
}
