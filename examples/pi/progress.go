package main

import (
	"fmt"
	"io"
	"os"
	"sync"
)

// A progress keeps one line of a terminal up to date. Goroutines may share it.
type progress struct {
	sync.Mutex
	out         io.Writer
	stage, line string
	done, total int64
}

// newProgress writes to f only if that is a terminal.
func newProgress(f *os.File) *progress {
	if info, err := f.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return &progress{out: io.Discard}
	}
	return &progress{out: f}
}

// begin starts a stage with the given total of work, which is 0 if its progress is not counted.
func (p *progress) begin(stage string, total int64) {
	p.stage, p.done, p.total = stage, 0, total
	p.show(stage)
}

func (p *progress) advance(work int64) {
	p.Lock()
	defer p.Unlock()
	p.done += work
	p.show(fmt.Sprintf("%s: %d%%", p.stage, 100*p.done/p.total))
}

func (p *progress) clear() { p.show("") }

// show overwrites the line, and leaves the cursor at its start.
func (p *progress) show(line string) {
	if line != p.line {
		_, _ = fmt.Fprintf(p.out, "%-*s\r", len(p.line), line) // the digits do not depend on it
		p.line = line
	}
}
