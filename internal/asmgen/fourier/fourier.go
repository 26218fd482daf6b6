// Package fourier holds the arithmetic of the complex FFT, for any vector unit. Every engine of
// internal/core/fft rounds exactly where these formulas do, so one error bound serves them all.
// It is derived in bound.go there, and must follow any change here.
package fourier

// Lanes emits operations on vectors of doubles. Each rounds once.
type Lanes[V any] interface {
	Add(x, y V) V
	Sub(x, y V) V
	Times(x, y V) V
	// AddProduct and SubProduct overwrite z with z ± x·y.
	AddProduct(z, x, y V) V
	SubProduct(z, x, y V) V
}

// A Complex is a vector of real parts and one of imaginary parts.
type Complex[V any] struct{ Re, Im V }

// A Source emits the load of value k, at the moment when a formula needs it. Registers are scarce.
type Source[V any] func(k int) Complex[V]

// A Sink takes result k.
type Sink[V any] func(k int, x Complex[V])

// From is the Source of values that are at hand.
func From[V any](values []Complex[V]) Source[V] { return func(k int) Complex[V] { return values[k] } }

// Into is the Sink that keeps the results.
func Into[V any](values []Complex[V]) Sink[V] { return func(k int, x Complex[V]) { values[k] = x } }

// Over has the formulas on one kind of vector.
type Over[V any] struct{ Lanes[V] }

// Product returns x·w. Its two inner products share the factor x.Re.
func (o Over[V]) Product(x, w Complex[V]) Complex[V] {
	re, im := o.Times(x.Re, w.Re), o.Times(x.Re, w.Im)
	return Complex[V]{o.SubProduct(re, x.Im, w.Im), o.AddProduct(im, x.Im, w.Re)}
}

// byConjugate returns x times the conjugate of w. Its two inner products share the factor w.Re.
func (o Over[V]) byConjugate(x, w Complex[V]) Complex[V] {
	re, im := o.Times(x.Re, w.Re), o.Times(x.Im, w.Re)
	return Complex[V]{o.AddProduct(re, x.Im, w.Im), o.SubProduct(im, x.Re, w.Im)}
}

// butterfly returns x + y and x − y.
func (o Over[V]) butterfly(x, y Complex[V]) (sum, difference Complex[V]) {
	sum.Re, difference.Re = o.Add(x.Re, y.Re), o.Sub(x.Re, y.Re)
	sum.Im, difference.Im = o.Add(x.Im, y.Im), o.Sub(x.Im, y.Im)
	return sum, difference
}

// quarterTurn returns x + i·y and x − i·y.
func (o Over[V]) quarterTurn(x, y Complex[V]) (sum, difference Complex[V]) {
	sum.Re, difference.Re = o.Sub(x.Re, y.Im), o.Add(x.Re, y.Im)
	sum.Im, difference.Im = o.Add(x.Im, y.Re), o.Sub(x.Im, y.Re)
	return sum, difference
}

// Forward2 splits a block modulo X^2n − w² into those modulo X^n − w and X^n + w.
func (o Over[V]) Forward2(x, twiddles Source[V], out Sink[V]) {
	turned := o.Product(x(1), twiddles(0))
	low, high := o.butterfly(x(0), turned)
	out(0, low)
	out(1, high)
}

// Inverse2 undoes Forward2, but for a factor of 2.
func (o Over[V]) Inverse2(x, twiddles Source[V], out Sink[V]) {
	low, high := o.butterfly(x(0), x(1))
	out(0, low)
	out(1, o.byConjugate(high, twiddles(0)))
}

// Forward4 splits a block modulo X^4n − w⁴ into those modulo X^n − w, X^n + w, X^n − i·w and
// X^n + i·w. The twiddles are w, w² and w³.
func (o Over[V]) Forward4(x, twiddles Source[V], out Sink[V]) {
	turned := func(k int) Complex[V] { return o.Product(x(k), twiddles(k-1)) }
	c, d := o.butterfly(turned(1), turned(3))
	second := turned(2)
	a, b := o.butterfly(x(0), second)
	y0, y1 := o.butterfly(a, c)
	out(0, y0)
	out(1, y1)
	y2, y3 := o.quarterTurn(b, d)
	out(2, y2)
	out(3, y3)
}

// Inverse4 undoes Forward4, but for a factor of 4.
func (o Over[V]) Inverse4(y, twiddles Source[V], out Sink[V]) {
	a, c := o.butterfly(y(0), y(1))
	b, d := o.butterfly(y(2), y(3))
	x0, x2 := o.butterfly(a, b)
	out(0, x0)
	out(2, o.byConjugate(x2, twiddles(1)))
	x3, x1 := o.quarterTurn(c, d)
	out(1, o.byConjugate(x1, twiddles(0)))
	out(3, o.byConjugate(x3, twiddles(2)))
}

// A Leaf is a block of 16 points, as four vectors that each hold a quarter. It takes two passes of
// radix 4, between which it is transposed, so that the second has a twiddle for each lane.
type Leaf[V any] struct {
	Over[V]
	Outer, Inner Source[V] // the twiddles of the two passes
	Transpose    func(x [4]V) [4]V
}

func (l Leaf[V]) transpose(x []Complex[V]) {
	re := l.Transpose([4]V{x[0].Re, x[1].Re, x[2].Re, x[3].Re})
	im := l.Transpose([4]V{x[0].Im, x[1].Im, x[2].Im, x[3].Im})
	for k := range x {
		x[k] = Complex[V]{re[k], im[k]}
	}
}

// Forward takes a leaf to its values at 16 roots of unity.
func (l Leaf[V]) Forward(x Source[V], out Sink[V]) {
	middle := make([]Complex[V], 4)
	l.Forward4(x, l.Outer, Into(middle))
	l.transpose(middle)
	l.Forward4(From(middle), l.Inner, out)
}

// inverse undoes Forward, but for a factor of 16.
func (l Leaf[V]) inverse(y Source[V], out Sink[V]) {
	middle := make([]Complex[V], 4)
	l.Inverse4(y, l.Inner, Into(middle))
	l.transpose(middle)
	l.Inverse4(From(middle), l.Outer, out)
}

// Multiply takes a leaf to its values, multiplies them by those in y, and goes back. For a nil y it squares.
func (l Leaf[V]) Multiply(x, y Source[V], out Sink[V]) {
	products := make([]Complex[V], 4)
	l.Forward(x, func(k int, value Complex[V]) {
		factor := value
		if y != nil {
			factor = y(k)
		}
		products[k] = l.Product(value, factor)
	})
	l.inverse(From(products), out)
}
