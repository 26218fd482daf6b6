//go:build linux

package main

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
)

const (
	module     = "github.com/karat/karat"
	toolFolder = "internal/tests/mutation"

	// In the copy the probe is one of the core's packages, so that "karat go" carries it into math/big.
	probeFolder = "internal/core/probe"
	probeImport = module + "/" + probeFolder
)

// A tree is a copy of the module, in which mutants are planted.
type tree struct {
	root         string
	architecture architecture
	environment  []string
}

func newTree(root, kind string) tree {
	a := architectures["amd64"]
	if kind == "arm64" {
		a = architectures[kind]
	}
	// With -trimpath, the build cache serves a copy in any folder. The public vectors are left out, since
	// they are not in the repository.
	settings := []string{"GOARCH=" + a.name, "CGO_ENABLED=0", "GOFLAGS=-trimpath -buildvcs=false -vet=off", "KARAT_VECTORS="}
	return tree{root, a, append(os.Environ(), settings...)}
}

// copyModule fills the tree with the files of the working directory that git does not ignore.
func (t tree) copyModule() error {
	names, err := tree{root: "."}.run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
	if err != nil {
		return err
	}
	for name := range strings.SplitSeq(strings.TrimSuffix(names, "\x00"), "\x00") {
		content, err := os.ReadFile(name)
		if isDeleted := os.IsNotExist(err); isDeleted || strings.HasPrefix(name, toolFolder) {
			continue
		}
		if err == nil {
			err = t.write(name, string(content))
		}
		if err != nil {
			return err
		}
	}
	return t.addProbe()
}

//go:embed probe/probe.go
var probeSource string

func (t tree) addProbe() error { return t.write(probeFolder+"/probe.go", probeSource) }

func (t tree) write(name, content string) error {
	name = filepath.Join(t.root, name)
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	return os.WriteFile(name, []byte(content), 0o666)
}

// run returns a command's standard output.
func (t tree) run(words ...string) (string, error) {
	var complaints bytes.Buffer
	command := exec.Command(words[0], words[1:]...)
	command.Dir, command.Env, command.Stderr = t.root, t.environment, &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s%s", strings.Join(words, " "), err, output, &complaints)
	}
	return string(output), nil
}

// A listedPackage is what "go list" says of a package.
type listedPackage struct {
	ImportPath, Name, Export string
	GoFiles, SFiles          []string
	Deps                     []string
}

func (p listedPackage) folder() string {
	return path.Join(".", strings.TrimPrefix(p.ImportPath, module))
}

func (t tree) list(arguments ...string) (packages []listedPackage, err error) {
	output, err := t.run(append([]string{"go", "list", "-json"}, arguments...)...)
	for decoder := json.NewDecoder(strings.NewReader(output)); err == nil && decoder.More(); {
		var p listedPackage
		err = decoder.Decode(&p)
		packages = append(packages, p)
	}
	return packages, err
}
