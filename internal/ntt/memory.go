package ntt

import (
	"unsafe"

	"github.com/karat/karat/internal/recycle"
)

// allocate lays out the memory. A tiled product lends z, which it writes last,
// to the residues of y. So it needs about 3 times the product's size, the tables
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
		}
		own = stored - len(lent)
	}
	free := aligned(j.memoryFor(3*stored + own + tiles + lineWords))
	for i := range j.residues {
		j.residues[i], free = free[:stored], free[stored:]
	}
	j.yRows, j.tiles = [2][]uint64{lent, free[:own]}, free[own:own+tiles]
}

func (j *job) memoryFor(n int) []uint64 {
	if n > recycle.Large {
		j.borrowed = recycle.Get(n)
		return j.borrowed
	}
	if n > len(j.memory) {
		j.memory = make([]uint64, roundUpCoarsely(n))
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
