package selftest

import (
	"math/big"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
)

func checkText(r *runner) {
	for _, n := range r.upTo(1, unrolledLimbs) {
		for range r.rounds(20) {
			r.checkDigits(r.signed(r.hard(n)), 10)
			r.checkDigits(r.hard(n), 2+r.IntN(karat.MaxBase-1))
			// Around a power of ten, every chunk of digits is all zeros or all nines.
			x := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(chunkDigits*n-r.IntN(chunkDigits))), nil)
			r.checkDigits(x.Add(x, big.NewInt(r.Int64N(3)-1)), 10)
		}
	}
	for _, n := range r.at(150, 400, 1500) {
		r.checkDigits(r.hard(n), 10)
		r.checkDigits(r.uniform(n), 7)
	}
}

// A chunk is the decimal digits that fit in a limb. The thresholds for text count chunks.
const chunkDigits = 19

// checkChunks converts a number of n decimal chunks, of which the top one is about half full.
func (r *runner) checkChunks(n int) {
	bits := (chunkDigits*n - chunkDigits/2) * 3322 / 1000 // log₂ 10
	r.checkDigits(new(big.Int).Rsh(new(big.Int).SetBit(r.uniform(n), 64*n-1, 1), uint(64*n-bits)), 10)
}

// checkDigits prints x and parses it. A text is compared as the number that its bytes spell.
func (r *runner) checkDigits(x *big.Int, base int) {
	text := x.Text(base)
	asNumber := func(text string) numbers { return numbers{new(big.Int).SetBytes([]byte(text))} }
	r.compare("Int.Text, as bytes,", numbers{x}, asNumber(text), func(family.Family) numbers {
		return asNumber(new(karat.Int).SetBig(x).Text(base))
	})
	r.compare("ParseInt", numbers{x}, numbers{x}, func(family.Family) numbers {
		z, err := karat.ParseInt(text, base)
		if err != nil {
			panic(err)
		}
		return bigs(z)
	})
}
