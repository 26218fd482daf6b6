package storage

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// strayRooms counts the depths at which OnStack misses its room. The frame is small, so if OnStack
// makes any call, that is where the stack runs out and moves.
func strayRooms(depth int) (count int) {
	var room [2]uint64
	if hidden := OnStack(room[:]); &hidden[:1][0] != &room[0] {
		count++
	}
	if depth > 0 {
		count += strayRooms(depth - 1)
	}
	return count
}

func TestAHiddenRoomFollowsItsStack(t *testing.T) {
	assert.Zero(t, strayRooms(10_000))
}
