package fourier

// The first pass of a transform of m·n points, for m = 3, 5 or 7. With ω = e^(2πi/m), it splits
// X^mn − i into the rows X^n − i·ω^r. For m = 3 and 7 those are the factors of X^mn + i, so it first
// takes the conjugate. The twiddles then change the variable of each row, to make it X^n − i.

// Roots holds cos(2πk/m) and sin(2πk/m) at [m][k − 1].
var Roots = map[int][][2]float64{
	3: {{-0.5, 0.8660254037844386467637232}},
	5: {{0.3090169943749474241022934, 0.9510565162951535721164393}, {-0.8090169943749474241022934, 0.5877852522924731291687060}},
	7: {
		{0.6234898018587335305250049, 0.7818314824680298087084445}, {-0.2225209339563144042889026, 0.9749279121818236070181317},
		{-0.9009688679024191262361023, 0.4338837391175581204757683},
	},
}

// An Odd is that pass on one column.
type Odd[V any] struct {
	Lanes[V]
	Radix        int
	Root         func(k int) Complex[V] // Roots[Radix][k]
	Copy, Negate func(x V) V
}

// A signed is a vector that may stand for its negative. Signs cost nothing until a result is stored.
type signed[V any] struct {
	v     V
	minus bool
}

func (x signed[V]) negated() signed[V] { return signed[V]{x.v, !x.minus} }

func plain[V any](x Complex[V]) Complex[signed[V]] {
	return Complex[signed[V]]{signed[V]{v: x.Re}, signed[V]{v: x.Im}}
}

type signedLanes[V any] struct{ unsigned Lanes[V] }

func (l signedLanes[V]) Add(x, y signed[V]) signed[V] {
	switch {
	case x.minus == y.minus:
		return signed[V]{l.unsigned.Add(x.v, y.v), x.minus}
	case x.minus:
		x, y = y, x
	}
	return signed[V]{v: l.unsigned.Sub(x.v, y.v)}
}

func (l signedLanes[V]) Sub(x, y signed[V]) signed[V] { return l.Add(x, y.negated()) }

func (l signedLanes[V]) Times(x, y signed[V]) signed[V] {
	return signed[V]{l.unsigned.Times(x.v, y.v), x.minus != y.minus}
}

func (l signedLanes[V]) AddProduct(z, x, y signed[V]) signed[V] {
	if z.minus == (x.minus != y.minus) {
		return signed[V]{l.unsigned.AddProduct(z.v, x.v, y.v), z.minus}
	}
	return signed[V]{l.unsigned.SubProduct(z.v, x.v, y.v), z.minus}
}

func (l signedLanes[V]) SubProduct(z, x, y signed[V]) signed[V] {
	return l.AddProduct(z, x.negated(), y)
}

func (o Odd[V]) signed() Over[signed[V]] { return Over[signed[V]]{signedLanes[V]{o.Lanes}} }

// settle applies the signs.
func (o Odd[V]) settle(x Complex[signed[V]]) Complex[V] {
	part := func(x signed[V]) V {
		if x.minus {
			return o.Negate(x.v)
		}
		return x.v
	}
	return Complex[V]{part(x.Re), part(x.Im)}
}

// turn returns i^k·x.
func turn[V any](x Complex[signed[V]], k int) Complex[signed[V]] {
	for range k & 3 {
		x = Complex[signed[V]]{x.Im.negated(), x.Re}
	}
	return x
}

func (o Odd[V]) conjugateIfNeeded(x Complex[signed[V]]) Complex[signed[V]] {
	if o.Radix%4 == 3 {
		x.Im = x.Im.negated()
	}
	return x
}

// Forward has a twiddle for each row but the first. It reads x(0) last, and writes that row last.
func (o Odd[V]) Forward(x, twiddles Source[V], out Sink[V]) {
	o.dft(func(k int) Complex[signed[V]] { return turn(o.conjugateIfNeeded(plain(x(k))), k) },
		func(r int, y Complex[signed[V]]) {
			if r > 0 {
				y = o.signed().Product(y, plain(twiddles(r-1)))
			}
			out(r, o.settle(y))
		})
}

// Inverse undoes Forward, but for a factor of m.
func (o Odd[V]) Inverse(y, twiddles Source[V], out Sink[V]) {
	o.dft(func(r int) Complex[signed[V]] {
		if r == 0 {
			return plain(y(0))
		}
		return plain(Over[V]{o.Lanes}.byConjugate(y(r), twiddles(r-1)))
	}, func(mirrored int, x Complex[signed[V]]) {
		k := (o.Radix - mirrored) % o.Radix
		out(k, o.settle(o.conjugateIfNeeded(turn(x, -k))))
	})
}

// dft gives Σ x(k)·ω^rk for each r. With s and d the sum and difference of x(k) and x(m − k), rows r
// and m − r are x(0) + Σ cos(2πrk/m)·s ± i·Σ sin(2πrk/m)·d, for k from 1 to (m − 1)/2.
func (o Odd[V]) dft(x Source[signed[V]], out Sink[signed[V]]) {
	a, m := o.signed(), o.Radix
	root := func(k int) Complex[signed[V]] {
		if k %= m; k <= m/2 {
			return plain(o.Root(k - 1))
		}
		w := plain(o.Root(m - k - 1))
		return Complex[signed[V]]{w.Re, w.Im.negated()}
	}
	var sums []Complex[signed[V]]
	var re, im []signed[V] // of the differences
	for k := 1; k <= m/2; k++ {
		s, d := a.butterfly(x(k), x(m-k))
		sums, re, im = append(sums, s), append(re, d.Re), append(im, d.Im)
	}
	bySines := func(d []signed[V]) (rows []signed[V]) {
		for r := 1; r <= m/2; r++ {
			sum := a.Times(d[0], root(r).Im)
			for k := 2; k <= m/2; k++ {
				sum = a.AddProduct(sum, d[k-1], root(r*k).Im)
			}
			rows = append(rows, sum)
		}
		return rows
	}
	re, im = bySines(re), bySines(im)

	first := x(0)
	for r := 1; r <= m/2; r++ {
		even := plain(Complex[V]{o.Copy(first.Re.v), o.Copy(first.Im.v)})
		even.Re.minus, even.Im.minus = first.Re.minus, first.Im.minus
		for k, s := range sums {
			cosine := root(r * (k + 1)).Re
			even = Complex[signed[V]]{a.AddProduct(even.Re, s.Re, cosine), a.AddProduct(even.Im, s.Im, cosine)}
		}
		row, mirrored := a.quarterTurn(even, Complex[signed[V]]{re[r-1], im[r-1]})
		out(r, row)
		out(m-r, mirrored)
	}
	for _, s := range sums {
		first = Complex[signed[V]]{a.Add(first.Re, s.Re), a.Add(first.Im, s.Im)}
	}
	out(0, first)
}
