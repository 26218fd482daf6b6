package overlay

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests use the command as a user does, with the go command that is on the PATH.

var buildsFlag = flag.Bool("builds", false, "build and test programs under the overlay, which takes minutes")

// A project is a module that has karat as a tool, in a folder with a space in its name.
type project struct {
	*testing.T
	root string
}

const program = `package main

import "math/big"

func main() { println(new(big.Int).MulRange(1, 1000).BitLen()) }
`

func newProject(t *testing.T) project {
	if !*buildsFlag {
		t.Skip("runs with -builds")
	}
	karat, err := filepath.Abs("../..")
	require.NoError(t, err)
	p := project{t, filepath.Join(t.TempDir(), "my project")}
	writeFiles(t, p.root, map[string]string{
		"go.mod":                  fmt.Sprintf("module example\n\nreplace %s => %q\n", module, karat),
		"cmd/one/main.go":         program,
		"cmd/arm/main_arm64.go":   program,
		"library/library.go":      "package library\n\nimport \"math/big\"\n\nvar N = new(big.Int).MulRange(1, 9).Int64()\n",
		"library/library_test.go": "package library\n\nimport \"testing\"\n\nfunc TestN(t *testing.T) { if N != 362880 { t.Fail() } }\n",
	})
	p.run("go mod edit -tool " + module + "/cmd/karat; go mod tidy")
	return p
}

// add copies a program from testdata, to a folder of the same name.
func (p project) add(program string) project {
	require.NoError(p, os.CopyFS(filepath.Join(p.root, program), os.DirFS(filepath.Join("testdata", program))))
	return p
}

// try runs a line of shell. In it, $O is the overlay flag's value for the main module.
func (p project) try(line string) (stdout, stderr string, err error) {
	command := exec.Command("bash", "-ec", strings.ReplaceAll(line, "$O", `"$(go tool karat overlay)"`))
	var complaints strings.Builder
	command.Dir, command.Stderr = p.root, &complaints
	output, err := command.Output()
	return string(output), complaints.String(), err
}

func (p project) run(line string) string {
	p.Helper()
	stdout, stderr, err := p.try(line)
	require.NoError(p, err, "%s\n%s\n%s", line, stdout, stderr)
	return stdout
}

func (p project) requireRefusal(line, cause string) {
	p.Helper()
	stdout, stderr, err := p.try(line)
	require.Error(p, err, line)
	assert.Empty(p, stdout, line)
	assert.Regexp(p, `^karat: .*`+cause+`.*\n$`, stderr, line)
}

func TestEveryWayToBuild(t *testing.T) {
	p := newProject(t).add("probe")
	before := p.run("find . -type f | sort | xargs cksum")
	t.Setenv("BIN", t.TempDir())
	for _, line := range []string{
		`go build -overlay $O -o "$BIN" ./...; go tool karat verify "$BIN/probe"`,
		`cd library; go build -overlay $O -ldflags=-s -trimpath -o "$BIN" ../cmd/one`,
		`GOBIN=$BIN go install -overlay "$(go tool karat overlay ./cmd/...)" ./cmd/one`,
		`export GOFLAGS="$GOFLAGS '-overlay="$O"'"; go tool karat overlay example/cmd/one; go build -o "$BIN" ./cmd/one`,
		`go run -overlay $O -exec 'go tool karat verify' ./cmd/one; go build -overlay $O -race -o "$BIN" ./cmd/one; "$BIN/one"`,
		`go test -vet=all -overlay $O ./...; go vet -overlay $O ./...; go test -overlay $O -c -o "$BIN/one" ./library`,
		`GOARCH=arm64 go build -overlay $O -o "$BIN/one" ./cmd/arm`,
		`KARAT=$(go tool -n karat); (export GOARCH=arm; go build -overlay "$("$KARAT" overlay)" -o "$BIN/one" ./cmd/one)`,
	} {
		p.run(`rm -f "$BIN"/*; ` + line + `; go tool karat verify "$BIN/one"`)
	}
	assert.Equal(t, before, p.run("find . -type f | sort | xargs cksum"))

	const verified = `go build -overlay $O -o one example/cmd/one; go tool karat verify one; rm one`
	p.run(`go mod vendor; ` + verified + `; rm -r vendor`)
	p.run(`mkdir ../second; cp cmd/one/main.go ../second; cd ../second; go mod init second; cd ..; go work init ./second "./my project"
		cd second; ` + verified + `; go build -overlay $O; go tool karat verify second; rm ../go.work`)
	p.run(`export GOCACHE="$PWD/a cache"; KARAT=$(GOCACHE= go tool -n karat)
		for i in 1 2 3 4; do "$KARAT" overlay >"path $i" & done; wait; cmp "path 1" "path 4"
		"$KARAT" overlay | cmp - "path 1"; [[ $(go list ./...) != *cache* ]]
		GOCACHE= go build -overlay "$(cat "path 2")" -o one ./cmd/one; "$KARAT" verify one`)
}

func TestPatternsCoverOtherPlatforms(t *testing.T) {
	p := newProject(t)
	for _, pattern := range []string{"work", "all", "example/...", "example/cmd/...", "example/cmd/arm/..."} {
		assert.Contains(t, p.run(`path=$(go tool karat overlay `+pattern+`); cat "$path"`), "karat-overlay-main_arm64.go", pattern)
	}
	assert.NotContains(t, p.run(`cat "$(go tool karat overlay example/cmd/...)"`), "library_test.go")
	p.run(`go build -overlay "$(go tool karat overlay all)" -o one ./cmd/one; go tool karat verify one`)
}

func TestAnOverlayMadeThroughALinkServesBothPaths(t *testing.T) {
	newProject(t).run(`ln -s "$PWD" ../link; cd ../link; path=$O
		go build -overlay "$path" -o one ./cmd/one; go tool karat verify one
		cd -P .; go build -overlay "$path" -o two ./cmd/one; go tool karat verify two`)
}

// Go's cover, generate and fmt read the disk. These are the ways round that the docs give.
func TestToolsThatIgnoreOverlays(t *testing.T) {
	p := newProject(t)
	writeFiles(t, p.root, map[string]string{
		"cmd/two/main.go":      "package main\n\nimport \"example/library\"\n\nfunc main() { println(library.N) }\n",
		"cmd/two/main_test.go": "package main\n\nimport \"testing\"\n\nfunc TestRun(*testing.T) { main() }\n",
	})
	p.run(`export GOFLAGS="$GOFLAGS '-overlay="$O"'"
		go generate -overlay= ./...; go fmt -overlay= ./...; go mod tidy
		go test -cover -c -o one ./library; go tool karat verify one; ./one
		go test -coverpkg ./library/... -c -o one ./cmd/two; go tool karat verify one; ./one
		go build -coverpkg ./library/... -o two ./cmd/two; go tool karat verify two`)
	p.run(`go test -cover -overlay "$(go tool karat overlay ./library/...)" ./library ./cmd/two`)
}

func TestItNeverHalfWorks(t *testing.T) {
	p := newProject(t)
	p.run(`go build -o karat ` + module + `/cmd/karat; go build -o plain ./cmd/one; go build -overlay $O -o files cmd/one/main.go`)
	p.requireRefusal(`./karat verify plain`, "does not run on karat")
	p.requireRefusal(`./karat verify karat`, "does not run on karat")
	p.requireRefusal(`./karat verify files`, "does not cover it")
	p.requireRefusal(`./karat overlay ./nowhere`, "no package matches")
	p.requireRefusal(`./karat overlay ./nowhere/...`, "no package matches")
	p.requireRefusal(`./karat overlay example/nowhere/...`, "no package matches")
	p.requireRefusal(`mkdir required; cp go.mod required; cd required; go mod edit -droptool `+module+`/cmd/karat; ../karat overlay`, "go get -tool")
	p.requireRefusal(`./karat overlay cmd/one/main.go`, "name its folder")
	p.requireRefusal(`./karat overlay golang.org/x/sys/cpu`, "module cache")
	p.requireRefusal(`mkdir bare; cd bare; echo module bare >go.mod; ../karat overlay`, "go get -tool")
	p.requireRefusal(`cd ..; "my project/karat" overlay`, "go get -tool")
	p.requireRefusal(`go mod vendor; echo >>vendor/`+module+`/internal/hooks/table.go; ./karat overlay`, "another version")
}

func TestNoOperandNewlyEscapes(t *testing.T) {
	p := newProject(t)
	// The patches move columns, and the overlay renames files.
	const leaks = ` -gcflags=-m math/big 2>&1 | grep -E 'leaking param|moved to heap' | grep -Ev ' to result |karat_calls' | sed -E 's/^[^ ]*:([0-9]+):[0-9]+:/\1/' | sort -u`
	plain := strings.Split(p.run(`go build`+leaks), "\n")
	var added []string
	for leak := range strings.SplitSeq(p.run(`go build -overlay $O`+leaks), "\n") {
		if !slices.Contains(plain, leak) {
			added = append(added, leak)
		}
	}
	assert.Greater(t, len(plain), 20)
	assert.Empty(t, added)
}

func TestGoroutinesThatStartBeforeKarat(t *testing.T) {
	p := newProject(t).add("startup")
	p.run(`go run -race -overlay $O ./startup`)
	p.run(`KARAT_HOOK_LOG=log go run -race -tags karat_watch_hooks -overlay $O ./startup`)
	p.assertEveryHookWasCalled()
}

func TestGosOwnTestsPass(t *testing.T) {
	p := newProject(t)
	const packages = "math/big go/constant crypto/dsa crypto/rand crypto/x509"
	p.run(`export KARAT_HOOK_LOG="$PWD/log"
		go test -count 1 -tags karat_watch_hooks -overlay "$(go tool karat overlay ` + packages + `)" ` + packages)
	p.assertEveryHookWasCalled()
}

// assertEveryHookWasCalled reads the file "log", which a build with karat_watch_hooks has written.
func (p project) assertEveryHookWasCalled() {
	counts := map[string]int{}
	for line := range strings.Lines(p.run("cat log")) {
		var name string
		var count int
		_, err := fmt.Sscan(line, &name, &count)
		require.NoError(p, err)
		counts[name] = max(counts[name], count)
	}
	p.Log("the least count of each hook:", counts)
	for _, h := range firstStatements[:len(firstStatements)-1] {
		assert.Positive(p, counts[regexp.MustCompile(`karat\.(\w+)\.takes`).FindStringSubmatch(h.statement)[1]], h.function)
	}
	assert.Positive(p, counts["Extend"])
}
