package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"github.com/karat/karat/bench/model"
)

// arm64Floors holds the least ratios against GMP, on each of model.CPUs. Against math/big
// the floor of every row is 1.
var arm64Floors = map[string][len(model.CPUs)]float64{
	"Mul 4": {1, 1}, "Mul 8": {1, 1}, "Mul 32": {1, 1.05}, "Mul 128": {1, 1.05},
	"Mul 1024": {2.7, 2}, "Mul 4096": {3.1, 2.6}, "Mul 30000": {2.2, 1.6},
	"GCD 400": {1, 1}, "QuoRem 32": {1, 1}, "QuoRem 4096": {1.5, 1.3},
	"Exp 256": {1, 1.1}, "Exp 384": {1, 1.1}, "Exp 1024": {1, 1.1}, "Exp 2048": {1, 1.1},
}

const arm64TableName = "arm64, modelled"

const (
	crossCompiler = "aarch64-linux-gnu-gcc"
	arm64Headers  = "/usr/include/aarch64-linux-gnu"
	arm64Archives = "/usr/lib/aarch64-linux-gnu"
)

// modelARM64 prints the modelled ratios of the rows of ./traced that match.
func modelARM64(rowPattern string) (err error) {
	if err := model.Require(model.Command("gcc-aarch64-linux-gnu", crossCompiler),
		providing("libc6-dev-arm64-cross", "/usr/aarch64-linux-gnu/lib/libc.a"),
		providing("libgmp-dev:arm64", arm64Archives+"/libgmp.a")); err != nil {
		return err
	}
	recorder, err := model.NewRecorder()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, recorder.Close()) }()
	if err := goForARM64([]string{"CGO_ENABLED=1", "CC=" + crossCompiler,
		"CGO_CFLAGS=-O2 -I" + arm64Headers + " -idirafter /usr/include", "CGO_LDFLAGS=-L" + arm64Archives},
		"build", "-ldflags", "-extldflags -static", "-o", recorder.Program(), "github.com/karat/karat/bench/traced"); err != nil {
		return err
	}
	printCells(arm64TableName, "N1: GMP", "floor", "math/big", "V2: GMP", "floor", "math/big")
	fmt.Println("|---" + strings.Repeat("|--:", 3*len(model.CPUs)) + "|")

	// A line names a stretch as it begins, and so shows that the one before has ended.
	var label, library string
	cycles := map[string]model.Cycles{}
	begin := func(name string, _ io.Writer) (err error) {
		if library != "" {
			if cycles[library], err = recorder.PriceNext(model.Evenly); err != nil {
				return err
			}
		}
		space := strings.LastIndexByte(name, ' ')
		next := name[:max(space, 0)]
		if next != label && label != "" {
			printCells(modelledCells(label, cycles)...)
			clear(cycles)
		}
		label, library = next, name[space+1:]
		return nil
	}
	if err := recorder.Run([]string{rowPattern}, begin); err != nil {
		return err
	}
	if label == "" {
		return fmt.Errorf("no row matches %q", rowPattern)
	}
	return begin("", nil)
}

// modelledCells formats one row, from each library's cycles.
func modelledCells(label string, cycles map[string]model.Cycles) []string {
	cells := []string{label}
	for cpu := range model.CPUs {
		ratio := func(peer string) float64 {
			if cycles["karat"][cpu] == 0 {
				return 0
			}
			return float64(cycles[peer][cpu]) / float64(cycles["karat"][cpu])
		}
		gmp, big, floor := ratio("GMP"), ratio("math/big"), ""
		if gmp > 0 {
			floor = formatFloor(arm64Floors[label][cpu], gmp)
		}
		cells = append(cells, formatRatio(gmp), floor, formatRatio(big))
		if big > 0 && big < 1 {
			cells[len(cells)-1] = "MISS " + formatRatio(big)
		}
	}
	return cells
}

func providing(name, file string) model.Package {
	return model.Package{Name: name, Present: func() bool { _, err := os.Stat(file); return err == nil }}
}

func goForARM64(environment []string, arguments ...string) error {
	command := exec.Command("go", arguments...)
	command.Env = append(append(os.Environ(), "GOOS=linux", "GOARCH=arm64"), environment...)
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", command, err, output)
	}
	return nil
}
