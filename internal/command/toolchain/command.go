package toolchain

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// A Go is a go command, with the environment to run it in.
type Go struct {
	Path        string
	Folder      string    // to run it in, if not the current one
	Environment []string  // in which the last value of a name wins
	Downloads   io.Writer // if not nil, it gets the go command's "downloading" lines
}

// In returns g as the go command of a GOROOT.
func (g Go) In(root string) Go {
	g.Path = GoCommandIn(root, "bin")
	return g.With("GOROOT=" + root)
}

// Executable returns a program's file name on this system.
func Executable(name string) string {
	if runtime.GOOS == "windows" {
		return name + ".exe"
	}
	return name
}

// GoCommandIn returns the path of the go command in a folder of a GOROOT.
func GoCommandIn(root, folder string) string { return filepath.Join(root, folder, Executable("go")) }

// IsGoCommand reports whether a program has the go command's name.
func IsGoCommand(path string) bool { return strings.EqualFold(filepath.Base(path), Executable("go")) }

// With returns g with more settings, each as NAME=value.
func (g Go) With(settings ...string) Go {
	g.Environment = slices.Concat(g.Environment, settings)
	return g
}

// Command prepares a run of g.
func (g Go) Command(arguments ...string) *exec.Cmd {
	command := exec.Command(g.Path, arguments...)
	command.Dir, command.Env = g.Folder, g.Environment
	return command
}

// A Failure is the error of a go command that ran.
type Failure struct {
	Status int
	Stderr string
}

func (f *Failure) Error() string {
	return "the go command failed: " + strings.Join(strings.Fields(f.Stderr), " ")
}

// Ask runs g, and returns its standard output.
func (g Go) Ask(arguments ...string) ([]byte, error) {
	command := g.Unlooped().Command(arguments...)
	var output, complaints bytes.Buffer
	command.Stdout = &output
	stderr, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot run go: %w", err)
	}
	for lines := bufio.NewReader(stderr); err == nil; {
		var line string
		if line, err = lines.ReadString('\n'); g.Downloads != nil && strings.HasPrefix(line, "go: downloading ") {
			_, _ = io.WriteString(g.Downloads, line) // the work goes on regardless
		} else {
			complaints.WriteString(line)
		}
	}
	if command.Wait() != nil {
		return nil, &Failure{max(command.ProcessState.ExitCode(), 1), complaints.String()}
	}
	return output.Bytes(), nil
}

// Chosen returns the toolchain that g runs, by GOTOOLCHAIN, go.work and go.mod.
// Go downloads it if need be.
func (g Go) Chosen() (t Toolchain, err error) {
	settings, err := g.Ask("env", "-json", "GOROOT", "GOVERSION", "GOMODCACHE", "GOCACHE", "GOTMPDIR", "GOFLAGS", "GOTOOLCHAIN")
	if err != nil {
		return t, err
	}
	if err = json.Unmarshal(settings, &t); err != nil {
		return t, fmt.Errorf("cannot read the settings of %s: %w", g.Path, err)
	}
	t.GOROOT = filepath.Clean(t.GOROOT)
	if m, isCopy := ManifestOf(t.GOROOT); isCopy { // by "go env -w", or because g runs "karat go"
		t.GOROOT = m.Origin
	}
	return t, nil
}

// A Package is what "go list" says of one.
type Package struct {
	ImportPath, Dir           string
	TestGoFiles, XTestGoFiles []string
	Error                     *struct{ Err string } // if it cannot be loaded
}

// List runs "go list" with these arguments.
func (g Go) List(arguments ...string) (all []Package, err error) {
	output, err := g.Ask(append([]string{"list", "-e", "-json=ImportPath,Dir,TestGoFiles,XTestGoFiles,Error"}, arguments...)...)
	for decoder := json.NewDecoder(bytes.NewReader(output)); err == nil && decoder.More(); {
		var p Package
		err = decoder.Decode(&p)
		all = append(all, p)
	}
	return all, err
}
