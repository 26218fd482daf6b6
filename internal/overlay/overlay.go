// Package overlay writes the files with which "go build -overlay" runs math/big on karat.
//
// math/big cannot import karat, which imports it. So its heavy functions get a first
// statement that calls through a table (patch.go, inbig). Each program and test
// gets a file that imports the package which fills that table (importers.go).
package overlay

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/karat/karat/internal/hooks"
)

const (
	module        = "github.com/karat/karat"
	linkedPackage = module + "/overlay"
)

// testedVersions are those under which CI runs Go's own tests.
var testedVersions = []string{"go1.26", "go1.27"}

//go:embed inbig/calls.go
var callsSource string

//go:embed inbig/calls_parse.go
var parseSource string

// Write returns the path of an overlay file for the packages that match the patterns,
// or with none for the main modules. It asks the go command in the current folder.
func Write(patterns []string) (path string, err error) {
	tools, err := findToolchain()
	if err != nil {
		return "", err
	}
	if err := tools.check(); err != nil {
		return "", err
	}
	if err := checkModule(); err != nil {
		return "", err
	}
	big := filepath.Join(tools.GOROOT, "src", "math", "big")
	files, err := patchBig(big)
	if err != nil {
		return "", fmt.Errorf("cannot patch math/big in %s: %w; use an unchanged release of Go, or a newer karat", tools.GOROOT, err)
	}
	for name, source := range map[string]string{"karat_calls.go": callsSource, "karat_calls_parse.go": parseSource} {
		files[filepath.Join(big, name)] = []byte(strings.TrimPrefix(source, "//go:build ignore"))
	}
	files[filepath.Join(big, "karat_table.go")] = []byte(strings.Replace(hooks.TableSource, "package hooks", "package big", 1))
	importers, err := importersFor(patterns, tools)
	if err != nil {
		return "", err
	}
	maps.Copy(files, importers)

	replace := map[string]string{}
	for name, content := range files {
		if replace[name], err = tools.store(content, ".go"); err != nil {
			return "", err
		}
	}
	listing, err := json.MarshalIndent(struct{ Replace map[string]string }{replace}, "", "\t")
	if err != nil {
		return "", err
	}
	return tools.store(listing, ".json")
}

func (t toolchain) check() error {
	release, _, _ := strings.Cut(t.GOVERSION, " ") // experiments may follow
	switch {
	case !slices.Contains(testedVersions, version.Lang(release)):
		return fmt.Errorf("the overlay is tested with %s, and this is %s; build with one of those, or look for a newer karat",
			strings.Join(testedVersions, " and "), t.GOVERSION)
	case t.inModuleCache(t.GOROOT):
		return errors.New(`this Go toolchain lies in the module cache, where the go command allows no overlay; ` +
			`use a copy of it: export PATH="$(go tool karat toolchain):$PATH"`)
	}
	return nil
}

// checkModule makes sure that the build will link a karat whose table is this one's.
func checkModule() error {
	listed, err := listPackages("-deps", linkedPackage)
	if err != nil {
		return err
	}
	// Without the tool line, "go mod tidy" and "go mod vendor" drop what only the overlay imports.
	const cure = "in your module, run: go get -tool " + module + "/cmd/karat, and then go mod vendor if you vendor"
	for _, p := range listed {
		switch {
		case p.Error != nil && p.ImportPath == linkedPackage:
			return errors.New("this folder is not in a module that has karat as a tool; " + cure)
		case p.Error != nil:
			return fmt.Errorf("karat's dependency %s cannot be loaded; %s", p.ImportPath, cure)
		case p.ImportPath == module+"/internal/hooks":
			if table, err := os.ReadFile(filepath.Join(p.Dir, "table.go")); err != nil || string(table) != hooks.TableSource {
				return errors.New("this command is from another version of karat than the module requires; run: go tool karat overlay")
			}
		}
	}
	return nil
}

// Verify returns an error unless a compiled program has both halves of the overlay.
func Verify(program []byte) error {
	// Joined at run time, so that this program does not hold the marks that it looks for.
	has := func(parts ...string) bool { return bytes.Contains(program, []byte(strings.Join(parts, ""))) }
	switch {
	case !has("math/big is under ", "karat's overlay"):
		return errors.New("its math/big does not run on karat; build it with -overlay \"$(go tool karat overlay)\"")
	case !has(module, "/internal/hooks.Install"):
		return errors.New("it was built with an overlay that does not cover it; run karat overlay again, and build it as a package, not from file names")
	}
	return nil
}
