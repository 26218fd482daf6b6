package main

import "github.com/karat/karat/internal/asmgen/neon"

// A floatField is the arithmetic modulo one prime. internal/core/ntt/neon_arm64.go has its bounds.
type floatField struct {
	*floatKernel
	p, reciprocal, pLessOne neon.Vector
	rounderTimesP           operand // its address
}

// fieldAt loads the constants of the field at f, and leaves f pointing to one of them.
func (k *floatKernel) fieldAt(f operand) floatField {
	p, reciprocal := k.Broadcast("field_float("+f+")"), k.Broadcast("field_reciprocal("+f+")")
	op("ADD", "$field_rounderTimesP", f)
	return floatField{k, p, reciprocal, k.Sub(p, k.Broadcast(floatBits(1))), at(f, 0)}
}

// A floatFactor is w, with w/p.
type floatFactor struct{ value, quotient neon.Vector }

// factorOne needs no register, and a product with it is only a reduction.
var factorOne floatFactor

func (f floatField) factor(w neon.Vector) floatFactor {
	return floatFactor{w, f.Times(w, f.reciprocal)}
}

func (w floatFactor) lane(i int) floatFactor {
	return floatFactor{w.value.Lane(i), w.quotient.Lane(i)}
}

func (f floatField) Reduce(x neon.Vector) neon.Vector {
	return f.SubProduct(x, f.Round(f.Times(x, f.reciprocal)), f.p)
}

// canonical takes x from ±2p to [0, p). x/p is an integer, or more than 2^−48 from one, and
// the two roundings move it by at most 2^−51. So with 2^−49 added, its floor is exact.
func (f floatField) canonical(x neon.Vector) neon.Vector {
	return f.SubProduct(x, f.Floor(f.AddProduct(f.addend(floorAddend), x, f.reciprocal)), f.p)
}

// Mul returns x·w − q·p in four operations, of which only the first rounds. With
// R = 1.5·2^52 and p = k·2^m + 1, they give
//
//	R + q
//	R·p − (R + q)·(p − 1) = R − q·k·2^m     a multiple of 2^m, by at most |q|·k + 2^11 ≤ 2^53
//	R + q + (x·w − q·p)                     an integer within R ± 2p, so below 2^53
//	x·w − q·p
func (f floatField) Mul(x neon.Vector, w floatFactor) neon.Vector {
	if w == factorOne {
		return f.Reduce(x)
	}
	q := f.AddProduct(f.addend(rounderAddend), x, w.quotient)
	multiple := f.SubProduct(neon.Fresh(f.rounderTimesP), q, f.pLessOne)
	return f.Sub(f.AddProduct(multiple, x, w.value), q)
}
