package apitest

import (
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

// longestStop stops the world again and again during some work, and returns the
// longest that it had to wait.
func longestStop(work func()) (longest time.Duration) {
	var done atomic.Bool
	go func() {
		work()
		done.Store(true)
	}()
	for !done.Load() {
		var stats runtime.MemStats
		start := time.Now()
		runtime.ReadMemStats(&stats)
		longest = max(longest, time.Since(start))
		time.Sleep(time.Millisecond)
	}
	return longest
}

func TestLongWorkLetsTheWorldStop(t *testing.T) {
	if !*longFlag {
		t.Skip("it asserts a time, so it runs with -long")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection would make the stops queue
	x, z := intOfLimbs(limbtest.NewSource(1).Uniform(4<<20)), new(Int)
	text := x.Append(nil, 2)
	separated := "0b_" + string(text)
	for name, work := range map[string]func(){
		"Text(2)":     func() { x.Text(2) },
		"Text(16)":    func() { x.Text(16) },
		"Append":      func() { x.Append(slices.Clip(text), 16) },
		"Append of 0": func() { new(Int).Append(slices.Clip(text), 10) },
		"Append of 7": func() { NewInt(7).Append(slices.Clip(text), 10) },
		"SetString":   func() { z.SetString(separated, 0) },
		"FillBytes":   func() { NewInt(1).FillBytes(make([]byte, len(text))) },
		"GobEncode":   func() { _, _ = x.GobEncode() },
		"Big":         func() { z.SetBig(x.Big()) },
		"Lsh":         func() { new(Int).Lsh(x, 1<<30) },
		"Mul":         func() { z.Mul(x, x) },
	} {
		assert.Less(t, longestStop(work), 20*time.Millisecond, name)
	}
}
