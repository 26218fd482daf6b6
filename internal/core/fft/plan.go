package fft

import "math/bits"

// A Plan is a number of points and a width of digits, which are exact for the operands that it was
// made for, and for shorter ones. The zero Plan stands for none.
type Plan struct {
	points int
	bits   uint
}

const (
	// maxPoints is the longest transform. The bound allows about that many for the narrowest digits.
	maxPoints = 1 << 19

	// MaxLimbs is the most that a plan holds.
	MaxLimbs = maxPoints * widest / 32
)

// Limbs returns the n for which the plan's products are modulo B^n + 1.
func (p Plan) Limbs() int { return p.points / 32 * int(p.bits) }

// IsNone reports whether the bound has allowed no plan.
func (p Plan) IsNone() bool { return p.points == 0 }

// pointsFrom returns the shortest transform of at least n points: 1, 3, 5 or 7 times a power of two, in
// whole runs.
func pointsFrom(n int) int {
	step := max(1<<bits.Len(uint(max(n, 1)-1))/8, runPoints)
	return (max(n, 1) + step - 1) &^ (step - 1)
}

// widestPlan returns the plan of so many points with the widest digits that are exact for m limbs by n. It
// takes m to be at most the plan's limbs less spare.
func widestPlan(points, m, n, spare int) Plan {
	factor := errorFactor(points)
	for p := (Plan{points, widest}); p.bits >= narrowest; p.bits-- {
		if isExact(factor, p.bits, min(m, max(p.Limbs()-spare, 0)), n) {
			return p
		}
	}
	return Plan{}
}

// PlanFor returns the shortest plan that holds so many limbs, for operands of up to m and n.
func PlanFor(limbs, m, n int) Plan { return shortestPlan(limbs, 0, m, n) }

// WrappingPlan returns the quickest plan for m limbs by n ≤ m, if the caller computes separately the limbs
// that do not fit. Those are fewer than n, and at most an eighth of the product.
func WrappingPlan(m, n int) Plan { return shortestPlan(m+n, n-1, m, n) }

// shortestPlan is PlanFor, but up to mayWrap of the limbs need not fit. Computing them separately should cost
// no more than the shorter transform saves. That allows a sixteenth of the limbs, or an eighth after a power
// of two, which is the quickest for its length and has the widest gap to the next.
func shortestPlan(limbs, mayWrap, m, n int) Plan {
	pastPowerOfTwo, pastOthers := limbs-min(limbs/8, mayWrap), limbs-min(limbs/16, mayWrap)
	if max(pastPowerOfTwo, m, n) > MaxLimbs {
		return Plan{}
	}
	for points := pointsFrom(32 * pastPowerOfTwo / widest); points <= maxPoints; points = pointsFrom(points + 1) {
		least := pastOthers
		if points&(points-1) == 0 {
			least = pastPowerOfTwo
		}
		if (Plan{points, widest}).Limbs() < least {
			continue
		}
		if p := widestPlan(points, m, n, 0); p.Limbs() >= least {
			return p
		}
	}
	return Plan{}
}

// cost is about the time of one transform, with its share of the conversions between limbs and points.
func (p Plan) cost() int64 { return int64(p.points) * int64(bits.Len(uint(p.points))+3) }

// SegmentPlan returns a plan for m limbs by n < m that is quicker than one whole product, if there is one. It
// precomputes the transform of the short operand, and takes Limbs() − n limbs of the long one at a time.
func SegmentPlan(m, n int) (best Plan) {
	if m < 2*n || 2*n > MaxLimbs {
		return Plan{}
	}
	least := int64(1<<63 - 1)
	if whole := PlanFor(m+n, m, n); !whole.IsNone() {
		least = 3 * whole.cost()
	}
	// Segments of more than 8 times the short operand save less than the caches lose.
	for points := pointsFrom(3 * n); points <= min(maxPoints, max(16*n, 1024)); points = pointsFrom(points + 1) {
		p := widestPlan(points, m, n, n)
		if step := p.Limbs() - n; 2*step >= n && step < m {
			if cost := p.cost() * int64(1+2*((m+step-1)/step)); cost < least {
				best, least = p, cost
			}
		}
	}
	return best
}
