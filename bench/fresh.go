package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/karat/karat"
)

// What a program meets that does one thing and exits. Every figure is from a process of its own,
// on one thread. This program plays GMP's part, and karat's in a first product.

const freshTableName = "Fresh process"

// A freshRow holds karat's run and GMP's. Each returns its time, and a digest of its result.
type freshRow struct {
	label        string
	floors       floors
	ours, theirs func() (nanoseconds float64, digest string)
}

func reportFresh(wantRow *regexp.Regexp) error {
	folder, err := os.MkdirTemp("", "karat-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	fmt.Println()
	printCells(freshTableName, "karat", gmpName, "floor")
	fmt.Println("|---|--:|--:|--:|")
	for _, r := range freshRows(folder) {
		if !wantRow.MatchString(r.label) {
			continue
		}
		times, ratios := make([]float64, *roundsFlag), make([]float64, *roundsFlag)
		for i := range times {
			ours, got := r.ours()
			theirs, want := r.theirs()
			if got != want {
				return fmt.Errorf("%s %s: karat and %s disagree", freshTableName, r.label, gmpName)
			}
			times[i], ratios[i] = ours, theirs/ours
		}
		ratio := median(ratios)
		printCells(r.label, formatTime(median(times)), formatRatio(ratio), formatFloor(r.floors.here(), ratio))
	}
	return nil
}

func freshRows(folder string) (rows []freshRow) {
	self, err := os.Executable()
	check(err)
	first := func(library string, n int) func() (float64, string) {
		return func() (float64, string) {
			_, output := runProgram(self, "-child", fmt.Sprint(library, " ", n))
			took, digest, _ := strings.Cut(output, " ")
			nanoseconds, err := strconv.ParseFloat(took, 64)
			check(err)
			return nanoseconds, digest
		}
	}
	columns := map[int]floors{1000: {1, 0.8}, 8192: {2.5, 1.5}, 65536: {4, 2.5}, 1 << 20: {7, 3.5}}
	for _, n := range []int{1000, 3000, 8192, 25000, 65536, 300000, 1 << 20} {
		rows = append(rows, freshRow{fmt.Sprint("first Mul ", n), floorsAt(columns, n), first("karat", n), first("gmp", n)})
	}

	whole := func(label, program string, arguments []string, child string) {
		path := filepath.Join(folder, filepath.Base(program))
		rows = append(rows, freshRow{label: label,
			ours: func() (float64, string) {
				if _, err := os.Stat(path); err != nil {
					goCommand("build", "-o", path, "github.com/karat/karat/"+program)
				}
				return runProgram(path, arguments...)
			},
			theirs: func() (float64, string) { return runProgram(self, "-child", child) }})
	}
	whole("examples/pi 100000", "examples/pi", []string{"100000"}, "pi 100000")
	whole("examples/pi 1000000", "examples/pi", []string{"1000000"}, "pi 1000000")
	whole("karat pow 7 1000000", "cmd/karat", []string{"pow", "7", "1000000"}, "pow 1000000")
	whole("karat pow 7 10000000", "cmd/karat", []string{"pow", "7", "10000000"}, "pow 10000000")
	return rows
}

// runProgram returns the time from a program's start to its exit, and what it printed.
func runProgram(path string, arguments ...string) (nanoseconds float64, output string) {
	command := exec.Command(path, arguments...)
	command.Env = append(os.Environ(), "GOMAXPROCS=1")
	start := time.Now()
	printed, err := command.Output()
	nanoseconds = float64(time.Since(start))
	check(err)
	return nanoseconds, strings.TrimSpace(string(printed))
}

// runChild does one row's work: a name and a size.
func runChild(request string) error {
	var name string
	var n int
	if _, err := fmt.Sscan(request, &name, &n); err != nil {
		return err
	}
	var c contender
	switch name {
	case "pi":
		return printPiByGMP(n)
	case "pow":
		power := once(gmpContender(gmpPlainPower, big.NewInt(7), big.NewInt(int64(n)), new(big.Int)))
		fmt.Println(string(once(gmpPrint(power)).Bytes()))
		return nil
	case "gmp":
		c = gmpContender(gmpMul, seededBig(n, 1), seededBig(n, 2), new(big.Int))
	case "karat":
		x, y := new(karat.Nat).SetLimbs(seededLimbs[uint64](n, 1)), new(karat.Nat).SetLimbs(seededLimbs[uint64](n, 2))
		z := new(karat.Nat)
		c = repeating(func() { z.Mul(x, y) }, func() *big.Int { return new(big.Int).SetBytes(z.Bytes()) })
	default:
		return fmt.Errorf("-child: no work is named %q", name)
	}
	took := timeEach(c, 1)
	fmt.Println(took, new(big.Int).Mod(c.result(), big.NewInt(1<<61-1)))
	return nil
}

func once(c contender) *big.Int {
	c.repeat(1)
	return c.result()
}

// seededLimbs leaves no garbage, whose pages a product could use again.
func seededLimbs[Limb ~uint | ~uint64](n int, seed uint64) []Limb {
	limbs, source := make([]Limb, n), rand.NewPCG(seed, 0)
	for i := range limbs {
		limbs[i] = Limb(source.Uint64() | 1)
	}
	return limbs
}

func seededBig(n int, seed uint64) *big.Int {
	return new(big.Int).SetBits(seededLimbs[big.Word](n, seed))
}
