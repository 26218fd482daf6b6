// Package toy has code and tests whose mutants' fates are known.
package toy

// Each returns the carry out of x + y, which it reads by one kind of instruction.
func byAddition(x, y uint64) uint64
func byOverflow(x, y uint64) uint64
func bySelection(x, y uint64) uint64
func byBranch(x, y uint64) uint64

// neverCarried is tested only where there is no carry, and unchecked's result is ignored.
func neverCarried(x, y uint64) uint64
func unchecked(x, y uint64) uint64

// readTwice reads the carry once for nothing, and once for its result.
func readTwice(x, y uint64) uint64

func sumBelow(x []int, limit int) (sum int) {
	for _, term := range x[1:] {
		if term < limit {
			sum += term
		}
		if term > 1000 {
			break
		}
	}
	for limit != 0 {
		limit--
	}
	return sum
}
