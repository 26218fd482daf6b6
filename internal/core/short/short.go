// Package short holds the straight-line kernels for numbers of a few limbs, which are what most
// programs have. They need no scratch and no set-up. Limbs are little-endian, and B is 2^64.
package short

// MaxLimbs is the longest operand that these kernels take; of a division, the longest divisor.
const MaxLimbs = 8
