package karat

import "math/bits"

// A factorList multiplies many small factors. It packs them into limbs, and then
// multiplies those in a balanced tree.
type factorList struct {
	limbs []uint64
	n     int // limbs[n] is being filled
}

// newFactorList has room for factors whose product has at most so many bits. Two
// neighbouring limbs hold more than 64 of them.
func newFactorList(productBits float64, w *workspace) factorList {
	return factorListIn(w.take(int(productBits/32) + 3))
}

func factorListIn(room []uint64) factorList {
	room[0] = 1
	return factorList{limbs: room}
}

func (f *factorList) add(factor uint64) {
	high, low := bits.Mul64(f.limbs[f.n], factor)
	if high != 0 {
		f.n, low = f.n+1, factor
	}
	f.limbs[f.n] = low
}

// product returns the product, in the list's own storage.
func (f *factorList) product(w *workspace) []uint64 { return productTree(f.limbs[:f.n+1], w) }

// productTreeLeaf is the most limbs that are multiplied one after another.
const productTreeLeaf = 16

// productTree multiplies limbs that are not zero, in place, and trims the result.
func productTree(z []uint64, w *workspace) []uint64 {
	if len(z) > productTreeLeaf {
		mark := w.mark()
		product := productOf(productTree(z[:len(z)/2], w), productTree(z[len(z)/2:], w), w)
		z = z[:len(product)]
		copyLimbs(z, product)
		w.release(mark)
		return z
	}
	n := 1
	for _, factor := range z[1:] {
		if z[n] = mulAddVWW(z[:n], z, factor, 0); z[n] != 0 {
			n++
		}
	}
	return z[:n]
}
