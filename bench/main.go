// Command bench times karat beside math/big and other libraries, its peers. It prints the ratio of each
// peer's time to karat's, and the row's floor: the least ratio that karat aims to keep. A ratio
// under its floor is marked MISS. Lengths are in 64-bit limbs. It needs cgo, GMP, MPFR and OpenSSL.
//
//	go run .                                 every table
//	go run . -run 'Mul/^64$'                 some rows, as table/row patterns
//	go run . -run Mul -chart ../docs/mul.svg  and the README's chart
//	go run . -floors                         every floor, with no timing
//	go run . -safe 100                       safe primes, which no table has
//	go run . -sweep                          the largest steps between sizes
//	go run . -losers -run Add                shapes on which math/big is faster
//	go run . -serial                         the share of work that threads cannot split
//	go run . -huge 10485760                  time and memory of one product
//	go run . -batch 100000                   time and memory of package batch, on so many moduli
//	go run . -pi 100000000                   time and memory of examples/pi, on one thread and two
//	go run . -arm64 -run 'Mul|Exp'           arm64, in modelled cycles
//	go run . -arm64 -tune                    arm64's thresholds, from that model
//
// It fails if the libraries disagree on a result. It never fails on a time.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"strings"

	"github.com/karat/karat"
)

var (
	runFlag    = flag.String("run", "", "time only what matches this `table/row` pair of patterns")
	chartFlag  = flag.String("chart", "", "draw the Mul table in this SVG `file`")
	roundsFlag = flag.Int("rounds", 11, "the most interleaved rounds for one row")
	floorsFlag = flag.Bool("floors", false, "print the speed targets of the rows that match -run, and time nothing")
	sweepFlag  = flag.Bool("sweep", false, "look for steps in Mul's time, from 100 limbs to 2^21")
	losersFlag = flag.Bool("losers", false, "list the shapes on which math/big is faster; -run is then one pattern")
	serialFlag = flag.Bool("serial", false, "measure the serial share of each row of the two-thread table")
	childFlag  = flag.String("child", "", "for the fresh-process table, which starts this program again")
	hugeFlag   = flag.Int("huge", 0, "measure the time and memory of one product of this many `limbs`")
	batchFlag  = flag.Int("batch", 0, "measure the time and memory of package batch on this many `moduli` of 2048 bits")
	piFlag     = flag.Int("pi", 0, "measure the time and memory of examples/pi, up to this many `digits`")
	arm64Flag  = flag.Bool("arm64", false, "model arm64 under qemu; -run then needs only the row's pattern")
	safeFlag   = flag.Int("safe", 0, "time 100 safe primes of 1024 bits beside this `many` of OpenSSL's, which take about a second each")
	tuneFlag   = flag.Bool("tune", false, "with -arm64, find its thresholds")
)

func tables() []table {
	return append([]table{mulTable(), shapesTable(), threadsTable(), intTable(), sequencesTable(), programsTable(), smallTable(),
		ratTable(), floatTable(), powersTable(), secretPowersTable(), inversesTable(), residuesTable(),
		toolkitTable(), integersTable(), limitsTable(), paillierTable(), routeTable("KaratGo", karatGoServer), routeTable("Overlay", overlayServer), fastTable()},
		uneditedTables()...)
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run() error {
	if *childFlag != "" {
		return runChild(*childFlag)
	}
	tablePattern, rowPattern, _ := strings.Cut(*runFlag, "/")
	wantTable, err := regexp.Compile(tablePattern)
	if err != nil {
		return err
	}
	wantRow, err := regexp.Compile(rowPattern)
	if err != nil {
		return err
	}
	switch {
	case *floorsFlag:
		printFloors(wantTable, wantRow)
		return nil
	case *arm64Flag && *tuneFlag:
		return tuneARM64()
	case *arm64Flag:
		return modelARM64(cmp.Or(rowPattern, tablePattern))
	case *tuneFlag:
		return errors.New("-tune needs -arm64; to tune this CPU, run go test -run Tune -tune in the root")
	}
	karat.SetMaxThreads(1)
	fmt.Println(machine()+",", opensslVersion())
	switch {
	case *sweepFlag:
		sweep()
		return nil
	case *losersFlag:
		return listLosers(wantTable)
	case *serialFlag:
		serialShares(wantRow)
		return nil
	case *hugeFlag > 0:
		hugeProduct(*hugeFlag)
		return nil
	case *batchFlag > 0:
		return reportBatch(*batchFlag)
	case *piFlag > 0:
		return reportPi(*piFlag)
	case *safeFlag > 0:
		return timeSafePrimes(*safeFlag)
	}
	for _, t := range tables() {
		if !wantTable.MatchString(t.name) {
			continue
		}
		results, err := t.report(wantRow)
		if err != nil {
			return err
		}
		if t.name == mulTableName && *chartFlag != "" {
			if err := drawChart(*chartFlag, results); err != nil {
				return err
			}
		}
	}
	if wantTable.MatchString(freshTableName) {
		return reportFresh(wantRow)
	}
	return nil
}

// machine describes what the figures were measured on.
func machine() string {
	cpu := runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if match := regexp.MustCompile(`(?s)cpu family\s*: (\d+).*?model name\s*: ([^\n]+)`).FindSubmatch(info); match != nil {
			cpu = fmt.Sprintf("%s (family %s)", match[2], match[1])
		}
	}
	return fmt.Sprintf("%s, %s kernels, %s, GMP %s, MPFR %s", cpu, karat.Kernels(), runtime.Version(), gmpVersion(), mpfrVersion())
}
