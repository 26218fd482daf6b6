package main

import (
	"errors"
	"io"

	"github.com/karat/karat"
)

// Paillier's scheme ("Public-key cryptosystems based on composite degree residuosity classes"),
// with the generator 1 + n. Messages are big-endian numbers modulo n, and ciphertexts are
// residues modulo n². All but the making of a key takes constant time.

type publicKey struct {
	n       []byte
	squared *karat.Modulus // n²
}

type privateKey struct {
	publicKey
	squares *karat.CRT // p² and q²
	dp, dq  []byte     // p − 1 and q − 1

	above   *karat.Modulus // n + 2
	inverse *karat.Residue // 1/n modulo that
}

// generateKey makes a key whose n has an even number of bits.
func generateKey(random io.Reader, bits int) (*privateKey, error) {
	p, errP := karat.RandPrime(random, bits/2)
	q, errQ := karat.RandPrime(random, bits/2)
	if err := errors.Join(errP, errQ); err != nil {
		return nil, err
	}
	return newKey(p, q)
}

// newKey takes two odd primes of one length, and fails if they are equal.
func newKey(p, q *karat.Int) (*privateKey, error) {
	n := new(karat.Int).Mul(p, q)
	pSquared, errP := karat.NewModulus(new(karat.Int).Mul(p, p).Magnitude())
	qSquared, errQ := karat.NewModulus(new(karat.Int).Mul(q, q).Magnitude())
	above, errN := karat.NewModulus(new(karat.Int).Add(n, karat.NewInt(2)).Magnitude())
	if err := errors.Join(errP, errQ, errN); err != nil {
		return nil, err
	}
	squares, err := karat.NewCRT(pSquared, qSquared)
	if err != nil {
		return nil, err
	}
	inverse := above.NewResidue().SetBytes(n.Bytes())
	inverse.Inverse(inverse) // it exists, as n is odd
	lessOne := func(x *karat.Int) []byte { return new(karat.Int).Sub(x, karat.NewInt(1)).Bytes() }
	return &privateKey{publicKey{n.Bytes(), squares.Modulus()}, squares, lessOne(p), lessOne(q), above, inverse}, nil
}

func (k *publicKey) residue(b ...byte) *karat.Residue { return k.squared.NewResidue().SetBytes(b) }

// encrypt returns (1 + m·n)·r^n for a random r.
func (k *publicKey) encrypt(random io.Reader, message []byte) (*karat.Residue, error) {
	r, err := k.squared.NewResidue().SetRandom(random)
	if err != nil {
		return nil, err
	}
	defer r.Wipe()
	c := k.residue(message...)
	return c.Mul(c, k.residue(k.n...)).Add(c, k.residue(1)).Mul(c, r.Exp(r, k.n)), nil
}

// add returns a ciphertext of the sum of two messages.
func add(a, b *karat.Residue) *karat.Residue { return new(karat.Residue).Mul(a, b) }

// decrypt uses that c^(p−1) = 1 + m·n·(p − 1) = 1 − m·n modulo p², and likewise for q. The exact
// quotient of m·n by n is below n + 2, so it is a product with 1/n modulo that.
func (k *privateKey) decrypt(c *karat.Residue) []byte {
	u := k.squares.Exp(new(karat.Residue), c, k.dp, k.dq)
	m := k.above.NewResidue().SetBytes(u.Sub(k.residue(1), u).Bytes())
	return m.Mul(m, k.inverse).Bytes()
}
