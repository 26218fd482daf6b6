//go:build !unix

package launch

import (
	"fmt"
	"os"
	"os/signal"
)

// Run runs the go command with this process's streams, and returns its exit status.
func (p Plan) Run() (status int, err error) {
	command := p.Command(p.Arguments...)
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	// Ctrl-C reaches every process of the console. This one must outlast the go command.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	if err := command.Run(); command.ProcessState == nil {
		return 0, fmt.Errorf("cannot run %s: %w", p.Path, err)
	}
	return command.ProcessState.ExitCode(), nil
}
