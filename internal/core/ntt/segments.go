package ntt

// An unbalanced product is cut into segments, by overlap-save. Each is a cyclic product of the precomputed
// short operand with a window of the long one. Its first coefficients, as many as the short operand has, are
// corrupted by the wrap-around and skipped, so the windows overlap by that many.

// overlapFor returns the coefficients that each segment skips, in whole groups.
func overlapFor(short int) int { return roundUp(short, group) }

// segmentSize returns the best size for the segments of a product with these
// numbers of coefficients, or 0 if one transform is better.
func segmentSize(long, short int) (best int) {
	if long < 2*short {
		return 0
	}
	// One transform of n residues costs about n·(log₂ n + 4), with its share of
	// the splitting, the leaves and the remainders.
	cost := func(n int) float64 { return float64(n) * float64(log2(powerOfTwoFrom(n))+4) }
	total, overlap := long+short-1, overlapFor(short)
	least := 3 * cost(total)
	for size := max(powerOfTwoFrom(overlap+overlap/2), minSegment); size < total && size <= 32*max(overlap, minSegment); size *= 2 {
		step := size - overlap
		c := cost(size) * float64(1+2*(total/step))
		if rest := total % step; rest > 0 {
			c += 2 * cost(powerOfTwoFrom(rest+overlap))
		}
		if c < least {
			best, least = size, c
		}
	}
	return best
}

// minSegment is the size below which a segment's set-up outweighs its savings.
const minSegment = 512

// mulInSegments sets z to the product of x with the precomputed operand. It notes its
// work in the precomputed job, so k must not be shared.
func (k Precomputed) mulInSegments(z, x []uint64) {
	j := k.job
	// The segments cover all of z, so that none of it is left to a spill.
	total, step := j.width.coefficients(len(z)), j.size-overlapFor(j.x.coefficients)
	count := (total + step - 1) / step
	j.y.limbs, j.z, j.skip = x, z, 0
	// A large segment has as many workers as the precomputed transform had, and the rest of the budget
	// runs segments side by side. Together those hold no more residues than one whole product would.
	j.segmentThreads = j.workers
	j.workers = max(min(j.multiplier.workersFor(total)/j.segmentThreads, total/j.size), 1)
	j.prepareResult()
	j.resetSpills(count)
	j.inParallel(count, (*job).segment)
	j.addSpills(step)
}

// segment computes one piece of the output of mulInSegments. The last piece may
// need a smaller transform than the others.
func (j *job) segment(_, part int) {
	overlap := overlapFor(j.x.coefficients)
	first := part * (j.size - overlap)
	rest := j.width.coefficients(len(j.z)) - first
	j.multiplier.Signal.Poll()
	s := Precomputed{j, j.multiplier}.On(j.segmentThreads, j.multiplier.Signal).newJob(j.y.limbs, first-overlap, min(powerOfTwoFrom(rest+overlap), j.size))
	defer s.release()
	j.spills[part] = s.run(j.z[j.width.limbs(first):], overlap)
}
