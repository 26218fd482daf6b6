//go:build !purego

package montgomery

import "github.com/karat/karat/internal/family"

func lanesOf(f family.Family) *laneEngine {
	if f == family.IFMA {
		return &ifmaLanes
	}
	return nil
}

// never is more powers than there are lanes.
const never = MaxLanes + 1

var ifmaLanes = laneEngine{
	count: 8, blockDigits: 5, digitBits: 52,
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

//go:noescape
func mulLanesIFMA(z, x, y, m, inverse, q *uint64, blocks int)

//go:noescape
func squareLanesIFMA(z, x, m, inverse, q *uint64, blocks int)

//go:noescape
func lookupAVX512Lanes(z, table []uint64, indices *uint64)
