package model

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

// A Package is a Debian package, and a way to tell that it is installed.
type Package struct {
	Name    string
	Present func() bool
}

// Command returns the package that provides a command.
func Command(name, command string) Package {
	return Package{name, func() bool { _, err := exec.LookPath(command); return err == nil }}
}

// Require says how to install whatever is missing of the model's own packages and these.
func Require(more ...Package) error {
	return missingOf(append([]Package{Command("gcc", "gcc"), Command("qemu-user", "qemu-aarch64"), Command("llvm-19", "llvm-mca-19")}, more...))
}

func missingOf(packages []Package) error {
	var missing []string
	for _, p := range packages {
		if !p.Present() {
			missing = append(missing, p.Name)
		}
	}
	if missing == nil {
		return nil
	}
	install := "apt-get update && apt-get install " + strings.Join(missing, " ")
	if slices.ContainsFunc(missing, func(name string) bool { return strings.HasSuffix(name, ":arm64") }) {
		install = "dpkg --add-architecture arm64 && " + install
	}
	return fmt.Errorf("the arm64 model lacks some Debian packages. As root, run:\n\t%s", install)
}
