//go:build unix

package launch

import (
	"fmt"
	"syscall"
)

// Run replaces this process with the go command, which so gets its streams and its signals, and
// gives its exit status. It returns only if that fails.
func (p Plan) Run() (status int, err error) {
	// Environ keeps only the last value of each name.
	command := p.Command(p.Arguments...)
	return 0, fmt.Errorf("cannot run %s: %w", p.Path, syscall.Exec(p.Path, command.Args, command.Environ()))
}
