package main

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
)

// Seeded numbers and texts for the arguments of a call.

func oneOf[T any](choices ...T) T { return choices[random.IntN(len(choices))] }

// length draws a count of words. With karat's assembly, most hooks begin at 1 to 4 words and
// one at 200. math/big's recursive methods begin at 40 to 100.
func length() int {
	if random.IntN(100) == 0 {
		return oneOf(41, 41, 90, 110, 230)
	}
	return oneOf(0, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 6, 8, 13)
}

// magnitude draws a number of up to n words, often one that makes carries or zero words.
func magnitude(n int) *big.Int {
	words, shape := make([]big.Word, n), random.IntN(10)
	for i := range words {
		switch word := big.Word(random.Uint64()); shape {
		case 0:
			words[i] = math.MaxUint
		case 1:
			words[i] = oneOf(0, 1, math.MaxUint, word)
		case 2:
			words[0] = word % 8
		case 3:
			words[n-1] = 1 << (word % bits.UintSize)
		default:
			words[i] = word
		}
	}
	if n > 0 && shape > 6 {
		words[n-1] >>= random.IntN(bits.UintSize)
	}
	return new(big.Int).SetBits(words)
}

// relative draws a magnitude that is often x or a multiple of it, for exact quotients,
// ties and common factors.
func relative(x *big.Int) *big.Int {
	switch y := magnitude(length()); random.IntN(10) {
	case 0:
		return x
	case 1:
		return y.Mul(x, y)
	case 2:
		return y.Rsh(x, oneOf(1, x.TrailingZeroBits()))
	case 3:
		return y.GCD(nil, nil, x, y)
	default:
		return y
	}
}

func exponent() *big.Int { return oneOf(big.NewInt(random.Int64N(16)), magnitude(random.IntN(3))) }

// primes has one of each odd class modulo 8, at each of a few lengths.
var primes = func() (found []*big.Int) {
	for _, size := range []uint{3, 30, 63, 100, 200} {
		for class := int64(1); class < 8; class += 2 {
			p := new(big.Int).Lsh(big.NewInt(1), size)
			for p.Add(p, big.NewInt(class)); !p.ProbablyPrime(0); {
				p.Add(p, big.NewInt(8))
			}
			found = append(found, p)
		}
	}
	return found
}()

func oftenPrime() *big.Int {
	p, q := oneOf(primes...), oneOf(primes...)
	pseudoprime := big.NewInt(oneOf[int64](989, 2047, 10877, 3215031751)) // to Lucas's test, or to base 2
	return oneOf(p, q, p, q, new(big.Int).Mul(p, q), pseudoprime, magnitude(random.IntN(4)))
}

func integer() int64 {
	near := random.Int64N(40)
	return oneOf(near, near-20, 8*near, 1<<32-near, math.MaxInt64-near, math.MinInt64+near, int64(random.Uint64()))
}

func base() int                      { return oneOf(0, 10, 10, 2, 4, 8, 16, random.IntN(66)-1) }
func precision() uint                { return uint(max(0, length()*bits.UintSize-oneOf(0, 1, 11, 31))) }
func roundingMode() big.RoundingMode { return big.RoundingMode(random.IntN(6)) }
func floatFormat() byte              { return oneOf([]byte("eEfgGxpb?")...) }

func buffer() []byte {
	data := magnitude(length()).Bytes()
	return data[:random.IntN(len(data)+1)]
}

// gob returns the encoding of x, which may be cut short.
func gob(x interface{ GobEncode() ([]byte, error) }) []byte {
	data, _ := x.GobEncode() // which never fails
	return data[:oneOf(len(data), len(data), random.IntN(len(data)+1))]
}

// digits draws the digits of a number, which may start with zeros or be nothing else.
func digits(base int) string {
	const alphabet = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	base = min(max(base, 2), len(alphabet))
	perWord := bits.UintSize / (bits.Len(uint(base)) - 1)
	text := make([]byte, 1+length()*perWord+random.IntN(perWord))
	zeros := oneOf(0, 0, 0, 0, 0, 0, random.IntN(len(text)), len(text))
	for i := range text {
		if text[i] = '0'; i >= zeros {
			text[i] = alphabet[random.IntN(base)]
		}
	}
	return string(text)
}

// numeral draws the text of an integer, which may have a fault.
func numeral(base int) string {
	prefix := ""
	if base == 0 {
		i := random.IntN(8)
		prefix, base = []string{"", "", "", "0", "0b", "0O", "0x", "0X"}[i], []int{10, 10, 10, 8, 2, 8, 16, 16}[i]
	}
	text := digits(base)
	for random.IntN(6) == 0 {
		at := random.IntN(len(text) + 1)
		text = text[:at] + oneOf("_", "_", "_", "Z", " ") + text[at:]
	}
	return oneOf("", "", "-", "+") + prefix + text
}

// shortDecimal draws up to 21 digits, with a point anywhere, and an exponent that may have a fault.
func shortDecimal() string {
	text := digits(10)
	text = text[:min(len(text), oneOf(1+random.IntN(21), 4, 19))]
	point := random.IntN(len(text) + 1)
	scale := oneOf("", "", "", fmt.Sprint("e", random.IntN(70)-35), fmt.Sprintf("E%+03d", random.IntN(70)-35), oneOf("e", "e-", "e1x", ".", "p3"))
	return oneOf("", "", "-", "+") + text[:point] + oneOf(".", ".", "") + text[point:] + scale
}

func realNumeral() string {
	if random.IntN(2) == 0 {
		return shortDecimal()
	}
	whole, fraction, scale := numeral(oneOf(0, 10)), digits(10), fmt.Sprint(random.IntN(800)-400)
	return oneOf(whole, whole+"/"+fraction, whole+"."+fraction, whole+"."+fraction+"e"+scale, whole+"p"+scale, "-Inf")
}
