package karat_test

import (
	"bytes"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/karat/karat"
)

func ExampleRat() {
	sum := new(karat.Rat)
	for n := int64(1); n <= 20; n++ {
		sum.Add(sum, karat.NewRat(1, n))
	}
	fmt.Println(sum, "is about", sum.FloatString(6))
	// Output: 55835135/15519504 is about 3.597740
}

func ExampleFloat() {
	golden := new(karat.Float).SetPrec(200).SetInt64(5)
	golden.Sqrt(golden).Add(golden, karat.NewFloat(1)).Quo(golden, karat.NewFloat(2))
	fmt.Printf("%.50f\n", golden)

	short := new(karat.Float).SetPrec(8).SetMode(karat.ToPositiveInf).Set(golden)
	fmt.Println(short.Text('f', 7), short.Acc())
	// Output:
	// 1.61803398874989484820458683436563811772030917980576
	// 1.6250000 Above
}

func ExampleNat_Mul() {
	p, _ := new(karat.Nat).SetString("37975227936943673922808872755445627854565536638199", 10)
	q, _ := new(karat.Nat).SetString("40094690950920881030683735292761468389214899724061", 10)
	fmt.Println(new(karat.Nat).Mul(p, q)) // RSA-100
	// Output: 1522605027922533360535618378132637429718068114961380688657908494580122963258952897654000350692006139
}

func ExampleNat_MulUsing() {
	x := new(karat.Nat).Pow(karat.NewNat(3), 10000)
	slow := new(karat.Nat).MulUsing(x, x, karat.Schoolbook)
	fast := new(karat.Nat).MulUsing(x, x, karat.Karatsuba)
	fmt.Println(slow.Cmp(fast) == 0, fast.BitLen())
	// Output: true 31700
}

// An operation whose result would be too long panics before it allocates, so a program can recover.
func Example_tooLarge() {
	defer func() {
		err, _ := recover().(error)
		fmt.Println(errors.Is(err, karat.ErrTooLarge))
	}()
	new(karat.Nat).Pow(karat.NewNat(10), 1<<40)
	// Output: true
}

func ExampleInt() {
	// Cole factored 2^67 − 1 in 1903.
	m := new(karat.Int).Lsh(karat.NewInt(1), 67)
	m.Sub(m, karat.NewInt(1))
	q, r := new(karat.Int).QuoRem(m, karat.NewInt(193707721), new(karat.Int))
	fmt.Println(m.ProbablyPrime(20), q, r, q.ProbablyPrime(20))
	// Output: false 761838257287 0 true
}

func ExampleInt_Divide() {
	for _, mode := range []karat.RoundingMode{karat.Trunc, karat.Floor, karat.Round, karat.Ceil} {
		fmt.Println(new(karat.Int).Divide(karat.NewInt(-7), karat.NewInt(2), new(karat.Int), mode))
	}
	// Output:
	// -3 -1
	// -4 1
	// -4 1
	// -3 -1
}

func ExampleParseInt() {
	_, err := karat.ParseInt("12x4", 10)
	fmt.Println(err)
	// Output: karat: cannot parse "12x4": "x" at offset 2 is not a digit in base 10
}

func must[T *karat.Int | *karat.Modulus | *karat.Residue | *karat.CRT | *big.Int | *rsa.PrivateKey](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// An RSA signature by the Chinese remainder theorem, which crypto/rsa verifies.
func ExampleCRT_Exp() {
	key := must(rsa.GenerateKey(rand.Reader, 2048))
	modulus := func(x *big.Int) *karat.Modulus { return must(karat.NewModulus(new(karat.Nat).SetBytes(x.Bytes()))) }
	crt := must(karat.NewCRT(modulus(key.Primes[0]), modulus(key.Primes[1])))
	padded := func(x *big.Int) []byte { return x.FillBytes(make([]byte, 128)) } // hides its length

	// PKCS #1 v1.5 puts the name of the hash, and padding, before the digest.
	digest := sha256.Sum256([]byte("a message"))
	name := []byte("\x30\x31\x30\x0d\x06\x09\x60\x86\x48\x01\x65\x03\x04\x02\x01\x05\x00\x04\x20")
	message := slices.Concat([]byte{0, 1}, bytes.Repeat([]byte{0xff}, 202), []byte{0}, name, digest[:])

	signature := crt.Modulus().NewResidue().SetBytes(message)
	crt.Exp(signature, signature, padded(key.Precomputed.Dp), padded(key.Precomputed.Dq))

	fmt.Println(rsa.VerifyPKCS1v15(&key.PublicKey, crypto.SHA256, digest[:], signature.Bytes()))
	// Output: <nil>
}

func ExampleCRT() {
	p, q := must(karat.NewModulus(karat.NewNat(11))), must(karat.NewModulus(karat.NewNat(14)))
	crt := must(karat.NewCRT(p, q))
	var a, b karat.Residue
	x := crt.Modulus().NewResidue().SetBytes([]byte{100})
	crt.Split(&a, &b, x)
	fmt.Println(a.Nat(), b.Nat(), crt.Combine(x, a.Neg(&a), &b).Nat())
	// Output: 1 2 142
}

func ExampleExpBatch() {
	p, q := must(karat.NewModulus(karat.NewNat(1000))), must(karat.NewModulus(karat.NewNat(101)))
	x := []*karat.Residue{p.NewResidue().SetBytes([]byte{2}), q.NewResidue().SetBytes([]byte{3})}
	karat.ExpBatch(x, x, [][]byte{{10}, {100}})
	fmt.Println(x[0].Nat(), x[1].Nat())
	// Output: 24 1
}

// A Pedersen commitment g^value·h^blind, in a toy group.
func ExampleResidue_MultiExp() {
	group := must(karat.NewModulus(karat.NewNat(2039)))
	g, h := group.NewResidue().SetBytes([]byte{4}), group.NewResidue().SetBytes([]byte{9})
	value, blind := []byte{5}, []byte{2}
	fmt.Println(new(karat.Residue).MultiExp([]*karat.Residue{g, h}, [][]byte{value, blind}).Nat())
	// Output: 1384
}

func ExampleFixedBase() {
	group := must(karat.NewModulus(karat.NewNat(2039)))
	powersOfFour := karat.NewFixedBase(group.NewResidue().SetBytes([]byte{4}), 2)
	var z karat.Residue
	fmt.Println(powersOfFour.Exp(&z, []byte{0, 5}).Nat(), powersOfFour.Exp(&z, []byte{3, 251}).Nat())
	// Output: 1024 1
}

// A secret is split into two shares, each of which alone says nothing.
func ExampleResidue_SetRandom() {
	m := must(karat.NewModulus(karat.NewNat(2039)))
	secret, first := m.NewResidue().SetBytes([]byte{42}), must(m.NewResidue().SetRandom(rand.Reader))
	second := new(karat.Residue).Sub(secret, first)
	secret.Wipe()
	fmt.Println(secret.Nat(), first.Add(first, second).Nat())
	// Output: 0 42
}

// A Diffie–Hellman exchange, with math/big on the other side. A real protocol would
// take a standard group, such as one from RFC 7919, and check what it receives.
func ExampleResidue_Exp() {
	p := must(karat.RandPrime(rand.Reader, 768))
	group := must(karat.NewModulus(p.Magnitude()))

	ourSecret := make([]byte, 32)
	_, _ = rand.Read(ourSecret) // it never fails
	ours := group.NewResidue().SetBytes([]byte{2})
	sent := ours.Exp(ours, ourSecret).Bytes()

	theirSecret := must(rand.Int(rand.Reader, p.Big()))
	received := new(big.Int).Exp(big.NewInt(2), theirSecret, p.Big()).Bytes()
	theirKey := new(big.Int).Exp(new(big.Int).SetBytes(sent), theirSecret, p.Big())

	ourKey := ours.Exp(ours.SetBytes(received), ourSecret).Bytes()
	fmt.Println(bytes.Equal(ourKey, theirKey.FillBytes(make([]byte, 96))))
	// Output: true
}
