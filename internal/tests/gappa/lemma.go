package gappa

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/karat/karat/internal/tests/gappa/trace"
)

// A Lemma is a few instructions that are proved together, because their errors cancel.
type Lemma struct {
	Name string

	// Steps has one instruction to a line, and the last defines z. Each is one or two terms, as in
	// "z = x - q*p", which may be the argument of rnd, int<ne>, int<dn> or isNegative. A step with
	// none of those is claimed to be exact. A name that no step defines is an operand.
	Steps string

	// Goals are further claims, and Hints are for Gappa, which checks them. Both are one to a line.
	// error(name) stands for what the rounding in that step adds.
	Goals, Hints string

	// The lemma applies only if operands of these names are these constants, or lie in these ranges.
	Constants map[string]float64
	Where     map[string]trace.Range
}

// HighSum is the rounded half of a split product: it adds x·y to a sum whose ulp is the radix, and so at least 2^40.
var HighSum = Lemma{Name: "a high sum", Steps: "z = rnd(sum + x*y)", Where: highSums}

// HighAddend is HighSum for a term that is not a product.
var HighAddend = Lemma{Name: "a term of a high sum", Steps: "z = rnd(sum + x)", Where: highSums}

var highSums = map[string]trace.Range{"sum": {Low: 0x1p92, High: 0x1p110}}

// Remainder finds exactly what HighSum has dropped of x·y.
var Remainder = Lemma{
	Name: "the remainder of a split product",
	Steps: `high = rnd(sum + x*y)
		lost = sum - high
		z = lost + x*y`,
	Hints: `lost -> -(x*y) - error(high)
		z -> -error(high)`,
}

// A pattern is a Lemma, parsed.
type pattern struct {
	Lemma
	names    []string // of the steps, and then of the operands
	steps    []step
	constant []*float64     // by name
	where    []*trace.Range // by name
}

type step struct {
	function, argument string
	op                 trace.Op
	terms              []term
}

// A term is ±names[x]·names[y], with no second factor if y is negative.
type term struct {
	x, y  int
	minus bool
}

var (
	stepSyntax = regexp.MustCompile(`^(\w+) = (?:([\w<>]+)\((.*)\)|(.*))$`)
	termSyntax = regexp.MustCompile(`(-?) ?(\w+)(?:\*(\w+))?`)

	functions = map[string]trace.Op{
		"": trace.Arithmetic, "rnd": trace.Arithmetic, "int<ne>": trace.Nearest, "int<dn>": trace.Floor, "isNegative": trace.IsNegative,
	}
)

func lines(text string) (list []string) {
	for line := range strings.Lines(text) {
		list = append(list, strings.TrimSpace(line))
	}
	return list
}

func compile(l Lemma) *pattern {
	p := &pattern{Lemma: l}
	for _, line := range lines(l.Steps) {
		m := stepSyntax.FindStringSubmatch(line)
		p.names, p.steps = append(p.names, m[1]), append(p.steps, step{function: m[2], op: functions[m[2]], argument: m[3] + m[4]})
	}
	index := func(name string) int {
		if name != "" && !slices.Contains(p.names, name) {
			p.names = append(p.names, name)
		}
		return slices.Index(p.names, name)
	}
	for i := range p.steps {
		for _, m := range termSyntax.FindAllStringSubmatch(p.steps[i].argument, -1) {
			p.steps[i].terms = append(p.steps[i].terms, term{index(m[2]), index(m[3]), m[1] == "-"})
		}
	}
	p.constant, p.where = make([]*float64, len(p.names)), make([]*trace.Range, len(p.names))
	for i, name := range p.names {
		if c, ok := l.Constants[name]; ok {
			p.constant[i] = &c
		}
		if r, ok := l.Where[name]; ok {
			p.where[i] = &r
		}
	}
	return p
}

// A binding has a value for each name of a pattern.
type binding [16]*trace.Value

// match extends b to steps i down to 0, with terms and factors in either order, if it can. Every step is an operand
// of a later one, and so is bound before its turn.
func (p *pattern) match(b *binding, i int, prover *Prover) bool {
	if i < 0 {
		for k, where := range p.where {
			if where != nil && !where.Holds(prover.Range(b[k])) {
				return false
			}
		}
		return true
	}
	s, v := &p.steps[i], b[i]
	if v.Op != s.op || len(v.Terms()) != len(s.terms) {
		return false
	}
	before, terms := *b, v.Terms()
	for order := range 2 * len(terms) { // an instruction has at most one product
		fits := true
		for k, want := range s.terms {
			got := terms[k^order/2]
			if order%2 == 1 && got.Y != nil {
				got.X, got.Y = got.Y, got.X
			}
			fits = fits && got.Minus == want.minus && p.bind(b, want.x, got.X) && p.bind(b, want.y, got.Y)
		}
		if fits && p.match(b, i-1, prover) {
			return true
		}
		*b = before
	}
	return false
}

func (p *pattern) bind(b *binding, name int, v *trace.Value) bool {
	switch {
	case name < 0 || v == nil:
		return name < 0 && v == nil
	case p.constant[name] != nil && (!v.IsConstant() || v.Low != *p.constant[name]):
		return false
	case b[name] == nil:
		b[name] = v
	}
	return b[name] == v
}

// script claims, for operands in these ranges, that the exact steps are exact, and z is a multiple of 2^grain.
func (p *pattern) script(operands []trace.Range, grain int) Script {
	s := Script{Title: p.Name, Goals: []string{Multiple("z", grain)}}
	var errorOf []string
	for i, step := range p.steps {
		name, value := p.names[i], step.function+"("+step.argument+")"
		switch step.function {
		case "":
			if value = step.argument; len(p.steps) == 1 {
				s.Goals = append(s.Goals, Exact(name))
			} else { // the same claim in a quicker form, which Gappa cannot prove for a value of 2^53
				s.Goals = append(s.Goals, "@FLT("+name+", 53)")
			}
			if name != "z" {
				s.Goals = append(s.Goals, Multiple(name, grain))
			}
		case "isNegative":
			value = "-int<dn>(" + step.argument + " * 1b-1024)"
		}
		s.Definitions = append(s.Definitions, name+" = "+value)
		errorOf = append(errorOf, "error("+name+")", fmt.Sprintf("(%s - (%s))", name, step.argument))
	}
	for i, name := range p.names[len(p.steps):] {
		s.Hypotheses = append(s.Hypotheses, In(name, operands[i].Low, operands[i].High), Multiple(name, operands[i].Grain))
	}
	expand := strings.NewReplacer(errorOf...).Replace
	s.Goals, s.Hints = append(s.Goals, lines(expand(p.Goals))...), lines(expand(p.Hints))
	return s
}
