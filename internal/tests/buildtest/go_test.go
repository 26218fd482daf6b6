package buildtest

import (
	"bufio"
	"fmt"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/command/source"
)

// The builds that "karat go" must serve.

const cgoProgram = `package main

// static int seven(void) { return 7; }
import "C"
import "math/big"

func main() { println(new(big.Int).Sqrt(big.NewInt(int64(C.seven()))).String()) }
`

func TestEveryWayToBuildWithKaratGo(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{
		"go.mod":               "module example\n\ngo 1.16\n",
		"cmd/one/main_test.go": "package main\n\nimport \"testing\"\n\nfunc TestRun(*testing.T) { main() }\n",
		"cmd/one/generate.go":  "package main\n\n//go:generate go build -o $BIN/one .\n",
		"cmd/cgo/main.go":      cgoProgram,
		"logged":               "#!/bin/sh\necho \"$TOOLEXEC_IMPORTPATH\" >>\"$BIN/tools\"; exec \"$@\"\n",
	})
	before := p.checksums()
	t.Setenv("BIN", t.TempDir())
	t.Setenv("GOPROXY", "off")
	for _, line := range []string{
		`karat go build -o "$BIN" ./...; karat verify "$BIN/cgo"; "$BIN/cgo"`,
		`karat go vet ./... math/big; [[ $(karat go doc hooks.Int 2>&1) != *math/big* ]]; karat go test ./...; karat go test -c -o "$BIN/one" ./library`,
		`karat go mod tidy; karat go fmt ./cmd/arm/...; GOBIN=$BIN karat go install -ldflags='-s -w' ./cmd/one`,
		`cp cmd/one/main.go "$BIN"; cd "$BIN"; karat go run -exec 'karat verify' main.go; karat go run main.go; karat go build -o one main.go`,
		`cp cmd/one/main.go "$BIN"; cd "$BIN"; GO111MODULE=off karat go build -o one`,
		`[[ $(karat go test -cover ./cmd/one) == *100.0%* ]]; karat go build -cover -coverpkg=./...,math/big -o "$BIN" ./cmd/one; GOCOVERDIR=$BIN "$BIN/one"`,
		`karat go build -race -o "$BIN" ./cmd/one; "$BIN/one"`,
		`karat go build -gcflags='math/big/...=-N -l' -o "$BIN" ./cmd/one; "$BIN/one"`,
		`karat go build -tags purego -o "$BIN" ./cmd/one; "$BIN/one"`,
		`karat go generate ./cmd/one`,
		`cp logged "$BIN"; chmod +x "$BIN/logged"; karat go build -toolexec "$BIN/logged" -o "$BIN" ./cmd/one; grep example/cmd/one "$BIN/tools"`,
		`GOOS=windows karat go build -o "$BIN/one" ./cmd/one`,
		`GOOS=darwin GOARCH=arm64 karat go build -o "$BIN/one" ./cmd/arm`,
		`GOOS=wasip1 GOARCH=wasm karat go build -o "$BIN/one" ./cmd/one`,
		`GOROOT=$(go env GOROOT) karat go build -o "$BIN" ./cmd/one`,
		`here=$PWD; cd /; karat go build -C "$here" -o "$BIN" ./cmd/one`,
		`export GOROOT=$(go env GOROOT); PATH="$(karat bin):$PATH"; go build -o "$BIN" ./cmd/one; karat go version`,
		`ln -s "$(karat bin)/go" "$BIN"; "$BIN/go" build -o "$BIN" ./cmd/one`,
		`cp "$(command -v karat)" "$BIN/go"; PATH="$BIN:$PATH"; go build -o "$BIN" ./cmd/one; karat go vet ./cmd/one`,
		`printf '#!/bin/sh\nexec karat go "$@"\n' >"$BIN/go"; chmod +x "$BIN/go"; PATH="$BIN:$PATH"
			GOENV="$BIN/settings" go env -w GOPRIVATE=example; go build -o "$BIN" ./cmd/one`,
	} {
		assert.Contains(t, p.run(`rm -rf "$BIN"/*; `+line+`; karat verify "$BIN/one"`), ", through karat go\n", line)
	}
	assert.Equal(t, before, p.checksums())
}

func TestWorkspacesAndVendoring(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{
		"../second/go.mod":  "module second\n\ngo 1.25\n\nrequire example v0.0.0\n\nreplace example => ../first\n",
		"../second/main.go": "package main\n\nimport \"example/library\"\n\nfunc main() { println(library.N) }\n",
	})
	p.run(`cp -r . ../first; cd ../second; go mod vendor; mv vendor ../plain; karat go mod vendor; diff -r vendor ../plain; [[ ! -e go.sum ]]
		karat go build -mod=vendor; karat verify second; rm -r second vendor ../plain
		cd ..; karat go work init ./second ./first; karat go build -o one example/cmd/one; karat verify one`)
}

func TestTrimmedBuildsAreTheSameFromAnyCopy(t *testing.T) {
	p := newProject(t)
	t.Setenv("ANOTHER", newCache(t.TempDir()))
	// The second build has another toolchain's folder, and compiles math/big afresh.
	p.run(`karat go build -trimpath -o one ./cmd/one; cp -r . ../elsewhere; cd ../elsewhere
		rm "$ANOTHER"/*; GOCACHE=$ANOTHER karat go build -trimpath -o two ./cmd/one; cmp one two; karat verify two`)
}

func TestPluginsBuiltTheSameWayLoad(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{
		"plug/main.go": "package main\n\nimport \"math/big\"\n\nfunc Bits() int { return new(big.Int).MulRange(1, 1000).BitLen() }\n",
		"host/main.go": `package main

import (
	"fmt"
	_ "math/big"
	"plugin"
)

func main() {
	loaded, _ := plugin.Open("plug.so")
	bits, _ := loaded.Lookup("Bits")
	fmt.Print(bits.(func() int)())
}
`})
	assert.Equal(t, "8530", p.run(`karat go build -buildmode=plugin ./plug; karat go run ./host`))
}

func TestTheUsersOwnOverlay(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{
		"_main.go":   "package main\n\nimport (\"fmt\"; \"math/big\")\n\nfunc main() { fmt.Print(big.Added) }\n",
		"_added.go":  "package big\n\nconst Added = 42\n",
		"_simple.go": "package main\n\nimport (\"fmt\"; \"math/big\")\n\nfunc main() { fmt.Print(big.NewInt(42)) }\n",
	})
	p.run(`big=$(go env GOROOT)/src/math/big
		echo '{"Replace": {"cmd/one/main.go": "_simple.go"}}' >own.json
		echo '{"Replace": {"cmd/one/main.go": "_main.go", "'$big'/added.go": "_added.go"}}' >"in root.json"
		echo '{"Replace": {"'$big'/natdiv.go": "_added.go"}}' >clash.json`)
	for _, line := range []string{
		`karat go build -overlay own.json -o one ./cmd/one`,
		`karat go build -overlay "in root.json" -o one ./cmd/one`,
		`(cd cmd; karat go -C .. build --overlay="in root.json" -o one ./cmd/one)`,
		`GOFLAGS="$GOFLAGS '-overlay=in root.json'" karat go build -o one ./cmd/one`,
	} {
		assert.Equal(t, "42", p.run(line+`; karat verify one >/dev/null; ./one; rm one`), line)
	}
	p.requireRefusal(`karat go build -overlay clash.json ./...`, "replaces math/big's natdiv.go, which karat patches")
	p.requireRefusal(`sed -i "s|$(go env GOROOT)|$(karat go env GOROOT)|" clash.json; karat go build -overlay clash.json ./...`, "which karat patches")
}

func TestTheProcessIsGos(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{"echo/main.go": `package main

import (
	"fmt"
	"io"
	"os"
)

func main() {
	input, _ := io.ReadAll(os.Stdin)
	fmt.Printf("%q %s", os.Args[1:], input)
	fmt.Fprint(os.Stderr, os.Getenv("GOTOOLCHAIN"), os.Getenv("GOTOOLCHAIN_INTERNAL_SWITCH_COUNT"))
}
`})
	p.run(`karat bin`)
	for _, arguments := range []string{
		`run ./echo -h "a b" "" -C x -overlay /dev/stdin me@host`, "", "-h", "help", "help build", "frob", "build ./nowhere", "build -frob", "version",
	} {
		line := `echo input | GOTOOLCHAIN=auto %s go ` + arguments + ` || echo "status $?"`
		wantOut, wantErr, _ := p.try(fmt.Sprintf(line, ""))
		stdout, stderr, _ := p.try(fmt.Sprintf(line, "karat"))
		assert.Equal(t, [2]string{wantOut, wantErr}, [2]string{stdout, stderr}, arguments)
	}

	// A signal to karat's process ends the go command, which is here waiting for a program.
	p.write(map[string]string{"wait/main.go": "package main\n\nimport (\"fmt\"; \"os\")\n\nfunc main() { fmt.Println(os.Getppid()); fmt.Scanln() }\n"})
	command := exec.Command("karat", "go", "run", "./wait")
	command.Dir = p.root
	stdin, err := command.StdinPipe()
	require.NoError(t, err)
	defer func() { _ = stdin.Close() }()
	stdout, err := command.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, command.Start())
	parent, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err)
	assert.Equal(t, fmt.Sprintln(command.Process.Pid), parent)
	require.NoError(t, command.Process.Signal(syscall.SIGTERM))
	assert.EqualError(t, command.Wait(), "signal: terminated")
}

// No package can run before karat, since math/big imports it.
func TestTheFirstPackageHasKarat(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{
		"a/a.go":  "package a\n\nimport (\"math/big\"; \"os\")\n\nvar _ = new(big.Int).Binomial(9, 4)\nvar Log, _ = os.ReadFile(\"log\")\n",
		"main.go": "package main\n\nimport (\"example/a\"; \"os\")\n\nfunc main() { os.Stdout.Write(a.Log) }\n",
	})
	assert.Equal(t, "Binomial\n", p.run(`KARAT_HOOK_LOG=log karat go run -tags karat_watch_hooks .`))
}

func TestCallsAreDirect(t *testing.T) {
	p := newProject(t)
	compiled := p.run(`karat go build -gcflags=-m math/big 2>&1`)
	assert.Regexp(t, `natmul.go:.* inlining call to hooks.Threshold.Admits`, compiled)
	assert.Regexp(t, `karat_calls.go:.* inlining call to hooks.Mul`, compiled)
	symbols := p.run(`karat go build -o one ./cmd/one; go tool nm one`)
	assert.Contains(t, symbols, "math/big/internal/karat.(*Int).MulRange")
	for _, absent := range []string{"hooks.table", "karat/_big.nat.", "karat.source"} {
		assert.NotContains(t, symbols, absent)
	}
}

// threadsProgram prints whether a long product started a goroutine, after the given statement.
const threadsProgram = `package main

import (
	"fmt"
	"math/big"
	"runtime"
	"runtime/metrics"
	%s
)

func created() uint64 {
	sample := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func main() {
	x := new(big.Int).Lsh(big.NewInt(1), 1<<25)
	x.Quo(x, big.NewInt(1_000_003))
	%s
	runtime.GC() // which starts the collector's goroutines
	before := created()
	x.Mul(x, x)
	fmt.Print(created() > before)
}
`

func TestThreadsComeFromTheEnvironment(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{"main.go": fmt.Sprintf(threadsProgram, "", "")})
	t.Setenv("GOMAXPROCS", "2")
	assert.Equal(t, "true false", p.run(`karat go build -o one; ./one; echo -n " "; KARAT_OPTIONS=hugepages=off,threads=1 ./one`))
	stdout, stderr, err := p.try(`KARAT_OPTIONS=thread=1 ./one`)
	require.NoError(t, err)
	assert.Equal(t, "true", stdout)
	assert.Regexp(t, `^karat: KARAT_OPTIONS: ignoring "thread=1".*\n$`, stderr)
}

func TestAProgramMayImportKaratToo(t *testing.T) {
	p := newOverlayProject(t)
	p.write(map[string]string{"main.go": fmt.Sprintf(threadsProgram, fmt.Sprintf("%q; %q", source.Module, source.Module+"/fast"), `
	karat.SetMaxThreads(1)
	if own, want := new(karat.Int).SetBig(x), new(big.Int).Mul(x, x); own.Mul(own, own).Big().Cmp(want) != 0 || fast.Mul(new(big.Int), x, x).Cmp(want) != 0 {
		panic("they differ")
	}`)})
	t.Setenv("GOMAXPROCS", "2")
	assert.Equal(t, "false", p.run(`karat go run .`))
	assert.NotContains(t, p.run(`go build -o one; go tool nm one`), "karat.source")

	// karat's own tests compare it with math/big, its ErrNaN included. The bound on
	// allocations is plain math/big's, and here that is karat too.
	karat, err := filepath.Abs("../../..")
	require.NoError(t, err)
	p.run(fmt.Sprintf(`karat go test -C %q -short -skip AllocateNoMoreThanBigs ./fast ./internal/tests/apitest`, karat))

	// A vendored command still holds all of its source.
	assert.Equal(t, p.run(`karat info | grep -o 'source [0-9a-f]*'`), p.run(`go mod vendor; go tool karat info | grep -o 'source [0-9a-f]*'`))
}

func TestVerifyNamesTheVersionOrTheFault(t *testing.T) {
	p := newProject(t)
	p.write(map[string]string{"small/main.go": "package main\n\nfunc main() {}\n"})
	version := p.run(`karat info | sed -n 's/^version: \(.*\), built with.*/\1/p' | tr -d '\n'`)
	assert.Equal(t, "one: its math/big runs on karat "+version+", through karat go\n", p.run(`karat go build ./cmd/one; karat verify one`))
	p.requireRefusal(`go build ./cmd/one; karat verify one`, "does not run on karat")
	p.requireRefusal(`karat go build -o one ./small; karat verify one`, "not a Go program that uses math/big")
	p.requireRefusal(`karat verify go.mod`, "not a Go program that uses math/big")
	p.requireRefusal(`karat verify "$(command -v karat)"`, "does not run on karat")
}
