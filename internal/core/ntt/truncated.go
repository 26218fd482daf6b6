package ntt

// The levels that run down the columns. They take a block down to its rows, and skip the work for inputs
// that are zero and outputs that are not wanted.

// columns transforms block index into dst, and computes its first wanted
// residues. src holds the inputs that are not zero, in whole rows. It starts
// where dst does, or lies outside it.
func (s *strip) columns(dst, src []uint64, index, wanted int) {
	n, half := len(dst), len(dst)/2
	low, high := dst[:half], dst[half:]
	switch {
	case n == s.rowLen:
		s.copy(dst, src)
	case len(src) <= half:
		// Both halves are the input itself. The high one reads it first.
		if wanted > half {
			s.columns(high, src, 2*index+1, wanted-half)
		}
		s.columns(low, src, 2*index, min(wanted, half))
	case len(src) == n && wanted == n && log2(n/s.rowLen)%2 == 0:
		for ; n > s.rowLen; n, index, src = n/4, 4*index, dst {
			s.splitBlocks(dst, src, n, index)
		}
	default:
		paired, w := len(src)-half, s.entry(s.forward, index)
		s.copy(low[paired:], src[paired:half])
		if wanted <= half {
			s.addMul(low[:paired], src[:paired], src[half:], w)
		} else {
			s.forward2(low[:paired], high[:paired], src[:paired], src[half:], w)
			s.copy(high[paired:], low[paired:])
			s.columns(high, high, 2*index+1, wanted-half)
		}
		s.columns(low, low, 2*index, min(wanted, half))
	}
}

// inverseColumns undoes columns on the whole transform, given its first known residues, which are more than
// half, and that the coefficients from there on are zero. It leaves the first known coefficients, times the
// number of rows. If the last quarter has none of them, a need not reach it.
func (s *strip) inverseColumns(a []uint64, known int) {
	half := powerOfTwoFrom(known) / 2
	if known == 2*half {
		s.inverseWhole(a, 0, 0)
		return
	}
	// This is inversePart's second case, where v is zero from paired on. So high is given there, as low.
	low, high, paired, one := a[:half], a[half:], known-half, s.entry(s.forward, 0)
	s.inverseWhole(low, 0, 0)
	if quarter := half / 2; paired <= quarter { // and this is its first case, on high
		w := s.entry(s.forward, 1)
		s.addMul(high[paired:quarter], low[paired:], low[quarter+paired:], w)
		s.inversePart(high[:quarter], 2, paired, 1)
		s.subMul(high[:paired], high, low[quarter:], w)
	} else {
		s.copy(high[paired:], low[paired:])
		s.inversePart(high, 1, paired, 0)
	}
	s.addMul(low[paired:], low[paired:], low[paired:], one)
	s.inverse2(low[:paired], high[:paired], one)
}

// inversePart finds the first known coefficients of block index, from that many
// residues and the coefficients after them. All coefficients, given and found,
// are times 2^extra·len(a)/rowLen.
//
// If the block is u + v·X^half, its halves are u + w·v and u − w·v.
func (s *strip) inversePart(a []uint64, index, known int, extra uint) {
	if known == len(a) {
		s.inverseWhole(a, index, extra)
		return
	}
	half := len(a) / 2
	low, high, w := a[:half], a[half:], s.entry(s.forward, index)
	if known <= half {
		// All of v is given. The low half keeps this block's scale, twice its own.
		if known < half {
			s.addMul(low[known:], low[known:], high[known:], w)
		}
		s.inversePart(low, 2*index, known, extra+1)
		s.subMul(low[:known], low[:known], high[:known], w)
		return
	}
	// The halves are at half this block's scale, so high = low − w·v, and
	// u = low + high.
	paired := known - half
	s.inverseWhole(low, 2*index, extra)
	s.subMul(high[paired:], low[paired:], high[paired:], w)
	s.addMul(low[paired:], low[paired:], high[paired:], s.entry(s.forward, 0))
	s.inversePart(high, 2*index+1, paired, extra)
	s.inverse2(low[:paired], high[:paired], s.entry(s.inverse, index))
}

// inverseWhole is inversePart for a block whose residues are all known.
func (s *strip) inverseWhole(a []uint64, index int, extra uint) {
	n := 4 * s.rowLen
	for ; n <= len(a); n *= 4 {
		s.joinBlocks(a, n, index<<log2(len(a)/n))
	}
	if half := len(a) / 2; n == 2*len(a) {
		s.inverse2(a[:half], a[half:], s.entry(s.inverse, index))
	}
	if extra > 0 {
		s.addMul(a, a, a, s.encode(s.field, 1<<extra-1))
	}
}
