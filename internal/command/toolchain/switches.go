package toolchain

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// A go command that switches to another toolchain runs that one unpatched. So karat learns
// of each switch beforehand, and forbids any other.
//
// It uses the two variables by which one go command hands over to another. Every release
// since 1.21 must understand them, and hides them from what "go run", "go test" and "go generate" start.

// NoSwitch is a setting with which the go command fails where it would switch: Go takes so
// high a count of switches for a loop.
const NoSwitch = "GOTOOLCHAIN_INTERNAL_SWITCH_COUNT=1000"

// SwitchedTo returns the setting which tells a toolchain that it has been chosen already.
func SwitchedTo(name string) string { return "GOTOOLCHAIN_INTERNAL_SWITCH_VERSION=" + name }

// MaySwitch reports whether GOTOOLCHAIN lets a module ask for a newer toolchain.
func (t Toolchain) MaySwitch() bool {
	return strings.HasSuffix(t.GOTOOLCHAIN, "auto") || strings.HasSuffix(t.GOTOOLCHAIN, "path")
}

// RequiredBy returns the toolchain to which "go install" or "go run" would switch for the sake
// of a package@version among its arguments, with Go's line that says why. They are empty
// if it would not.
//
// Go settles that before it reads its flags, so that a newer toolchain may have new ones.
// So passing a flag that no version has makes it choose a toolchain, and then build nothing.
func (g Go) RequiredBy(verb string, arguments []string) (name, reason string, err error) {
	_, err = g.With(NoSwitch).Ask(slices.Concat([]string{verb, "-karat.choose=1"}, arguments)...)
	var failure *Failure
	if !errors.As(err, &failure) {
		return "", "", err
	}
	if match := regexp.MustCompile(`(?m)^go: .*; switching to (\S+)$`).FindStringSubmatch(failure.Stderr); match != nil {
		return match[1], match[0], nil
	}
	return "", "", nil
}
