package fft

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/tests/gappa"
	"github.com/karat/karat/internal/tests/gappa/trace"
)

// The premises of bound.go, proved for the instructions of both engines. "What is machine-checked" there
// says what is left to its own argument. proof_scripts_test.go writes the scripts.

var engineFiles = []struct{ name, path string }{{"AVX2", "avx2_amd64.s"}, {"NEON", "neon_arm64.s"}}

// anyDouble stands for a point or a twiddle. The errors are relative, so the scripts do not use its range.
var anyDouble = trace.Range{Low: -math.MaxFloat64, High: math.MaxFloat64, Grain: -1074}

// A passTrace is a kernel that has run on symbolic points.
type passTrace struct {
	*trace.Machine
	results   []*trace.Value
	products  map[*trace.Value]complexProduct // by either part
	isTwiddle func(v *trace.Value) bool
}

// tracePass runs a kernel on some words of points, which it gets as a slice before the arguments that between makes.
func tracePass(program *trace.Program, kernel string, words int, between func(m *trace.Machine) []trace.Word) passTrace {
	const twiddleWords = 8 * leafWords // enough for any kernel, and whole rounds for each
	m := program.NewMachine()
	twiddles := trace.Slice(m.Place(m.Inputs(twiddleWords, anyDouble)), twiddleWords)
	a := trace.Slice(m.Place(m.Inputs(words, anyDouble)), words)
	m.Call(kernel, a, between(m), twiddles)
	return passTrace{m, m.Doubles(a[0], words), findProducts(m), func(v *trace.Value) bool { return v.ID < twiddleWords }}
}

// A complexProduct is two FMAs, each onto a rounded product, of the same four doubles.
type complexProduct [2]*trace.Value

func findProducts(m *trace.Machine) map[*trace.Value]complexProduct {
	products, firstParts := map[*trace.Value]complexProduct{}, map[[4]int]*trace.Value{}
	for _, v := range m.Values {
		if v.Op != trace.Arithmetic || len(v.Terms()) != 2 {
			continue
		}
		outer, addend := v.Terms()[0], v.Terms()[1].X
		if outer.Y == nil || outer.Y.IsConstant() || outer.X.IsConstant() || addend.Op != trace.Arithmetic || addend.Terms()[0].Y == nil {
			continue
		}
		inner := addend.Terms()[0]
		operands := [4]int{outer.X.ID, outer.Y.ID, inner.X.ID, inner.Y.ID}
		slices.Sort(operands[:])
		if first := firstParts[operands]; first != nil {
			products[first], products[v] = complexProduct{first, v}, complexProduct{first, v}
		}
		firstParts[operands] = v
	}
	return products
}

// withoutSign passes over a negation, which is exact.
func withoutSign(v *trace.Value) *trace.Value {
	if v.Op == trace.Arithmetic && len(v.Terms()) == 1 && v.Terms()[0].Y == nil {
		return v.Terms()[0].X
	}
	return v
}

// factors returns the four doubles that a part of a complex product multiplies.
func factors(part *trace.Value) []*trace.Value {
	outer, inner := part.Terms()[0], part.Terms()[1].X.Terms()[0]
	return []*trace.Value{outer.X, outer.Y, inner.X, inner.Y}
}

// isTerm reports whether the sums of a pass start at v.
func (p passTrace) isTerm(v *trace.Value) bool { return v.Op == trace.Given || p.products[v][0] != nil }

// termsOf returns the points or complex products that a value sums.
func (p passTrace) termsOf(v *trace.Value) (terms []*trace.Value) {
	if p.isTerm(v) {
		return []*trace.Value{v}
	}
	for _, t := range v.Terms() {
		terms = append(terms, p.termsOf(t.X)...)
	}
	return terms
}

// sums returns the results of a pass as they are before any last twiddle. It requires that no point meets two
// twiddles, and that no sum reads a term twice.
func (p passTrace) sums(t *testing.T) (sums []*trace.Value) {
	isComputed := func(v *trace.Value) bool { return v.Op != trace.Given }
	for _, v := range p.results {
		parts, isTurned := []*trace.Value{withoutSign(v)}, p.isTerm(withoutSign(v))
		if isTurned {
			parts = slices.DeleteFunc(factors(parts[0]), p.isTwiddle)
			require.Len(t, parts, 2)
		}
		for _, sum := range parts {
			terms := p.termsOf(sum)
			for i, term := range terms {
				require.False(t, slices.Contains(terms[:i], term))
				require.False(t, isComputed(term) && (isTurned || slices.ContainsFunc(factors(term), isComputed)))
			}
			if !slices.Contains(sums, sum) {
				sums = append(sums, sum)
			}
		}
	}
	require.Len(t, sums, len(p.results))
	return sums
}

// proveEach proves every script, with its bound and with half of that.
func proveEach[T any](t *testing.T, subjects []T, slack int, script func(subject T, extraBits int) gappa.Script) {
	t.Helper()
	require.NotEmpty(t, subjects)
	gappa.Tight(t, slack, func(extra int) error {
		for _, s := range subjects {
			if err := script(s, extra).Prove(); err != nil {
				return err
			}
		}
		return nil
	})
}

// inUnits returns an error of bound.go in units of u, halved so many times.
func inUnits(sixteenths, halvings int) float64 {
	return math.Ldexp(float64(sixteenths)/unit, -halvings)
}

// proveProducts proves every complex product, and requires that nothing else multiplies two variables.
func (p passTrace) proveProducts(t *testing.T) {
	var products []complexProduct
	multiplications := 0
	for _, v := range p.Values {
		if p.products[v][0] == v {
			products = append(products, p.products[v])
		}
		if term := v.Terms()[0]; term.Y != nil && !term.X.IsConstant() && !term.Y.IsConstant() {
			multiplications++
		}
	}
	require.Equal(t, 4*len(products), multiplications)
	proveEach(t, products, 0, func(c complexProduct, extra int) gappa.Script { return productScript(c, inUnits(productError, extra)) })
}

func TestProofOfTheButterflies(t *testing.T) {
	gappa.Require(t)
	for _, e := range engineFiles {
		program := trace.Load(e.path)
		for _, radix := range []int{2, 3, 4, 5, 7} {
			for _, direction := range []string{"forward", "inverse"} {
				kernel := fmt.Sprint(direction, radix, e.name)
				t.Run(kernel, func(t *testing.T) {
					const stride = 4 * lanes
					p := tracePass(program, kernel, radix*stride, func(*trace.Machine) []trace.Word {
						return []trace.Word{trace.Bits(stride), trace.Bits(stride)}
					})
					p.proveProducts(t)
					p.proveSums(t, radix, direction == "forward")
				})
			}
		}
		// A leaf is passes of radix 4, as TestKernelsRoundWhereTheProofSays shows, around the products of the values.
		for _, kernel := range []string{"forwardLeaves", "mulLeaves", "squareLeaves"} {
			t.Run(kernel+e.name, func(t *testing.T) {
				const words = 4 * leafPoints
				tracePass(program, kernel+e.name, words, func(m *trace.Machine) []trace.Word {
					return trace.Slice(m.Place(m.Inputs(words, anyDouble)), words)
				}).proveProducts(t)
			})
		}
		t.Run("join"+e.name, func(t *testing.T) { proveJoin(t, program, "join"+e.name) })
		gappa.RequireAllTraced(t, program)
	}
}

// proveSums proves what a pass adds to the error, apart from its twiddles.
func (p passTrace) proveSums(t *testing.T, radix int, isForward bool) {
	sums, allowed := p.sums(t), map[int]int{2: radix2Error - turnError, 4: radix4Error - turnError}[radix]
	if radix%2 == 1 {
		allowed = (radix/2 + 3) * unit // as TestTheConstantsOfTheBound has it
		p.proveRoots(t, radix)
	}
	proveEach(t, sums, 0, func(sum *trace.Value, extra int) gappa.Script { return p.termsScript(sum, inUnits(allowed, extra)) })
	if radix%2 == 1 || !isForward {
		return
	}

	// In the Euclidean norm, each level of sums adds a unit to the error of the one before.
	bound := turnError + allowed
	for level := sums; !p.isTerm(level[0]); bound -= unit {
		var pairs [][2]*trace.Value
		pairs, level = butterflies(t, level)
		proveEach(t, pairs, 0, func(pair [2]*trace.Value, extra int) gappa.Script {
			return levelScript(pair, inUnits(bound-unit, 0), inUnits(bound, extra))
		})
		for _, v := range level {
			require.Equal(t, p.isTerm(level[0]), p.isTerm(v))
		}
	}
	require.Equal(t, turnError, bound)
}

// butterflies pairs the values of a level that have the same two operands, and returns those as the level before.
func butterflies(t *testing.T, level []*trace.Value) (pairs [][2]*trace.Value, before []*trace.Value) {
	firsts := map[*trace.Value]*trace.Value{} // by operand
	for _, v := range level {
		x, y := v.Terms()[0].X, v.Terms()[1].X
		require.Same(t, firsts[x], firsts[y])
		if firsts[x] != nil {
			pairs = append(pairs, [2]*trace.Value{firsts[x], v})
		} else {
			firsts[x], firsts[y], before = v, v, append(before, x, y)
		}
	}
	require.Len(t, before, len(level))
	return pairs, before
}

// proveRoots proves that each constant of an odd pass is one rounding from a cosine or a sine.
func (p passTrace) proveRoots(t *testing.T, radix int) {
	var constants []float64
	for _, v := range p.Values {
		if v.IsConstant() {
			constants = append(constants, v.Low)
		}
	}
	require.Len(t, constants, radix-1)
	proveEach(t, constants, 0, func(c float64, extra int) gappa.Script {
		s := gappa.Script{Title: "a constant of an odd pass", Goals: []string{fmt.Sprintf("|(%s - root) / root| <= 1b%d", gappa.Number(c), -53-extra)}}
		for _, w := range primitiveRoot(radix).powers(radix / 2)[1:] {
			for _, part := range []*big.Int{w.re, w.im} {
				if near, _ := part.Float64(); math.Abs(math.Ldexp(near, -exactBits)-c) < 0x1p-20 {
					s.Hypotheses = []string{fmt.Sprintf("root - %vb%d in [-1b-130, 1b-130]", part, -exactBits)}
				}
			}
		}
		require.NotEmpty(t, s.Hypotheses, "%v is no cosine or sine", c)
		return s
	})
}

// proveJoin proves that the one FMA of join gives the coefficient, in the low bits, if its error is below 1/2.
func proveJoin(t *testing.T, program *trace.Program, kernel string) {
	const words = 2 * runPoints
	m := program.NewMachine()
	a, scale := m.Place(m.Inputs(words, anyDouble)), m.Inputs(1, anyDouble)
	points := m.Doubles(a, words)
	m.Call(kernel, trace.Slice(a, words), []trace.Word{m.Reserve(words), m.Reserve(words), trace.Unknown, trace.Unknown},
		scale, []trace.Word{m.PlaceStruct(reflect.ValueOf(*newWidth(widest)))})

	var rounders []float64
	for _, v := range m.ReadAsBits {
		require.Len(t, v.Terms(), 2)
		scaled, addend := v.Terms()[0], v.Terms()[1]
		require.True(t, slices.Contains(points, scaled.X) && scaled.Y.ID == words && !scaled.Minus && addend.X.IsConstant() && !addend.Minus)
		rounders = append(rounders, addend.X.Low)
	}
	proveEach(t, slices.Compact(rounders), 0, func(rounder float64, extra int) gappa.Script {
		offBy := math.Ldexp(math.Nextafter(0.5, 0), extra)
		return gappa.Script{
			Title:       "the rounding of a coefficient",
			Definitions: []string{"rounder = " + gappa.Number(rounder), "word = rnd(scaled + rounder)"},
			Hypotheses:  []string{gappa.In("c", -0x1p47, 0x1p47), gappa.Multiple("c", 0), gappa.In("scaled - c", -offBy, offBy)},
			Goals:       []string{"word - rounder - c in [0, 0]", gappa.In("word", 0x1p52, 0x1p53)},
			Hints:       []string{"word - rounder - c -> (word - (scaled + rounder)) + (scaled - c)"},
		}
	})
}

func TestProofOfTheOtherPremises(t *testing.T) {
	gappa.Require(t)
	t.Run("one rounding", func(t *testing.T) {
		gappa.Tight(t, 0, func(extra int) error {
			return gappa.Script{
				Title:      "a rounding errs by a factor within 1 ± u, or else underflows",
				Hypotheses: []string{"|x| in [1b-1021, 1b1023]", "|tiny| <= 1b-1021"},
				Goals:      []string{fmt.Sprintf("|rnd(x) -/ x| <= 1b%d", -53-extra), "|rnd(tiny) - tiny| <= 1b-1075"},
			}.Prove()
		})
	})
	t.Run("a twiddle's own error", func(t *testing.T) {
		gappa.Tight(t, 0, func(extra int) error { return turnScript(inUnits(turnError, extra)).Prove() })
	})
	t.Run("1/N in any mode", func(t *testing.T) {
		proveEach(t, []string{"ne", "zr", "up", "dn"}, 0, func(mode string, extra int) gappa.Script {
			return gappa.Script{
				Title:      "the scale",
				Hypotheses: []string{gappa.In("N", runPoints, maxPoints)},
				Goals:      []string{fmt.Sprintf("|float<ieee_64, %s>(1/N) -/ (1/N)| <= %s", mode, gappa.Number(inUnits(scaleError, extra)*u))},
			}
		})
	})
	for b := narrowest; b <= widest; b++ {
		t.Run(fmt.Sprint("digits of ", b, " bits"), func(t *testing.T) {
			gappa.Tight(t, 0, func(extra int) error { return digitScript(b, extra).Prove() })
		})
	}
}

// digitScript says that width.go's digits are within ±2^(b−1), and that they and load's top digit are doubles.
func digitScript(b, extraBits int) gappa.Script {
	half, fields := math.Ldexp(1, b-1), math.Ldexp(1, b+extraBits)
	return gappa.Script{
		Title:       "a signed digit",
		Definitions: []string{"halved = int<dn>(f*0.5)", "digit = f - halved", fmt.Sprint("top = digit + 1b", b)},
		Hypotheses:  []string{gappa.In("f", -fields, fields-1), gappa.Multiple("f", 0)},
		Goals:       []string{gappa.In("digit", -half, half), gappa.Exact("digit"), gappa.Exact("top")},
		Hints:       []string{"digit -> f*(1 - 0.5) - (halved - f*0.5)"},
	}
}
