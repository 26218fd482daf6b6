package gappa

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/karat/karat/internal/tests/gappa/trace"
)

// A Prover bounds the values of a trace. Each must end one of its lemmas, or else be exact. Gappa proves
// that from the ranges of the operands, and gives the range for the next step. It takes one step at a
// time, since it needs seconds for a few dozen instructions together.
type Prover struct {
	// MergeSteps is for long sums, which have too many steps to prove one by one. Those that differ only
	// within the same powers of two are then proved once, for the union of their operands' ranges. The range
	// of a single instruction comes from the ends of its operands' ranges, since rounding is monotonic.
	MergeSteps bool

	patterns []*pattern
	ranges   []trace.Range // by ID
	isKnown  []bool
	merged   map[stepKind]*mergedStep
	order    []*mergedStep
	err      error // the first
}

// exactSteps are all the forms of one instruction.
var exactSteps = []string{"x + y", "x - y", "x*y", "-x", "x*y + w", "w - x*y", "x*y - w"}

// NewProver returns a prover for a machine that has run. The first lemma that fits a value is the one used.
func NewProver(m *trace.Machine, lemmas ...Lemma) *Prover {
	p := &Prover{ranges: make([]trace.Range, len(m.Values)), isKnown: make([]bool, len(m.Values)), merged: map[stepKind]*mergedStep{}}
	for _, l := range lemmas {
		p.patterns = append(p.patterns, compile(l))
	}
	for _, form := range exactSteps {
		p.patterns = append(p.patterns, compile(Lemma{Name: "an exact step", Steps: "z = " + form}))
	}
	return p
}

// Claim proves every step that leads to the values, and that each of those lies in one of the ranges.
func (p *Prover) Claim(what string, values []*trace.Value, ranges ...trace.Range) {
	if len(values) == 0 {
		p.fail(fmt.Errorf("gappa: the trace has no %s", what))
	}
	for _, v := range values {
		got := p.Range(v)
		if p.err == nil && !slices.ContainsFunc(ranges, func(r trace.Range) bool { return r.Holds(got) }) {
			p.fail(fmt.Errorf("%w: %s reach %+v, outside %+v", ErrUnproved, what, got, ranges))
		}
	}
}

// Finish proves the merged steps, and returns the first failure of all.
func (p *Prover) Finish() error {
	for _, s := range p.order {
		if p.err == nil {
			p.prove(s.pattern, s.operands, s.result.Grain, In("z", s.result.Low, s.result.High))
		}
	}
	return p.err
}

func (p *Prover) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// Range returns the range of a value. It holds if Finish returns no error.
func (p *Prover) Range(v *trace.Value) trace.Range {
	if v.Op == trace.Given {
		return v.Range
	}
	if !p.isKnown[v.ID] && p.err == nil {
		p.ranges[v.ID], p.isKnown[v.ID] = p.derive(v), true
	}
	return p.ranges[v.ID]
}

func (p *Prover) derive(v *trace.Value) trace.Range {
	for _, pattern := range p.patterns {
		var b binding
		last := len(pattern.steps) - 1
		b[last] = v
		if !pattern.match(&b, last, p) {
			continue
		}
		var room [maxOperands]trace.Range
		operands := room[:0]
		for _, operand := range b[last+1 : len(pattern.names)] {
			operands = append(operands, p.Range(operand))
		}
		switch {
		case p.err != nil:
			return trace.Range{}
		case p.MergeSteps:
			return p.merge(pattern, operands)
		}
		return p.enclose(pattern, operands)
	}
	p.fail(fmt.Errorf("gappa: no lemma fits an operation of kind %d", v.Op))
	return trace.Range{}
}

const maxOperands = 8

// enclose has Gappa prove a step, and returns the range that it finds.
func (p *Prover) enclose(pattern *pattern, operands []trace.Range) trace.Range {
	grain := pattern.grain(operands)
	ends := enclosure.FindStringSubmatch(p.prove(pattern, operands, grain, "z in ?"))
	if ends == nil {
		p.fail(errors.New("gappa: no range for " + pattern.Name))
		return trace.Range{}
	}
	return tightened(trace.Range{Low: parseBound(ends[1], big.ToNegativeInf), High: parseBound(ends[2], big.ToPositiveInf), Grain: grain})
}

// prove returns Gappa's output. The only hypotheses are the ranges of independent operands, so they are
// consistent if none is empty.
func (p *Prover) prove(pattern *pattern, operands []trace.Range, grain int, goal string) string {
	for _, r := range operands {
		if math.Ceil(math.Ldexp(r.Low, -r.Grain)) > math.Ldexp(r.High, -r.Grain) {
			p.fail(fmt.Errorf("gappa: %+v is empty", r))
		}
	}
	s := pattern.script(operands, grain)
	output, err := run(s.text(strings.Join(append(s.Goals, goal), and)))
	p.fail(err)
	return output
}

// parseBound reads a number such as 3b-2, which is 3·2^−2.
func parseBound(text string, mode big.RoundingMode) float64 {
	bound, _, err := big.ParseFloat(strings.Replace(text, "b", "p", 1), 10, 53, mode)
	if err != nil {
		panic(err)
	}
	x, _ := bound.Float64()
	return x
}

// tightened moves the ends of a range in to multiples of its grain, which is at least the least ulp there.
func tightened(r trace.Range) trace.Range {
	if least := max(r.Low, -r.High); least > 0 {
		r.Grain = max(r.Grain, math.Ilogb(least)-52)
	}
	if r.Grain == 0 {
		r.Low, r.High = math.Ceil(r.Low), math.Floor(r.High)
	}
	return r
}

// grain returns a power of two that z should be a multiple of. For several steps, that is 1 unless an
// operand that varies has a fraction.
func (p *pattern) grain(operands []trace.Range) (grain int) {
	if len(p.steps) > 1 {
		for _, r := range operands {
			if r.Low != r.High {
				grain += min(r.Grain, 0)
			}
		}
		return grain
	}
	grain = math.MaxInt
	for _, t := range p.steps[0].terms {
		ofTerm := operands[t.x-1].Grain
		if t.y >= 0 {
			ofTerm += operands[t.y-1].Grain
		}
		grain = min(grain, ofTerm)
	}
	return grain
}

// RequireAllTraced fails if the proofs have missed a floating-point instruction. Call it after all of a file's.
func RequireAllTraced(t *testing.T, program *trace.Program) {
	t.Run("every instruction is covered", func(t *testing.T) {
		if lines := program.Untraced(); len(lines) > 0 {
			t.Errorf("%d are not, such as %s", len(lines), lines[0])
		}
	})
}
