package fft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/karat/karat/internal/tests/gappa"
	"github.com/karat/karat/internal/tests/gappa/trace"
)

// Gappa bounds real expressions, not norms. So these scripts bound the square of a norm, and their hints write it as
// a bound less a sum of squares, an identity that Gappa checks. Each rounding is a factor 1 + e with |e| ≤ u.
// The claims are then homogeneous, and so it is enough to prove them for operands of norm 1.

const (
	u = 0x1p-53

	// higherOrders is the share by which a step may pass its error, which bound.go counts to first order.
	higherOrders = 0x1p-48
)

// A formula is a script that is being written from a trace.
type formula struct {
	gappa.Script
	isOperand func(v *trace.Value) bool // if it is nil, steps must have the operands
	steps     map[*trace.Value]step
	signless  bool // whether differences are written as sums
}

// A step has the expressions for a value: as computed, before its last rounding, and with no rounding at all.
type step struct{ computed, unrounded, exact, e string }

func newFormula(title string, isOperand func(v *trace.Value) bool) *formula {
	return &formula{Script: gappa.Script{Title: title, Definitions: []string{"u = " + gappa.Number(u)}}, isOperand: isOperand, steps: map[*trace.Value]step{}}
}

// variable returns a new name for any number within ±most.
func (f *formula) variable(prefix string, most float64) string {
	name := fmt.Sprint(prefix, len(f.Hypotheses))
	f.Hypotheses = append(f.Hypotheses, gappa.In(name, -most, most))
	return name
}

func (f *formula) step(v *trace.Value) step {
	s, ok := f.steps[v]
	switch {
	case ok:
		return s
	case v.IsConstant(): // one rounding from the true root, as proveRoots shows
		s.exact, s.e = f.variable("root", 1), f.variable("e", u)
		s.computed = fmt.Sprintf("(%s*(1 + %s))", s.exact, s.e)
	case f.isOperand != nil && f.isOperand(v):
		s.exact = f.variable("x", 1)
		s.computed = s.exact
	default:
		s.unrounded, s.exact = f.sum(v, func(s step) string { return s.computed }), f.sum(v, func(s step) string { return s.exact })
		s.computed, s.e = fmt.Sprint("v", len(f.steps)), f.variable("e", u)
		f.Definitions = append(f.Definitions, fmt.Sprintf("%s = %s*(1 + %s)", s.computed, s.unrounded, s.e))
	}
	f.steps[v] = s
	return s
}

// sum writes the terms of an instruction, with one form of its operands.
func (f *formula) sum(v *trace.Value, form func(step) string) string {
	var text string
	for _, t := range v.Terms() {
		if t.Minus && !f.signless {
			text += " - "
		} else if text != "" {
			text += " + "
		}
		if text += form(f.step(t.X)); t.Y != nil {
			text += "*" + form(f.step(t.Y))
		}
	}
	return "(" + strings.TrimSpace(text) + ")"
}

// A vector is a list of expressions.
type vector []string

// each returns a format applied to the parts of some vectors.
func each(format string, x, y vector) (z vector) {
	for i := range x {
		z = append(z, fmt.Sprintf("("+format+")", x[i], y[i]))
	}
	return z
}

// squared returns the square of the Euclidean norm.
func (x vector) squared() string { return "(" + strings.Join(each("%s*%s", x, x), " + ") + ")" }

func (f *formula) hint(format string, parts ...any) {
	f.Hints = append(f.Hints, fmt.Sprintf(format, parts...))
}

// triangle is the triangle inequality for sum = x + y. It is tight where ‖y‖ = ratio·‖x‖.
func (f *formula) triangle(sum, x, y vector, ratio float64) {
	k := gappa.Number(ratio)
	f.hint("%s -> (1 + %s)*%s + (1 + 1/%[2]s)*%[4]s - %s/%[2]s { %[2]s <> 0 }", sum.squared(), k, x.squared(), y.squared(), each(k+"*%s - %s", x, y).squared())
}

// roundings returns what the last roundings of some steps add. It is at most u times their norm before that.
func (f *formula) roundings(steps ...step) (added, unrounded vector) {
	var e vector
	for _, s := range steps {
		e, unrounded = append(e, s.e), append(unrounded, s.unrounded)
	}
	added = each("%s*%s", e, unrounded)
	f.hint("%s -> u*u*%s - %s", added.squared(), unrounded.squared(), strings.Join(each("(u*u - %[1]s*%[1]s)*(%[2]s*%[2]s)", e, unrounded), " - "))
	return added, unrounded
}

// atMost writes that a norm is at most so many units.
func atMost(x vector, units float64) string {
	return fmt.Sprintf("%s <= %s", x.squared(), gappa.Number(units*units*u*u))
}

// lastRoundings claims the error of two steps, whose operands' errors have carried about so many units to them.
// It returns their exact values, and what is carried.
func (f *formula) lastRoundings(a, b step, carriedUnits, units float64) (exact, carried vector) {
	added, unrounded := f.roundings(a, b)
	exact = vector{a.exact, b.exact}
	carried = each("%s - %s", unrounded, exact)
	total := each("%s - %s", vector{a.computed, b.computed}, exact)
	f.triangle(unrounded, exact, carried, u)
	f.triangle(total, added, carried, carriedUnits)
	f.Goals = append(f.Goals, atMost(total, units*(1+higherOrders)))
	return exact, carried
}

// productScript says that a complex product of modulus at most 1 errs by at most so many units.
func productScript(c complexProduct, units float64) gappa.Script {
	f := newFormula("a complex product", func(v *trace.Value) bool { return slices.Contains(factors(c[0]), v) })
	exact, carried := f.lastRoundings(f.step(c[0]), f.step(c[1]), 1, units)
	f.Hypotheses = append(f.Hypotheses, exact.squared()+" <= 1")

	// The squares of the four real products sum to that of the modulus.
	var outer vector
	for _, part := range c {
		outer = append(outer, fmt.Sprintf("(%s*%s)", f.step(part.Terms()[0].X).exact, f.step(part.Terms()[0].Y).exact))
	}
	added, inner := f.roundings(f.step(c[0].Terms()[1].X), f.step(c[1].Terms()[1].X))
	f.hint("%s -> %s", carried.squared(), added.squared())
	f.hint("%s -> %s - %s", inner.squared(), exact.squared(), outer.squared())
	return f.Script
}

// turnScript says that a twiddle's own error, times the point, adds to that of the product.
func turnScript(units float64) gappa.Script {
	f := newFormula("a product by a twiddle", nil)
	point, off, rounding := f.pair("x"), f.pair("off"), f.pair("rounding")
	carried := vector{
		fmt.Sprintf("(%s*%s - %s*%s)", point[0], off[0], point[1], off[1]), fmt.Sprintf("(%s*%s + %s*%s)", point[0], off[1], point[1], off[0]),
	}
	total := each("%s + %s", rounding, carried)
	f.Hypotheses = append(f.Hypotheses,
		point.squared()+" <= 1", atMost(off, inUnits(twiddleError, 0)), atMost(rounding, inUnits(productError, 0)*(1+2*higherOrders)))
	f.Goals = []string{atMost(total, units*(1+2*higherOrders))}
	f.triangle(total, rounding, carried, float64(twiddleError)/productError)
	f.hint("%s -> %s*%s", carried.squared(), point.squared(), off.squared())
	return f.Script
}

func (f *formula) pair(prefix string) vector {
	return vector{f.variable(prefix, 1), f.variable(prefix, 1)}
}

// levelScript says that a pair of steps is a unitary map times √2, and that it takes an error of so many units
// of the norm to one of so many.
func levelScript(pair [2]*trace.Value, before, after float64) gappa.Script {
	f := newFormula("a sum and a difference", nil)
	x, off := f.pair("x"), f.pair("off")
	for i, t := range pair[0].Terms() {
		f.steps[t.X] = step{computed: fmt.Sprintf("(%s + %s)", x[i], off[i]), exact: x[i]}
	}
	exact, carried := f.lastRoundings(f.step(pair[0]), f.step(pair[1]), before, after)
	f.Hypotheses = append(f.Hypotheses, x.squared()+" <= 0.5", fmt.Sprintf("%s <= %s", off.squared(), gappa.Number(before*before*u*u/2)))
	f.hint("%s -> 2*%s", exact.squared(), x.squared())
	f.hint("%s -> 2*%s", carried.squared(), off.squared())
	return f.Script
}

// termsScript says that a sum is the exact one with each term off by at most so many units. A term is an operand, or
// the sum or difference of two, times any root. A sum reads each operand once, so its signs can go into the operands,
// and then most sums share a script.
func (p passTrace) termsScript(sum *trace.Value, units float64) gappa.Script {
	f := newFormula("the terms of a butterfly's result", p.isTerm)
	f.signless = true
	result := f.step(sum)
	var errors []string
	var walk func(v *trace.Value, coefficient, factor string)
	walk = func(v *trace.Value, coefficient, factor string) {
		s := f.step(v)
		if !p.isTerm(v) {
			factor += "*(1 + " + s.e + ")"
		}
		if p.isTerm(v) || len(v.Terms()) == 2 && p.isPoint(v.Terms()[0]) && p.isPoint(v.Terms()[1]) {
			name := fmt.Sprint("off", len(errors))
			f.Definitions = append(f.Definitions, fmt.Sprintf("%s = %s - 1", name, factor[1:]))
			f.Goals = append(f.Goals, gappa.In(name, -units*u*(1+higherOrders), units*u*(1+higherOrders)))
			errors = append(errors, coefficient+s.exact+"*"+name)
			return
		}
		for _, t := range v.Terms() {
			coefficient, factor := coefficient, factor
			if t.Y != nil { // a root
				coefficient, factor = coefficient+f.step(t.Y).exact+"*", factor+"*(1 + "+f.step(t.Y).e+")"
			}
			walk(t.X, coefficient, factor)
		}
	}
	walk(sum, "", "")
	identity := fmt.Sprintf("%s - %s - (%s)", result.computed, result.exact, strings.Join(errors, " + "))
	f.Goals = append(f.Goals, identity+" in [0, 0]")
	f.hint("%s -> 0", identity)
	return f.Script
}

func (p passTrace) isPoint(t trace.Term) bool { return t.Y == nil && p.isTerm(t.X) }
