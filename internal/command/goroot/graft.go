package goroot

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/karat/karat/internal/command/patch"
	"github.com/karat/karat/internal/command/source"
)

// How karat's packages become part of math/big.
//
// They go under math/big/internal/karat, with their imports rewritten. karat imports math/big
// for its types, which would now be a cycle. So it gets an unpatched copy of that package,
// whose arithmetic the linker drops. x/sys/cpu is the standard library's vendored one.

const (
	graftFolder = "internal/karat" // in math/big
	graftPath   = "math/big/" + graftFolder
	hooksFolder = "internal/hooks" // in karat's module
)

// leftOut are the files of those packages that serve only the command or the overlay.
var leftOut = []string{"source.go", patch.TableFile, hooksFolder + "/install.go"}

// sharedLimit makes SetMaxThreads reach this karat too, in a program that also imports its own.
const sharedLimit = `package karat

import _ "unsafe"

//go:linkname maxThreads ` + source.Module + ".maxThreads\n"

// graftFor returns the files that put karat into a math/big, by their paths in its folder.
func graftFor(big fs.FS) (map[string][]byte, error) {
	files, err := patch.Direct(big, graftedPath(hooksFolder))
	if err != nil {
		return nil, err
	}
	files[graftFolder+"/LICENSE"] = []byte(source.Text("LICENSE"))
	files[graftFolder+"/shared_limit.go"] = []byte(sharedLimit)

	names, err := sourceNames(big, ".")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if files[graftFolder+"/_big/"+name], err = fs.ReadFile(big, name); err != nil {
			return nil, err
		}
	}

	for folders, i := []string{hooksFolder}, 0; i < len(folders); i++ {
		imported, err := graftPackage(folders[i], files)
		if err != nil {
			return nil, err
		}
		for _, folder := range imported {
			if !slices.Contains(folders, folder) {
				folders = append(folders, folder)
			}
		}
	}
	return files, nil
}

// graftedPath returns the new import path of a folder of karat's module. It drops karat's own
// "internal", behind which math/big could import nothing. An underscore hides the folder from
// patterns, and from "go doc", which would prefer it to a user's package of the same name.
func graftedPath(folder string) string {
	if folder == "." {
		return graftPath
	}
	return graftPath + "/_" + strings.TrimPrefix(folder, "internal/")
}

// sourceNames lists a package's files for every platform, without its tests.
func sourceNames(tree fs.FS, folder string) (names []string, err error) {
	entries, err := fs.ReadDir(tree, folder)
	for _, entry := range entries {
		name := entry.Name()
		if slices.Contains([]string{".go", ".s", ".h"}, path.Ext(name)) && !strings.HasSuffix(name, "_test.go") && !source.IsStray(name) {
			names = append(names, path.Join(folder, name))
		}
	}
	return names, err
}

// graftPackage adds a package of karat's to files. It returns the folders of those that it imports.
func graftPackage(folder string, files map[string][]byte) (imported []string, err error) {
	names, err := sourceNames(source.Files, folder)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if slices.Contains(leftOut, name) {
			continue
		}
		text := source.Text(name)
		if path.Ext(name) == ".go" {
			var more []string
			if text, more, err = rewriteImports(name, text); err != nil {
				return nil, err
			}
			imported = append(imported, more...)
		}
		files[path.Join(strings.TrimPrefix(graftedPath(folder), "math/big/"), path.Base(name))] = []byte(text)
	}
	return imported, nil
}

// rewriteImports points a file's imports of karat and of math/big at their grafted copies. It also
// returns the folders of karat's module that the file imports.
func rewriteImports(name, text string) (rewritten string, folders []string, err error) {
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
	if err != nil {
		return "", nil, err
	}
	for _, declared := range slices.Backward(file.Imports) {
		imported, _ := strconv.Unquote(declared.Path.Value) // the parser has checked it
		if rest, isKarats := strings.CutPrefix(imported+"/", source.Module+"/"); isKarats {
			folder := path.Clean(rest)
			folders, imported = append(folders, folder), graftedPath(folder)
		} else if imported == "math/big" {
			imported = graftPath + "/_big"
		}
		text = fmt.Sprintf("%s%q%s", text[:declared.Path.Pos()-file.FileStart], imported, text[declared.Path.End()-file.FileStart:])
	}
	return text, folders, nil
}
