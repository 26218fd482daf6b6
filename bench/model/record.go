// Package model estimates the cycles of marked stretches of an arm64 program, on a machine
// that is not arm64. The program locks its thread, and calls getppid before and after each
// stretch. qemu records the instructions that really ran, and llvm-mca prices them.
//
// The model sees no cache miss, no mispredicted branch and no dependency through memory.
package model

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed plugin/trace.c
var pluginSource string

// A Recorder runs one program under qemu, and keeps its traces in a folder of its own.
type Recorder struct {
	folder string
	priced int
}

// NewRecorder compiles the plugin. The caller builds the program at [Recorder.Program].
func NewRecorder() (*Recorder, error) {
	folder, err := os.MkdirTemp("", "karat-model")
	if err != nil {
		return nil, err
	}
	r := &Recorder{folder: folder}
	if _, err := filter(pluginSource, "gcc", "-O2", "-shared", "-fPIC", "-o", r.path("trace.so"), "-xc", "-"); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

// Close removes the program and its traces.
func (r *Recorder) Close() error { return os.RemoveAll(r.folder) }

// Program is the path of the program to record.
func (r *Recorder) Program() string { return r.path("program") }

func (r *Recorder) path(name string) string { return filepath.Join(r.folder, name) }

// Run runs the program, and hands each line of its output to heard, with its input.
func (r *Recorder) Run(arguments []string, heard func(line string, input io.Writer) error) error {
	qemu := exec.Command("qemu-aarch64", append([]string{"-cpu", "neoverse-n1", "-plugin", r.path("trace.so"), r.Program()}, arguments...)...)
	qemu.Env, qemu.Stderr = append(os.Environ(), "TRACE="+r.path("trace"), "GOGC=off", "GODEBUG=asyncpreemptoff=1"), os.Stderr
	input, err := qemu.StdinPipe()
	if err != nil {
		return err
	}
	output, err := qemu.StdoutPipe()
	if err != nil {
		return err
	}
	if err := qemu.Start(); err != nil {
		return err
	}
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if err := heard(lines.Text(), input); err != nil {
			_ = qemu.Process.Kill()
			_ = qemu.Wait()
			return err
		}
	}
	if err := qemu.Wait(); err != nil {
		return fmt.Errorf("qemu-aarch64: %w", err)
	}
	return nil
}

// PriceNext prices the oldest stretch that has no price yet, which must have ended.
func (r *Recorder) PriceNext(sample Sampler) (cycles Cycles, err error) {
	name := r.path(fmt.Sprint("trace.", r.priced))
	r.priced++
	file, err := os.Open(name)
	if err != nil {
		return cycles, err
	}
	defer func() { err = errors.Join(err, file.Close(), os.Remove(name)) }()
	info, err := file.Stat()
	if err != nil {
		return cycles, err
	}
	words, err := sample(io.NewSectionReader(file, 0, info.Size()))
	if err != nil {
		return cycles, err
	}
	return price(words, info.Size()/wordSize)
}

// filter returns what a command makes of its input.
func filter(input, name string, arguments ...string) (string, error) {
	var complaints strings.Builder
	command := exec.Command(name, arguments...)
	command.Stdin, command.Stderr = strings.NewReader(input), &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", name, err, &complaints)
	}
	return string(output), nil
}
