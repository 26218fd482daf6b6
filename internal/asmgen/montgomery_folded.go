package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A short Montgomery product is bound by the latency of its three phases, each of which needs the one before.
// The products here have only two. With D = 2^52 and a table of the rows C[i] = D^i/R mod m,
//
//	t = x·y                         columns 0 to 2V − 1
//	z = ⌊t/R⌋ + Σ t[i]·C[i]         over the 8V digits of t mod R
//
// internal/core/montgomery/folded.go bounds z. A lane of it sums at most two halves below 2^52 for
// each of 8V ≤ 2^5 digits in each phase, and so with its carry is below 2^60.
const leastFoldedVectors, mostFoldedVectors = 2, 4

func foldedSteps() {
	TEXT("stepFoldedIFMA", NOSPLIT, "func(z, y, table *uint64, words, squarings int)")
	t := Mem{Base: alignedFrame(64 * mostFoldedVectors)}
	z, y, table, vectors, count := pointer("z"), pointer("y"), pointer("table"), pointer("words"), pointer("squarings")
	SHRQ(Imm(3), vectors)
	branchOn(vectors, leastFoldedVectors, mostFoldedVectors, func(v int) {
		carries, done := newCarrier(), newLabel("step_done")
		store := func(places []vec, to Mem) {
			carries.reset()
			for k, sums := range places {
				VMOVDQU64(carries.unmaskedDigits(sums), to.Offset(64*k))
			}
		}
		multiplyBy := func(y Register) {
			places := productPlaces(z, y, v)
			Comment("t = x·y mod R")
			store(places[:v], t)
			VPADDQ(carries.owed(), places[v], places[v])
			store(addFoldedRows(places[v:], t, table), vector(z, 0))
		}
		loop := hotLoop("folded_square")
		multiplyBy(z)
		DECQ(count)
		JNE(loop)
		TESTQ(y, y)
		JEQ(done)
		multiplyBy(y)
		place(done)
		leaveVectors()
	})
}

// productPlaces returns the 2V columns of x·y, each as one vector of sums. If x is y it squares.
func productPlaces(x, y Register, v int) []vec {
	var places, previous []vec
	for k := range 2 * v {
		Commentf("Column %d", k)
		var current []vec
		if k < 2*v-1 {
			current = zmms(9)
			zeroVectors(current...)
		}
		addBlock := func(j int) {
			whole := loadVector(vector(x, k-j))
			for r := range 8 {
				digit := broadcast(limb(y, 8*j+r))
				VPMADD52LUQ(digit, whole, current[r])
				VPMADD52HUQ(digit, whole, current[r+1])
			}
		}
		first := max(k-v+1, 0)
		for j := first; j <= min(k, v-1) && (x != y || j < k-j); j++ {
			addBlock(j)
		}
		if x == y && first < k-first {
			for _, sum := range current {
				VPADDQ(sum, sum, sum)
			}
		}
		if x == y && k%2 == 0 {
			addBlock(k / 2)
		}
		places, previous = append(places, foldOnce(previous, current)), current
	}
	return places
}

// foldOnce is column.fold in a straight line. A column that is nil is empty.
func foldOnce(previous, current []vec) vec {
	var terms []vec
	if previous == nil {
		previous = slices.Repeat([]vec{zeroVector()}, 9)
	} else {
		terms = append(terms, previous[8])
	}
	if current == nil {
		current = slices.Repeat([]vec{zeroVector()}, 9)
	} else {
		terms = append(terms, current[0])
	}
	for r := 1; r < 8; r++ {
		terms = append(terms, zmm(VALIGNQ, Imm(uint64(8-r)), previous[r], current[r]))
	}
	return sumOf(terms...)
}

// sumOf adds vectors in a tree.
func sumOf(terms ...vec) vec {
	for len(terms) > 1 {
		terms = append(terms[2:len(terms):len(terms)], zmm(VPADDQ, terms[0], terms[1]))
	}
	return terms[0]
}

// addFoldedRows returns start + Σ t[i]·C[i]. Alternate rows have sums of their own, to cover
// the latency of a product. The top digit of a row is 0, so no high half is lost.
func addFoldedRows(start []vec, t Mem, table Register) []vec {
	v := len(start)
	lows, highs := [2][]vec{zmms(v), start}, [2][]vec{zmms(v), zmms(v)}
	zeroVectors(slices.Concat(lows[0], highs[0], highs[1])...)
	for i := range 8 * v {
		Commentf("z += t[%d]·C[%d]", i, i)
		digit := broadcast(t.Offset(8 * i))
		for k := range v {
			row := loadVector(vector(table, v*i+k))
			VPMADD52LUQ(digit, row, lows[i%2][k])
			VPMADD52HUQ(digit, row, highs[i%2][k])
		}
	}
	sums, below := make([]vec, v), zeroVector()
	for k := range v {
		high := sumOf(highs[0][k], highs[1][k])
		sums[k], below = sumOf(lows[0][k], lows[1][k], zmm(VALIGNQ, Imm(7), below, high)), high
	}
	return sums
}
