package karat

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/karat/karat/internal/core/tuning"
)

// MaxBits is the greatest bit length of an [Int], a [Nat], or the numerator or denominator of a
// [Rat]. It is 2^36, which is 8 GiB, or 2^31 − 1 on 32-bit platforms. See [ErrTooLarge].
const MaxBits = min(1<<36, math.MaxInt)

var (
	// ErrTooLarge reports a result that would be longer than MaxBits. It is always wrapped, so test
	// for it with errors.Is. The methods of Limits return such an error, and other arithmetic
	// panics with it, so that a program can recover where it would have run out of memory.
	//
	// The panic comes before the result is allocated or computed, unless the result is too close to
	// the limit to tell: within 0.02% of 2^MaxBits, within 0.005% of MaxBits in length for
	// Primorial, or within one bit for AddMul and SubMul. LCM must first find the GCD, and Scan
	// must first read the digits up to the limit.
	ErrTooLarge = errors.New("karat: result too large")

	// ErrNegative reports that a Nat would be negative. Nat.Sub panics with it, and
	// Nat.UnmarshalText returns an error that wraps it.
	ErrNegative = errors.New("karat: negative result for a Nat")
)

// divisionByZero is the panic of a zero divisor: a string, as in math/big.
const divisionByZero = "division by zero"

// maxBits is MaxBits. Tests lower it to reach the edge. Straight-line products do not read it,
// so they obey it only from 2,048 bits.
var maxBits uint64 = MaxBits

func tooLarge(operation string) error { return tooLargeFor(maxBits, operation) }

func tooLargeFor(limit uint64, operation string) error {
	return fmt.Errorf("%w: %s would pass %d bits", ErrTooLarge, operation, limit)
}

// nearLimit reports whether a number of n limbs could be longer than maxBits. It is the quick test
// before an exact one.
func nearLimit(n int) bool { return uint64(n) > maxBits/64 }

// checkBits panics with ErrTooLarge if a result of n bits is too long.
func checkBits(operation string, n uint64) {
	if n > maxBits {
		panic(tooLarge(operation))
	}
}

// checkSum panics with ErrTooLarge if x + y is too long, that is, if y is greater than
// the complement of x in maxBits bits. Both are trimmed, and x is no shorter.
func checkSum(x, y []uint64) {
	top := limbsFor(maxBits) - 1
	mask := uint64(math.MaxUint64) >> (-maxBits % 64)
	for i := top; i >= 0 && i < len(x); i-- {
		room, limb := ^x[i]&mask, limbAt(y, i)
		if limb > room {
			panic(tooLarge("a sum"))
		}
		if limb < room {
			return
		}
		mask = math.MaxUint64
	}
}

// log2 returns the binary logarithm of a trimmed x > 0, with a relative error
// below 2^−49. Like every estimate here, that allows for any rounding mode, in which
// an operation errs by up to 2^−52.
func log2(x []uint64) float64 {
	n := len(x)
	if n == 1 {
		return math.Log2(float64(x[0]))
	}
	s := uint(bits.LeadingZeros64(x[n-1]))
	leading := x[n-1]<<s | x[n-2]>>(64-s)
	return float64(bitLen(x)-64) + math.Log2(float64(leading))
}

// A result r fits if log2(r) < maxBits. An estimate of log2(r) within a factor
// of 1 ± logSlack settles that, unless r is within 0.02% of 2^MaxBits.
const logSlack = 0x1p-48

// surelyTooLarge reports whether a result with this estimated logarithm cannot fit.
func surelyTooLarge(logarithm float64) bool { return surelyPasses(maxBits, logarithm) }

func surelyPasses(limit uint64, logarithm float64) bool {
	return logarithm*(1-logSlack) >= float64(limit)
}

// surelyFits reports whether a result with this estimated logarithm must fit. Very near the limit,
// it and surelyTooLarge are both false.
func surelyFits(logarithm float64) bool {
	return logarithm*(1+logSlack) < float64(maxBits)
}

// checkEstimate panics with ErrTooLarge if a result with this estimated logarithm cannot fit.
// Unless the result surelyFits, the caller must then compute it in a temporary and check its
// length.
func checkEstimate(operation string, logarithm float64) {
	if surelyTooLarge(logarithm) {
		panic(tooLarge(operation))
	}
}

func init() { tuning.Live.MaxBits = &maxBits }
