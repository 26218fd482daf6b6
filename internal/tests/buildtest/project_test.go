package buildtest

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/command/patch"
	"github.com/karat/karat/internal/command/source"
)

var buildsFlag = flag.Bool("builds", false, "build and test programs on karat, which takes minutes")

// buildCache is the GOCACHE that the tests began with.
var buildCache string

// TestMain installs the command on the PATH, and gives it a cache of its own.
func TestMain(m *testing.M) {
	if flag.Parse(); *buildsFlag {
		folder, err := os.MkdirTemp("", "karat tests")
		must(err)
		defer func() { must(os.RemoveAll(folder)) }()
		install := exec.Command("go", "build", "-o", folder, source.Module+"/cmd/karat")
		install.Stderr = os.Stderr
		must(install.Run())
		cache, err := exec.Command("go", "env", "GOCACHE").Output()
		must(err)
		buildCache = strings.TrimSpace(string(cache))
		must(os.Setenv("GOCACHE", newCache(folder)))
		must(os.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH")))
	}
	m.Run()
}

func must(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// newCache returns a GOCACHE that has no copy of a toolchain, but shares the compiled packages.
func newCache(folder string) string {
	cache := filepath.Join(folder, "a cache")
	must(os.Mkdir(cache, 0o777))
	for i := range 256 {
		name := fmt.Sprintf("%02x", i)
		must(os.Symlink(filepath.Join(buildCache, name), filepath.Join(cache, name)))
	}
	return cache
}

// A project is a module in a folder with a space in its name.
type project struct {
	*testing.T
	root string
}

const program = `package main

import "math/big"

func main() { println(new(big.Int).MulRange(1, 1000).BitLen()) }
`

// newProject returns a module that knows nothing of karat.
func newProject(t *testing.T) project {
	if !*buildsFlag {
		t.Skip("runs with -builds")
	}
	p := project{t, filepath.Join(t.TempDir(), "my project")}
	p.write(map[string]string{
		"go.mod":                  "module example\n\ngo 1.25\n",
		"cmd/one/main.go":         program,
		"cmd/arm/main_arm64.go":   program,
		"library/library.go":      "package library\n\nimport \"math/big\"\n\nvar N = new(big.Int).MulRange(1, 9).Int64()\n",
		"library/library_test.go": "package library\n\nimport \"testing\"\n\nfunc TestN(t *testing.T) { if N != 362880 { t.Fail() } }\n",
	})
	return p
}

// newOverlayProject returns a module that has karat as a tool.
func newOverlayProject(t *testing.T) project {
	p := newProject(t)
	karat, err := filepath.Abs("../../..")
	require.NoError(t, err)
	p.run(fmt.Sprintf("go mod edit -replace %[1]s=%[2]q -tool %[1]s/cmd/karat; go mod tidy", source.Module, karat))
	return p
}

// A route is a way to put karat under math/big.
type route struct {
	name       string
	newProject func(*testing.T) project
	// command returns a go command's first words. An overlay covers the packages, or the main module.
	command func(verb string, packages ...string) string
}

func byEachRoute(t *testing.T, test func(project, route)) {
	for _, r := range []route{
		{"karat go", newProject, func(verb string, _ ...string) string { return "karat go " + verb }},
		{"overlay", newOverlayProject, func(verb string, packages ...string) string {
			return "go " + verb + ` -overlay "$(karat overlay ` + strings.Join(packages, " ") + `)"`
		}},
	} {
		t.Run(r.name, func(t *testing.T) { test(r.newProject(t), r) })
	}
}

func (p project) write(files map[string]string) {
	for name, content := range files {
		path := filepath.Join(p.root, name)
		require.NoError(p, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(p, os.WriteFile(path, []byte(content), 0o666))
	}
}

const probe = "../../../" + patch.ProbeFolder

// add copies a program, to a folder of the same name.
func (p project) add(folder string) project {
	require.NoError(p, os.CopyFS(filepath.Join(p.root, filepath.Base(folder)), os.DirFS(folder)))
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

// requireRefusal allows one line before the cause, which says that a copy is being made.
func (p project) requireRefusal(line, cause string) {
	p.Helper()
	stdout, stderr, err := p.try(line)
	require.Error(p, err, line)
	assert.Empty(p, stdout, line)
	assert.Regexp(p, `^(karat: making .*\n)?karat: .*`+cause+`.*\n$`, stderr, line)
}

// checksums lists the project's files.
func (p project) checksums() string { return p.run("find . -type f | sort | xargs -d '\\n' cksum") }

// assertEveryHookWasCalled reads the file "log", which a build with karat_watch_hooks has written.
func (p project) assertEveryHookWasCalled(hasWideWords bool) {
	assert.NoError(p, patch.CheckEveryHookRan(p.run("cat log"), hasWideWords))
}
