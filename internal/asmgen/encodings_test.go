package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	anyWord     = regexp.MustCompile(`\bWORD\s+\$`)
	encodedWord = regexp.MustCompile(`^\s*WORD\s+\$0x([0-9a-fA-F]{8})\s*// (\S.*)$`)
	llvmBytes   = regexp.MustCompile(`encoding: \[0x(..),0x(..),0x(..),0x(..)\]`)
)

// A handEncoded is an instruction that Go's assembler takes on trust.
type handEncoded struct{ place, hex, mnemonic string }

func handEncodedInstructions(t *testing.T) (all []handEncoded) {
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_arm64.s") {
			return err
		}
		code, err := os.ReadFile(path)
		for i, line := range strings.Split(string(code), "\n") {
			place := fmt.Sprint(path, ":", i+1)
			if m := encodedWord.FindStringSubmatch(line); m != nil {
				all = append(all, handEncoded{place, strings.ToLower(m[1]), m[2]})
			} else if anyWord.MatchString(line) {
				t.Errorf("%s: want WORD $0x........ // mnemonic", place)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// With no -mattr, llvm-mc also rejects all that is beyond ARMv8.0 with NEON.
func TestEncodingsAgreeWithLLVM(t *testing.T) {
	tool, err := exec.LookPath("llvm-mc-19")
	if err != nil {
		tool, err = exec.LookPath("llvm-mc")
	}
	if err != nil {
		if os.Getenv("CI") == "" {
			t.Skip(err)
		}
		t.Fatal(err)
	}
	all := handEncodedInstructions(t)
	var source, complaints strings.Builder
	for _, in := range all {
		fmt.Fprintln(&source, in.mnemonic)
	}
	command := exec.Command(tool, "-triple=aarch64", "-show-encoding")
	command.Stdin, command.Stderr = strings.NewReader(source.String()), &complaints
	listing, err := command.Output()
	encodings := llvmBytes.FindAllStringSubmatch(string(listing), -1)
	if err != nil || len(all) == 0 || len(encodings) != len(all) {
		t.Fatalf("%d encodings of %d instructions: %v\n%s", len(encodings), len(all), err, &complaints)
	}
	for i, b := range encodings {
		if in, want := all[i], b[4]+b[3]+b[2]+b[1]; in.hex != want {
			t.Errorf("%s: %s is 0x%s, not 0x%s", in.place, in.mnemonic, want, in.hex)
		}
	}
}
