package goroot

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/bits"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/karat/karat/internal/command/patch"
	"github.com/karat/karat/internal/command/source"
	"github.com/karat/karat/internal/command/toolchain"
)

// The checks that a version of Go must pass if karat's CI has not seen it. They run with every
// hook forced, that is, taken at every size. Each error completes the sentence "This Go is new to karat, and".

// hostSettings make builds for this machine, whatever the user's own build is for. An empty
// value is Go's default, since GOENV hides the user's file.
var hostSettings = []string{
	"GOENV=off", "GOFLAGS=", "GOWORK=off", "GO111MODULE=", "GOTOOLCHAIN=local", "GOPROXY=off", "CGO_ENABLED=0",
	"GOOS=", "GOARCH=", "GO386=", "GOAMD64=", "GOARM=", "GOARM64=", "GOPPC64=", "GORISCV64=", "GOEXPERIMENT=", "GOFIPS140=",
}

// A qualifier runs the checks in a folder of its own, which holds the probe.
type qualifier struct {
	plain, patched, forced toolchain.Go
	hookLog                string
	transcript             bytes.Buffer
}

// qualify checks a draft of t's copy. It also returns the output of the commands that it ran.
func (c Copy) qualify(t toolchain.Toolchain) (transcript []byte, err error) {
	folder := filepath.Join(string(c), "probe")
	defer func() { _ = os.RemoveAll(folder) }()
	if err := writeProbe(folder); err != nil {
		return nil, fmt.Errorf("its checks cannot be set up: %w", err)
	}
	q := qualifier{hookLog: filepath.Join(folder, "hooks")}
	host := toolchain.Go{Folder: folder, Environment: os.Environ()}.
		With(hostSettings...).With("GOCACHE="+t.GOCACHE, "GOTMPDIR="+t.GOTMPDIR, patch.LogVariable+"="+q.hookLog)
	q.plain, q.patched = host.In(t.GOROOT), c.Go(host)
	q.forced = q.patched.With("GOFLAGS=-tags=" + patch.WatchTag)
	if err = q.runGosTests(); err == nil {
		err = q.compareProbes()
	}
	return q.transcript.Bytes(), err
}

func writeProbe(folder string) error {
	probe, err := fs.Sub(source.Files, patch.ProbeFolder)
	if err == nil {
		err = os.CopyFS(folder, probe)
	}
	if err != nil {
		return err
	}
	return writeFiles(folder, map[string][]byte{"go.mod": []byte("module probe\n\ngo 1.24\n")})
}

// run returns all that a go command prints. Its error holds the line that best says why it failed.
func (q *qualifier) run(g toolchain.Go, arguments ...string) (string, error) {
	output, err := g.Command(arguments...).CombinedOutput()
	fmt.Fprintf(&q.transcript, "$ %s %s\n%s\n", g.Path, strings.Join(arguments, " "), output)
	if err != nil {
		if cause := regexp.MustCompile(`(?m)FAIL: \S+|^(panic|fatal error|go): .*|[\w.]+\.(go|s):\d+:\d+: .*`).Find(output); cause != nil {
			err = errors.New(strings.TrimSpace(string(cause)))
		}
	}
	return string(output), err
}

func (q *qualifier) runGosTests() error {
	if _, err := q.run(q.forced, "build", "math/big"); err != nil {
		return fmt.Errorf("its math/big does not compile with karat: %w", err)
	}
	// A hook that is forced on short operands may allocate, so the tests that count allocations run
	// with the real thresholds.
	for _, part := range []struct {
		g      toolchain.Go
		choice string
	}{{q.forced, "-skip=Alloc"}, {q.patched, "-run=Alloc"}} {
		arguments := []string{"test", "-count=1", "-vet=off", part.choice, "math/big"}
		output, err := q.run(part.g, arguments...)
		if strings.Contains(output, "[no test files]") {
			return errors.New("it was installed without the tests of math/big, by which karat would check it")
		}
		if err == nil {
			continue
		}
		if _, err := q.run(q.plain, arguments...); err != nil {
			return fmt.Errorf("its own tests of math/big fail even without karat: %w", err)
		}
		return fmt.Errorf("its own tests of math/big fail with karat: %w", err)
	}
	calls, _ := os.ReadFile(q.hookLog) // if there is none, no hook ran
	if err := patch.CheckEveryHookRan(string(calls), bits.UintSize == 64); err != nil {
		return fmt.Errorf("in its own tests of math/big %w", err)
	}
	return nil
}

// compareProbes checks that the probe prints the same with plain Go and with karat. It leaves out
// methods that are new in this Go. They have no hook of their own, and Go's tests have called them.
func (q *qualifier) compareProbes() error {
	var outputs [2][]string
	for i, g := range []toolchain.Go{q.plain, q.forced} {
		output, err := q.run(g, "run", "-buildvcs=false", ".", "-known")
		if err != nil {
			return fmt.Errorf("the aliasing comparison does not run: %w", err)
		}
		// Allocations are not results, and on 32-bit platforms a forced hook copies its operands.
		outputs[i] = slices.DeleteFunc(strings.Split(output, "\n"), func(line string) bool {
			return !strings.Contains(line, " values ") && !strings.HasPrefix(line, "Int.")
		})
	}
	if len(outputs[0]) == 0 || len(outputs[0]) != len(outputs[1]) {
		return errors.New("the aliasing comparison is incomplete")
	}
	for i, line := range outputs[0] {
		if line != outputs[1][i] {
			call, _, _ := strings.Cut(line, " values ")
			return fmt.Errorf("in the aliasing comparison karat changes %s", call)
		}
	}
	return nil
}
