package karat

import (
	"cmp"
	"math/big"
	"math/bits"
	"reflect"
	"sync"
	"unsafe"

	"github.com/karat/karat/internal/recycle"
	"github.com/karat/karat/internal/workspace"
)

// Products, quotients and square roots of Floats. karat finds a mantissa, exact or with a
// sticky bit, and math/big rounds it.

// floatFields is how a big.Float lies in memory. No method of its own would lend its
// mantissa, or take one, without a copy.
type floatFields struct {
	prec uint32
	mode RoundingMode
	acc  Accuracy
	form byte
	neg  bool
	mant []Word // with its top bit set, if the form is finiteForm
	exp  int32
}

const finiteForm = 1

// fieldsKnown reports whether floatFields is true of this math/big. If a later one has
// changed, products and quotients are left to it.
var fieldsKnown = func() bool {
	ours, theirs := reflect.TypeFor[floatFields](), reflect.TypeFor[big.Float]()
	alike := ours.NumField() == theirs.NumField()
	for i := 0; alike && i < ours.NumField(); i++ {
		a, b := ours.Field(i), theirs.Field(i)
		alike = a.Name == b.Name && a.Offset == b.Offset && a.Type.Kind() == b.Type.Kind()
	}
	return alike && new(Float).SetUint64(1).fields().form == finiteForm
}()

func (x *Float) fields() *floatFields { return (*floatFields)(unsafe.Pointer(x)) }

// mostWordsLeft is the longest work that is left to math/big where a word has 32 bits, since
// karat has to copy words into limbs there.
const mostWordsLeft = 64

// takesOver reports whether karat finds z's product or quotient of x and y.
func (z *Float) takesOver(x, y *Float) bool {
	u, v := x.fields(), y.fields()
	return fieldsKnown && u.form == finiteForm && v.form == finiteForm &&
		(bits.UintSize == 64 || max(len(u.mant), len(v.mant), int(z.fields().prec/32)) > mostWordsLeft)
}

// mantissa returns a finite |x| as m·2^exponent. m has as many words as x keeps, and may be
// its storage.
func (x *Float) mantissa() (m []uint64, exponent int64) {
	var view Int
	switch {
	case x.Sign() == 0:
		return nil, 0
	case fieldsKnown:
		m = view.SetBits(x.fields().mant).abs.limbs
	default:
		const header = 10
		gob, _ := x.GobEncode() // it never fails
		m = view.SetBytes(gob[header:]).abs.limbs
	}
	return m, int64(x.MantExp(nil)) - int64(bitLen(m))
}

// defaultPrec gives z a precision if it has none.
func (z *Float) defaultPrec(prec uint) {
	if z.Prec() == 0 {
		z.SetPrec(prec)
	}
}

// reset sets z to +0 with that precision and mode, and keeps its storage.
func (z *Float) reset(prec uint32, mode RoundingMode) *Float {
	if !fieldsKnown {
		return z.SetUint64(0).SetPrec(uint(prec)).SetMode(mode)
	}
	f := z.fields()
	f.prec, f.mode, f.acc, f.form, f.neg = prec, mode, Exact, 0, false
	return z
}

// storage returns z's mantissa as room for the next, where a word is a limb.
func (z *Float) storage() (room Int) {
	if bits.UintSize == 64 {
		*(*words)(unsafe.Pointer(&room)) = words{abs: z.fields().mant[:0]}
	}
	return room
}

// setRounded sets z to ±m·2^exponent, taken as a fraction: the top bit of m's top word is
// set, and is worth a half. z keeps m's storage.
func (z *Float) setRounded(negative bool, m []Word, exponent int64, prec uint32) *Float {
	f, within := z.fields(), min(max(exponent, MinExp), MaxExp)
	f.prec, f.form, f.neg, f.mant, f.exp = prec, finiteForm, negative, m, int32(within)
	z.value.SetMantExp(&z.value, cmp.Compare(exponent, within)) // past either limit, ±Inf or ±0
	return z
}

// setTwoWords is setRounded for a mantissa of two words.
func (z *Float) setTwoWords(negative bool, high, low uint, exponent int64, prec uint32) *Float {
	m := z.fields().mant
	if cap(m) < 2 {
		m = make([]Word, 2, 6) // with room for a sum, as math/big leaves
	}
	m = m[:2]
	m[0], m[1] = Word(low), Word(high)
	return z.setRounded(negative, m, exponent, prec)
}

// topOfWord is the position of a word's top bit.
const topOfWord = bits.UintSize - 1

// precFor returns the precision of a result in z.
func (z *Float) precFor(x, y *floatFields) uint32 {
	return cmp.Or(z.fields().prec, max(x.prec, y.prec))
}

// scale multiplies z by 2^n, which keeps it within range, and leaves its accuracy.
func (z *Float) scale(n int) *Float {
	if !fieldsKnown {
		return z.SetMantExp(z, n)
	}
	z.fields().exp += int32(n)
	return z
}

// Mul sets z to the rounded x·y and returns z. It panics with [ErrNaN] for 0·Inf.
func (z *Float) Mul(x, y *Float) *Float {
	if !z.takesOver(x, y) {
		z.value.Mul(&x.value, &y.value)
		return z
	}
	u, v := x.fields(), y.fields()
	exponent := int64(u.exp) + int64(v.exp)
	if len(u.mant) == 1 && len(v.mant) == 1 {
		high, low := bits.Mul(uint(u.mant[0]), uint(v.mant[0]))
		if high>>topOfWord == 0 {
			high, low, exponent = high<<1|low>>topOfWord, low<<1, exponent-1
		}
		return z.setTwoWords(u.neg != v.neg, high, low, exponent, z.precFor(u, v))
	}
	var a, b Int
	product := z.storage()
	product.abs.Mul(&a.SetBits(u.mant).abs, &b.SetBits(v.mant).abs)
	if m := product.abs.limbs; bitLen(m)%bits.UintSize != 0 { // it is below a half
		shiftLeft(m, m, 1)
		exponent--
	}
	return z.setRounded(u.neg != v.neg, product.Bits(), exponent, z.precFor(u, v))
}

// Quo sets z to the rounded x/y and returns z. It panics with [ErrNaN] for 0/0 and Inf/Inf.
func (z *Float) Quo(x, y *Float) *Float {
	if !z.takesOver(x, y) {
		z.value.Quo(&x.value, &y.value)
		return z
	}
	u, v := x.fields(), y.fields()
	prec, exponent := z.precFor(u, v), int64(u.exp)-int64(v.exp)
	if len(u.mant) == 1 && len(v.mant) == 1 && prec < 2*bits.UintSize-1 {
		high, low, divisor := uint(u.mant[0]), uint(0), uint(v.mant[0])
		if high >= divisor { // halve it, for a quotient below 1
			high, low, exponent = high>>1, high<<topOfWord, exponent+1
		}
		high, rest := bits.Div(high, low, divisor)
		low, rest = bits.Div(rest, 0, divisor)
		return z.setTwoWords(u.neg != v.neg, high, low|min(rest, 1), exponent, prec)
	}
	var w workspace.Stack
	a, _ := x.mantissa()
	b, _ := y.mantissa()
	for b[0] == 0 {
		b = b[1:]
	}

	// The quotient gets 64n bits or one more, which leaves room to round and for a sticky bit.
	length := (int64(prec)+1)/64*64 + 64
	checkBits("a quotient", uint64(length))
	q, inexact := scaledQuotient(a, b, length+int64(bitLen(b))-int64(bitLen(a)), &w)
	extra, quotient := bitLen(q)-uint64(length), z.storage()
	if quotient.abs.setRsh(q, extra); inexact || q[0]&extra != 0 {
		quotient.abs.limbs[0] |= 1
	}
	w.Close()
	return z.setRounded(u.neg != v.neg, quotient.Bits(), exponent+int64(extra), prec)
}

// Sqrt sets z to √x and returns z. It panics with [ErrNaN] if x is negative; √−0 is −0.
//
// The result is math/big's. Like that it takes the mode of x, its accuracy means nothing,
// and it is not always the correctly rounded root: just below a precision of 53·2^k − 31,
// from k = 5, the last few percent of its bits may be wrong.
func (z *Float) Sqrt(x *Float) *Float {
	if x.Sign() <= 0 || x.IsInf() {
		z.value.Sqrt(&x.value)
		return z
	}
	// Only the same steps give the same bits: Newton's, toward r = 1/√a for an a near 1,
	// from 53 bits and twice as many each time.
	t := borrowFloats()
	defer t.giveBack()
	a, r, next, three := &t[0], &t[1], &t[2], t.fresh(3).SetUint64(3)
	prec, exponent := cmp.Or(z.Prec(), x.Prec()), x.MantExp(a)
	a.scale(exponent % 2)
	toFloat64 := ToNearestEven
	if prec <= 53 { // math/big then cuts a, where it would round
		toFloat64 = ToZero
	}
	r.setInverseRoot53(next.reset(53, toFloat64).Set(a))
	for p := uint64(53); p < uint64(prec)+32; r, next = next, r {
		p *= 2
		wide := uint32(min(p, MaxPrec))
		next.reset(wide, ToNearestEven).Mul(r, r).Mul(a, next)
		next.Mul(r, t[4].reset(wide, ToNearestEven).Sub(three, next)).scale(-1)
	}
	z.reset(uint32(prec), a.Mode()).Mul(a, r)
	return z.SetMantExp(z, exponent/2)
}

// setInverseRoot53 sets z to 1/math.Sqrt of an a of 53 bits, as that is when the thread rounds
// to nearest.
func (z *Float) setInverseRoot53(a *Float) {
	m, exponent := a.mantissa()
	high := m[len(m)-1] << (-bitLen(m) % 64) // one word of 32 bits fills only half a limb
	exponent += int64(bitLen(m)) - 128
	if exponent%2 != 0 {
		high, exponent = high>>1, exponent+1 // of its 53 bits, none is lost
	}
	root, _, _ := sqrtRem2(high, 0)
	root = (root>>10 + 1) >> 1 // in [2^52, 2^53]; a tie's square would have over 53 bits
	inverse, rest := bits.Div64(1<<51, 0, root)
	z.reset(53, ToNearestEven).SetUint64(inverse | min(rest, 1)).scale(-115 - 11 - int(exponent/2))
}

// floats lends temporaries.
type floats [5]Float

var floatPool = sync.Pool{New: func() any { return new(floats) }}

func borrowFloats() *floats { return floatPool.Get().(*floats) }

// fresh returns temporary i as a zero value, but for its storage.
func (t *floats) fresh(i int) *Float { return t[i].reset(0, ToNearestEven) }

// giveBack parts with long mantissas, or a stream of short work would keep them alive.
func (t *floats) giveBack() {
	for i := range t {
		if !fieldsKnown || cap(t[i].fields().mant) > recycle.Large {
			t[i] = Float{}
		}
	}
	floatPool.Put(t)
}
