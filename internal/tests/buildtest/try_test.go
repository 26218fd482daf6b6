package buildtest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The benchmarks report times of their own, by which build they are in, so no assertion depends on a clock.
const scriptedBenchmarks = `package library

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
)

var onKarat = exec.Command("karat", "verify", os.Args[0]).Run() == nil

func report(b *testing.B, plain, karat float64) {
	b.ReportMetric(map[bool]float64{false: plain, true: karat}[onKarat], "ns/op")
}

func BenchmarkGain(b *testing.B) {
	order, _ := os.OpenFile("order", os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	fmt.Fprint(order, map[bool]string{false: "p", true: "k"}[onKarat])
	report(b, 3000, 1000)
}

func BenchmarkOther(b *testing.B) {
	b.Run("level", func(b *testing.B) { report(b, 102, 100) })
	b.Run("loss", func(b *testing.B) { fmt.Println("chatter"); report(b, 50, 100) })
}
`

func TestTry(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{
		"library/bench_test.go": scriptedBenchmarks,
		"other/other_test.go":   "package other\n\nimport \"testing\"\n\nfunc BenchmarkNothing(*testing.B) {}\n",
	})
	stdout, stderr, err := p.try(`PATH="$(karat bin):$PATH" karat try -benchtime 1x -count 6 -save "out put"`)
	require.NoError(t, err, stderr)
	assert.Regexp(t, `^example/library
  benchmark .*
  Gain\S* +3.00 µs +1.00 µs +3.00× +3.00 to 3.00 +faster
  Other/level\S* +102 ns +100 ns +1.02× +1.02 to 1.02 +noise
  Other/loss\S* +50.0 ns +100 ns +0.50× +0.50 to 0.50 +slower

example/other: it does not use math/big`, stdout)
	assert.Contains(t, stderr, "timing example/library, round 6 of 6\n")
	assert.Equal(t, "pkkppkkppkkp", p.run(`cat library/order`))
	assert.Equal(t, "6\n6\n", p.run(`grep -c '^BenchmarkGain.* 3000 ns/op' "out put/plain.txt"; grep -c '^BenchmarkGain.* 1000 ns/op' "out put/karat.txt"`))

	stdout = p.run(`karat try ./library -bench Other/loss -benchtime 1x -count 2`)
	assert.Equal(t, 1, strings.Count(stdout, "×"))
	assert.Regexp(t, `Other/loss.* too few rounds`, stdout)

	for _, line := range []string{`karat try library/bench_test.go library/library*.go`, `GO111MODULE=off karat try ./library`} {
		assert.Contains(t, p.run(line+` -benchtime 1x -count 1`), "3.00×", line)
	}

	p.write(map[string]string{"absent/absent.go": "package absent\n\nimport _ \"example/nowhere\"\n", "cmd/one/main_test.go": "package main\n\nimport \"testing\"\n\nfunc BenchmarkBroken(b *testing.B) { b.Fatal(\"the cause\") }\n"})
	stdout, stderr, err = p.try(`karat try -benchtime 1x -count 1`)
	assert.EqualError(t, err, "exit status 1")
	assert.Regexp(t, `(?s)example/cmd/one: its benchmarks fail in the plain build.*the cause`, stderr)
	assert.Contains(t, stdout, "3.00×")

	for line, cause := range map[string]string{
		`karat try ./library -bench Absent`: `./library has no benchmark that matches "Absent"`,
		`karat try ./nowhere`:               "nowhere",
		`karat try -save go.mod/out`:        "cannot save in go.mod/out",
	} {
		stdout, stderr, err = p.try(line)
		assert.EqualError(t, err, "exit status 1")
		assert.Empty(t, stdout)
		assert.Contains(t, stderr, cause)
	}
}
