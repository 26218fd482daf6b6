package apitest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/fast"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// Every count, length, index, shift, base and precision of the API, but for Rat's and Float's, at
// the limits of its type and wherever a product or a conversion could wrap.

// extremeCounts returns those of the extreme values that fit in a T: 0, ±2^k and MaxBits, with their
// neighbours. 2^32 + 10 is what a conversion to 32 bits would take for a valid base.
func extremeCounts[T int | uint | int64 | uint64]() (counts []T) {
	centres := []*big.Int{new(big.Int), big.NewInt(MaxBits), big.NewInt(MaxBits / 8), big.NewInt(1<<32 + 10)}
	for _, k := range []uint{8, 16, 24, 28, 29, 30, 31, 32, 33, 37, 40, 53, 57, 58, 59, 60, 61, 62, 63, 64} {
		centres = append(centres, limbtest.PowerOfTwo(k), new(big.Int).Neg(limbtest.PowerOfTwo(k)))
	}
	for _, centre := range centres {
		for _, nudge := range []int64{-1, 0, 1} {
			n := new(big.Int).Add(centre, big.NewInt(nudge))
			count := T(n.Uint64())
			if n.Sign() < 0 {
				count = T(n.Int64())
			}
			if fmt.Sprint(count) == n.String() {
				counts = append(counts, count)
			}
		}
	}
	return counts
}

// The outcome of a call is the text of its result, or of its error or panic.
const (
	tooLargeOutcome = "ErrTooLarge"
	costlyOutcome   = "too costly to try" // the count is valid, and asks for much memory or time
)

func outcomeOf(call func() string) (outcome string) {
	defer func() {
		if failure := recover(); failure != nil {
			outcome = fmt.Sprint(failure)
			if err, ok := failure.(error); ok && errors.Is(err, ErrTooLarge) {
				outcome = tooLargeOutcome
			}
		}
	}()
	return call()
}

// textOrPanic makes an error an outcome.
func textOrPanic(z *Int, err error) string {
	if err != nil {
		panic(err)
	}
	return z.String()
}

// either is a conditional expression.
func either(condition bool, then, otherwise string) string {
	if condition {
		return then
	}
	return otherwise
}

// bySize is the outcome for a result with about so many bits: its value if it is short.
func bySize(length float64, value func() *big.Int) string {
	switch {
	case length > MaxBits:
		return tooLargeOutcome
	case length > 1<<13:
		return costlyOutcome
	}
	return value().String()
}

// A countCase tries one parameter. call gets a receiver that holds −7, which it changes only to
// a result that it returns.
func countCase[T int | uint | int64 | uint64](call func(z *Int, n T) string, want func(n T) string) func(t *testing.T) {
	return func(t *testing.T) {
		for _, n := range extremeCounts[T]() {
			expected, z := want(n), NewInt(-7)
			if expected == costlyOutcome {
				continue
			}
			var got string
			allocated := allocatedBy(func() { got = outcomeOf(func() string { return call(z, n) }) })
			require.Equal(t, expected, got, n)
			require.Less(t, allocated, uint64(1<<20), "bytes allocated for %d", n)
			require.Contains(t, []string{"-7", got}, z.String(), "the receiver, for %d", n)
		}
	}
}

// onNat runs a method of Nat on z's magnitude, and leaves in z whatever it wrote.
func onNat(z *Int, method func(z *Nat)) string {
	nat := z.Magnitude()
	defer func() {
		if nat.Cmp(z.Magnitude()) != 0 {
			z.SetNat(nat)
		}
	}()
	method(nat)
	return nat.String()
}

// A paddingState is a fmt.State with any width and precision. Package fmt's own limits both.
type paddingState struct {
	bytes.Buffer
	width, precision int
	wide, precise    bool
}

func (s *paddingState) Width() (int, bool)     { return s.width, s.wide }
func (s *paddingState) Precision() (int, bool) { return s.precision, s.precise }
func (s *paddingState) Flag(int) bool          { return false }

func (s *paddingState) format(x fmt.Formatter) string {
	x.Format(s, 'd')
	return s.String()
}

func paddedOutcome(n int, value func() string) string {
	switch {
	case n > 1<<28:
		return tooLargeOutcome
	case n > 1<<17:
		return costlyOutcome
	}
	return value()
}

func TestCountsAtTheirLimits(t *testing.T) {
	type cases = map[string]func(t *testing.T)
	var (
		minusFive, bigMinusFive = NewInt(-5), big.NewInt(-5)
		prime                   = new(big.Int).Sub(limbtest.PowerOfTwo(89), big.NewInt(1))
		two                     = residueOf(modulusOf(t, big.NewInt(101)), big.NewInt(2))
	)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	always := func(outcome string) func(int) string { return func(int) string { return outcome } }
	index := func(want func(i int) string) func(int) string {
		return func(i int) string {
			if i < 0 {
				return "negative bit index"
			}
			return want(i)
		}
	}
	powerOfTwo := func(n uint64) string {
		return bySize(float64(n)+1, func() *big.Int { return limbtest.PowerOfTwo(uint(n)) })
	}
	factorial := func(n uint64) string {
		logarithm, _ := math.Lgamma(float64(n) + 1)
		return bySize(logarithm/math.Ln2, func() *big.Int { return new(big.Int).MulRange(1, int64(n)) })
	}
	binomial := func(n, k int64) string {
		if k < 0 || k > n {
			return "0"
		}
		// log₂ C(n, k) is within log₂ n below n times the entropy of k/n.
		least := float64(min(k, n-k))
		length := least*math.Log2(float64(n)/max(least, 1)) - (float64(n)-least)*math.Log1p(-least/max(float64(n), 1))/math.Ln2
		if math.Abs(length-MaxBits) < 64 {
			return costlyOutcome
		}
		return bySize(length, func() *big.Int { return new(big.Int).Binomial(n, k) })
	}
	badBase := func(base int) string { return fmt.Sprintf("karat: invalid number base %d", base) }
	parsedSeven := func(base int) string { return either(base == 0, "7", badBase(base)) }
	rounds := func(answer string) func(int) string {
		return func(n int) string { return either(n < 0, "negative n for ProbablyPrime", answer) }
	}
	primeLength := func(least int, tooShort, valid string) func(int) string {
		return func(n int) string { return either(n < least, tooShort, either(n > 1<<24, tooLargeOutcome, valid)) }
	}
	const shortPrime, shortSafePrime = "karat: prime size must be at least 2-bit", "karat: safe prime size must be at least 3-bit"
	withoutBytes := func(n int) string { return either(n > 1<<17, costlyOutcome, io.EOF.Error()) }

	shifts := cases{
		"Int.Lsh": countCase(func(z *Int, n uint) string { return z.Lsh(NewInt(1), n).String() },
			func(n uint) string { return powerOfTwo(uint64(n)) }),
		"Int.Lsh of zero": countCase(func(z *Int, n uint) string { return z.Lsh(new(Int), n).String() },
			func(uint) string { return "0" }),
		"Nat.Lsh": countCase(func(z *Int, n uint) string { return onNat(z, func(z *Nat) { z.Lsh(NewNat(1), n) }) },
			func(n uint) string { return powerOfTwo(uint64(n)) }),
		"Int.Rsh": countCase(func(z *Int, n uint) string { return z.Rsh(minusFive, n).String() },
			func(n uint) string { return fmt.Sprint(-5 >> n) }),
		"Nat.Rsh": countCase(func(z *Int, n uint) string { return onNat(z, func(z *Nat) { z.Rsh(NewNat(5), n) }) },
			func(n uint) string { return fmt.Sprint(5 >> n) }),
		"Bit": countCase(func(_ *Int, i int) string { return fmt.Sprint(NewInt(5).Bit(i), minusFive.Bit(i)) },
			index(func(i int) string { return fmt.Sprint(5>>i&1, -5>>i&1) })),
		"SetBit to 1": countCase(func(z *Int, i int) string { return z.SetBit(new(Int), i, 1).String() },
			index(func(i int) string { return powerOfTwo(uint64(i)) })),
		"SetBit to 0": countCase(func(z *Int, i int) string { return z.SetBit(minusFive, i, 0).String() },
			index(func(i int) string {
				return bySize(float64(i)+1, func() *big.Int { return new(big.Int).SetBit(bigMinusFive, i, 0) })
			})),
		"SetBit to what it is": countCase(func(z *Int, i int) string { return z.SetBit(z, i, z.Bit(i)).String() },
			index(always("-7"))),
		"SetBit's value": countCase(func(z *Int, b uint) string { return z.SetBit(new(Int), 0, b).String() },
			func(b uint) string { return either(b > 1, "set bit is not 0 or 1", fmt.Sprint(b)) }),
	}
	powers := cases{
		"Nat.Pow": countCase(func(z *Int, n uint64) string { return onNat(z, func(z *Nat) { z.Pow(NewNat(2), n) }) }, powerOfTwo),
		"Nat.Pow of a long base": countCase(func(z *Int, n uint64) string { return onNat(z, func(z *Nat) { z.Pow(natOf([]uint64{1, 1}), n) }) },
			func(n uint64) string {
				return bySize(64*float64(n)+1, func() *big.Int { return new(big.Int).Exp(limbtest.Big([]uint64{1, 1}), big.NewInt(int64(n)), nil) })
			}),
		"Exp": countCase(func(z *Int, n int64) string { return z.Exp(NewInt(2), NewInt(n), nil).String() },
			func(n int64) string { return powerOfTwo(uint64(max(n, 0))) }),
		"fast.Exp": countCase(func(_ *Int, n int64) string {
			return fast.Exp(new(big.Int), big.NewInt(2), big.NewInt(n), nil).String()
		},
			func(n int64) string { return powerOfTwo(uint64(max(n, 0))) }),
		"Exp modulo 2^258": countCase(func(z *Int, n uint64) string {
			return z.Exp(NewInt(2), new(Int).SetUint64(n), intOf(limbtest.PowerOfTwo(258))).String()
		}, func(n uint64) string { return either(n < 258, powerOfTwo(n), "0") }),
		"Root": countCase(func(z *Int, n uint) string { return z.Root(intOf(limbtest.PowerOfTwo(300)), n).String() },
			func(n uint) string {
				return either(n == 0, "karat: zeroth root", either(n == 1, powerOfTwo(300), either(n <= 300, "2", "1")))
			}),
		"NewFixedBase": countCase(func(_ *Int, n int) string { return NewFixedBase(two, n).Exp(new(Residue), []byte{1, 0}).Nat().String() },
			func(n int) string {
				switch {
				case n < 0:
					return "karat: NewFixedBase: the length of the exponents is negative"
				case n < 2:
					return fmt.Sprint("karat: FixedBase.Exp: the exponent has 2 bytes, and the tables are for ", n)
				case n > MaxBits/8:
					return tooLargeOutcome
				}
				return either(n > 1<<9, costlyOutcome, "37")
			}),
		"Residue.Select": countCase(func(_ *Int, choice int) string {
			return new(Residue).Select(two, new(Residue).Neg(two), choice).Nat().String()
		}, func(choice int) string { return either(choice%2 != 0, "2", "99") }),
	}
	sequences := cases{
		"Factorial": countCase(func(z *Int, n uint64) string { return z.Factorial(n).String() }, factorial),
		"Fibonacci": countCase(func(z *Int, n uint64) string { return z.Fibonacci(n).String() },
			func(n uint64) string {
				return bySize(float64(n)*math.Log2(math.Phi), func() *big.Int { return exact.Fibonacci(n) })
			}),
		"Lucas": countCase(func(z *Int, n uint64) string { return z.Lucas(n).String() },
			func(n uint64) string {
				return bySize(float64(n)*math.Log2(math.Phi), func() *big.Int {
					twice := new(big.Int).Lsh(exact.Fibonacci(n+1), 1)
					return twice.Sub(twice, exact.Fibonacci(n))
				})
			}),
		"Primorial": countCase(func(z *Int, n uint64) string { return z.Primorial(n).String() },
			func(n uint64) string {
				return bySize(float64(n)/math.Ln2, func() *big.Int { return exact.Primorial(int64(n)) })
			}),
		"Log": countCase(func(_ *Int, n uint64) string { return fmt.Sprint(new(Int).SetUint64(n).Log(n)) },
			func(n uint64) string { return either(n < 2, "karat: Log: the base is below 2", "1") }),
		"Limits.MaxBits": countCase(func(z *Int, n uint64) string {
			return textOrPanic(z, Limits{MaxBits: n}.Exp(t.Context(), z, NewInt(2), NewInt(255), nil))
		}, func(n uint64) string {
			return either(n == 1 || n == 255, tooLargeOutcome, limbtest.PowerOfTwo(255).String())
		}),
		"Limits.MaxThreads": countCase(func(z *Int, n int) string {
			return textOrPanic(z, Limits{MaxThreads: n}.NextPrime(t.Context(), z, NewInt(1000)))
		}, func(int) string { return "1009" }),
		"MulRange from 1": countCase(func(z *Int, n int64) string { return z.MulRange(1, n).String() },
			func(n int64) string { return factorial(uint64(max(n, 0))) }),
		"MulRange from the least": countCase(func(z *Int, n int64) string { return z.MulRange(math.MinInt64, n).String() },
			func(n int64) string {
				if n >= 0 {
					return "0"
				}
				return bySize(63*float64(n-math.MinInt64), func() *big.Int { return productFrom(math.MinInt64, n) })
			}),
		"MulRange of 100 terms": countCase(func(z *Int, n int64) string { return z.MulRange(max(n, math.MinInt64+99)-99, n).String() },
			func(n int64) string { return productFrom(max(n, math.MinInt64+99)-99, n).String() }),
		"Binomial's n": countCase(func(z *Int, n int64) string { return z.Binomial(n, 40).String() },
			func(n int64) string { return binomial(n, 40) }),
		"Binomial's k": countCase(func(z *Int, k int64) string { return z.Binomial(math.MaxInt64, k).String() },
			func(k int64) string { return binomial(math.MaxInt64, k) }),
		"Binomial of half": countCase(func(z *Int, n int64) string { return z.Binomial(n, n/2).String() },
			func(n int64) string { return binomial(n, n/2) }),
	}
	primes := cases{
		"ProbablyPrime of a prime": countCase(func(_ *Int, n int) string { return fmt.Sprint(intOf(prime).ProbablyPrime(n)) }, rounds("true")),
		"ProbablyPrime of 73·149":  countCase(func(_ *Int, n int) string { return fmt.Sprint(NewInt(10877).ProbablyPrime(n)) }, rounds("false")),
		"fast.ProbablyPrime":       countCase(func(_ *Int, n int) string { return fmt.Sprint(fast.ProbablyPrime(prime, n)) }, rounds("true")),
		"RandPrime": countCase(func(_ *Int, n int) string { return textOrPanic(RandPrime(strings.NewReader(""), n)) },
			func(n int) string { return primeLength(2, shortPrime, withoutBytes(n))(n) }),
		"RandSafePrime": countCase(func(_ *Int, n int) string { return textOrPanic(RandSafePrime(t.Context(), strings.NewReader(""), n)) },
			func(n int) string { return primeLength(3, shortSafePrime, withoutBytes(n))(n) }),
		"RandSafePrime, cancelled": countCase(func(_ *Int, n int) string { return textOrPanic(RandSafePrime(ended, strings.NewReader(""), n)) },
			func(n int) string {
				return either(n < 3, shortSafePrime, either(n > MaxBits, tooLargeOutcome, context.Canceled.Error()))
			}),
	}
	texts := cases{
		"Int.Text":      countCase(func(z *Int, base int) string { return z.Text(base) }, badBase),
		"Int.Append":    countCase(func(z *Int, base int) string { return string(z.Append(nil, base)) }, badBase),
		"Nat.Text":      countCase(func(_ *Int, base int) string { return NewNat(7).Text(base) }, badBase),
		"fast.Text":     countCase(func(_ *Int, base int) string { return fast.Text(prime, base) }, badBase),
		"ParseInt":      countCase(func(_ *Int, base int) string { return textOrPanic(ParseInt("7", base)) }, parsedSeven),
		"Int.SetString": countCase(func(z *Int, base int) string { z.SetString("7", base); return z.String() }, parsedSeven),
		"Nat.SetString": countCase(func(z *Int, base int) string { return onNat(z, func(z *Nat) { z.SetString("7", base) }) }, parsedSeven),
		"fast.SetString": countCase(func(_ *Int, base int) string {
			z, _ := fast.SetString(new(big.Int), "7", base)
			return z.String()
		}, parsedSeven),
		"Format's width": countCase(func(z *Int, n int) string { return (&paddingState{width: n, wide: true}).format(z) },
			func(n int) string {
				return paddedOutcome(n, func() string { return fmt.Sprintf("%*d", max(n, 0), -7) })
			}),
		"Format's precision": countCase(func(z *Int, n int) string { return (&paddingState{precision: n, precise: true}).format(z.Magnitude()) },
			func(n int) string {
				return paddedOutcome(n, func() string { return fmt.Sprintf("%.*d", max(n, 0), 7) })
			}),
		"Format's absent padding": countCase(func(z *Int, n int) string { return (&paddingState{width: n, precision: n}).format(z) }, always("-7")),
		"fmt's width and precision": countCase(func(z *Int, n int) string { return fmt.Sprintf("%*d %.*d", n, z, n, z) },
			func(n int) string {
				return either(n/(1<<15) != 0 && n/(1<<20) == 0, costlyOutcome, fmt.Sprintf("%*d %.*d", n, big.NewInt(-7), n, big.NewInt(-7)))
			}),
	}
	settings := cases{
		"MulUsing": countCase(func(z *Int, a int) string { return onNat(z, func(z *Nat) { z.MulUsing(z, z, Algorithm(a)) }) },
			func(a int) string {
				return either(slices.Contains(algorithms, Algorithm(a)), "49", fmt.Sprint("karat: MulUsing: unknown Algorithm ", a))
			}),
		"SetMaxThreads": countCase(func(_ *Int, n int) string { return fmt.Sprint(SetMaxThreads(SetMaxThreads(n))) },
			func(n int) string { return fmt.Sprint(min(max(n, 0), math.MaxInt32)) }),
	}
	for _, group := range []cases{shifts, powers, sequences, primes, texts, settings} {
		for name, test := range group {
			t.Run(name, test)
		}
	}
}

// productFrom is MulRange for a short range, a factor at a time.
func productFrom(a, b int64) *big.Int {
	z := big.NewInt(1)
	for i := range b - a + 1 {
		z.Mul(z, big.NewInt(a+i))
	}
	return z
}

func TestHugeThreadLimitStartsFewWorkers(t *testing.T) {
	defer SetMaxThreads(SetMaxThreads(math.MaxInt))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	helpers := 0
	parallel.Helpers = func(change int) { helpers = max(helpers, change); cancel() }
	defer func() { parallel.Helpers = nil }()
	_, err := RandSafePrime(ctx, rand.NewChaCha8([32]byte{}), 1024)
	assert.ErrorIs(t, err, context.Canceled)
	assert.LessOrEqual(t, helpers, 1)
}

// freshlyAllocatedBy is allocatedBy with no scratch in the pools, which two collections empty.
func freshlyAllocatedBy(f func()) uint64 {
	runtime.GC()
	runtime.GC()
	return allocatedBy(f)
}

// The k factors above the line have three times as many bits as the result, which is at the limit.
func TestBinomialStaysNearTheLimit(t *testing.T) {
	const n, k = 33 << 15, 1 << 15
	holdPoolsStill(t)
	var whole, byRuns Int
	unbounded := freshlyAllocatedBy(func() { whole.Binomial(n, k) })
	rig.LowerLimit(t, uint64(whole.BitLen()))
	assert.Less(t, freshlyAllocatedBy(func() { byRuns.Binomial(n, k) }), unbounded/4*3)
	assert.Zero(t, whole.Cmp(&byRuns))
}

func TestResidueSetBytesOfAnyLength(t *testing.T) {
	const piece = 1 << 17
	b := make([]byte, 32*piece+5)
	_, _ = rand.NewChaCha8([32]byte{}).Read(b)
	rig.EachEngine(t, func(t *testing.T) {
		for _, m := range []*big.Int{big.NewInt(101), big.NewInt(1 << 40), limbtest.Big(limbtest.Ones(9))} {
			z := modulusOf(t, m).NewResidue()
			for _, length := range []int{piece, piece + 1, 2 * piece, 2*piece + 9} {
				requireResidue(t, new(big.Int).SetBytes(b[:length]), m, z.SetBytes(b[:length]), "SetBytes")
			}
		}
	})
	z := modulusOf(t, big.NewInt(101)).NewResidue()
	assert.Less(t, freshlyAllocatedBy(func() { z.SetBytes(b) }), uint64(len(b)/4))
}

// Only with 32 bits can a slice reach MaxBits, or a text the greatest int, in a test's memory.
func TestLengthsThatFillAnIntOf32Bits(t *testing.T) {
	if bits.UintSize != 32 {
		t.Skip("an int has 64 bits")
	}
	// Each of the two has 256 MiB, of which only the last page is written.
	z := NewInt(-7)
	words := make([]Word, 1<<26)
	words[len(words)-1] = 1 << 31
	negative := new(Int).SetBit(new(Int), min(MaxBits, math.MaxInt32)-1, 1)
	negative.Neg(negative)
	for name, f := range map[string]func(){
		"SetBits": func() { z.SetBits(words) },
		"SetBig":  func() { z.SetBig(new(big.Int).SetBits(words)) },
		"Text":    func() { _ = negative.Text(2) },
		"Append":  func() { negative.Append([]byte("x"), 2) },
		"Format":  func() { negative.Format(&paddingState{}, 'b') },
	} {
		assert.Less(t, allocatedBy(func() { limbtest.RequirePanicsWith(t, ErrTooLarge, f) }), uint64(1<<16), name)
		assert.Equal(t, "-7", z.String(), name)
	}
}
