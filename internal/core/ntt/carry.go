package ntt

import (
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
)

// A spill is what a run of coefficients carries past its last limb. Each is
// below 2^149 and they are at least 56 bits apart, so a spill is below 2^94.
type spill [2]uint64

// addTo adds s to z, which is not empty, and returns the carry out of a z of two
// limbs or more.
func (s spill) addTo(z []uint64) (carry uint64) {
	z[0], carry = bits.Add64(z[0], s[0], 0)
	carry += s[1]
	for i := 1; carry != 0 && i < len(z); i++ {
		z[i], carry = bits.Add64(z[i], carry, 0)
	}
	return carry
}

func (j *job) resetSpills(count int) {
	j.spills = preempt.Grow(j.spills[:0], count)[:count]
	preempt.Clear(j.spills)
}

// addSpills joins pieces of the output that were combined apart. Piece i ends
// at place (i + 1)·step. It returns the last piece's spill, with any carry out.
func (j *job) addSpills(step int) spill {
	last := len(j.spills) - 1
	out := j.spills[last]
	for i, s := range j.spills[:last] {
		if at := j.width.limbs((i+1)*step - j.skip); at > 0 && at < len(j.z) {
			spill{s.addTo(j.z[at:])}.addTo(out[:])
		}
	}
	return out
}

// addUp is the last step of combine, for engines that propagate carries in scalar code. It takes each
// coefficient as three limbs, c0 the lowest.
func addUp(z, c0, c1, c2 []uint64, w *width) spill {
	var low, high, carry uint64
	c1, c2 = c1[:len(c0)], c2[:len(c0)]
	if w.slack == 0 {
		z = z[:len(c0)]
		for i := range c0 {
			z[i], carry = bits.Add64(low, c0[i], 0)
			low, carry = bits.Add64(high, c1[i], carry)
			high, _ = bits.Add64(c2[i], 0, carry)
		}
		return spill{low, high}
	}
	down, up := w.bits&63, w.slack&63
	var pending, held uint64 // the digits' bits that do not yet fill a limb
	for i := range c0 {
		var top uint64
		low, carry = bits.Add64(low, c0[i], 0)
		high, carry = bits.Add64(high, c1[i], carry)
		top, _ = bits.Add64(c2[i], 0, carry)
		digit := low & w.mask
		low, high = low>>down|high<<up, high>>down|top<<up
		pending |= digit << (held & 63)
		if held += down; held >= 64 {
			held -= 64
			z[0], z, pending = pending, z[1:], digit>>((down-held)&63)
		}
	}
	return spill{low, high}
}
