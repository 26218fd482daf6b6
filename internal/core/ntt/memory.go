package ntt

import (
	"unsafe"

	"github.com/karat/karat/internal/core/workspace"
)

// allocate lays out the memory. A transform works in more residues than it leaves: all of its size, or three
// quarters if it is large and that holds its length. The primes are done one after another, so the extra room
// of each overlaps the start of the next. z is written last, and until then is the scratch for the transform
// of y. A large product transforms y in blocks that fit there.
//
// So a large product needs 3 to 3.5 times its size, and the tables 0.75 more.
func (j *job) allocate() {
	stored, pieces, own := j.size, 0, 0
	if j.isLarge() {
		stored, pieces = roundUp(j.length, j.size/4), j.workers*j.stripLen
	}
	z := aligned(j.z)
	if j.task == multiply && !j.isLarge() && len(z) < j.size {
		own = j.size
	}
	free := aligned(j.memoryFor(2*j.length + stored + pieces + own + lineWords))
	if j.task == multiply || j.task == square { // the products of a precomputed factor go to scratch
		j.prepareResult()
	}
	for i := range j.residues {
		j.residues[i] = free[i*j.length:][:stored]
	}
	free = free[2*j.length+stored:]
	j.pieces, j.yBlock = free[:pieces], free[pieces:][:own]
	if j.task == multiply && own == 0 {
		j.yBlock = z[:min(1<<log2(len(z)), j.size)]
	}
}

// longResult is the length from which workspace.FaultIn adds only about 1% to a product.
const longResult = 1 << 16

// prepareResult faults in the pages of z, if it may be newly allocated: for a job's first result, and for a
// long one in another place than the last. The address is only compared.
func (j *job) prepareResult() {
	at := uintptr(unsafe.Pointer(unsafe.SliceData(j.z)))
	if j.lastResult == 0 || len(j.z) >= longResult && at != j.lastResult {
		workspace.FaultIn(j.z)
	}
	j.lastResult = at
}

func (j *job) memoryFor(n int) []uint64 {
	if n > workspace.Large {
		j.borrowed = workspace.GetLarge(n, j.multiplier.Signal)
		return j.borrowed
	}
	if n > len(j.memory) {
		j.memory = workspace.MakeInBulk(roundUpCoarsely(n))
	}
	return j.memory
}

const lineWords = 8 // in a cache line, and in a vector of the IFMA engine

// aligned drops the words before the first cache line of x. Only speed depends
// on the address.
func aligned(x []uint64) []uint64 {
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(x))) / 8 % lineWords)
	return x[min(skip, len(x)):]
}

// roundUpCoarsely adds up to an eighth, so that memory for one length serves
// its neighbours too.
func roundUpCoarsely(n int) int { return roundUp(n, max(powerOfTwoFrom(n)/16, group)) }
