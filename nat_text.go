package karat

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// MaxBase, which is 62, is the largest base for converting an integer to or from text.
const MaxBase = 'Z' - 'A' + 1 + 36 // an untyped rune constant, as in math/big

// Text returns x in the given base, with no prefix. The digits are 0 to 9, then a to z, then A to
// Z. A nil x gives "<nil>". Text panics if the base is not from 2 to 62.
func (x *Nat) Text(base int) string {
	if x == nil {
		return "<nil>"
	}
	return text(false, x.limbs, base)
}

// String returns x in decimal, or "<nil>" for a nil x.
func (x *Nat) String() string { return x.Text(10) }

// MarshalText implements [encoding.TextMarshaler]. It returns x in decimal, or "<nil>" for a nil x.
// The error is always nil.
func (x *Nat) MarshalText() ([]byte, error) {
	if x == nil {
		return []byte("<nil>"), nil
	}
	return appendText(nil, false, x.limbs, 10), nil
}

func text(negative bool, x []uint64, base int) string {
	switch {
	case len(x) == 1 && x[0] < 100 && !negative && base == 10:
		return strconv.Itoa(int(x[0])) // which allocates nothing
	case isShortDecimal(x, base):
		return string(new(decimalRoom).text(negative, x))
	case len(x) <= 1 || len(x) <= 4 && base >= 8:
		var small [96]byte // enough for those
		return string(appendText(small[:0], negative, x, base))
	}
	return frozenString(appendText(nil, negative, x, base))
}

// errLongText is the panic for a text whose length would overflow an int, or that has a huge width
// or precision.
var errLongText = fmt.Errorf("%w: the text of a number would be too long", ErrTooLarge)

// appendText appends a sign and the digits of the trimmed x.
func appendText(buf []byte, negative bool, x []uint64, base int) []byte {
	if isShortDecimal(x, base) {
		digits := new(decimalRoom).text(negative, x)
		return append(preempt.Grow(buf, len(digits)), digits...)
	}
	r := radixOf(base)
	r.checkTextLen(len(buf), negative, x)
	switch {
	case len(x) == 0:
		return append(preempt.Grow(buf, 1), '0')
	case r.Shift() != 0:
		return r.AppendBitFields(buf, negative, x)
	case len(x) == 1 && base <= 36:
		var room [41]byte // 3^41 > B
		digits := strconv.AppendUint(room[:0], x[0], base)
		return append(numeral.AppendSign(buf, negative, len(digits)), digits...)
	}
	return r.appendDigits(buf, negative, x)
}

// checkTextLen panics if the length of x's text, added to before, would overflow an int. That
// happens only on 32-bit platforms, where MaxBits binary digits leave no room for more.
func (r *radix) checkTextLen(before int, negative bool, x []uint64) {
	if bits.UintSize == 32 && len(x) > 1 {
		room := math.MaxInt - before
		if digits := r.MaxDigits(bitLen(x)); digits > room || negative && digits == room {
			panic(errLongText)
		}
	}
}

// chunksFor bounds the chunks of a trimmed x. A chunk is below B, so they are at least as many as its limbs.
func (r *radix) chunksFor(x []uint64) int {
	return (r.MaxDigits(bitLen(x)) + r.ChunkDigits - 1) / r.ChunkDigits
}

// appendDigits is appendText for an x > 0, by way of chunks.
func (r *radix) appendDigits(buf []byte, negative bool, x []uint64) []byte {
	var (
		w     workspace.Stack
		small [16]uint64
	)
	n := r.chunksFor(x)
	chunks := small[:min(n, len(small))]
	if n > len(small) {
		chunks = w.Take(n)
	}
	extend(chunks, x)
	r.toChunks(chunks, &w)
	buf = r.appendChunks(buf, negative, trim(chunks), &w)
	w.Close()
	return buf
}

// textUntilSignal is text for an x > 0, but can be cancelled: it works in memory that w's signal
// holds.
func (r *radix) textUntilSignal(negative bool, x []uint64, w *workspace.Stack) string {
	r.checkTextLen(0, negative, x)
	buf := asBytes(workspace.MakeResult(r.MaxDigits(bitLen(x))/8+1, w.Signal))[:0]
	if r.Shift() != 0 {
		return frozenString(r.AppendBitFields(buf, negative, x))
	}
	chunks := w.Take(r.chunksFor(x))
	extend(chunks, x)
	r.toChunks(chunks, w)
	chunks = trim(chunks)
	return frozenString(r.appendChunksForked(buf, negative, chunks, threadsForDigits(chunks, w), w.Signal))
}

// Format implements [fmt.Formatter], for the verbs %b, %o, %O, %d, %x, %X, %s and %v. It supports
// width, precision and the flags '+', '-', ' ', '#' and '0'. It panics with [ErrTooLarge] if the
// width or precision is above 2^28.
func (x *Nat) Format(s fmt.State, verb rune) { format(s, verb, "karat.Nat", false, x) }

// format writes a sign and a magnitude, which may be nil. typeName appears in
// the complaint about an unknown verb.
func format(s fmt.State, verb rune, typeName string, negative bool, x *Nat) {
	// fmt.State keeps its output in memory, so there is no error to report.
	switch base, _ := numeral.BaseOfVerb(verb); {
	case base == 0 && x == nil:
		_, _ = fmt.Fprintf(s, "%%!%c(%s=<nil>)", verb, typeName)
	case base == 0:
		_, _ = fmt.Fprintf(s, "%%!%c(%s=%s)", verb, typeName, text(negative, x.limbs, 10))
	case x == nil:
		_, _ = s.Write([]byte("<nil>"))
	default:
		digits := func(buf []byte, base int) []byte { return appendText(buf, false, x.limbs, base) }
		out, ok := numeral.Format(s, verb, negative, bitLen(x.limbs), digits)
		if !ok {
			panic(errLongText)
		}
		_, _ = s.Write(out)
	}
}

// SetString sets z to the integer in s, and returns z and true. If s is not exactly one integer, or
// that is negative or longer than [MaxBits], it returns nil and false and leaves z unchanged.
//
// The base must be 0, or from 2 to 62, or SetString panics. With base 0, a prefix such as 0x gives
// the base. [Int.SetString] has the whole syntax.
func (z *Nat) SetString(s string, base int) (*Nat, bool) {
	if z.parse(s, base).Failed() {
		return nil, false
	}
	return z, true
}

// UnmarshalText implements [encoding.TextUnmarshaler]. It reads text as [Nat.SetString] does with
// base 0. For a negative number, the error wraps [ErrNegative]. After an error z is unchanged.
func (z *Nat) UnmarshalText(text []byte) error {
	s := frozenString(text) // an error quotes a copy
	return parseError(z.parse(s, 0), s)
}

func (z *Nat) parse(s string, base int) numeral.Fault {
	n, fault := numeral.Read(s, base, nil)
	switch {
	case fault.Failed():
		return fault
	case n.Negative && n.Digits != "":
		return numeral.Negative
	}
	return z.setNumeral(n)
}

// setNumeral sets z to the magnitude of n, if it is within the limit.
func (z *Nat) setNumeral(n numeral.Numeral) numeral.Fault {
	r, digits := radixOf(int(n.Radix.Base)), n.Digits
	if digits == "" {
		z.setZero()
		return numeral.Fault{}
	}
	if chunks := (len(digits)-1)/chunkDigits + 1; r.Base == 10 && chunks <= maxShortChunks && !nearLimit(chunks) {
		z.setShortDecimal(digits, chunks)
		return numeral.Fault{}
	}
	var w workspace.Stack
	if surelyFits(float64(len(digits)) * r.DigitBits) {
		z.setDigits(r, digits, &w)
		w.Close()
		return numeral.Fault{}
	}
	if surelyTooLarge(r.log2OfDigits(digits)) {
		return numeral.TooLarge
	}
	var aside Nat
	aside.setDigits(r, digits, &w)
	if w.Close(); bitLen(aside.limbs) > maxBits {
		return numeral.TooLarge
	}
	z.limbs = aside.limbs
	return numeral.Fault{}
}

// log2OfDigits is log2 of the value of valid digits, which start with no zero.
func (r *radix) log2OfDigits(digits string) float64 {
	lead := digits[:min(len(digits), r.ChunkDigits)]
	return log2([]uint64{r.ChunkOf(lead)}) + float64(len(digits)-len(lead))*r.DigitBits
}

// setDigits sets z from digits that are valid in the base.
func (z *Nat) setDigits(r *radix, digits string, w *workspace.Stack) {
	if width := r.Shift(); width != 0 {
		limbs := z.room(limbsFor(uint64(len(digits)) * uint64(width)))
		r.ReadBitFields(limbs, digits)
		z.limbs = trim(limbs)
		return
	}
	if len(digits) <= r.ChunkDigits {
		z.SetUint64(r.ChunkOf(digits))
		return
	}
	limbs := z.roomToFill((len(digits) + r.ChunkDigits - 1) / r.ChunkDigits)
	r.fromDigits(limbs, digits, w)
	z.limbs = trim(limbs)
}

// parseError describes the fault in s, or returns nil if there is none.
func parseError(fault numeral.Fault, s string) error {
	switch fault {
	case numeral.Negative:
		return fmt.Errorf("%w: %s", ErrNegative, numeral.Excerpt(s, 0))
	case numeral.TooLarge:
		return tooLarge(numeral.Excerpt(s, 0))
	}
	return fault.SyntaxError(s)
}
