package ntt

import "github.com/karat/karat/internal/tests/gappa"

// The groups of instructions in which the floating-point kernels may round. Any other must be exact.
// In each, q is proved to be an integer, so z is a residue of what it reduces.

// lemmasAVX2 is the arithmetic of float.go.
func lemmasAVX2(f field) []gappa.Lemma {
	constants := map[string]float64{"p": f.float, "reciprocal": f.reciprocal, "rounder": 0x1.8p52}
	return []gappa.Lemma{{
		Name: "AVX2's product", Constants: constants,
		Steps: `high = rnd(x*w)
			low = x*w - high
			biased = rnd(high*reciprocal + rounder)
			q = biased - rounder
			reduced = high - q*p
			z = low + reduced`,
		Goals: `z - (x*w - q*p) in [0, 0]`,
		Hints: `reduced -> high*(1 - reciprocal*p) - p*error(biased)
			z - (x*w - q*p) -> 0`,
	}, {
		Name: "AVX2's product by a twiddle with its ratio to p", Constants: constants,
		Steps: `ratio = rnd(w*reciprocal)
			biased = rnd(x*ratio + rounder)
			q = biased - rounder
			high = rnd(x*w)
			low = x*w - high
			reduced = high - q*p
			z = low + reduced`,
		Goals: `z - (x*w - q*p) in [0, 0]`,
		Hints: `reduced -> z + error(high)
			z -> x*w*(1 - reciprocal*p) - p*(x*error(ratio) + error(biased))
			z - (x*w - q*p) -> 0`,
	}, {
		Name: "AVX2's reduction", Constants: constants,
		Steps: `biased = rnd(x*reciprocal + rounder)
			q = biased - rounder
			z = x - q*p`,
		Hints: `z -> x*(1 - reciprocal*p) - p*error(biased)`,
	}, {
		Name: "AVX2's canonical residue", Constants: constants,
		Steps: `sign = isNegative(x)
			lift = sign*p
			z = x + lift`,
		Goals: isCanonical,
		Hints: `$ x in (-0.5)`,
	}}
}

const isCanonical = `z >= 0
	z - p <= -1`

// lemmasNEON is the arithmetic of neon_arm64.go.
func lemmasNEON(f field) []gappa.Lemma {
	constants := map[string]float64{
		"p": f.float, "pLessOne": f.float - 1, "reciprocal": f.reciprocal, "rounder": 0x1.8p52, "rounderTimesP": f.rounderTimesP[0],
	}
	// drift is x·w less p times the exact estimate of the quotient.
	product := func(name, factor, drift string) gappa.Lemma {
		const p, residue = "(pLessOne + 1)", "(x*w - (biased - rounder)*(pLessOne + 1))"
		return gappa.Lemma{
			Name: name, Constants: constants,
			Steps: factor + `
				biased = rnd(x*ratio + rounder)
				multiple = rounderTimesP - biased*pLessOne
				sum = multiple + x*w
				z = sum - biased`,
			Goals: "z - " + residue + " in [0, 0]\n" + gappa.Multiple("biased", 0),
			Hints: `multiple -> rounderTimesP - rounder*pLessOne - (x*ratio + error(biased))*pLessOne
				sum -> z + biased
				z - ` + residue + ` -> rounderTimesP - rounder*` + p + `
				z -> (z - ` + residue + `) + ` + drift + ` - ` + p + `*(x*error(ratio) + error(biased))`,
		}
	}
	return []gappa.Lemma{
		product("NEON's product", "ratio = rnd(w*reciprocal)", "x*w*(1 - reciprocal*(pLessOne + 1))"),
		product("NEON's product by a leaf's twiddle of either sign", "w = sign*twiddle\nratio = rnd(signOverP*twiddle)", "x*twiddle*(sign - signOverP*(pLessOne + 1))"),
		{
			Name: "NEON's reduction", Constants: constants,
			Steps: `estimate = rnd(x*reciprocal)
				q = int<ne>(estimate)
				z = x - q*p`,
			Hints: `z -> x*(1 - reciprocal*p) - p*(error(estimate) + error(q))`,
		}, {
			Name: "NEON's canonical residue", Constants: constants,
			Steps: `estimate = rnd(x*reciprocal + nudge)
				q = int<dn>(estimate)
				z = x - q*p`,
			Goals: isCanonical,
			Hints: `z -> x*(1 - reciprocal*p) - p*(nudge + error(estimate) + error(q))`,
		}, {
			Name: "what a leaf's sum has dropped of a product",
			Steps: `high = rnd(sum + x*y)
				after = bias - high
				before = bias - sum
				lost = after - before
				z = lost + x*y`,
			Hints: `lost -> -(x*y) - error(high)
				z -> -error(high)`,
		},
	}
}
