// Paillier encrypts numbers under a new 2048-bit key, adds the ciphertexts, and decrypts the sum.
//
//	go run ./examples/paillier 1200 34
package main

import (
	"crypto/rand"
	"fmt"
	"os"

	"github.com/karat/karat"
)

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: paillier number...")
		os.Exit(2)
	}
	sum, err := encryptedSum(os.Args[1:])
	if err != nil {
		fmt.Fprintln(os.Stderr, "paillier:", err)
		os.Exit(1)
	}
	fmt.Println(sum)
}

func encryptedSum(numerals []string) (*karat.Int, error) {
	key, err := generateKey(rand.Reader, 2048)
	if err != nil {
		return nil, err
	}
	total := key.residue(1) // a ciphertext of 0
	for _, numeral := range numerals {
		x, err := karat.ParseInt(numeral, 10)
		if err != nil {
			return nil, err
		}
		if x.Sign() < 0 || x.BitLen() > 2000 { // so that the sum stays below n
			return nil, fmt.Errorf("%s is not from 0 to 2^2000 − 1", numeral)
		}
		c, err := key.encrypt(rand.Reader, x.FillBytes(make([]byte, len(key.n))))
		if err != nil {
			return nil, err
		}
		total = add(total, c)
	}
	return new(karat.Int).SetBytes(key.decrypt(total)), nil
}
