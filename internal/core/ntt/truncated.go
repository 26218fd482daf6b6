package ntt

// The levels that run down the columns. They take a block down to pieces of
// unit residues, which are the rows of a tile, and skip the work for inputs that
// are zero and outputs that are not wanted.

// columns transforms block index into dst, and computes its first wanted
// residues. src holds the inputs that are not zero, in whole units. It starts
// where dst does, or lies outside it.
func (t *transform) columns(dst, src []uint64, index, wanted, unit int) {
	n, half := len(dst), len(dst)/2
	low, high := dst[:half], dst[half:]
	switch {
	case n == unit:
		copyIfApart(dst, src)
	case len(src) <= half:
		// Both halves are the input itself. The high one reads it first.
		if wanted > half {
			t.columns(high, src, 2*index+1, wanted-half, unit)
		}
		t.columns(low, src, 2*index, min(wanted, half), unit)
	case len(src) == n && wanted == n && log2(n/unit)%2 == 0:
		for ; n > unit; n, index, src = n/4, 4*index, dst {
			t.splitBlocks(dst, src, n, index)
		}
	default:
		paired, w := len(src)-half, t.entry(t.forward, index)
		copyIfApart(low[paired:], src[paired:half])
		if wanted <= half {
			t.addMul(low[:paired], src[:paired], src[half:], w, t.field)
		} else {
			t.forward2(low[:paired], high[:paired], src[:paired], src[half:], w, t.field)
			copy(high[paired:], low[paired:])
			t.columns(high, high, 2*index+1, wanted-half, unit)
		}
		t.columns(low, low, 2*index, min(wanted, half), unit)
	}
}

func copyIfApart(dst, src []uint64) {
	if len(src) > 0 && &dst[0] != &src[0] {
		copy(dst, src)
	}
}

// inverseColumns undoes columns on the whole transform, given its first known
// residues, which are more than half, and that the coefficients from there on
// are zero. It leaves the first known coefficients, times len(a)/unit.
func (t *transform) inverseColumns(a []uint64, known, unit int) {
	if known == len(a) {
		t.inverseWhole(a, 0, unit, 0)
		return
	}
	// This is inversePart's second case, where v is zero from paired on.
	half := len(a) / 2
	low, high, paired, one := a[:half], a[half:], known-half, t.entry(t.forward, 0)
	t.inverseWhole(low, 0, unit, 0)
	copy(high[paired:], low[paired:])
	t.addMul(low[paired:], low[paired:], low[paired:], one, t.field)
	t.inversePart(high, 1, paired, unit, 0)
	t.inverse2(low[:paired], high[:paired], one, t.field)
}

// inversePart finds the first known coefficients of block index, from that many
// residues and the coefficients after them. All coefficients, given and found,
// are times 2^extra·len(a)/unit.
//
// If the block is u + v·X^half, its halves are u + w·v and u − w·v.
func (t *transform) inversePart(a []uint64, index, known, unit int, extra uint) {
	if known == len(a) {
		t.inverseWhole(a, index, unit, extra)
		return
	}
	half := len(a) / 2
	low, high, w := a[:half], a[half:], t.entry(t.forward, index)
	if known <= half {
		// All of v is given. The low half keeps this block's scale, twice its own.
		if known < half {
			t.addMul(low[known:], low[known:], high[known:], w, t.field)
		}
		t.inversePart(low, 2*index, known, unit, extra+1)
		t.subMul(low[:known], low[:known], high[:known], w, t.field)
		return
	}
	// The halves are at half this block's scale, so high = low − w·v, and
	// u = low + high.
	paired := known - half
	t.inverseWhole(low, 2*index, unit, extra)
	t.subMul(high[paired:], low[paired:], high[paired:], w, t.field)
	t.addMul(low[paired:], low[paired:], high[paired:], t.entry(t.forward, 0), t.field)
	t.inversePart(high, 2*index+1, paired, unit, extra)
	t.inverse2(low[:paired], high[:paired], t.entry(t.inverse, index), t.field)
}

// inverseWhole is inversePart for a block whose residues are all known.
func (t *transform) inverseWhole(a []uint64, index, unit int, extra uint) {
	n := 4 * unit
	for ; n <= len(a); n *= 4 {
		t.joinBlocks(a, n, index<<log2(len(a)/n))
	}
	if half := len(a) / 2; n == 2*len(a) {
		t.inverse2(a[:half], a[half:], t.entry(t.inverse, index), t.field)
	}
	if extra > 0 {
		t.addMul(a, a, a, t.encode(t.field, 1<<extra-1), t.field)
	}
}
