package main

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"
)

// A progress shows the stage of long work on one line of a terminal, and wipes it
// at the end.
type progress struct {
	stage         atomic.Value // a string
	ended, closed chan struct{}
}

// startProgress shows nothing until the delay has passed, and nothing at all unless stderr is a terminal.
func startProgress(c *console, delay time.Duration) *progress {
	p := &progress{ended: make(chan struct{}), closed: make(chan struct{})}
	p.begin("")
	go func() {
		defer close(p.closed)
		if c.watched {
			p.show(c.stderr, delay)
		}
	}()
	return p
}

// begin names the work from now on. The empty stage is not work, and shows nothing.
func (p *progress) begin(stage string) { p.stage.Store(stage) }

// stop returns once the line is wiped.
func (p *progress) stop() {
	close(p.ended)
	<-p.closed
}

func (p *progress) show(terminal io.Writer, delay time.Duration) {
	var shown string
	replace := func(line string) {
		if line != shown {
			_, _ = io.WriteString(terminal, "\r"+strings.Repeat(" ", len(shown))+"\r"+line) // the work goes on regardless
			shown = line
		}
	}
	defer replace("")
	ticker := time.NewTicker(delay / 10)
	defer ticker.Stop()
	for start := time.Now(); ; {
		select {
		case <-p.ended:
			return
		case <-ticker.C:
		}
		if stage := p.stage.Load(); stage == "" {
			start = time.Now()
			replace("")
		} else if elapsed := time.Since(start); elapsed >= delay {
			replace(fmt.Sprintf("karat: %s (%d s)", stage, elapsed/time.Second))
		}
	}
}
