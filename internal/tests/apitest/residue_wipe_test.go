package apitest

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// holdPoolsStill makes every call take the same scratch, until the test ends.
func holdPoolsStill(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools")
	}
	threads, percent := runtime.GOMAXPROCS(1), debug.SetGCPercent(-1)
	t.Cleanup(func() { runtime.GOMAXPROCS(threads); debug.SetGCPercent(percent) })
	runtime.GC()
	runtime.GC()
}

// pooledStacks is the most stacks of scratch that a call in these tests holds at once.
const pooledStacks = 3

// pooledScratch returns, in pieces, the first MiB of each stack that the next call can take. It needs holdPoolsStill.
func pooledScratch() (pieces [][]uint64) {
	var stacks [pooledStacks]workspace.Stack
	for i := range stacks {
		for range 1 << 7 { // every block is a whole number of these, so no limb is skipped
			pieces = append(pieces, stacks[i].Take(1<<10))
		}
	}
	for i := range stacks {
		stacks[i].Close()
	}
	return pieces
}

// leftInPool returns the words other than 0 that work leaves in pooled scratch, which was clear
// before. So it finds a secret in any radix or form, even in scratch that work never gives back.
func leftInPool(work func()) (words []uint64) {
	pieces := pooledScratch()
	for _, piece := range pieces {
		clear(piece)
	}
	work()
	var zeros [1 << 10]uint64
	for _, piece := range pieces {
		if [len(zeros)]uint64(piece) != zeros {
			words = append(words, slices.DeleteFunc(piece, func(word uint64) bool { return word == 0 })...)
		}
	}
	return words
}

const plantedWord = 0xa5a5a5a5a5a5a5a5

func TestTheSearchOfThePoolFindsAPattern(t *testing.T) {
	holdPoolsStill(t)
	for _, length := range []int{1, 1000, 1025, 20000} {
		assert.Equal(t, []uint64{plantedWord}, leftInPool(func() {
			var w workspace.Stack
			w.Take(3)
			w.Take(length)[length-1] = plantedWord
			w.Close()
		}), length)
	}
	assert.Len(t, leftInPool(func() {
		var outer, inner, unclosed workspace.Stack
		outer.Take(1)[0], inner.Take(1)[0], unclosed.Take(1)[0] = plantedWord, plantedWord, plantedWord
		inner.Close()
		outer.Close()
	}), 3)
	x := new(Int).SetBytes(bytes.Repeat([]byte{0xa5}, 128))
	assert.NotEmpty(t, leftInPool(func() { new(Int).Exp(NewInt(3), x, x) }), "Int wipes nothing")
}

func TestSecretsDoNotStayInThePool(t *testing.T) {
	holdPoolsStill(t)
	rig.EachEngine(t, func(t *testing.T) {
		// The first is in radix 64. The second is in radix 52 with IFMA, and in doubles with adx.
		// The last is even.
		for _, shape := range []struct{ length, low int }{{120, 1}, {510, 1}, {300, 2}} {
			p := new(big.Int).SetBit(big.NewInt(int64(shape.low)), shape.length, 1)
			q := new(big.Int).SetBit(big.NewInt(3), shape.length, 1)
			crt, secret := crtOf(t, p, q), bytes.Repeat([]byte{0xa5}, shape.length/2)
			x, z, xp, xq, e := crt.Modulus().NewResidue().SetBytes(secret), crt.Modulus().NewResidue(), new(Residue), new(Residue), secret[:9]
			f, many, es := NewFixedBase(x, len(e)), slices.Repeat([]*Residue{x}, 35), slices.Repeat([][]byte{e}, 35)
			crt.Split(xp, xq, x)
			for name, work := range map[string]func(){
				"NewModulus and NewCRT": func() { crtOf(t, p, q) },
				"SetBytes":              func() { z.SetBytes(secret) },
				"SetNat":                func() { z.SetNat(natOf(slices.Repeat([]uint64{plantedWord}, 30))) },
				"SetRandom":             func() { _, _ = z.SetRandom(bytes.NewReader(secret)) },
				"Bytes":                 func() { x.Bytes() },
				"Nat":                   func() { x.Nat() },
				"Mul":                   func() { z.Mul(x, x) },
				"Inverse":               func() { z.Inverse(x) },
				"Exp":                   func() { z.Exp(x, e) },
				"ExpBatch":              func() { ExpBatch(slices.Repeat([]*Residue{z}, 11), many[:11], es[:11]) },
				"MultiExp":              func() { z.MultiExp(many, es) },
				"NewFixedBase":          func() { NewFixedBase(x, 2) },
				"FixedBase.Exp":         func() { f.Exp(z, e) },
				"Split":                 func() { crt.Split(xp, xq, x) },
				"Combine":               func() { crt.Combine(z, xp, xq) },
				"CRT.Exp":               func() { crt.Exp(z, x, e, e) },
			} {
				assert.Zero(t, len(leftInPool(work)), "words left by %s, for factors of %d bits", name, shape.length)
			}
		}
	})
}

func TestFoundPrimesDoNotStayInThePool(t *testing.T) {
	holdPoolsStill(t)
	rig.EachFamily(t, func(t *testing.T) {
		random := rand.NewChaCha8([32]byte{})
		assert.Zero(t, len(leftInPool(func() { _, _ = RandPrime(random, 512) })), "RandPrime")
		assert.Zero(t, len(leftInPool(func() { _, _ = RandSafePrime(t.Context(), random, 130) })), "RandSafePrime")
		start := intOfLimbs(slices.Repeat([]uint64{plantedWord}, 2))
		assert.Zero(t, len(leftInPool(func() { new(Int).NextPrime(start) })), "NextPrime")
		assert.Zero(t, len(leftInPool(func() { _ = Limits{}.NextPrime(t.Context(), new(Int), start) })), "Limits.NextPrime")
	})
}

func TestWipeOverwritesTheStorage(t *testing.T) {
	m := limbtest.Big(limbtest.Ones(10))
	x := residueOf(modulusOf(t, m), big.NewInt(5))
	sharing := *x
	require.Same(t, x, x.Wipe())
	requireResidue(t, new(big.Int), m, &sharing, "Wipe")
	assert.Zero(t, *new(Residue).Wipe())
}
