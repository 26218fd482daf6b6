package overlay

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A toolchain is what the go command says of itself.
type toolchain struct{ GOROOT, GOVERSION, GOMODCACHE, GOCACHE string }

func runGo(arguments ...string) ([]byte, error) {
	output, err := exec.Command("go", arguments...).Output()
	if failure := new(exec.ExitError); errors.As(err, &failure) {
		return nil, fmt.Errorf("go %s failed: %s", arguments[0], strings.Join(strings.Fields(string(failure.Stderr)), " "))
	} else if err != nil {
		return nil, fmt.Errorf("cannot run go, which must be on the PATH: %w", err)
	}
	return output, nil
}

func findToolchain() (t toolchain, err error) {
	settings, err := runGo("env", "-json", "GOROOT", "GOVERSION", "GOMODCACHE", "GOCACHE")
	if err != nil {
		return t, err
	}
	err = json.Unmarshal(settings, &t)
	return t, err
}

type listedPackage struct {
	ImportPath, Dir string
	Error           *struct{ Err string }
}

func listPackages(arguments ...string) (all []listedPackage, err error) {
	output, err := runGo(append([]string{"list", "-e", "-json=ImportPath,Dir,Error"}, arguments...)...)
	for decoder := json.NewDecoder(bytes.NewReader(output)); err == nil && decoder.More(); {
		var p listedPackage
		err = decoder.Decode(&p)
		all = append(all, p)
	}
	return all, err
}

func (t toolchain) inModuleCache(path string) bool {
	relative, err := filepath.Rel(t.GOMODCACHE, path)
	return err == nil && filepath.IsLocal(relative)
}

// cacheFolder returns a folder of karat's own, beside the go command's cached builds.
func (t toolchain) cacheFolder(name string) (string, error) {
	folder := filepath.Join(t.GOCACHE, "_karat", name) // which ./... passes over, if the cache lies in a module
	if !filepath.IsAbs(folder) {
		return "", errors.New("there is no build cache to write in; set GOCACHE to a folder")
	}
	return folder, os.MkdirAll(folder, 0o777)
}

// store returns the path of a cached file with this content. The content gives the name,
// and the file appears whole or not at all, so builds can run at once.
func (t toolchain) store(content []byte, extension string) (string, error) {
	folder, err := t.cacheFolder("overlay")
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256(content)
	path := filepath.Join(folder, hex.EncodeToString(digest[:16])+extension)
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, content) {
		return path, nil
	}
	draft := path + "." + rand.Text()
	if err = os.WriteFile(draft, content, 0o666); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)                                         // if it got that far
		if old, _ := os.ReadFile(path); !bytes.Equal(old, content) { // Windows cannot replace a file in use
			return "", err
		}
	}
	return path, nil
}

// UsableToolchain returns the folder of a go command that allows overlays. That is the
// one in use, or a copy of it outside the module cache.
func UsableToolchain() (bin string, err error) {
	t, err := findToolchain()
	if err != nil || !t.inModuleCache(t.GOROOT) {
		return filepath.Join(t.GOROOT, "bin"), err
	}
	folder, err := t.cacheFolder("toolchains")
	if err != nil {
		return "", err
	}
	root := filepath.Join(folder, filepath.Base(t.GOROOT)) // which names the version and the platform
	bin = filepath.Join(root, "bin")
	if _, err := os.Stat(bin); err == nil {
		return bin, nil
	}
	draft := root + "." + rand.Text()
	defer func() { _ = os.RemoveAll(draft) }()
	if err = os.CopyFS(draft, os.DirFS(t.GOROOT)); err == nil {
		err = os.Rename(draft, root)
	}
	if _, missing := os.Stat(bin); missing != nil { // another run may have been first
		return "", fmt.Errorf("cannot copy the toolchain: %w", err)
	}
	return bin, nil
}
