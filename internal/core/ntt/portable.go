package ntt

import "math/bits"

// The portable engine works on 64-bit multiplies, with Shoup's factors and lazy
// butterflies (Harvey, "Faster arithmetic for number-theoretic transforms").
//
// Forward, nothing is reduced. A residue starts below 2p and gains at most 2p
// at each of at most 29 levels, so it stays below 64p < 2^56. In the inverse
// every residue is below 2p.
var portable = engine{
	leaf: 8, factorWords: 2, leafShift: 64,
	encode:   (*field).factor,
	split:    splitPortable,
	forward2: forward2Portable, inverse2: inverse2Portable,
	addMul: addMulPortable, subMul: subMulPortable,
	forward4: forward4Portable, inverse4: inverse4Portable,
	mulLeaves: mulLeavesPortable,
	combine:   combinePortable,
}

// reduce returns a number in [0, 2p) that is congruent to x.
func (f *field) reduce(x uint64) uint64 { return factor{1, f.ratio}.times(x, f.p) }

func splitPortable(dst, src []uint64, w *width, f *field) {
	if w.slack == 0 {
		for i, limb := range src[:len(dst)] {
			dst[i] = f.reduce(limb)
		}
		return
	}
	for i := range dst {
		at := uint64(i) * w.bits
		dst[i] = f.reduce((src[at/64]>>(at%64) | src[at/64+1]<<1<<(^at%64)) & w.mask)
	}
}

func forward2Portable(low, high, x, y []uint64, w factor, f *field) {
	p := f.p
	high, x, y = high[:len(low)], x[:len(low)], y[:len(low)]
	for i := range low {
		a, t := x[i], w.times(y[i], p)
		low[i], high[i] = a+t, a-t+2*p
	}
}

func inverse2Portable(x, y []uint64, w factor, f *field) {
	p := f.p
	y = y[:len(x)]
	for i, a := range x {
		sum := a + y[i]
		x[i], y[i] = min(sum, sum-2*p), w.times(a-y[i]+2*p, p)
	}
}

func addMulPortable(dst, x, y []uint64, w factor, f *field) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = f.reduce(x[i] + w.times(y[i], f.p))
	}
}

// subMulPortable multiplies by p − w, whose quotient is the complement of w's.
func subMulPortable(dst, x, y []uint64, w factor, f *field) {
	addMulPortable(dst, x, y, factor{f.p - w.value, ^w.quotient}, f)
}

// twiddlesOf returns the factors of a block and of its two halves.
func twiddlesOf(table []uint64, j int) (w, left, right factor) {
	halves := table[4*j:][:4]
	return factor{table[2*j], table[2*j+1]}, factor{halves[0], halves[1]}, factor{halves[2], halves[3]}
}

func quarters(a []uint64, quarter, span int) (q0, q1, q2, q3 []uint64) {
	return a[:span], a[quarter:][:span], a[2*quarter:][:span], a[3*quarter:][:span]
}

func forward4Portable(dst, src []uint64, quarter, span int, table []uint64, index int, f *field) {
	p := f.p
	for at := 0; at < len(dst); at, index = at+4*quarter, index+1 {
		w, left, right := twiddlesOf(table, index)
		x0, x1, x2, x3 := quarters(src[at:], quarter, span)
		y0, y1, y2, y3 := quarters(dst[at:], quarter, span)
		for i := range x0 {
			t := w.times(x3[i], p)
			u, v := left.times(x1[i]+t, p), right.times(x1[i]-t+2*p, p)
			t = w.times(x2[i], p)
			a, b := x0[i]+t, x0[i]-t+2*p
			y0[i], y1[i], y2[i], y3[i] = a+u, a-u+2*p, b+v, b-v+2*p
		}
	}
}

func inverse4Portable(dst, src []uint64, quarter, span int, table []uint64, index int, f *field) {
	p := f.p
	for at := 0; at < len(dst); at, index = at+4*quarter, index+1 {
		w, left, right := twiddlesOf(table, index)
		x0, x1, x2, x3 := quarters(src[at:], quarter, span)
		y0, y1, y2, y3 := quarters(dst[at:], quarter, span)
		for i := range x0 {
			u, v := left.times(x0[i]-x1[i]+2*p, p), right.times(x2[i]-x3[i]+2*p, p)
			a, b := x0[i]+x1[i], x2[i]+x3[i]
			sum := min(a+b, a+b-4*p)
			y0[i], y2[i] = min(sum, sum-2*p), w.times(a-b+4*p, p)
			y1[i], y3[i] = min(u+v, u+v-2*p), w.times(u-v+2*p, p)
		}
	}
}

// mulLeavesPortable sums eight products below (64p)² for each residue.
// As p < 2^50, the high limb is then below 2p, and Montgomery's reduction adds less
// than p, so one subtraction of 2p is enough.
func mulLeavesPortable(x, y, table []uint64, f *field) {
	for leaf := range len(x) / 8 {
		w := factor{table[leaf&^1], table[leaf|1]}
		if leaf%2 == 1 {
			w = factor{f.p - w.value, ^w.quotient}
		}
		// X^8 = w, so term k takes y[k − i] for i ≤ k, and w·y[k − i + 8] above.
		out := (*[8]uint64)(x[8*leaf:])
		a := *out
		var b [16]uint64
		for i, v := range (*[8]uint64)(y[8*leaf:]) {
			b[i], b[8+i] = w.times(v, f.p), v
		}
		for k := range out {
			high, low := bits.Mul64(a[0], b[k+8])
			high, low = accumulate(high, low, a[1], b[k+7])
			high, low = accumulate(high, low, a[2], b[k+6])
			high, low = accumulate(high, low, a[3], b[k+5])
			high, low = accumulate(high, low, a[4], b[k+4])
			high, low = accumulate(high, low, a[5], b[k+3])
			high, low = accumulate(high, low, a[6], b[k+2])
			high, low = accumulate(high, low, a[7], b[k+1])
			excess, _ := bits.Mul64(low*f.inverse, f.p)
			r := high - excess + f.p
			out[k] = min(r, r-2*f.p)
		}
	}
}

// accumulate returns high:low + x·y, which must fit.
func accumulate(high, low, x, y uint64) (uint64, uint64) {
	h, l := bits.Mul64(x, y)
	low, carry := bits.Add64(low, l, 0)
	high, _ = bits.Add64(high, h, carry)
	return high, low
}

func combinePortable(z, r0, r1, r2 []uint64, w *width, c *garner) spill {
	const p01Low, p01High = prime0 * prime1 % (1 << 64), prime0 * prime1 >> 64
	f0, f1, f2 := &fields[0], &fields[1], &fields[2]
	r1, r2 = r1[:len(r0)], r2[:len(r0)]
	for i := range r0 {
		v0 := f0.canonical(c.scale[0].times(r0[i], prime0))
		v1 := c.scale[1].times(r1[i], prime1) + c.v0In1.times(v0, prime1)
		v1 = f1.canonical(min(v1, v1-2*prime1))
		v2 := c.scale[2].times(r2[i], prime2) + c.v0In2.times(v0, prime2) + c.v1In2.times(v1, prime2)
		v2 = f2.canonical(f2.reduce(v2))

		// The first three terms are below 2^115, so they fit in two limbs.
		high, low := accumulate(0, v0, v1, prime0)
		high, r0[i] = accumulate(high, low, v2, p01Low)
		r2[i], r1[i] = accumulate(0, high, v2, p01High)
	}
	return addUp(z, r0, r1, r2, w)
}
