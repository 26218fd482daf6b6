package karat

// Conversion between limbs and chunks, which are digits in base chunkBase. Both
// directions work in place, on a slice long enough for the chunks.

// toChunks turns the number in z into len(z) chunks.
func (r *radix) toChunks(z []uint64, _ *workspace) {
	for ; len(trim(z)) > 0; z = z[1:] {
		rest := trim(z)
		chunk := r.divisor.divide(rest, rest)
		copy(z[1:], rest)
		z[0] = chunk
	}
}

// fromChunks turns the chunks in z into a number of len(z) limbs.
func (r *radix) fromChunks(z []uint64, _ *workspace) {
	// Horner's rule. Each step moves the number one limb down, over its chunk.
	for i := len(z) - 2; i >= 0; i-- {
		z[len(z)-1] = mulAddVWW(z[i:len(z)-1], z[i+1:], r.chunkBase, z[i])
	}
}
