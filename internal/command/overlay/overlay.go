// Package overlay writes the files with which "go build -overlay" runs math/big on karat.
//
// An overlay cannot add a package, and karat imports math/big. So the patched math/big calls
// through a table. Each program and test gets a file that imports the package which fills
// that table (importers.go).
package overlay

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/karat/karat/internal/command/patch"
	"github.com/karat/karat/internal/command/source"
	"github.com/karat/karat/internal/command/toolchain"
)

const linkedPackage = source.Module + "/overlay"

// A setup is the user's go command, and the toolchain that it runs in the current folder.
type setup struct {
	toolchain.Go
	toolchain.Toolchain
}

func findSetup() (s setup, err error) {
	if s.Go, err = toolchain.Find(); err == nil {
		s.Toolchain, err = s.Chosen()
	}
	return s, err
}

// Write returns the path of an overlay file for the packages that match the patterns,
// or with none for the main modules. It asks the go command in the current folder.
func Write(patterns []string) (path string, err error) {
	tools, err := findSetup()
	if err != nil {
		return "", err
	}
	if err := check(tools.Toolchain); err != nil {
		return "", err
	}
	if err := tools.checkModule(); err != nil {
		return "", err
	}
	big := toolchain.BigFolder(tools.GOROOT)
	patched, err := patch.ThroughTable(os.DirFS(big), tools.GOVERSION)
	if err != nil {
		return "", fmt.Errorf("cannot patch math/big in %s: %w; use an unchanged release of Go, or a newer karat", tools.GOROOT, err)
	}
	files, err := importersFor(patterns, tools)
	if err != nil {
		return "", err
	}
	for name, content := range patched {
		files[filepath.Join(big, name)] = content
	}

	replace := map[string]string{}
	for name, content := range files {
		if replace[name], err = tools.Store(content, ".go"); err != nil {
			return "", err
		}
	}
	return tools.StoreOverlay(toolchain.Overlay{Replace: replace})
}

func check(t toolchain.Toolchain) error {
	switch {
	case !patch.IsTested(t.GOVERSION):
		return fmt.Errorf(`the overlay is tested with %s, and this is %s; build with one of those, or with "karat go"`,
			strings.Join(patch.TestedVersions, " and "), t.GOVERSION)
	case t.InModuleCache(t.GOROOT):
		return errors.New(`this Go toolchain is in the module cache, where the go command allows no overlay; ` +
			`use a copy of it: export PATH="$(go tool karat toolchain):$PATH"`)
	}
	return nil
}

// checkModule makes sure that the build will link a karat whose table is this one's.
func (s setup) checkModule() error {
	listed, err := s.List("-deps", linkedPackage)
	if err != nil {
		return err
	}
	// Without the tool line, "go mod tidy" and "go mod vendor" drop what only the overlay imports.
	const cure = "in your module, run: go get -tool " + source.Module + "/cmd/karat, and then go mod vendor if you vendor"
	for _, p := range listed {
		switch {
		case p.Error != nil && p.ImportPath == linkedPackage:
			return errors.New("this folder is not in a module that has karat as a tool; " + cure)
		case p.Error != nil:
			return fmt.Errorf("karat's dependency %s cannot be loaded; %s", p.ImportPath, cure)
		case p.ImportPath == source.Module+"/internal/hooks":
			if table, err := os.ReadFile(filepath.Join(p.Dir, "table.go")); err != nil || string(table) != source.Text(patch.TableFile) {
				return errors.New("this command is from another version of karat than the module requires; run: go tool karat overlay")
			}
		}
	}
	return nil
}
