package toolchain

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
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
	Downloads   io.Writer // if not nil, it gets the lines that announce them
}

// askedVariable lists the go commands that an enclosing karat is waiting for. If one is a
// script that runs "karat go", that karat takes the next on the PATH, and so ends the loop.
const askedVariable = "KARAT_ASKED_GO"

// Find returns the user's own go command: the first on the PATH that is not a copy's. If there
// is none, it takes the one from which this program's copy, or one on the PATH, was made.
//
// If GOROOT is a copy, this is a child of "karat go". Like a child of the go command, it then
// starts from its parent's toolchain, which is that copy's origin.
func Find() (Go, error) {
	g := Go{Environment: slices.DeleteFunc(os.Environ(), isLeftByKarat)}
	if origin, ok := g.inOriginOf(os.Getenv("GOROOT")); ok {
		return origin, nil
	}
	self, _ := os.Executable() // without which the PATH still serves
	asked, roots := filepath.SplitList(os.Getenv(askedVariable)), []string{rootOf(self)}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		path, err := exec.LookPath(filepath.Join(folder, "go"))
		if err != nil || !filepath.IsAbs(folder) || isSameFile(path, self) || slices.Contains(asked, path) {
			continue // as for exec.LookPath, the current folder is not trusted
		}
		if _, isCopy := ManifestOf(rootOf(path)); !isCopy {
			g.Path = path
			return g, nil
		}
		roots = append(roots, rootOf(path))
	}
	for _, root := range roots {
		if origin, ok := g.inOriginOf(root); ok {
			return origin, nil
		}
	}
	return Go{}, errors.New("cannot run go, which must be on the PATH")
}

// rootOf returns the GOROOT that a command is in, if it is in one.
func rootOf(command string) string {
	resolved, _ := filepath.EvalSymlinks(command)
	return filepath.Dir(filepath.Dir(resolved))
}

// inOriginOf returns g as the go command from which a copy was made, if that still exists.
func (g Go) inOriginOf(root string) (origin Go, ok bool) {
	m, isCopy := ManifestOf(root)
	origin = g.In(m.Origin)
	_, err := exec.LookPath(origin.Path)
	return origin, isCopy && err == nil
}

// In returns g as the go command of a GOROOT.
func (g Go) In(root string) Go {
	g.Path = GoCommandIn(root, "bin")
	return g.With("GOROOT=" + root)
}

// isLeftByKarat reports whether a setting is one that an enclosing "karat go" made for its own command.
func isLeftByKarat(setting string) bool {
	if root, ok := strings.CutPrefix(setting, "GOROOT="); ok {
		_, isCopy := ManifestOf(root)
		return isCopy
	}
	return setting == NoSwitch
}

func isSameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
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

// Unlooped returns g such that it ends even if it leads back to karat.
func (g Go) Unlooped() Go {
	return g.With(askedVariable + "=" + g.Path + string(os.PathListSeparator) + os.Getenv(askedVariable))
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
