package options

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSettings(t *testing.T) {
	for text, want := range map[string]Options{
		"": {}, "threads=0": {}, "threads=3": {Threads: 3}, "threads=2147483647": {Threads: 1<<31 - 1},
		"hugepages=off": {NoHugePages: true}, "hugepages=off,hugepages=on": {},
		" threads = 1 , hugepages=off,": {1, true}, "threads=1,threads=010": {Threads: 10},
	} {
		got, ignored := parse(text)
		assert.Equal(t, want, got, text)
		assert.Empty(t, ignored, text)
	}
}

func TestAMistakeIsReportedAndSpoilsNothingElse(t *testing.T) {
	for _, mistake := range []string{
		"threads", "threads=", "threads=-1", "threads=two", "threads=2147483648", "thread=1", "=1", "off",
		"hugepages=0", "threads=1 hugepages=off",
	} {
		got, ignored := parse("threads=5," + mistake + ",hugepages=off")
		assert.Equal(t, Options{5, true}, got, mistake)
		assert.Equal(t, []string{mistake}, ignored)
	}
}
