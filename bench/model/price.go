package model

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"sync"
)

// CPUs are llvm-mca's names for the models: N1 is in Graviton 2 and Ampere Altra, and V2 in
// Graviton 4 and Grace.
var CPUs = [...]string{"neoverse-n1", "neoverse-v2"}

// Cycles holds the price of a stretch on each of the CPUs.
type Cycles [len(CPUs)]int64

// jump stands for every call and return, since llvm-mca prices a call at 100 cycles.
const jump word = 0x14000001

var totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)

// price scales the cycles of a sample up to a stretch of so many instructions.
func price(sample []word, instructions int64) (cycles Cycles, err error) {
	if len(sample) == 0 {
		return cycles, errors.New("a stretch has no instructions")
	}
	var listing []byte
	for _, w := range sample {
		if w.callsOrReturns() {
			w = jump
		}
		listing = fmt.Appendf(listing, "%#x %#x %#x %#x\n", byte(w), byte(w>>8), byte(w>>16), byte(w>>24))
	}
	assembly, err := filter(string(listing), "llvm-mc-19", "--disassemble", "-triple=aarch64", "-mcpu=neoverse-n1")
	if err != nil {
		return cycles, err
	}
	var (
		failures [len(CPUs)]error
		running  sync.WaitGroup
	)
	for i, cpu := range CPUs {
		running.Add(1)
		go func() {
			defer running.Done()
			cycles[i], failures[i] = simulate(assembly, cpu)
			cycles[i] = cycles[i] * instructions / int64(len(sample))
		}()
	}
	running.Wait()
	return cycles, errors.Join(failures[:]...)
}

func simulate(assembly, cpu string) (cycles int64, err error) {
	report, err := filter(assembly, "llvm-mca-19", "-mtriple=aarch64", "-mcpu="+cpu, "-iterations=1", "-all-views=false",
		"-summary-view", "-skip-unsupported-instructions=any")
	if err != nil {
		return 0, err
	}
	match := totalCycles.FindStringSubmatch(report)
	if match == nil {
		return 0, fmt.Errorf("llvm-mca-19 gave no total:\n%s", report)
	}
	return strconv.ParseInt(match[1], 10, 64)
}
