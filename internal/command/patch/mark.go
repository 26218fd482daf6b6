package patch

import (
	"bytes"
	"debug/buildinfo"
	"errors"
	"fmt"
	"strings"

	"github.com/karat/karat/internal/command/source"
)

// A patched math/big leaves a mark in every program: a string that names the route, followed
// by fields. The first is karat's version. The overlay's second is the Go that it was made from.

const (
	markFile  = AddedPrefix + "mark.go"
	separator = "\x1f" // before and after each field
)

// These are joined at run time, so that the command does not hold the marks that it looks for.
func directMark() string  { return strings.Join([]string{"math/big imports", "karat"}, " ") }
func overlayMark() string { return strings.Join([]string{"math/big is under", "karat's overlay"}, " ") }
func installMark() string {
	return strings.Join([]string{source.Module, "internal/hooks.Install"}, "/")
}

func declareMark(route string, fields ...string) []byte {
	return fmt.Appendf(nil, "package big\n\nconst karatMark = %q\n", route+separator+strings.Join(fields, separator)+separator)
}

// fieldsOf returns the n fields of a program's mark, or nil.
func fieldsOf(program []byte, route string, n int) (fields []string) {
	_, rest, _ := bytes.Cut(program, []byte(route+separator))
	parts := bytes.SplitN(rest, []byte(separator), n+1)
	if len(parts) <= n {
		return nil
	}
	for _, field := range parts[:n] {
		fields = append(fields, string(field))
	}
	return fields
}

// The errors for a program whose math/big has no part of karat.
var (
	errNoBig = errors.New("it is not a Go program that uses math/big, so karat has nothing to do in it")
	errPlain = errors.New(`its math/big does not run on karat; build it with "karat go build"`)
)

// A Build says how a program's math/big reaches karat.
type Build struct {
	Route   string // "karat go" or "the overlay"
	Version string // karat's

	// IsUndated is set for an overlay that does not say from which Go it was made.
	IsUndated bool
}

// Verify returns an error unless a compiled program's math/big runs on karat.
func Verify(program []byte) (Build, error) {
	if fields := fieldsOf(program, directMark(), 1); fields != nil {
		return Build{Route: "karat go", Version: fields[0]}, nil
	}
	has := func(text string) bool { return bytes.Contains(program, []byte(text)) }
	switch isPatched, isInstalled := has(overlayMark()), has(installMark()); {
	case isPatched && isInstalled:
		return verifyOverlay(program)
	case isPatched:
		return Build{}, errors.New("it was built with an overlay that does not cover it; run karat overlay again, and build it as a package, not from file names")
	case isInstalled:
		return Build{}, fmt.Errorf("%w; if it had an overlay, that was made from another Go than the one that built it", errPlain)
	case has("math/big."), has("math/big/int.go"): // the names of functions, and of the file of those that are inlined
		return Build{}, errPlain
	}
	return Build{}, errNoBig
}

// verifyOverlay checks that the overlay did not put one Go's math/big into another Go.
func verifyOverlay(program []byte) (Build, error) {
	build := Build{"the overlay", "of an unrecorded version", true}
	info, err := buildinfo.Read(bytes.NewReader(program))
	if fields := fieldsOf(program, overlayMark(), 2); fields != nil { // the first overlays had none
		build.Version, build.IsUndated = fields[0], false
		madeFrom := withoutExperiments(fields[1])
		// Where the build information cannot be read, as in wasm, the runtime's version is a second occurrence.
		if err == nil && withoutExperiments(info.GoVersion) != madeFrom || bytes.Count(program, []byte(madeFrom)) < 2 {
			return Build{}, fmt.Errorf("its overlay was made from %s, and another Go built it; run karat overlay again, and rebuild", madeFrom)
		}
	}
	if err == nil {
		for _, linked := range info.Deps { // which may be newer than the command that wrote the mark
			if linked.Path == source.Module && linked.Replace == nil {
				build.Version = linked.Version
			}
		}
	}
	return build, nil
}

// withoutExperiments cuts what GOEXPERIMENT adds to a version, as in "go1.26.8-X:nodwarf5".
func withoutExperiments(goVersion string) string {
	release, _, _ := strings.Cut(goVersion, "X:")
	return strings.TrimRight(release, " -")
}
