// Package butterfly holds the formulas of the transform's floating-point engines, for
// both generators. internal/core/ntt/float.go derives their ranges.
package butterfly

// A Field emits arithmetic modulo one prime, on vectors V with factors W.
type Field[V, W any] interface {
	Add(x, y V) V
	Sub(x, y V) V
	Mul(x V, w W) V // a residue of x·w; it may overwrite x
	Reduce(x V) V   // x less the nearest multiple of p; it may overwrite x
}

// Over has the formulas of the kernels in internal/core/ntt/engine.go. They may overwrite
// their vector arguments.
type Over[V, W any] struct{ Field[V, W] }

func (f Over[V, W]) forward(x, y V, w W) (V, V) {
	t := f.Mul(y, w)
	return f.Add(x, t), f.Sub(x, t)
}

// Forward2 returns x + w·y and x − w·y.
func (f Over[V, W]) Forward2(x, y V, w W) (V, V) { return f.forward(f.Reduce(x), y, w) }

// Forward4 splits a block by w, and its halves by left and right.
func (f Over[V, W]) Forward4(x [4]V, w, left, right W) (y [4]V) {
	x[1], x[3] = f.forward(x[1], x[3], w)
	x[0], x[2] = f.Forward2(x[0], x[2], w)
	y[0], y[1] = f.forward(x[0], x[1], left)
	y[2], y[3] = f.forward(x[2], x[3], right)
	return y
}

func (f Over[V, W]) inverse(x, y V, w W) (V, V) {
	difference := f.Mul(f.Sub(x, y), w)
	return f.Add(x, y), difference
}

// Inverse2 returns x + y and w·(x − y).
func (f Over[V, W]) Inverse2(x, y V, w W) (V, V) {
	x, y = f.inverse(x, y, w)
	return f.Reduce(x), y
}

// Inverse4 undoes Forward4, given the inverse factors, but for a factor of 4.
func (f Over[V, W]) Inverse4(x [4]V, w, left, right W) (y [4]V) {
	x[0], x[1] = f.inverse(x[0], x[1], left)
	x[2], x[3] = f.inverse(x[2], x[3], right)
	y[0], y[2] = f.Inverse2(x[0], x[2], w)
	y[1], y[3] = f.Inverse2(x[1], x[3], w)
	return y
}

// AddMul returns x ± w·y, reduced.
func (f Over[V, W]) AddMul(x, y V, w W, subtract bool) V {
	if subtract {
		return f.Reduce(f.Sub(x, f.Mul(y, w)))
	}
	return f.Reduce(f.Add(x, f.Mul(y, w)))
}
