package short

import "math/bits"

// MaxPowerOfTen is the greatest n for which 10^n fits in 256 bits.
const MaxPowerOfTen = 77

var powersOfTen = func() (table [MaxPowerOfTen + 1][4]uint64) {
	table[0][0] = 1
	for n := 1; n < len(table); n++ {
		var carry uint64
		for i, limb := range table[n-1] {
			high, low := bits.Mul64(limb, 10)
			low, overflow := bits.Add64(low, carry, 0)
			table[n][i], carry = low, high+overflow
		}
	}
	return table
}()

// PowerOfTen returns the trimmed limbs of 10^n, which must not be written to. The length grows by a
// limb at n = 20, 39 and 58.
func PowerOfTen(n int) []uint64 {
	return powersOfTen[n][:min(1+max(n-1, 0)/19, 4)]
}
