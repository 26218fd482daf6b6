package buildtest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The life of a toolchain's copy, and the checks on a version of Go that is new to karat.

// newToolchainProject has an empty cache of copies, and a toolchain in ../go that it may change.
// That has its own math/big, and links to the real one's other files. Its go command claims to
// be of the version in the variable CLAIMED, if that is set.
func newToolchainProject(t *testing.T) project {
	p := newProject(t)
	p.write(map[string]string{"../path/go": `#!/bin/bash
set -o pipefail
"$GOROOT/bin/go" "$@" | sed "${CLAIMED:+s/\"GOVERSION\": .*\"/\"GOVERSION\": \"$CLAIMED\"/}"
`})
	p.run(`real=$(go env GOROOT); cd ..; chmod +x path/go; mkdir -p go/src/math; cp -RL "$real/src/math/big" go/src/math; chmod -R u+w go
		for folder in src/math src .; do for part in "$real/$folder"/*; do
			[[ -e go/$folder/${part##*/} ]] || ln -s "$part" "go/$folder"
		done; done`)
	above := filepath.Dir(p.root)
	t.Setenv("GOROOT", filepath.Join(above, "go"))
	t.Setenv("BIG", filepath.Join(above, "go/src/math/big"))
	t.Setenv("PATH", filepath.Join(above, "path")+":"+os.Getenv("PATH"))
	t.Setenv("GOCACHE", newCache(above))
	t.Setenv("COPIES", filepath.Join(os.Getenv("GOCACHE"), "_karat/goroots"))
	return p
}

func (p project) copies() []string { return strings.Fields(p.run(`ls "$COPIES" | sed /^lock$/d`)) }

// bin returns the output of "karat bin", and whether that made a copy.
func (p project) bin() (folder string, isNew bool) {
	stdout, stderr, err := p.try(`karat bin`)
	require.NoError(p, err, stderr)
	assert.Regexp(p, `^(karat: making a copy of go1.* once.*\n)?$`, stderr)
	return strings.TrimSuffix(stdout, "\n"), stderr != ""
}

func TestFirstRunsAtOnce(t *testing.T) {
	p := newToolchainProject(t)
	p.run(`for i in 1 2 3 4; do karat go build -o "one $i" ./cmd/one 2>"notices $i" & done
		for i in 1 2 3 4; do wait -n; done; for i in 1 2 3 4; do karat verify "one $i"; done`)
	assert.Equal(t, 1, strings.Count(p.run(`cat notices*`), "making a copy"))
	assert.Len(t, p.copies(), 1)
}

func TestAHalfMadeOrStaleCopyIsNeverUsed(t *testing.T) {
	p := newToolchainProject(t)
	p.run(`karat bin & until ls "$COPIES"/*/src >/dev/null 2>&1; do kill -0 $!; done; kill -9 $!; wait`)
	require.Len(t, p.copies(), 1)
	assert.Contains(t, p.copies()[0], "unfinished")
	first, isNew := p.bin()
	assert.True(t, isNew)
	p.run(fmt.Sprintf(`ln -s nowhere "$BIG/.#int.go"; touch %q/../src/math/big/.int.go.swp`, first)) // as editors do
	_, isNew = p.bin()
	assert.False(t, isNew)

	for _, damage := range []string{`cp "$BIG/natmul.go" src/math/big`, `rm karat.json`, `rm libexec/go`, `cp libexec/go bin`} {
		p.run(fmt.Sprintf("cd %q/..; %s", first, damage))
		again, isNew := p.bin()
		assert.True(t, isNew, damage)
		assert.Equal(t, first, again)
		assert.Len(t, p.copies(), 1)
	}

	// After a change to math/big, even the old copy's go command builds with a new copy.
	p.write(map[string]string{"main.go": "package main\n\nimport (\"fmt\"; \"math/big\")\n\nfunc main() { fmt.Print(big.Added) }\n"})
	assert.Equal(t, "42", p.run(fmt.Sprintf(`echo 'const Added = 42' >>"$BIG/int.go"; %q/go run .`, first)))
	second, isNew := p.bin()
	assert.False(t, isNew)
	assert.NotEqual(t, first, second)

	assert.Equal(t, filepath.Dir(first)+"\n", p.run(`karat clean`))
	assert.Empty(t, p.run(`karat clean`))
	assert.NoDirExists(t, filepath.Join(first, "../src"))
	assert.Equal(t, "42", p.run(fmt.Sprintf(`PATH=%q:$PATH; go build -o one; karat verify one >&2; ./one`, first)))

	// A copy whose bin was never printed goes whole.
	p.run(`echo >>"$BIG/int.go"; karat go version; echo >>"$BIG/int.go"; karat clean`)
	assert.Len(t, p.copies(), 2)
	p.run(`karat clean --all`)
	assert.Empty(t, p.copies())
}

func TestTheUsersGOROOTIsOutOfReach(t *testing.T) {
	p := newToolchainProject(t)
	const list = `find -L "$GOROOT" -printf '%p %s %n %m %T@ %C@\n' | cksum`
	p.run(`echo 'var  unformatted  int' >>"$BIG/doc.go"; chmod -R a-w "$BIG"`)
	defer p.run(`chmod -R u+w "$BIG"`)
	before := p.run(list)
	bin, _ := p.bin()
	// Only if the copy shares nothing is it safe to go on.
	require.Empty(t, p.run(fmt.Sprintf(`find %q/.. -type l -o -type f -links +1`, bin)))
	p.run(`karat go fmt math/big; karat go clean -i cmd/gofmt math/big; karat clean --all`)
	assert.Equal(t, before, p.run(list))
}

func TestANewVersionOfGoIsTestedOnce(t *testing.T) {
	p := newToolchainProject(t)
	t.Setenv("CLAIMED", "go1.99.0")
	// It has a method that the probe does not know. The user's settings are not for the checks.
	_, stderr, err := p.try(`echo 'func (z *Int) Novel() *Int { return z }' >>"$BIG/int.go"
		GOOS=windows GOFLAGS="$GOFLAGS -mod=mod" karat go build -o one ./cmd/one; karat verify one; karat go build ./cmd/one`)
	require.NoError(t, err, stderr)
	assert.Regexp(t, `^karat: making a copy of go1.99.0 .* testing it.*\nkarat: go1.99.0 is new to karat, but passes .*\n$`, stderr)
}

func TestANewVersionOfGoIsRefusedForACause(t *testing.T) {
	for _, c := range []struct{ change, cause string }{
		{`sed -i s/divLarge/divLong/ *.go`, `it lacks the expected nat.divLarge\(`},
		{`echo 'func karatSqrt() {}' >>nat.go`, `does not compile with karat: .*karatSqrt redeclared`},
		{`rm *_test.go`, `without the tests of math/big`},
		{`rm *_test.go; echo 'package big; import "testing"; func TestLittle(*testing.T) { NewInt(9).Sqrt(NewInt(9)) }' >little_test.go`,
			`nothing reached karat's Append, Binomial`},
		// Here a method changes its result, which the hook would change back.
		{`sed -i '/^func (z \*Int) Binomial/a if k == 7 { return z.SetInt64(-7) }' int.go; rm *_test.go
			echo 'package big; import "testing"; func TestNovelty(t *testing.T) { if new(Int).Binomial(20, 7).Sign() > 0 { t.Fail() } }' >new_test.go`,
			`its own tests of math/big fail with karat: FAIL: TestNovelty.*\(see .*\.log;`},
		{`rm *_test.go; echo 'package big; import "testing"; func TestAllocations(t *testing.T) { t.Fail() }' >new_test.go`,
			`fail even without karat: FAIL: TestAllocations`},
		// And here no test of Go's shows that.
		{`sed -i '/^func (z \*Int) Binomial/a if k > 0 && n > 1<<40 { return z.SetInt64(-7) }' int.go`,
			`in the aliasing comparison karat changes Int.Binomial\(a\)`},
	} {
		t.Run(c.cause, func(t *testing.T) {
			p := newToolchainProject(t)
			p.requireRefusal(`(cd "$BIG"; `+c.change+`); CLAIMED=go1.99.0 karat go build ./cmd/one`, "go1.99.0.*"+c.cause)
			assert.Empty(t, p.run(`find "$COPIES" -mindepth 1 -type d`))

			_, again, _ := p.try(`CLAIMED=go1.99.0 karat go version`)
			assert.Regexp(t, `^karat: .*`+c.cause+`.*\n$`, again)
			p.run(`karat clean`)
			assert.Empty(t, p.copies())
		})
	}
}
