package hooks

import (
	"math"
	"math/bits"
	"sync/atomic"
)

// The overlay puts a copy of this file in math/big, so it names only what is there.

// karatMaxWords is MaxWords.
const karatMaxWords = min(1<<36, math.MaxInt)/bits.UintSize - 1

// karatMaxRatWords is MaxRatWords.
const karatMaxRatWords = 8

// A karatThreshold is a Threshold, or 0 until its function is set.
type karatThreshold struct{ from atomic.Int32 }

// Admits reports whether the hook is set, and pays at this size.
func (t *karatThreshold) Admits(size int) bool { return uint(size) > uint(int(t.from.Load())-1) }

// A goroutine from an earlier package's init may run while the table is being filled, so
// math/big reads a function only after its threshold has admitted a size.
//
// An overlay file can outlive the karat that wrote it. So add fields only at the very end, and keep
// each function able to take the calls of older overlays.
type karatTable struct {
	MulFrom           karatThreshold
	Mul               func(z, x, y *Int) *Int
	SquareFrom        karatThreshold
	Square            func(z, x *Int) *Int
	QuoRemFrom        karatThreshold
	QuoRem            func(z, x, y, r *Int) (*Int, *Int)
	AppendFrom        karatThreshold
	Append            func(x *Int, buf []byte, base int) []byte
	SetStringFrom     karatThreshold
	SetString         func(z *Int, s string, base int) (*Int, bool)
	GCDFrom           karatThreshold
	GCD               func(z, x, y, a, b *Int) *Int
	ModInverseFrom    karatThreshold
	ModInverse        func(z, g, n *Int) *Int
	JacobiFrom        karatThreshold
	Jacobi            func(x, y *Int) int
	SqrtFrom          karatThreshold
	Sqrt              func(z, x *Int) *Int
	ExpFrom           karatThreshold
	Exp               func(z, x, y, m *Int) *Int
	ModSqrtFrom       karatThreshold
	ModSqrt           func(z, x, p *Int) *Int
	ProbablyPrimeFrom karatThreshold
	ProbablyPrime     func(x *Int, n int) bool
	MulRangeFrom      karatThreshold
	MulRange          func(z *Int, a, b int64) *Int
	BinomialFrom      karatThreshold
	Binomial          func(z *Int, n, k int64) *Int
	ExtendFrom        karatThreshold
	Extend            func(z *Int, digits []uint, base uint)

	mark string //nolint:unused // math/big sets it, for "karat verify" to find

	SumFrom, ProductFrom, DivisionFrom, ShiftFrom, TextFrom, PowerFrom karatThreshold
	RatFrom, FloatFrom, DecimalFrom, DigitsFrom                        karatThreshold
	karatMethods
}

// karatMethods are the functions that those last thresholds admit.
type karatMethods struct {
	Add, Sub, Product, Quo, Rem, Div, Mod  func(z, x, y *Int)
	QuoAndRem, DivAndMod                   func(z, x, y, r *Int)
	Lsh, Rsh, Power                        func(z, x *Int, n uint)
	NewWords                               func(n int) []Word
	Text                                   func(x *Int, base int) string
	RatSum                                 func(z, x, y *Rat, subtract bool) bool
	RatProduct                             func(z, x, y *Rat, divide bool)
	RatCompare                             func(x, y *Rat) int
	RatReduce                              func(z *Rat)
	ParseRat                               func(z *Rat, s string) bool
	FloatAdd, FloatSub, FloatMul, FloatQuo func(z, x, y *Float)
	ParseFloat                             func(z *Float, s string) bool
	Digits                                 func(m *Int, n int) ([]byte, int)
}
