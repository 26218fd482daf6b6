package main

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// A screen hands over each write.
type screen chan string

func (s screen) Write(p []byte) (int, error) {
	s <- string(p)
	return len(p), nil
}

func TestProgressShowsAndWipesTheStage(t *testing.T) {
	terminal := make(screen, 100)
	p := startProgress(&console{stderr: terminal, watched: true}, time.Millisecond)
	p.begin("multiplying")
	assert.Regexp(t, `^\r\rkarat: multiplying \(\d+ s\)$`, <-terminal)
	p.stop()
	close(terminal)
	var last string
	for last = range terminal {
	}
	assert.Regexp(t, `^\r {24,}\r$`, last)
}

func TestProgressIsSilentForShortWorkAndOffATerminal(t *testing.T) {
	for watched, delay := range map[bool]time.Duration{true: time.Hour, false: time.Millisecond} {
		var stderr strings.Builder
		p := startProgress(&console{stderr: &stderr, watched: watched}, delay)
		p.begin("multiplying")
		time.Sleep(20 * time.Millisecond)
		p.stop()
		assert.Empty(t, stderr.String())
	}
}
