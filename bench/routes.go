package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/karat/karat"
	"github.com/karat/karat/fast"
)

// A server is a running copy of ./unedited, on one thread.
type server struct {
	requests io.Writer
	replies  *bufio.Reader
}

func check(err error) {
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

// goCommand runs the go command, and returns what it prints.
func goCommand(arguments ...string) string {
	command := exec.Command("go", arguments...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	check(err)
	return strings.TrimSpace(string(output))
}

// karatCommand is the arguments with which the go command runs karat's.
var karatCommand = []string{"run", "github.com/karat/karat/cmd/karat"}

// serverBuiltBy returns a function that builds the program once, and starts it. It ends when this one
// does. The arguments to the go command go up to its flag -o.
func serverBuiltBy(arguments func() []string) func() server {
	return sync.OnceValue(func() server {
		folder, err := os.MkdirTemp("", "karat-bench")
		check(err)
		defer func() { _ = os.RemoveAll(folder) }()
		program := filepath.Join(folder, "unedited")
		goCommand(append(arguments(), "-o", program, "./unedited")...)
		command := exec.Command(program)
		command.Env = append(os.Environ(), "GOMAXPROCS=1")
		requests, err := command.StdinPipe()
		check(err)
		replies, err := command.StdoutPipe()
		check(err)
		check(command.Start())
		return server{requests, bufio.NewReader(replies)}
	})
}

var (
	plainServer   = serverBuiltBy(func() []string { return []string{"build"} })
	karatGoServer = serverBuiltBy(func() []string { return append(karatCommand, "go", "build") })
	overlayServer = serverBuiltBy(func() []string {
		return []string{"build", "-overlay", goCommand(append(karatCommand, "overlay", "./unedited")...)}
	})
)

func (s server) contender(name string, limbs int) contender {
	ask := func(count int) string {
		_, err := fmt.Fprintf(s.requests, "%q %d %d\n", name, limbs, count)
		check(err)
		reply, err := s.replies.ReadString('\n')
		check(err)
		return reply
	}
	ask(0) // makes the operands
	return contender{func(n int) { ask(n) }, func() *big.Int { return textResult(ask(0)) }}
}

// routeTable times single calls, built by a route to karat and by plain Go.
func routeTable(name string, onKarat func() server) table {
	t := table{name: name, peers: []string{"without"}}
	add := func(name string, limbs int, floor float64) {
		t.rows = append(t.rows, row{fmt.Sprint(name, " ", limbs), floors{floor, floor}, func() []contender {
			return []contender{onKarat().contender(name, limbs), plainServer().contender(name, limbs)}
		}})
	}
	for _, name := range []string{
		"Add", "Sub", "Lsh", "Rsh", "Mul", "Square", "Quo", "Mod of less", "String", "SetString", "Sqrt", "GCD", "Exp",
		"Rat.SetFrac", "Float.Add", "Float.Mul",
	} {
		for _, limbs := range []int{1, 2, 3, 5, 8, 16} {
			add(name, limbs, 0.9)
		}
	}
	add("Exp", 32, 1.7)
	add("ProbablyPrime", 32, 1.7)
	const long = 24000 // 1.5 million bits
	add("Mul", long, 8)
	add("Quo", long, 6)
	add("String", long, 3)
	add("SetString", long, 10)
	add("Sqrt", long, 20)
	add("Rat.SetFrac", long, 8)
	add("Float.Sqrt", long, 6)
	return t
}

// A programFloor is the least gain of one of ./unedited's programs under "karat go".
type programFloor struct {
	name  string
	floor float64
}

var (
	libraryPrograms = []programFloor{
		{"decimal invoices", 1.1}, {"decimal interest", 1.1}, {"apd", 1.1}, {"starlark", 1.1}, {"constant", 1.1},
		{"go-cty arithmetic", 1.1}, {"go-cty JSON", 5}, {"bn256 pairing", 2.2},
	}
	workloadPrograms = []programFloor{
		{"ledger", 1.05}, {"prices", 1.05}, {"curve", 1.05}, {"fractions", 1.05}, {"floats", 1.05}, {"base 58", 1.05},
		{"Euclid 4", 1.3}, {"Euclid 16", 1.3}, {"field, new", 3},
	}
	otherPrograms = []programFloor{{"field, used", 4.5}, {"√2", 100}}
)

// uneditedTables time whole programs, built by each route to karat and by plain Go.
func uneditedTables() (all []table) {
	add := func(name string, onKarat func() server, programs []programFloor, medianFloor, everyFloor float64) {
		// Each turn holds several collections. The median of shorter ones would leave the collector out.
		t := table{name: name, peers: []string{"without"}, medianFloor: medianFloor, turn: 80 * time.Millisecond}
		for _, p := range programs {
			floor := cmp.Or(everyFloor, p.floor)
			t.rows = append(t.rows, row{p.name, floors{floor, floor}, func() []contender {
				return []contender{onKarat().contender(p.name, 0), plainServer().contender(p.name, 0)}
			}})
		}
		all = append(all, t)
	}
	add("Unedited libraries", karatGoServer, libraryPrograms, 1.4, 0)
	add("Unedited workloads", karatGoServer, workloadPrograms, 1.6, 0)
	add("Unedited, others", karatGoServer, otherPrograms, 0, 0)
	add("Overlaid", overlayServer, slices.Concat(libraryPrograms, workloadPrograms, otherPrograms), 0, 0.97)
	return all
}

// fastTable shows what package fast adds to karat's own calls.
func fastTable() table {
	t := table{name: "fast", peers: []string{"karat", bigName}}
	for _, n := range []int{1, 4, 32} {
		t.rows = append(t.rows, row{label: fmt.Sprint("Mul ", n), contenders: func() []contender {
			x, y, z, theirs := randomLimbs(n, 1), randomLimbs(n, 2), new(big.Int), new(big.Int)
			a, b, ours := intOf(x), intOf(y), new(karat.Int)
			return []contender{
				repeating(func() { fast.Mul(z, x, y) }, func() *big.Int { return z }),
				repeating(func() { ours.Mul(a, b) }, ours.Big),
				repeating(func() { theirs.Mul(x, y) }, func() *big.Int { return theirs }),
			}
		}})
	}
	return t
}
