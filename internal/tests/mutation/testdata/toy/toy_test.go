package toy

import "testing"

const ones = 1<<64 - 1

func TestCarries(t *testing.T) {
	for i, carry := range []func(x, y uint64) uint64{byAddition, byOverflow, bySelection, byBranch, readTwice} {
		if carry(ones, 1) != 1 || carry(ones, 0) != 0 {
			t.Error(i)
		}
	}
}

func TestWeakly(t *testing.T) {
	if unchecked(ones, 1); neverCarried(1, 1) != 0 {
		t.Fail()
	}
}

func TestSum(t *testing.T) {
	if sumBelow([]int{1, 2, 3, 4}, 4) != 5 {
		t.Fail()
	}
}

func TestThatAlwaysFails(t *testing.T) {
	unchecked(ones, 1)
	t.Fail()
}
