package goroot

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/karat/karat/internal/command/patch"
	"github.com/karat/karat/internal/command/toolchain"
)

// make builds c under another name, and then renames it. So it appears whole or not at all.
func (c Copy) make(t toolchain.Toolchain, notices io.Writer) error {
	version := t.GOVERSION // the go command's, but the files may be of another Go, and both must be tested ones
	if patch.IsTested(version) {
		version = cmp.Or(versionIn(t.GOROOT), version)
	}
	files, err := graftFor(os.DirFS(toolchain.BigFolder(t.GOROOT)))
	if err != nil {
		return fmt.Errorf("cannot put karat into %s: its math/big is not as in %s: %w; use one of those versions, or look for a newer karat",
			version, strings.Join(patch.TestedVersions, " and "), err)
	}
	isTested, andThen := patch.IsTested(version), ""
	if !isTested {
		andThen = ", and testing it, which takes about a minute"
	}
	_, _ = fmt.Fprintf(notices, "karat: making a copy of %s with karat inside math/big%s; this happens once, in %s\n", version, andThen, c)

	draft := c.leftover()
	defer func() { _ = os.RemoveAll(string(draft)) }()
	if err := draft.fill(t.GOROOT, files); err != nil {
		return fmt.Errorf("cannot copy the toolchain: %w", err)
	}
	if !isTested {
		if transcript, err := draft.qualify(t); err != nil {
			return c.refuse(version, err, transcript)
		}
		_, _ = fmt.Fprintf(notices, "karat: %s is new to karat, but passes its own tests of math/big and the aliasing comparison\n", version)
	}
	if c.hasPublicBin() {
		draft.PublishBin()
	}
	if err = draft.seal(t); err == nil {
		err = c.replaceWith(draft)
	}
	if err != nil {
		return fmt.Errorf("cannot complete the copy of the toolchain: %w", err)
	}
	return nil
}

// logSuffix ends the name of the file which records that a toolchain failed its checks. The first
// line is the error, and the checks' output follows. So an editor that runs go again and again does
// not repeat them.
const logSuffix = ".log"

func (c Copy) refuse(version string, cause error, transcript []byte) error {
	refusal := fmt.Errorf("%s is new to karat, and %w; use %s, or look for a newer karat", version, cause, strings.Join(patch.TestedVersions, " or "))
	_ = toolchain.WriteWhole(string(c)+logSuffix, fmt.Appendf(nil, "%v\n\n%s", refusal, transcript)) // or the checks run again
	return cmp.Or(c.earlierRefusal(), refusal)
}

func (c Copy) earlierRefusal() error {
	log, err := os.ReadFile(string(c) + logSuffix)
	if err != nil {
		return nil
	}
	refusal, _, _ := strings.Cut(string(log), "\n")
	return fmt.Errorf(`%s (see %s%s; "karat clean" has the checks run again)`, refusal, c, logSuffix)
}

// leftoverInfix is in the name of a copy that is being made or removed. No build uses such a one.
const leftoverInfix = ".unfinished-"

func (c Copy) leftover() Copy { return c + leftoverInfix + Copy(rand.Text()[:8]) }

// seal puts the karat command in the place of go, and writes the manifest.
func (c Copy) seal(t toolchain.Toolchain) error {
	root := string(c)
	self, err := os.Executable()
	if err != nil {
		return err
	}
	command := toolchain.GoCommandIn(root, "bin")
	if err := os.Remove(command); err != nil {
		return err
	}
	if err := copyFile(self, command, 0o777); err != nil {
		return err
	}
	digest, err := digestOfBig(root)
	if err != nil {
		return err
	}
	if err := c.checkComplete(t.GOROOT); err != nil {
		return err
	}
	info, err := os.Stat(command)
	if err != nil {
		return err
	}
	return toolchain.Manifest{Origin: t.GOROOT, GoVersion: t.GOVERSION, Digest: digest, KaratSize: info.Size()}.Write(root)
}

// replaceWith gives a draft the name c, unless a whole copy has it: without a lock, another run may be first.
func (c Copy) replaceWith(draft Copy) (err error) {
	// On Windows, a virus scanner can hold new files for a moment.
	for try := range 5 {
		time.Sleep(time.Duration(try) * 200 * time.Millisecond)
		if c.isWhole() {
			return nil
		}
		// What is there is damaged. Its bin may be on a PATH, so the name is vacant only between two renames.
		damaged := string(c.leftover())
		_ = os.Rename(string(c), damaged)
		err = os.Rename(string(draft), string(c))
		_ = os.RemoveAll(damaged)
		if err == nil {
			return nil
		}
	}
	return err
}

// remove renames c first, so that no build sees a part of it.
func (c Copy) remove() error {
	doomed := string(c.leftover())
	if err := os.Rename(string(c), doomed); err != nil {
		return err
	}
	return os.RemoveAll(doomed)
}
