package storage

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// strayRooms counts the depths at which OnStack misses its room. The stack moves many times, in the
// deeper calls and in any call that OnStack itself makes.
func strayRooms(depth int) (count int) {
	var room [2]uint64
	hidden := OnStack(room[:])
	if depth > 0 {
		count = strayRooms(depth - 1)
	}
	if &hidden[:1][0] != &room[0] {
		count++
	}
	return count
}

func TestAHiddenRoomFollowsItsStack(t *testing.T) {
	assert.Zero(t, strayRooms(10_000))
}
