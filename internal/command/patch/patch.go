// Package patch changes a toolchain's math/big so that it hands its arithmetic to karat.
//
// Each hooked function gets a first statement (list.go), on the line of its brace, so that
// line numbers stay (insert.go). The statements call the files of the folder bigfiles, which
// are added to math/big. There are two routes from there to package hooks: "karat go"
// imports it, and the overlay calls through a table.
package patch

import (
	"fmt"
	"go/parser"
	"go/token"
	"go/version"
	"io/fs"
	"slices"
	"strings"

	"github.com/karat/karat/internal/command/source"
)

// TestedVersions are those of Go under which CI runs Go's own tests on karat.
var TestedVersions = []string{"go1.26", "go1.27"}

// IsTested reports whether a toolchain's version, as the go command gives it, is one of those.
func IsTested(goVersion string) bool {
	release, _, _ := strings.Cut(goVersion, " ") // experiments may follow
	return slices.Contains(TestedVersions, version.Lang(release))
}

// Paths in karat's module.
const (
	// TableFile declares the table. The overlay's math/big and the program must have the same one.
	TableFile = "internal/hooks/table.go"

	// ProbeFolder holds the program whose output must not depend on the patches.
	ProbeFolder = "internal/command/patch/testdata/probe"
)

// The names of the files that are added to math/big.
const (
	AddedPrefix = "karat_"
	AddedTable  = AddedPrefix + "table.go" // by which an overlay is known as karat's
)

// Direct returns the files, by name, that make math/big import package hooks from the given path.
func Direct(big fs.FS, hooksPath string) (map[string][]byte, error) {
	files, err := patchAndAdd(big, "direct.go")
	if err != nil {
		return nil, err
	}
	for name, content := range files {
		file, err := parser.ParseFile(token.NewFileSet(), name, content, parser.PackageClauseOnly)
		if err != nil {
			return nil, err
		}
		files[name] = slices.Insert(content, int(file.Name.End()-file.FileStart), fmt.Appendf(nil, "; import karat %q", hooksPath)...)
	}
	files[markFile] = declareMark(directMark(), source.Identity())
	return files, nil
}

// ThroughTable returns the files, by name, that make the math/big of a version of Go call
// through the table.
func ThroughTable(big fs.FS, goVersion string) (map[string][]byte, error) {
	files, err := patchAndAdd(big, "overlay.go")
	if err != nil {
		return nil, err
	}
	files[AddedTable] = []byte(strings.Replace(source.Text(TableFile), "package hooks", "package big", 1))
	files[markFile] = declareMark(overlayMark(), source.Identity(), goVersion)
	return files, nil
}

// patchAndAdd returns the patched files, those of bigfiles that both routes add, and the route's own.
func patchAndAdd(big fs.FS, routeFile string) (map[string][]byte, error) {
	files, err := patchBig(big)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{"calls.go", "calls_parse.go", "methods.go", routeFile} {
		files[AddedPrefix+name] = []byte(strings.TrimPrefix(source.Text("internal/command/patch/bigfiles/"+name), "//go:build ignore"))
	}
	return files, nil
}
