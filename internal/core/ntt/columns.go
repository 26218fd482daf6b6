package ntt

// The phases of a transform that run down its columns. Their parts are strips, which are independent, and
// are shared among the workers.

// A strip is some neighbouring columns of a matrix. Its methods are the kernels', and take whole rows, of
// which they touch only those columns.
type strip struct {
	*transform
	rowLen, from, width int
}

func (j *job) strip(part int) *strip {
	return &strip{&j.transforms[j.prime], j.rowLen, part * j.stripLen, j.stripLen}
}

// isWhole reports whether the strip has every column, as in all small transforms. Its rows are then
// contiguous, and so short that a call through each would add a tenth to the product.
func (s *strip) isWhole() bool { return s.width == s.rowLen }

// each calls do for the strip's part of the first n residues. It is not inlined, so that do remains a
// function, at whose entry the goroutine can be preempted.
//
//go:noinline
func (s *strip) each(n int, do func(from, to int)) {
	s.poll(n)
	if s.isWhole() && n > 0 {
		do(0, n)
		return
	}
	for from := s.from; from < n; from += s.rowLen {
		do(from, from+s.width)
	}
}

// poll checks for cancellation before a pass over the strip's part of n residues.
func (s *strip) poll(n int) {
	if s.signal != nil {
		s.transform.poll(n / s.rowLen * s.width)
	}
}

func (s *strip) copy(dst, src []uint64) {
	switch {
	case len(src) == 0 || &dst[0] == &src[0]:
	case s.isWhole():
		copy(dst, src)
	default:
		s.each(len(src), func(from, to int) { copy(dst[from:], src[from:to]) })
	}
}

func (s *strip) addMul(dst, x, y []uint64, w factor) {
	if s.isWhole() {
		s.engine.addMul(dst, x, y, w, s.field)
		return
	}
	s.each(len(dst), func(from, to int) { s.engine.addMul(dst[from:to], x[from:to], y[from:to], w, s.field) })
}

func (s *strip) subMul(dst, x, y []uint64, w factor) {
	if s.isWhole() {
		s.engine.subMul(dst, x, y, w, s.field)
		return
	}
	s.each(len(dst), func(from, to int) { s.engine.subMul(dst[from:to], x[from:to], y[from:to], w, s.field) })
}

func (s *strip) forward2(low, high, x, y []uint64, w factor) {
	if s.isWhole() {
		s.engine.forward2(low, high, x, y, w, s.field)
		return
	}
	s.each(len(low), func(from, to int) { s.engine.forward2(low[from:to], high[from:to], x[from:to], y[from:to], w, s.field) })
}

func (s *strip) inverse2(x, y []uint64, w factor) {
	if s.isWhole() {
		s.engine.inverse2(x, y, w, s.field)
		return
	}
	s.each(len(x), func(from, to int) { s.engine.inverse2(x[from:to], y[from:to], w, s.field) })
}

func (s *strip) splitBlocks(dst, src []uint64, n, index int) {
	if s.isWhole() {
		s.transform.splitBlocks(dst, src, n, index)
		return
	}
	s.pass(s.forward4, s.forward, dst, src, n, index)
}

func (s *strip) joinBlocks(a []uint64, n, index int) {
	if s.isWhole() {
		s.transform.joinBlocks(a, n, index)
		return
	}
	s.pass(s.inverse4, s.inverse, a, a, n, index)
}

func (s *strip) pass(kernel radix4, table, dst, src []uint64, n, index int) {
	s.poll(len(dst))
	for ; len(dst) > 0; dst, src, index = dst[n:], src[n:], index+1 {
		s.each(n/4, func(from, _ int) { kernel(dst[from:n], src[from:n], n/4, s.width, table, index, s.field) })
	}
}

// forwardX transforms a strip of x. If the last quarter is neither wanted nor stored, it takes the rest as two blocks.
func (j *job) forwardX(worker, part int) {
	s, x, half, quarter := j.strip(part), j.residues[j.prime], j.size/2, j.size/4
	if len(x) == j.size {
		s.columns(x, j.loadBlock(worker, s, x, &j.x, 0), 0, j.length)
		return
	}
	low, high := j.loadBlock(worker, s, x[:half], &j.x, 0), x[half:]
	if paired := len(low) - quarter; paired > 0 && len(low) < half { // so low is x itself, and need not be read again
		s.addMul(high[:paired], low, low[quarter:], s.entry(s.forward, 1))
		s.copy(high[paired:], low[paired:quarter])
	} else {
		high = j.loadBlock(worker, s, high, &j.x, 2)
	}
	s.columns(x[half:], high, 2, j.length-half)
	s.columns(x[:half], low, 0, half)
}

func (j *job) forwardY(worker, part int) {
	s, y, index := j.strip(part), j.yBlock, j.yPlace/len(j.yBlock)
	s.columns(y, j.loadBlock(worker, s, y, &j.y, index), index, min(j.length-j.yPlace, len(y)))
}

func (j *job) forwardBoth(worker, part int) {
	j.forwardX(worker, part)
	j.forwardY(worker, part)
}

// loadBlock sets dst to block index of o, and returns the rows that are not zero. A block of n residues is
// modulo X^n ∓ w[index/2], so an operand that is longer is reduced by Horner's rule as it is read.
func (j *job) loadBlock(worker int, s *strip, dst []uint64, o *operand, index int) []uint64 {
	n, filled := len(dst), min(roundUp(o.coefficients-o.first, max(j.rowLen, group)), j.size)
	input, w, addMul := dst[:min(filled, n)], s.entry(s.forward, index/2), s.engine.addMul
	if index%2 == 1 {
		addMul = s.engine.subMul
	}
	s.each(len(input), func(from, to int) {
		sum, at := input[from:to], from+(filled-1-from)&^(n-1)
		for o.load(sum, at, j.width, s.transform); at >= n; {
			lower := j.pieces[worker*j.stripLen:][:len(sum)]
			at -= n
			o.load(lower, at, j.width, s.transform)
			addMul(sum, lower, sum, w, s.field)
		}
	})
	return input
}

func (j *job) inverseStrip(_, part int) { j.strip(part).inverseColumns(j.residues[j.prime], j.length) }
