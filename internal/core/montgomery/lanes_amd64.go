//go:build !purego

package montgomery

import "github.com/karat/karat/internal/core/family"

func lanesOf(f family.Family) *laneEngine {
	switch f {
	case family.IFMA:
		return &ifmaLanes
	case family.ADX:
		return &fmaLanes
	default:
		return nil
	}
}

// never is the result of least when lanes are always slower: a batch larger than any vector holds.
const never = MaxLanes + 1

var ifmaLanes = laneEngine{
	count: 8, blockDigits: 5, digitBits: 52, inverseDigits: 1, scratchElements: 2,
	mul: func(z, x, y, m, inverse, q []uint64) {
		if blocks := len(m) / (8 * 5); &x[0] == &y[0] {
			squareLanesIFMA(&z[0], &x[0], &m[0], &inverse[0], &q[0], blocks)
		} else {
			mulLanesIFMA(&z[0], &x[0], &y[0], &m[0], &inverse[0], &q[0], blocks)
		}
	},
	lookup: func(z, table, indices []uint64) { lookupAVX512Lanes(z, table, &indices[0]) },
	least: func(length uint64) int {
		// Measured on Zen 5, with a margin for CPUs that multiply vectors half as fast.
		for _, row := range [...]struct {
			longest uint64
			least   int
		}{{64, never}, {128, 8}, {518, 4}, {1038, 5}, {1558, 6}, {3118, 7}, {4158, 8}} {
			if length <= row.longest {
				return row.least
			}
		}
		return never
	},
}

var fmaLanes = laneEngine{
	count: 4, blockDigits: 11, digitBits: 47, inverseDigits: 11, doubles: true, scratchElements: 2, pair: &fmaPair,
	mul: func(z, x, y, m, inverse, t []uint64) {
		mulLanesFMA(&z[0], &x[0], &y[0], &m[0], &inverse[0], &t[0], len(m))
	},
	lookup: func(z, table, indices []uint64) { lookupAVX2Lanes(z, table, &indices[0]) },
	least: func(length uint64) int {
		// Lanes are faster only for blocks that are nearly full. On Zen 5, four then take as long as 2.7 to 3
		// single exponentiations for up to three blocks, and 3.7 for more.
		const blockBits = 11 * 47
		blocks := (length + 2 + blockBits - 1) / blockBits
		room := blocks * blockBits
		if length < 496 || blocks > 16 || length < room-room/8 || blocks > 3 && length < room-room/16 {
			return never
		}
		return 4
	},
}

// fmaPair runs two exponentiations, in two lanes each. It suits the two primes of a 2048-bit RSA key.
var fmaPair = laneEngine{
	count: 2, blockDigits: 22, digitBits: 47, inverseDigits: 22, doubles: true, signed: true, scratchElements: 5,
	mul: func(z, x, y, m, inverse, scratch []uint64) {
		mulPairFMA(&z[0], &x[0], &y[0], &m[0], &inverse[0], &scratch[0])
	},
	lookup: func(z, table, indices []uint64) {
		indices = append(indices, indices...) // no allocation: its capacity is at least MaxLanes
		lookupAVX2Lanes(z, table, &indices[0])
	},
	least: func(length uint64) int {
		if length < 905 { // below this fmaLanes is never used, so a Modulus does not precompute the R that the two share
			return never
		}
		return 2
	},
}

//go:noescape
func mulPairFMA(z, x, y, m, inverse, scratch *uint64)

//go:noescape
func mulLanesFMA(z, x, y, m, inverse, t *uint64, words int)

//go:noescape
func lookupAVX2Lanes(z, table []uint64, indices *uint64)

//go:noescape
func mulLanesIFMA(z, x, y, m, inverse, q *uint64, blocks int)

//go:noescape
func squareLanesIFMA(z, x, m, inverse, q *uint64, blocks int)

//go:noescape
func lookupAVX512Lanes(z, table []uint64, indices *uint64)
