package batch_test

import (
	"crypto/rand"
	"fmt"
	"log"

	"github.com/karat/karat"
	"github.com/karat/karat/batch"
)

// Keys that were made with too little entropy share primes, and one pass over all of them finds which.
// These keys are short, so that the example is quick.
func ExampleSharedFactors() {
	primes := make([][2]*karat.Int, 50)
	for i := range primes {
		for j := range primes[i] {
			p, err := karat.RandPrime(rand.Reader, 128)
			if err != nil {
				log.Fatal(err)
			}
			primes[i][j] = p
		}
	}
	primes[31][0], primes[40][0], primes[44][0] = primes[3][0], primes[3][0], primes[17][0]

	moduli := make([]*karat.Int, len(primes))
	for i, pair := range primes {
		moduli[i] = new(karat.Int).Mul(pair[0], pair[1])
	}
	factors, err := batch.SharedFactors(moduli)
	if err != nil {
		log.Fatal(err)
	}
	for i, p := range factors {
		if p.BitLen() > 1 {
			q := new(karat.Int).QuoExact(moduli[i], p)
			fmt.Println("key", i, "is factored:", p.Cmp(primes[i][0]) == 0 && q.Cmp(primes[i][1]) == 0)
		}
	}
	// Output:
	// key 3 is factored: true
	// key 17 is factored: true
	// key 31 is factored: true
	// key 40 is factored: true
	// key 44 is factored: true
}

func ExampleTree() {
	tree, err := batch.NewTree([]*karat.Int{karat.NewInt(3), karat.NewInt(5), karat.NewInt(7)})
	if err != nil {
		log.Fatal(err)
	}
	residues := tree.Remainders(karat.NewInt(233))
	x, err := tree.Combine(residues)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(residues, "is", x, "modulo", tree.Product())
	// Output: [2 3 2] is 23 modulo 105
}
