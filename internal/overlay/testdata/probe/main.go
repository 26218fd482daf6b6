// Command probe prints a digest of math/big's behaviour, which no overlay may change.
// Compare its output with and without one, for the same Go and the same platform.
//
// It calls every public function, and every method of Int, Rat and Float, in every
// aliasing pattern. A pattern has a line of output, which stands for calls with every
// combination of signs and spare capacities, on operands of seeded lengths and values:
//
//	Int.QuoRem(a, b, c, c) values 1f0c… storage 9a41…
//
// The receiver comes first, and equal letters are one variable. "values" covers the
// variables, the results and the panic after each call. "storage" covers the capacity of
// each Int and the words that it held before, which some methods go on to read.
//
// With the start of a line as its argument, it prints each of those calls in full.
// It exits with status 1 if math/big has a method that it does not know.
package main

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	oldrand "math/rand"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	intType   = reflect.TypeFor[*big.Int]()
	ratType   = reflect.TypeFor[*big.Rat]()
	floatType = reflect.TypeFor[*big.Float]()

	// Reflection cannot list a package's functions.
	functions = map[string]reflect.Value{
		"Jacobi":     reflect.ValueOf(big.Jacobi),
		"NewFloat":   reflect.ValueOf(big.NewFloat),
		"NewInt":     reflect.ValueOf(big.NewInt),
		"NewRat":     reflect.ValueOf(big.NewRat),
		"ParseFloat": reflect.ValueOf(big.ParseFloat),
	}

	output = new(strings.Builder)
	random = rand.New(&seed)
	seed   rand.PCG
	traced string // the start of the lines whose calls are printed in full
)

func main() {
	debug.SetGCPercent(1000) // the live heap is tiny
	if len(os.Args) > 1 {
		traced = os.Args[1]
	}
	for _, t := range []reflect.Type{intType, ratType, floatType} {
		for i := range t.NumMethod() {
			functions[t.Elem().Name()+"."+t.Method(i).Name] = t.Method(i).Func
		}
	}
	for _, r := range recipes {
		for _, name := range strings.Fields(r.names) {
			if f, exists := functions[name]; exists { // Int.Divide is new in Go 1.27
				r.probe(name, f)
				delete(functions, name)
			}
		}
	}
	if traced == "" {
		probeLongOperands()
		probeAllocations()
	}
	if _, err := fmt.Print(output); err != nil {
		fmt.Fprintln(os.Stderr, "probe:", err)
		os.Exit(1)
	}
	for name := range functions {
		fmt.Fprintf(os.Stderr, "probe: no recipe calls math/big's %s\n", name)
	}
	os.Exit(min(len(functions), 1))
}

// Recipes

// A recipe says how to call some functions. Their parameters of type *Int, *Rat and *Float
// are called slots, and the patterns fill those.
type recipe struct {
	names   string
	calls   int                     // the least number for each pattern, if not usualCalls
	scalars func() []any            // draws the other arguments
	values  map[int]func() *big.Int // draws a magnitude for a slot that needs a special one
	endless func([]*big.Int) bool   // reports slots with which the call may never end
	through any                     // a function to call in place of the method
	storage fidelity
}

const usualCalls = 60

// A fidelity says how much of an Int's storage must match, beside its value.
type fidelity int

const (
	everyWord    fidelity = iota // the capacity, and each word of the storage that it had
	capacityOnly                 // math/big leaves partial results in storage that it outgrows
	valueOnly                    // the capacity depends on the steps of math/big's algorithm
)

var recipes = []recipe{
	{names: `Int.Abs Int.Add Int.And Int.AndNot Int.BitLen Int.Bits Int.Bytes Int.Cmp Int.CmpAbs Int.Float64
		Int.GobEncode Int.Int64 Int.IsInt64 Int.IsUint64 Int.MarshalJSON Int.MarshalText Int.Neg Int.Not Int.Or
		Int.Set Int.Sign Int.String Int.Sub Int.TrailingZeroBits Int.Uint64 Int.Xor
		Rat.Abs Rat.Add Rat.Cmp Rat.Denom Rat.Float32 Rat.Float64 Rat.FloatPrec Rat.GobEncode Rat.Inv Rat.IsInt
		Rat.MarshalText Rat.Mul Rat.Neg Rat.Num Rat.Quo Rat.RatString Rat.Set Rat.SetFrac Rat.SetInt Rat.Sign
		Rat.String Rat.Sub
		Float.Abs Float.Acc Float.Add Float.Cmp Float.Copy Float.Float32 Float.Float64 Float.GobEncode Float.Int
		Float.Int64 Float.IsInf Float.IsInt Float.MantExp Float.MarshalText Float.MinPrec Float.Mode Float.Mul
		Float.Neg Float.Prec Float.Quo Float.Rat Float.Set Float.SetInt Float.SetRat Float.Sign Float.Signbit
		Float.Sqrt Float.String Float.Sub Float.Uint64`},
	{names: "Int.Mul Int.Quo Int.Rem Int.QuoRem Int.Div Int.Mod Int.DivMod Jacobi", calls: 600},
	{names: "Int.Divide", calls: 1200, scalars: func() []any { return []any{roundingMode()} }},
	{names: "Int.GCD", calls: 100, storage: valueOnly},
	{names: "Int.ModInverse Int.Sqrt", calls: 600, storage: valueOnly},
	{names: "Int.Exp", calls: 200, storage: valueOnly,
		values: map[int]func() *big.Int{2: exponent, 3: func() *big.Int { return magnitude(random.IntN(7)) }},
		endless: func(x []*big.Int) bool {
			return x[2] != nil && x[2].BitLen() > 4 && (x[3] == nil || x[3].Sign() == 0)
		}},
	{names: "Int.ModSqrt", calls: 300, storage: valueOnly, values: map[int]func() *big.Int{2: oftenPrime},
		endless: func(x []*big.Int) bool { // Tonelli and Shanks's algorithm needs a prime
			p := x[2]
			return p != nil && p.Sign() != 0 && p.Bits()[0]%8 == 1 &&
				!slices.ContainsFunc(primes, func(q *big.Int) bool { return p.Cmp(q) == 0 })
		}},
	{names: "Int.ProbablyPrime", calls: 600, values: map[int]func() *big.Int{0: oftenPrime},
		scalars: func() []any { return []any{oneOf(-1, 0, 0, 1, 5)} }},
	{names: "Int.MulRange", calls: 600, storage: valueOnly, scalars: func() []any {
		a := integer()
		b := a + min(random.Int64N(oneOf[int64](8, 40, 300)), math.MaxInt64-max(a, 0))
		return oneOf([]any{a, b}, []any{a, b}, []any{a, b}, []any{b, a})
	}},
	{names: "Int.Binomial", calls: 600, storage: valueOnly, scalars: func() []any {
		n, k := integer(), random.Int64N(oneOf[int64](8, 60))-2
		return []any{n, oneOf(k, max(n, 0)-max(k, 0))}
	}},
	{names: "Int.Rand", scalars: func() []any { return []any{oldrand.New(oldrand.NewSource(random.Int64()))} }},
	{names: "Int.Bit Float.SetMantExp Rat.FloatString", scalars: func() []any { return []any{random.IntN(400) - 20} }},
	{names: "Int.SetBit", scalars: func() []any { return []any{random.IntN(400) - 20, uint(random.IntN(3))} }},
	{names: "Int.Lsh Int.Rsh Float.SetPrec", scalars: func() []any { return []any{oneOf(0, 64, random.UintN(400))} }},
	{names: "Float.SetMode", scalars: func() []any { return []any{roundingMode()} }},
	{names: "Float.SetInf", scalars: func() []any { return []any{oneOf(false, true)} }},
	{names: "NewInt Int.SetInt64 Rat.SetInt64 Float.SetInt64", scalars: func() []any { return []any{integer()} }},
	{names: "Int.SetUint64 Rat.SetUint64 Float.SetUint64", scalars: func() []any { return []any{uint64(integer())} }},
	{names: "NewRat Rat.SetFrac64", calls: 300, scalars: func() []any { return []any{integer(), integer()} }},
	{names: "NewFloat Rat.SetFloat64 Float.SetFloat64", scalars: func() []any {
		return []any{oneOf(0, math.Inf(-1), math.NaN(), float64(integer()), math.Float64frombits(random.Uint64()))}
	}},
	{names: "Int.SetBits", scalars: func() []any { return []any{append(magnitude(length()).Bits(), 0)} }},
	{names: "Int.SetBytes Int.FillBytes Int.AppendText Rat.AppendText Float.AppendText",
		scalars: func() []any { return []any{buffer()} }},
	{names: "Int.GobDecode", scalars: func() []any { return []any{gob(newInt(magnitude(length()), oneOf(false, true), 0))} }},
	{names: "Rat.GobDecode", scalars: func() []any { return []any{gob(newRat(magnitude(length()), oneOf(false, true), 0))} }},
	{names: "Float.GobDecode", scalars: func() []any { return []any{gob(newFloat(magnitude(length()), oneOf(false, true), 0))} }},

	{names: "Int.Text", calls: 1000, scalars: func() []any { return []any{base()} }},
	{names: "Int.Append", calls: 300, scalars: func() []any { return []any{buffer(), base()} }},
	{names: "Float.Text", calls: 300, scalars: func() []any { return []any{floatFormat(), random.IntN(90) - 20} }},
	{names: "Float.Append", scalars: func() []any { return []any{buffer(), floatFormat(), random.IntN(90) - 20} }},
	{names: "Int.Format Float.Format", calls: 300,
		through: func(x fmt.Formatter, layout string) string { return fmt.Sprintf(layout, x) },
		scalars: func() []any {
			return []any{"%" + oneOf("", "+", "#", " ", "-70", "070", ".50") + string(oneOf([]byte("bdoOxXsvefgq")...))}
		}},

	{names: "Int.SetString", calls: 4000, storage: capacityOnly, scalars: func() []any {
		b := base()
		return []any{numeral(b), b}
	}},
	{names: "Int.UnmarshalText Int.UnmarshalJSON", calls: 1000, storage: capacityOnly,
		scalars: func() []any { return []any{[]byte(numeral(0))} }},
	{names: "Rat.SetString Float.SetString", calls: 600, storage: capacityOnly,
		scalars: func() []any { return []any{realNumeral()} }},
	{names: "Rat.UnmarshalText Float.UnmarshalText", storage: capacityOnly,
		scalars: func() []any { return []any{[]byte(realNumeral())} }},
	{names: "Float.Parse", calls: 300, scalars: func() []any { return []any{realNumeral(), oneOf(0, 0, 2, 7, 10, 16)} }},
	{names: "ParseFloat", calls: 300, scalars: func() []any {
		return []any{realNumeral(), oneOf(0, 10, 16), precision(), roundingMode()}
	}},
	{names: "Int.Scan Rat.Scan Float.Scan", calls: 600, storage: capacityOnly,
		through: func(z fmt.Scanner, text, layout string) (rest string, err error) {
			_, err = fmt.Sscanf(text, layout+"%s", z, &rest)
			return rest, err
		},
		scalars: func() []any {
			return []any{oneOf(numeral, func(int) string { return realNumeral() })(10) + ";", oneOf("%v", "%v", "%d", "%x", "%o", "%g")}
		}},
}

// Operands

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

func realNumeral() string {
	whole, fraction, scale := numeral(oneOf(0, 10)), digits(10), fmt.Sprint(random.IntN(800)-400)
	return oneOf(whole, whole+"/"+fraction, whole+"."+fraction, whole+"."+fraction+"e"+scale, whole+"p"+scale, "-Inf")
}

// Variables

// spareWords draws a spare capacity for class 0, 1 or 2: none, a little, or enough for most results.
func spareWords(class, length int) int {
	return [...]int{0, 1 + random.IntN(4), length + 30}[class]
}

// store gives z a copy of the magnitude, in new storage whose spare words are dirty.
func store(z, magnitude *big.Int, negative bool, spare int) *big.Int {
	var words []big.Word
	if n := len(magnitude.Bits()); n+spare > 0 {
		words = make([]big.Word, n+spareWords(spare, n))
		for i := copy(words, magnitude.Bits()); i < len(words); i++ {
			words[i] = ^big.Word(i)
		}
		words = words[:n]
	}
	if z.SetBits(words); negative && z.Neg(z).Sign() == 0 && random.IntN(4) == 0 {
		_ = z.GobDecode([]byte{3}) // a negative zero, which GCD also returns
	}
	return z
}

func newInt(magnitude *big.Int, negative bool, spare int) *big.Int {
	return store(new(big.Int), magnitude, negative, spare)
}

// newRat may leave its fraction unreduced, as an edit through Num does, or with no denominator.
func newRat(numerator *big.Int, negative bool, spare int) *big.Rat {
	z := new(big.Rat)
	if denominator := relative(numerator); denominator.Sign() != 0 {
		store(z.SetInt64(0).Denom(), denominator, false, spare)
	}
	store(z.Num(), numerator, negative, spare)
	return z
}

func newFloat(mantissa *big.Int, negative bool, spare int) *big.Float {
	// A new mantissa gets 4 spare words, so an earlier value of this length sets the capacity.
	n := len(mantissa.Bits())
	earlier := slices.Repeat([]big.Word{math.MaxUint}, max(0, n+spareWords(spare, n)-4))
	z := new(big.Float).SetInt(new(big.Int).SetBits(earlier)).SetPrec(0).SetInt(mantissa)
	z.SetMantExp(z, random.IntN(600)-300-mantissa.BitLen()).SetMode(roundingMode())
	switch random.IntN(12) {
	case 0:
		z.SetInf(false)
	case 1, 2, 3, 4, 5:
		z.SetPrec(precision())
	}
	if negative {
		z.Neg(z)
	}
	return z
}

// Patterns

// A pattern says what each slot gets.
type pattern struct {
	slots     []reference
	variables []reflect.Type
}

// A reference is nil, a variable, or a part of a variable that is a Rat.
type reference struct {
	variable int    // −1 for nil
	part     string // "", "Num" or "Denom"
}

// patterns extends p by every choice for the remaining slots: a new variable, an earlier one
// of the same type, or nil. An Int may also be a part of an earlier Rat.
func (p pattern) patterns(remaining []reflect.Type) (all []pattern) {
	if len(remaining) == 0 {
		return []pattern{p}
	}
	choose := func(r reference, added ...reflect.Type) {
		longer := pattern{append(slices.Clip(p.slots), r), append(slices.Clip(p.variables), added...)}
		all = append(all, longer.patterns(remaining[1:])...)
	}
	wanted := remaining[0]
	choose(reference{variable: len(p.variables)}, wanted)
	for i, t := range p.variables {
		if t == wanted {
			choose(reference{variable: i})
		} else if t == ratType && wanted == intType {
			choose(reference{i, "Num"})
			choose(reference{i, "Denom"})
		}
	}
	choose(reference{variable: -1})
	return all
}

func (p pattern) String() string {
	var names []string
	for _, r := range p.slots {
		switch name := string(rune('a' + r.variable)); {
		case r.variable < 0:
			names = append(names, "nil")
		case r.part != "":
			names = append(names, name+"."+r.part+"()")
		default:
			names = append(names, name)
		}
	}
	return "(" + strings.Join(names, ", ") + ")"
}

// Calls

// probe prints a line for each pattern of f.
func (r recipe) probe(name string, f reflect.Value) {
	var positions []int // of the slots among the parameters
	var types []reflect.Type
	for i := range f.Type().NumIn() {
		if t := f.Type().In(i); t == intType || t == ratType || t == floatType {
			positions, types = append(positions, i), append(types, t)
		}
	}
	if r.through != nil {
		f = reflect.ValueOf(r.through)
	}
	for _, p := range (pattern{}).patterns(types) {
		label := name + p.String()
		if !strings.HasPrefix(label, traced) {
			continue
		}
		// Each variable has 2 signs and 3 classes of spare capacity.
		combinations := int(math.Pow(6, float64(len(p.variables))))
		log := newRecord(label)
		for combination := range max(combinations, r.calls, usualCalls) {
			variables, slots := r.fill(p, types, combination)
			if r.endless == nil || !r.endless(intsOf(slots)) {
				log.call(f, r.arguments(f, positions, slots), variables, r.storage)
			}
		}
		log.print()
	}
}

// fill draws the variables of p, with signs and spare capacities from the digits of the
// combination in base 6, and returns them and the slots.
func (r recipe) fill(p pattern, types []reflect.Type, combination int) (variables, slots []reflect.Value) {
	// Half the time, the first two Ints that are variables are the parts of one more Rat.
	var parts []*big.Int
	var whole *big.Rat
	if slices.Contains(p.variables, intType) && random.IntN(2) == 0 {
		whole = new(big.Rat).SetInt64(0)
		parts = []*big.Int{whole.Num(), whole.Denom()}
	}
	previous := magnitude(length())
	for i, t := range p.variables {
		x := relative(previous)
		for slot, given := range p.slots {
			if special := r.values[slot]; special != nil && given.variable == i {
				x = special()
			}
		}
		negative, spare := combination%2 == 1, combination%6/2
		previous, combination = x, combination/6
		switch {
		case t == ratType:
			variables = append(variables, reflect.ValueOf(newRat(x, negative, spare)))
		case t == floatType:
			variables = append(variables, reflect.ValueOf(newFloat(x, negative, spare)))
		case len(parts) > 0:
			variables, parts = append(variables, reflect.ValueOf(store(parts[0], x, negative, spare))), parts[1:]
		default:
			variables = append(variables, reflect.ValueOf(newInt(x, negative, spare)))
		}
	}
	for i, given := range p.slots {
		switch {
		case given.variable < 0:
			slots = append(slots, reflect.Zero(types[i]))
		case given.part != "":
			slots = append(slots, variables[given.variable].MethodByName(given.part).Call(nil)[0])
		default:
			slots = append(slots, variables[given.variable])
		}
	}
	if whole != nil {
		variables = append(variables, reflect.ValueOf(whole))
	}
	return variables, slots
}

// arguments puts the slots at their positions, and scalars between them.
func (r recipe) arguments(f reflect.Value, positions []int, slots []reflect.Value) []reflect.Value {
	all := make([]reflect.Value, 0, f.Type().NumIn())
	if r.scalars != nil {
		for _, scalar := range r.scalars() {
			all = append(all, reflect.ValueOf(scalar))
		}
	}
	for i, position := range positions {
		all = slices.Insert(all, position, slots[i])
	}
	if len(all) != f.Type().NumIn() {
		panic(fmt.Sprintf("the recipe for %s does not fit %v", r.names, f.Type()))
	}
	return all
}

// intsOf returns the Ints that the values are or hold.
func intsOf(values []reflect.Value) (ints []*big.Int) {
	for _, v := range values {
		switch x := v.Interface().(type) {
		case *big.Int:
			ints = append(ints, x)
		case *big.Rat:
			ints = append(ints, x.Num(), x.Denom())
		}
	}
	return ints
}

// Records

// A digest is a hash of a sequence of words. Each step is one-to-one, so any one wrong word shows.
type digest uint64

func (d *digest) add(word uint64) {
	*d = digest(bits.RotateLeft64(uint64(*d)^word, 27)*0x9e3779b97f4a7c15 + 1)
}

func (d *digest) addFlag(flag bool) { d.addText(strconv.FormatBool(flag)) }

func (d *digest) addText(text string) {
	d.add(uint64(len(text)))
	for i := range len(text) {
		d.add(uint64(text[i]))
	}
}

func (d *digest) addWords(words []big.Word) {
	d.add(uint64(len(words)))
	for _, word := range words {
		d.add(uint64(word))
	}
}

// A record is one line of output.
type record struct {
	label           string
	values, storage digest
}

// newRecord also seeds the operands from the label, so that no line depends on another.
func newRecord(label string) *record {
	var d digest
	d.addText(label)
	seed.Seed(uint64(d), 0)
	return &record{label: label}
}

func (r *record) print() {
	fmt.Fprintf(output, "%s values %016x storage %016x\n", r.label, r.values, r.storage)
}

// call records all that a call of f returns or leaves behind.
func (r *record) call(f reflect.Value, arguments, variables []reflect.Value, must fidelity) {
	ints := intsOf(variables)
	before := make([][]big.Word, len(ints))
	for i, x := range ints {
		before[i] = x.Bits()[:cap(x.Bits())]
	}
	trace("call", arguments)
	results := callAndRecover(f, arguments)
	trace("  returned", results)
	trace("  left", arguments)

	for _, result := range results {
		isVariable := func(v reflect.Value) bool { return result.Kind() == reflect.Pointer && v.Equal(result) }
		r.values.add(uint64(slices.IndexFunc(variables, isVariable)))
	}
	for _, v := range slices.Concat(results, arguments, variables) {
		r.addValue(v.Interface())
	}
	for i, x := range ints {
		if must <= capacityOnly {
			r.storage.add(uint64(cap(x.Bits())))
		}
		if must == everyWord {
			r.storage.addWords(before[i])
		}
	}
}

// callAndRecover returns the results of f, or a description of its panic.
func callAndRecover(f reflect.Value, arguments []reflect.Value) (results []reflect.Value) {
	defer func() {
		if cause := recover(); cause != nil {
			results = []reflect.Value{reflect.ValueOf(fmt.Sprintf("panic: %T %[1]v", cause))}
		}
	}()
	return f.Call(arguments)
}

var zero big.Int

// addValue reads numbers only by methods that the overlay leaves alone.
func (r *record) addValue(value any) {
	if v := reflect.ValueOf(value); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		r.values.addText("nil")
		return
	}
	switch x := value.(type) {
	case *big.Int:
		r.values.add(uint64(x.Cmp(&zero))) // which, unlike Sign, shows a negative zero
		r.values.addFlag(x.Bits() == nil)  // reflect.DeepEqual sees this
		r.values.addWords(x.Bits())
	case *big.Rat:
		denominator := x.Denom()
		r.addValue(x.Num())
		r.addValue(denominator)
		r.values.addFlag(x.Denom() == denominator) // a new 1 each time, if x stores no denominator
	case *big.Float:
		data, _ := x.GobEncode() // which has the precision, the mode and the accuracy too
		r.values.addText(string(data))
	case *oldrand.Rand:
		r.values.add(x.Uint64())
	case []big.Word:
		r.values.addWords(x)
	case []byte:
		r.values.addText(string(x))
	case string:
		r.values.addText(x)
	default:
		r.values.addText(fmt.Sprint(x))
	}
}

// trace prints values, if the command line asks for that.
func trace(heading string, values []reflect.Value) {
	if traced == "" {
		return
	}
	fmt.Fprint(output, heading)
	for _, v := range values {
		switch x := v.Interface().(type) {
		case *big.Int, *big.Rat, *big.Float:
			if !v.IsNil() {
				fmt.Fprintf(output, " %v", v.Elem()) // the fields, whatever state they are in
			}
			if x, isInt := x.(*big.Int); isInt && x != nil {
				fmt.Fprintf(output, "nil=%t,cap=%d", x.Bits() == nil, cap(x.Bits()))
			}
		case *oldrand.Rand:
		default:
			fmt.Fprintf(output, " %#v", x)
		}
	}
	fmt.Fprintln(output)
}

// Single calls

// probeLongOperands passes the sizes from which the hooks are taken where karat has no
// assembly. Those are 8 times as many words on 32-bit platforms.
func probeLongOperands() {
	const scale = (64 / bits.UintSize) * (64 / bits.UintSize) * (64 / bits.UintSize)
	long := func(n int) *big.Int {
		words := make([]big.Word, n*scale)
		for i := range words {
			words[i] = big.Word(random.Uint64() | 1)
		}
		return new(big.Int).SetBits(words)
	}
	for _, c := range []struct {
		name string
		call func(z *big.Int)
	}{
		{"Int.Mul", func(z *big.Int) { z.Mul(long(1300), long(1250)) }},
		{"Int.Mul, a square,", func(z *big.Int) { z.Set(long(1250)).Mul(z, z) }},
		{"Int.Rem", func(z *big.Int) { z.Rem(long(2600), long(2550)) }},
		{"Int.Text", func(z *big.Int) { z.SetBytes([]byte(long(4050).Text(32))) }},
		{"Int.Scan", func(z *big.Int) { _, _ = fmt.Sscanf(long(3050).Text(8), "%o", z) }},
		{"Int.SetString", func(z *big.Int) { z.SetString(long(900).Text(16), 16) }},
		{"Int.GCD", func(z *big.Int) { z.Set(new(big.Int).GCD(nil, nil, long(510), long(510))) }},
		{"Int.ModInverse", func(z *big.Int) { z.Set(new(big.Int).ModInverse(big.NewInt(1<<40), long(510))) }},
		{"Int.Exp", func(z *big.Int) { z.Set(new(big.Int).Exp(long(760), big.NewInt(2), long(1510))) }},
		{"Int.ModSqrt", func(z *big.Int) { z.ModSqrt(z, long(1510)) }},
		{"Int.ProbablyPrime", func(z *big.Int) { z.SetBytes(fmt.Append(nil, z.Mul(long(1510), big.NewInt(3)).ProbablyPrime(0))) }},
	} {
		log, z := newRecord(c.name+" on long operands"), []reflect.Value{reflect.ValueOf(new(big.Int))}
		log.call(reflect.ValueOf(c.call), z, z, everyWord)
		log.print()
	}

	// The count of rounds overflows, so math/big leaves out the test that this number fails.
	fmt.Fprintln(output, "Int.ProbablyPrime with the most rounds:", big.NewInt(10877).ProbablyPrime(math.MaxInt))
}

// probeAllocations counts what short calls allocate, once their receivers are large enough.
func probeAllocations() {
	x, z, r := new(big.Int).Exp(big.NewInt(7), big.NewInt(130), nil), new(big.Int), new(big.Int)
	fmt.Fprintln(output, "allocations:", testing.AllocsPerRun(100, func() {
		var onStack big.Int
		z.Mul(x, big.NewInt(5)).Mul(x, &onStack).Add(x, big.NewInt(6)).Quo(x, big.NewInt(7)).Mul(x, x)
		r.QuoRem(z, x, z)
	}))
}
