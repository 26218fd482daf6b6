package ntt

import (
	"unsafe"

	"github.com/karat/karat/internal/core/workspace"
)

// allocate lays out the memory. A product lends z, which it writes last, to the residues
// of y: in tiles as many rows as fit, and in place all or none. So a tiled one needs about 3 times the product's size, the tables
// 0.75 more, and the tiles of many workers up to 0.75 more again.
func (j *job) allocate() {
	stored, tiles, own := j.size, 0, 0
	if j.tileLen != 0 {
		stored, tiles = j.length, 3*j.workers*j.tileSize()
	}
	var lent []uint64
	if j.task == multiply {
		if j.tileLen != 0 {
			lent = aligned(j.z)
			lent = lent[:min(len(lent)&^(j.rowLen-1), stored)]
		} else if z := aligned(j.z); len(z) >= stored {
			lent = z[:stored]
		}
		own = stored - len(lent)
	}
	free := aligned(j.memoryFor(3*stored + own + tiles + lineWords))
	if j.task == multiply || j.task == square { // the products of a kept factor go to scratch
		j.prepareResult()
	}
	for i := range j.residues {
		j.residues[i], free = free[:stored], free[stored:]
	}
	j.yRows, j.tiles = [2][]uint64{lent, free[:own]}, free[own:own+tiles]
}

// longResult is the length from which workspace.FaultIn adds only about 1% to a product.
const longResult = 1 << 16

// prepareResult has the pages of z brought, if it may be new: for a job's first result, and for a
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
		j.borrowed = workspace.GetLarge(n)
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
