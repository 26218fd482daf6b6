package textbook

// Divide and conquer. With x = a·H + b and y = c·H + d for a power H of the base,
//
//	x·y = ac·H² + (ad + bc)·H + bd.
//
// The methods differ in how they find the middle term.

// A Method is a way to find ad + bc.
type Method int

const (
	// Split takes ad and bc: four products of half the size, and so n² in all.
	Split Method = iota
	// Gauss takes (a + b)(c + d) − ac − bd: three products, and so n^log₂3.
	Gauss
	// Karatsuba takes ac + bd − (a − b)(c − d). Unlike a sum, a difference never
	// needs one more digit.
	Karatsuba
)

// A Node is a product, and the smaller products that it was made from.
type Node struct {
	X, Y, Product Digits

	// Half is the number of zeros in H, or 0 for a product of two digits.
	Half int
	// Parts are ac, bd, and then those of the method: ad and bc for Split,
	// (a + b)(c + d) for Gauss, and |a − b|·|c − d| for Karatsuba. If one operand
	// has no high half, there are two: each half of the other, times it.
	Parts []*Node

	// Negative is set on Karatsuba's part if (a − b)(c − d) is below zero.
	Negative bool
	// WithoutCarries is set on Gauss's part, in place of Parts, if a sum has one
	// more digit. It is the product of the sums without that digit.
	WithoutCarries *Node
}

// Multiply returns x·y, in len(x) + len(y) digits. Unlike Explain it holds only
// one path of the tree at a time.
func (c *Calculator) Multiply(method Method, x, y Digits) Digits {
	return recursion{c, method, false}.product(x, y).Product
}

// Explain is Multiply, and returns the whole tree.
func (c *Calculator) Explain(method Method, x, y Digits) *Node {
	return recursion{c, method, true}.product(x, y)
}

type recursion struct {
	*Calculator
	method    Method
	keepsTree bool
}

func (r recursion) product(x, y Digits) *Node {
	n := &Node{X: x, Y: y, Product: make(Digits, len(x)+len(y))}
	if len(x) == 1 && len(y) == 1 {
		n.Product[0], n.Product[1] = r.step(x[0], y[0], 0)
		return n
	}
	h := (max(len(x), len(y)) + 1) / 2
	var high, low *Node
	var middle Digits
	switch {
	case len(y) <= h:
		high, low = r.product(x[h:], y), r.product(x[:h], y)
		middle = high.Product
	case len(x) <= h:
		high, low = r.product(x, y[h:]), r.product(x, y[:h])
		middle = high.Product
	default:
		high, low = r.product(x[h:], y[h:]), r.product(x[:h], y[:h])
		copy(n.Product[2*h:], high.Product)
		middle, n.Parts = r.middle(x[h:], x[:h], y[h:], y[:h], high.Product, low.Product)
	}
	copy(n.Product, low.Product)
	r.addTo(n.Product[h:], middle)
	if n.Half = h; r.keepsTree {
		n.Parts = append([]*Node{high, low}, n.Parts...)
	} else {
		n.Parts = nil
	}
	return n
}

// middle returns ad + bc, and the products that it took. Every value on the way is
// below 4H², which is two digits more than H² − 1 has even in base 2.
func (r recursion) middle(a, b, c, d, ac, bd Digits) (Digits, []*Node) {
	switch length := 2*len(b) + 2; r.method {
	case Split:
		ad, bc := r.product(a, d), r.product(b, c)
		sum := padded(ad.Product, length)
		r.addTo(sum, bc.Product)
		return sum, []*Node{ad, bc}
	case Gauss:
		sums := r.productOfSums(a, b, c, d)
		rest := padded(sums.Product, length)
		r.subtractFrom(rest, ac)
		r.subtractFrom(rest, bd)
		return rest, []*Node{sums}
	default:
		differences := r.product(r.distance(a, b), r.distance(c, d))
		differences.Negative = less(a, b) && less(d, c) || less(b, a) && less(c, d)
		sum := padded(ac, length)
		if r.addTo(sum, bd); differences.Negative {
			r.addTo(sum, differences.Product)
		} else {
			r.subtractFrom(sum, differences.Product)
		}
		return sum, []*Node{differences}
	}
}

// productOfSums returns (a + b)(c + d). A carry out of a sum is 1, so it costs an
// addition and no product, and the recursion keeps to half the size.
func (r recursion) productOfSums(a, b, c, d Digits) *Node {
	h := len(b)
	s, t := padded(b, h+1), padded(d, h+1)
	s[h], t[h] = uint32(r.addTo(s[:h], a)), uint32(r.addTo(t[:h], c))
	inner := r.product(s[:h], t[:h])
	if s[h] == 0 && t[h] == 0 {
		return inner
	}
	whole := &Node{X: s, Y: t, Product: padded(inner.Product, 2*h+2), WithoutCarries: inner}
	if s[h] == 1 {
		r.addTo(whole.Product[h:], t)
	}
	if t[h] == 1 {
		r.addTo(whole.Product[h:], s[:h])
	}
	return whole
}

// distance returns |high − low|, in as many digits as low.
func (r recursion) distance(high, low Digits) Digits {
	larger, smaller := high, low
	if less(high, low) {
		larger, smaller = low, high
	}
	z := padded(larger, len(low))
	r.subtractFrom(z, smaller)
	return z
}
