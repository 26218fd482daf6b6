package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

// floorLog returns ⌊log x⌋ in a base from 2 up, for a trimmed x > 0.
func floorLog(x []uint64, base uint64) (k uint64) {
	twos := uint64(bits.TrailingZeros64(base))
	if base>>twos == 1 {
		return (bitLen(x) - 1) / twos
	}
	// Each logarithm errs by a factor below 1 ± 2^−49, and each of two roundings by 1 ± 2^−52. The
	// quotient is below 2^36, so the two bounds are less than 1 apart.
	const slack = 0x1p-47
	estimate := log2(x) / log2([]uint64{base})
	if k = uint64(estimate * (1 + slack)); k == uint64(estimate*(1-slack)) {
		return k
	}
	// x ≥ base^k just if x/2^(k·twos), rounded down, is at least the power's odd part.
	var w workspace.Stack
	if k*twos >= bitLen(x) || compare(shiftedDown(x, k*twos, &w), powLimbs([]uint64{base >> twos}, k, &w)) < 0 {
		k--
	}
	w.Close()
	return k
}
