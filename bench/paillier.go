package main

import (
	"math/big"

	"github.com/karat/karat"
)

// paillierTable runs the scheme of examples/paillier, with a 2048-bit key and one fixed r. Only
// karat's side takes constant time.
func paillierTable() table {
	t := table{name: "Paillier", peers: []string{bigName}}
	for step, label := range []string{"add", "encrypt", "decrypt"} {
		t.rows = append(t.rows, row{label: label, contenders: func() []contender {
			p, q, m, r := keyPrime(1), keyPrime(2), randomBits(2000, 3), randomBits(4090, 4)
			return []contender{ourPaillier(p, q, m, r)[step], bigPaillier(p, q, m, r)[step]}
		}})
	}
	return t
}

func ourPaillier(p, q, message, random *big.Int) []contender {
	n, crt := new(big.Int).Mul(p, q), crtOf(new(big.Int).Mul(p, p), new(big.Int).Mul(q, q))
	in := func(x *big.Int) *karat.Residue { return crt.Modulus().NewResidue().SetBytes(x.Bytes()) }
	one, nResidue, r, c, u := in(big.NewInt(1)), in(n), in(random), in(message), new(karat.Residue)
	inverse := residueOf(powerOperands{x: n, m: new(big.Int).Add(n, big.NewInt(2))})
	inverse.Inverse(inverse)
	m, plain, e := new(karat.Residue).Set(inverse), message.Bytes(), n.Bytes()
	dp, dq := new(big.Int).SetBit(p, 0, 0).Bytes(), new(big.Int).SetBit(q, 0, 0).Bytes()

	encrypt := func() { c.SetBytes(plain).Mul(c, nResidue).Add(c, one).Mul(c, u.Exp(r, e)) }
	encrypt()
	other := new(karat.Residue).Mul(c, c)
	return []contender{repeating(func() { u.Mul(c, other) }, resultOf(u)), repeating(encrypt, resultOf(c)), repeating(func() {
		m.SetBytes(u.Sub(one, crt.Exp(u, c, dp, dq)).Bytes()).Mul(m, inverse)
	}, resultOf(m))}
}

func bigPaillier(p, q, message, r *big.Int) []contender {
	n, pp, qq, one := new(big.Int).Mul(p, q), new(big.Int).Mul(p, p), new(big.Int).Mul(q, q), big.NewInt(1)
	nn, inverse := new(big.Int).Mul(n, n), new(big.Int).ModInverse(qq, pp)
	dp, dq := new(big.Int).Sub(p, one), new(big.Int).Sub(q, one)
	var c, u, v, quotient big.Int
	result := func(x *big.Int) func() *big.Int { return func() *big.Int { return x } }

	encrypt := func() { c.Mul(message, n).Add(&c, one).Mul(&c, u.Exp(r, n, nn)).Mod(&c, nn) }
	encrypt()
	other := new(big.Int).Exp(&c, big.NewInt(2), nn)
	return []contender{repeating(func() { quotient.QuoRem(v.Mul(&c, other), nn, &u) }, result(&u)), repeating(encrypt, result(&c)), repeating(func() {
		u.Exp(&c, dp, pp)
		v.Exp(&c, dq, qq)
		u.Sub(&u, &v).Mul(&u, inverse).Mod(&u, pp).Mul(&u, qq).Add(&u, &v)
		u.Sub(one, &u).Mod(&u, nn).Quo(&u, n)
	}, result(&u))}
}
