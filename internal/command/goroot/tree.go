package goroot

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"github.com/karat/karat/internal/command/source"
	"github.com/karat/karat/internal/command/toolchain"
)

// The copying of a toolchain's files.

// neededParts is about what Go's own downloadable toolchains hold. It leaves out the compiler's
// test suite, and whatever else the user keeps in GOROOT.
var neededParts = []string{
	"LICENSE", "PATENTS", "VERSION", "go.env", "lib", "pkg/include", "pkg/tool", "src",
	"bin/" + toolchain.Executable("go"), "bin/" + toolchain.Executable("gofmt"),
}

// fill creates c from a GOROOT, and from files that go into math/big by their paths in it.
// Until seal replaces bin/go, both that and libexec/go are the real go command.
func (c Copy) fill(origin string, files map[string][]byte) error {
	plan, err := c.planFrom(origin)
	if err == nil {
		err = plan.carryOut()
	}
	if err != nil {
		return err
	}
	return writeFiles(toolchain.BigFolder(string(c)), files)
}

// checkComplete returns an error if c lacks a file that its origin now has. Something may have
// emptied the cache during the copy, or have been unpacking the origin.
func (c Copy) checkComplete(origin string) error {
	plan, err := c.planFrom(origin)
	for _, file := range plan {
		if _, err := os.Stat(file.to); err != nil && !source.IsStray(filepath.Base(file.to)) {
			return err
		}
	}
	return err
}

func (c Copy) planFrom(origin string) (plan copyPlan, err error) {
	root := string(c)
	for _, part := range neededParts {
		if err := plan.add(filepath.Join(origin, part), filepath.Join(root, part), nil); err != nil {
			return nil, err
		}
	}
	return append(plan, plannedFile{toolchain.GoCommandIn(origin, "bin"), toolchain.GoCommandIn(root, "libexec"), 0o777}), nil
}

type plannedFile struct {
	from, to string
	mode     fs.FileMode
}

type copyPlan []plannedFile

// add plans the copy of a file or a folder, if it exists. It follows symbolic links, with which
// Debian and Nix assemble a GOROOT, since a link in the copy would lead to the user's files.
func (p *copyPlan) add(from, to string, ancestors []fs.FileInfo) error {
	info, err := os.Stat(from)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case info.Mode().IsRegular():
		*p = append(*p, plannedFile{from, to, 0o666 | info.Mode()&0o111}) // writable, so that it can be removed
		return nil
	case !info.IsDir(), slices.ContainsFunc(ancestors, func(a fs.FileInfo) bool { return os.SameFile(a, info) }):
		return nil // a device, or a link that makes a loop
	}
	entries, err := os.ReadDir(from)
	for _, entry := range entries {
		if err == nil {
			err = p.add(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name()), append(ancestors, info))
		}
	}
	return err
}

// carryOut copies the files. Each of a few goroutines gets consecutive ones, so that it mostly
// works in folders of its own.
func (p copyPlan) carryOut() error {
	failures := make([]error, min(runtime.GOMAXPROCS(0), 8))
	var running sync.WaitGroup
	for i := range failures {
		running.Add(1)
		go func() {
			defer running.Done()
			for _, file := range p[len(p)*i/len(failures) : len(p)*(i+1)/len(failures)] {
				if failures[i] = copyFile(file.from, file.to, file.mode); failures[i] != nil {
					return
				}
			}
		}()
	}
	running.Wait()
	return cmp.Or(failures...)
}

// copyFile makes a new file, and its folder. On Linux, a file system that can share blocks does so.
func copyFile(from, to string, mode fs.FileMode) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	out, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return cmp.Or(err, out.Close())
}

func writeFiles(folder string, files map[string][]byte) error {
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, content, 0o666); err != nil {
			return err
		}
	}
	return nil
}
