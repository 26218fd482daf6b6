package statemachine

import (
	"encoding/gob"
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"reflect"
	"slices"
	"strings"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

// The arguments of each operation. A rule also loads the operands that an operation is only
// defined on, that it has special paths for, or that keep the model quick.

type drawing = func(m *machine, op *operation) []argument

// then draws the leading variables, and then the plain arguments.
func then(plain func(m *machine, v []*variable) []argument) drawing {
	return func(m *machine, op *operation) []argument {
		picked := m.variables(op)
		return append(picked, plain(m, (&step{arguments: picked}).variables())...)
	}
}

// with is then for one plain argument that does not depend on the variables.
func with[T any](plain func(m *machine) T) drawing {
	return then(func(m *machine, _ []*variable) []argument { return list(plain(m)) })
}

// prepared draws variables, and lets a function load them.
func prepared(prepare func(m *machine, v []*variable)) drawing {
	return then(func(m *machine, v []*variable) []argument { prepare(m, v); return nil })
}

// sometimes replaces each of some arguments, one time in four.
func sometimes(draw drawing, replacement argument, places ...int) drawing {
	return func(m *machine, op *operation) []argument {
		arguments := draw(m, op)
		for _, i := range places {
			if m.IntN(4) == 0 {
				arguments[i] = replacement
			}
		}
		return arguments
	}
}

// modest is for an operation whose model works out every digit of a Float.
func modest(draw drawing) drawing {
	return func(m *machine, op *operation) []argument {
		arguments := draw(m, op)
		m.makeModest(arguments...)
		return arguments
	}
}

func list(arguments ...argument) []argument { return arguments }

// upTo draws a count of up to so many for each limb of a new value.
func upTo(perLimb int) drawing {
	return with(func(m *machine) int { return m.IntN(1 + oneOf(m, 30, perLimb*m.longest)) })
}

// newRules keys each rule by the name of an operation, or by the last part of several names.
func newRules() map[string]rule {
	variables, prefix := (*machine).variables, func(m *machine) []byte { return []byte(oneOf(m, "", "x = ")) }
	shift := then(func(m *machine, v []*variable) []argument { return list(m.place(v[1])) })
	division := rule{draw: sometimes(variables, omitted{}, 0, 3), sets: []int{0, 3}}
	return map[string]rule{
		// Conversions.
		"NewNat":     {draw: with((*machine).int64)},
		"NewInt":     {draw: with((*machine).int64)},
		"NewFloat":   {draw: with((*machine).float64)},
		"NewRat":     {draw: then(twoInt64s)},
		"SetInt64":   {draw: with((*machine).int64)},
		"SetUint64":  {draw: with((*machine).int64)},
		"SetFloat64": {draw: with((*machine).float64)},
		"SetFrac64":  {draw: then(twoInt64s)},
		"Int.SetBig": {draw: func(m *machine, _ *operation) []argument { return list(m.pick(intType), m.integer()) }, fixedLimit: true},
		"Rat.SetBig": {draw: with((*machine).fraction)}, "Float.SetBig": {draw: with((*machine).float)},
		"SetBytes":  {draw: with(func(m *machine) []byte { return append(make([]byte, oneOf(m, 0, 1, 9)), m.integer().Bytes()...) })},
		"SetBits":   {draw: with(words), fixedLimit: true},
		"SetLimbs":  {draw: with(limbs)},
		"FillBytes": {draw: then(buffer)},
		"Num":       {lendsStorage: true}, "Denom": {lendsStorage: true},
		"Float.Int": {draw: modest(sometimes(variables, nil, 1)), sets: []int{1}},
		"Float.Rat": {draw: modest(sometimes(variables, nil, 1)), sets: []int{1}, vagueDenominator: true},

		// Text and encodings.
		"String":      {draw: modest(variables)},
		"MarshalText": {draw: modest(variables)},
		"AppendText":  {draw: modest(with(prefix))},
		"Text":        {draw: with((*machine).base)},
		"Append":      {draw: then(func(m *machine, _ []*variable) []argument { return list(prefix(m), m.base()) })},
		"FloatString": {draw: upTo(20)},
		"Float.Text":  {draw: modest(then(func(m *machine, _ []*variable) []argument { return floatFormat(m) }))},
		"Float.Append": {draw: modest(then(func(m *machine, _ []*variable) []argument {
			return append(list(prefix(m)), floatFormat(m)...)
		}))},
		"Nat.Format":          {draw: byFmt(natType, verb("bdoOxXsv"))},
		"Int.Format":          {draw: byFmt(intType, verb("bdoOxXsv"))},
		"Float.Format":        {draw: modest(byFmt(floatType, verb("beEfFgG")))},
		"Int.Scan":            {draw: byFmt(intType, scanned(prefixedNumeral))},
		"Rat.Scan":            {draw: byFmt(ratType, scanned(ratNumeral)), limitsItsInput: true},
		"Float.Scan":          {draw: byFmt(floatType, scanned(floatNumeral))},
		"SetString":           {draw: then(numeralAndBase)},
		"ParseInt":            {draw: then(numeralAndBase)},
		"UnmarshalText":       {draw: with(inBytes(prefixedNumeral))},
		"UnmarshalJSON":       {draw: with(inBytes(func(m *machine) string { return oneOf(m, m.integer().String(), "null") }))},
		"Rat.SetString":       {draw: with(func(m *machine) string { return m.damaged(ratNumeral(m)) }), limitsItsInput: true},
		"Rat.UnmarshalText":   {draw: with(inBytes(ratNumeral)), limitsItsInput: true},
		"Float.SetString":     {draw: with(func(m *machine) string { return m.damaged(oneOf(m, floatNumeral(m), floatNumeral(m), "-Inf")) })},
		"Float.UnmarshalText": {draw: with(inBytes(floatNumeral))},
		"Float.Parse":         {draw: then(func(m *machine, _ []*variable) []argument { return list(m.damaged(floatNumeral(m)), oneOf(m, 0, 10)) })},
		"ParseFloat":          {draw: then(func(m *machine, _ []*variable) []argument { return list(floatNumeral(m), 0, m.precision(), m.mode()) })},
		"Int.GobDecode":       {draw: with(encoded((*machine).integer))},
		"Rat.GobDecode":       {draw: with(encoded((*machine).fraction))},
		"Float.GobDecode":     {draw: with(encoded((*machine).float))},

		// Bits.
		"Lsh": {draw: shift}, "Rsh": {draw: shift},
		"Bit": {draw: then(func(m *machine, v []*variable) []argument { return list(m.place(v[0]) - 1) })},
		"SetBit": {draw: then(func(m *machine, v []*variable) []argument {
			return list(m.place(v[1])-m.IntN(2), oneOf(m, 0, 0, 0, 1, 1, 1, 1, 2))
		})},

		// Products, quotients and roots.
		"MulUsing": {draw: with(func(m *machine) int { return m.IntN(3) })},
		"QuoRem":   division, "DivMod": division,
		"Nat.QuoRem":     {sets: []int{0, 3}},
		"Divide":         {draw: sometimes(with((*machine).mode), omitted{}, 0, 3), sets: []int{0, 3}},
		"Divisor.DivMod": {draw: sometimes(variables, omitted{}, 1, 2), sets: []int{1, 2}},
		"Divisor.Mod":    {sets: []int{1}}, "Divisor.MulMod": {sets: []int{1}},
		"QuoExact":    {draw: prepared(func(m *machine, v []*variable) { loadMultiple(m, v[1], v[2], 1) })},
		"DivisibleBy": {draw: prepared(func(m *machine, v []*variable) { loadMultiple(m, v[0], v[1], m.IntN(2)) })},
		"Remove":      {draw: prepared(func(m *machine, v []*variable) { loadMultiple(m, v[1], v[2], m.IntN(4)) })},
		"GCD":         {draw: sometimes(variables, omitted{}, 1, 2), sets: []int{1, 2, 0}},
		"SqrtRem":     {draw: sometimes(variables, omitted{}, 2), sets: []int{0, 2}},
		"IsSquare":    {draw: prepared(func(m *machine, v []*variable) { loadPower(m, v[0], 2, m.longest) })},
		"PerfectPower": {draw: prepared(func(m *machine, v []*variable) {
			m.shorten(v[1], 2)
			loadPower(m, v[1], 2+m.IntN(14), 3)
		})},
		"Root": {draw: then(func(m *machine, v []*variable) []argument {
			n := oneOf(m, m.IntN(6), 1+m.IntN(70))
			loadPower(m, v[1], max(n, 1), m.longest)
			return list(n)
		})},
		"Log": {draw: with(func(m *machine) uint64 { return oneOf(m, 10, m.Uint64N(20), m.operands.Hard(1)[0]) })},

		// Powers, primes and sequences.
		"Exp": {draw: power},
		"Pow": {draw: then(func(m *machine, v []*variable) []argument { return list(modestPower(m, v[1])) })},
		"ModSqrt": {draw: prepared(func(m *machine, v []*variable) {
			m.load(v[2], new(big.Int).Lsh(oneOf(m, oddPrimes()...), oneOf[uint](m, 0, 0, 0, 0, 0, 1)))
		})},
		"NextPrime": {draw: prepared(func(m *machine, v []*variable) { m.shorten(v[1], 2) })},
		"ProbablyPrime": {draw: then(func(m *machine, v []*variable) []argument {
			if m.shorten(v[0], 5); m.IntN(3) == 0 {
				m.load(v[0], oneOf(m, oddPrimes()...))
			}
			return list(m.IntN(5) - 1)
		})},
		"RandPrime":     {draw: then(func(m *machine, _ []*variable) []argument { return list(m.reader(), m.IntN(130)) })},
		"RandSafePrime": {draw: then(func(m *machine, _ []*variable) []argument { return list(m.context(), m.reader(), m.IntN(67)) })},
		"RandInt":       {draw: func(m *machine, _ *operation) []argument { return list(m.reader(), m.pick(intType)) }},
		"Rand": {draw: func(m *machine, _ *operation) []argument {
			seed := m.Int64N(1 << 16)
			return list(m.pick(intType), pair{fmt.Sprint("seed ", seed), rand.New(rand.NewSource(seed)), rand.New(rand.NewSource(seed))}, m.pick(intType))
		}},
		"Factorial": {draw: upTo(20)}, "Primorial": {draw: upTo(60)}, "Fibonacci": {draw: upTo(100)}, "Lucas": {draw: upTo(100)},
		"MulRange": {draw: then(func(m *machine, _ []*variable) []argument {
			from := oneOf(m, m.Int64N(100)-50, m.int64()/2)
			return list(from, from+m.Int64N(int64(3*m.longest+10))-2)
		})},
		"Binomial": {draw: then(func(m *machine, _ []*variable) []argument {
			n := m.IntN(100 * min(m.longest, 10))
			return oneOf(m, list(n-2, m.IntN(n+4)-2), list(m.int64()/2, m.IntN(2*m.longest+2)))
		})},

		// Rat and Float.
		"SetFrac": {draw: func(m *machine, op *operation) []argument {
			arguments := m.variables(op)
			if x := oneOf(m, m.byType[ratType]...); m.IntN(2) == 0 {
				arguments[1+m.IntN(2)] = denominatorOf(x)
			}
			return arguments
		}},
		"Rat.Denom().Abs": {draw: prepared(func(m *machine, v []*variable) {
			if v[1].integer().Sign() == 0 {
				m.load(v[1], big.NewInt(6))
			}
		})},
		"Float.Add": {draw: prepared(bringTermsNear)}, "Float.Sub": {draw: prepared(bringTermsNear)},
		"SetPrec": {draw: with((*machine).precision)},
		"SetMode": {draw: with((*machine).mode)},
		"SetInf":  {draw: with(func(m *machine) bool { return m.IntN(2) == 0 })},
		"MantExp": {draw: sometimes(variables, nil, 1), sets: []int{1}},
		"SetMantExp": {draw: with(func(m *machine) int {
			return oneOf(m, m.IntN(200)-100, m.IntN(200)-100, oneOf(m, big.MaxExp, big.MinExp, math.MaxInt, math.MinInt))
		})},
	}
}

func twoInt64s(m *machine, _ []*variable) []argument { return list(m.int64(), m.int64()) }

// limbs draws storage for SetLimbs to take over, with leading zeros and spare capacity.
func limbs(m *machine) pair {
	x := append(limbtest.Trimmed(m.integer()), make([]uint64, m.IntN(3))...)
	return pair{fmt.Sprintf("%x", x), limbtest.WithJunk(x, len(x)+m.IntN(3), limbtest.Junk), x}
}

// words is limbs for SetBits.
func words(m *machine) pair {
	x := append(slices.Clone(m.integer().Bits()), make([]big.Word, m.IntN(3))...)
	return pair{fmt.Sprintf("%x", x), append(slices.Clone(x), math.MaxUint)[:len(x)], x}
}

// buffer draws one for FillBytes, which may be a byte too short.
func buffer(m *machine, v []*variable) []argument {
	return list(slices.Repeat([]byte{0xa5}, max((v[0].integer().BitLen()+7)/8+oneOf(m, -1, 0, 0, 1, 11), 0)))
}

// byFmt draws a variable, and a format or a text.
func byFmt(kind reflect.Type, text func(m *machine) string) drawing {
	return func(m *machine, _ *operation) []argument { return list(m.pick(kind), text(m)) }
}

// verb always has a precision, since math/big's shortest text of a Float can be wrong.
func verb(letters string) func(m *machine) string {
	return func(m *machine) string {
		return fmt.Sprintf("%%%s%d.%d%c", oneOf(m, "", "+", "-", " ", "#", "0"), 1+m.IntN(40), m.IntN(30), oneOf(m, []byte(letters)...))
	}
}

func floatFormat(m *machine) []argument {
	return list(oneOf(m, []byte("eEfgGbpx?")...), oneOf(m, -1, m.IntN(12), m.IntN(25*m.longest)))
}

func numeralAndBase(m *machine, _ []*variable) []argument {
	if base := m.base(); 2 <= base && base <= big.MaxBase {
		return list(m.damaged(m.integer().Text(base)), base)
	} else {
		return list(m.damaged(prefixedNumeral(m)), base)
	}
}

func prefixedNumeral(m *machine) string {
	return fmt.Sprintf(oneOf(m, "%d", "%+d", "%#x", "%#b", "%O"), m.integer())
}

// floatNumeral is finite and decimal.
func floatNumeral(m *machine) string {
	digits := m.integer().String()
	point := max(len(digits)-m.IntN(30), strings.Count(digits, "-"))
	return oneOf(m, digits, digits[:point]+"."+digits[point:]) + oneOf(m, "", fmt.Sprint("e", m.IntN(60)-30), fmt.Sprint("e", m.IntN(800)-400))
}

func ratNumeral(m *machine) string {
	if m.IntN(2) == 0 {
		return floatNumeral(m)
	}
	return fmt.Sprint(m.integer(), "/", new(big.Int).Abs(m.integer()))
}

func inBytes(numeral func(m *machine) string) func(m *machine) []byte {
	return func(m *machine) []byte { return []byte(m.damaged(numeral(m))) }
}

// scanned now and then has no numeral at its start.
func scanned(numeral func(m *machine) string) func(m *machine) string {
	return func(m *machine) string { return oneOf(m, "", "", "", "", "", "!") + numeral(m) }
}

// encoded draws a gob. Now and then it is empty, which stands for the zero value, or of an unknown version.
func encoded[Number gob.GobEncoder](value func(m *machine) Number) func(m *machine) []byte {
	return func(m *machine) []byte {
		data, _ := value(m).GobEncode()
		return oneOf(m, data, data, data, nil, append([]byte{0x7e}, data[1:]...))
	}
}

// loadMultiple makes x a multiple of y^k. If they are one variable and k is 1, it is one already.
func loadMultiple(m *machine, x, y *variable, k int) {
	if x != y && k > 0 {
		multiple := new(big.Int).Exp(y.integer(), big.NewInt(int64(k)), nil)
		m.load(x, multiple.Mul(multiple, m.integer()))
	}
}

// loadPower often makes x a k-th power of about so many limbs, or its neighbour.
func loadPower(m *machine, x *variable, k, limbs int) {
	if m.IntN(3) > 0 {
		root := limbtest.Big(m.operands.Hard(limbs))
		root.Rsh(root, uint(64*limbs-max(64*limbs/k, 2))).Mul(root, big.NewInt(oneOf[int64](m, 1, 1, -1)))
		m.load(x, root.Add(root.Exp(root, big.NewInt(int64(k)), nil), big.NewInt(oneOf[int64](m, -1, 0, 0, 0, 1))))
	}
}

// modestPower returns an exponent that keeps a power of x to a few times the longest value.
func modestPower(m *machine, x *variable) int {
	return m.IntN(3 + 4*64*m.longest/max(x.integer().BitLen(), 1))
}

// power draws the arguments of Exp. With no modulus, the exponent is modest or hopeless.
func power(m *machine, op *operation) []argument {
	arguments := m.variables(op)
	x, y, modulus := arguments[1].(*variable), arguments[2].(*variable), arguments[3].(*variable)
	if m.IntN(4) == 0 { // the powers modulo an even number are taken apart
		m.load(modulus, new(big.Int).Lsh(oneOf(m, big.NewInt(1), m.integer()), uint(m.place(x))))
	}
	if m.shorten(y, 1+8/m.longest); m.IntN(3) == 0 {
		m.load(y, big.NewInt(int64(oneOf(m, m.IntN(6)-2, modulus.integer().BitLen()+m.IntN(4)-2))))
	}
	if m.IntN(4) == 0 {
		arguments[3] = nil
	}
	if (arguments[3] == nil || modulus.integer().Sign() == 0) && (y.integer().BitLen() < hugeExponentBits || m.IntN(4) > 0) {
		if x == y {
			m.load(y, big.NewInt(m.Int64N(40)))
		} else {
			m.load(y, big.NewInt(int64(modestPower(m, x))))
		}
	}
	return arguments
}

// denominatorOf returns the reference that Denom gives, as an operand.
func denominatorOf(x *variable) pair {
	return pair{x.name + ".Denom()", x.ours.(*karat.Rat).Denom(), clone(x.model.(*big.Rat).Denom())}
}

// bringTermsNear spares the model a sum of billions of bits.
func bringTermsNear(m *machine, v []*variable) {
	gap := int64(v[1].float().MantExp(nil)) - int64(v[2].float().MantExp(nil))
	if max(gap, -gap) > 2*modestExponent {
		m.makeModest(v[1], v[2])
	}
}
