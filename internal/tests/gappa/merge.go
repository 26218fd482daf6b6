package gappa

import (
	"math"
	"slices"

	"github.com/karat/karat/internal/tests/gappa/trace"
)

// A stepKind is what merged steps have in common.
type stepKind struct {
	*pattern
	operands [maxOperands]struct{ low, high, grain int16 } // the signs and exponents of the ends
}

// A mergedStep is a proof that is owed, for the unions of the operands of many steps.
type mergedStep struct {
	*pattern
	operands []trace.Range
	result   trace.Range
}

// merge returns the range of a step, and adds it to the proof of its kind. The range of several
// instructions is that of the first of the kind, which must then hold for all.
func (p *Prover) merge(pattern *pattern, operands []trace.Range) trace.Range {
	kind := stepKind{pattern: pattern}
	for i, r := range operands {
		k := &kind.operands[i]
		k.low, k.high, k.grain = int16(math.Float64bits(r.Low)>>52), int16(math.Float64bits(r.High)>>52), int16(r.Grain)
	}
	s := p.merged[kind]
	if s == nil {
		s = &mergedStep{pattern: pattern, operands: slices.Clone(operands)}
		if len(pattern.steps) > 1 {
			s.result = p.enclose(pattern, s.operands)
		} else {
			s.result = pattern.atEnds(operands)
		}
		p.merged[kind], p.order = s, append(p.order, s)
	}
	hasGrown := false
	for i, r := range operands {
		if union := &s.operands[i]; !union.Holds(r) {
			union.Low, union.High, hasGrown = min(union.Low, r.Low), max(union.High, r.High), true
		}
	}
	if len(pattern.steps) > 1 {
		return s.result
	}
	if hasGrown {
		s.result = pattern.atEnds(s.operands)
	}
	return pattern.atEnds(operands)
}

// atEnds returns the range of one instruction. It is linear in each operand, so it is extreme at their ends.
func (p *pattern) atEnds(operands []trace.Range) trace.Range {
	signed := func(t term) trace.Range {
		r := operands[t.x-1]
		if t.minus {
			r.Low, r.High = -r.High, -r.Low
		}
		return r
	}
	terms := p.steps[0].terms
	product, factor, addend := terms[0], trace.Integers(1, 1), trace.Integers(0, 0)
	if len(terms) == 2 {
		if addend = signed(terms[1]); terms[1].y >= 0 {
			product, addend = terms[1], signed(terms[0])
		}
	}
	if product.y >= 0 {
		factor = operands[product.y-1]
	}
	x, z := signed(product), trace.Range{Low: math.Inf(1), High: math.Inf(-1), Grain: p.grain(operands)}
	for _, a := range [...]float64{x.Low, x.High} {
		for _, b := range [...]float64{factor.Low, factor.High} {
			z.Low, z.High = min(z.Low, math.FMA(a, b, addend.Low)), max(z.High, math.FMA(a, b, addend.High))
		}
	}
	return tightened(z)
}
