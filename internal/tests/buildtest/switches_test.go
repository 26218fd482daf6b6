package buildtest

import (
	"archive/zip"
	"bytes"
	"go/version"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// "karat go" patches the toolchain that Go would have chosen.

// nextGo is a release that Go can download.
const nextGo = "go1.27.3"

// newSwitchingProject also sets NEXT to a folder that has nextGo by that name, for the PATH.
func newSwitchingProject(t *testing.T) project {
	p := newProject(t)
	if version.Compare(strings.TrimSpace(p.run(`go env GOVERSION`)), nextGo) >= 0 {
		t.Skip("it needs a Go before " + nextGo)
	}
	t.Setenv("NEXT", t.TempDir())
	p.run(`ln -s "$(GOTOOLCHAIN=` + nextGo + ` go env GOROOT)/bin/go" "$NEXT/` + nextGo + `"`)
	return p
}

func (p project) assertBuiltByNextGo(line string) {
	p.Helper()
	assert.Regexp(p, `^one: `+nextGo+`\n.*through karat go\n$`, p.run(`rm -f one; (`+line+`) >&2; go version one; karat verify one`), line)
}

func TestToolchainLinesAndGOTOOLCHAIN(t *testing.T) {
	p := newSwitchingProject(t)
	t.Setenv("GOTOOLCHAIN", "auto")
	p.assertBuiltByNextGo(`GOTOOLCHAIN=` + nextGo + ` karat go build ./cmd/one`)
	p.write(map[string]string{
		"newer/go.mod":  "module newer\n\ngo 1.25\n\ntoolchain " + nextGo + "\n",
		"newer/main.go": program,
		"generate.go":   "package example\n\n//go:generate go -C newer build -o ../one\n",
	})
	for _, line := range []string{
		`cd newer; karat go build -o ../one`,
		`karat go -C newer build -o ../one`,
		`karat go build -C=newer -o ../one`,
		`PATH="$NEXT:$PATH" GOTOOLCHAIN=path karat go -C newer build -o ../one`,
		`PATH="$(karat bin):$PATH"; cd newer; go build -o ../one`, // the folder is that of the older Go's copy
		`karat go generate .`,
		`go work init .; go work edit -go ` + nextGo[2:] + `; karat go build ./cmd/one; rm go.work`,
	} {
		p.assertBuiltByNextGo(line)
	}
	assert.Equal(t, p.run(`go version`), p.run(`GOTOOLCHAIN=local karat go -C newer version`))

	assert.Equal(t, p.run(`go version`), p.run(`bin=$(cd newer; karat bin); GOROOT=$(go env GOROOT) PATH="$bin:$PATH" go version`))
	assert.Contains(t, p.run(`PATH=$(cd newer; karat bin) go version`), nextGo) // with no other go, it is the copy's own
	// As in plain Go, a child starts from its parent's toolchain.
	p.write(map[string]string{"newer/generate.go": "package main\n\n//go:generate go -C / version\n"})
	assert.Contains(t, p.run(`karat go -C newer generate`), nextGo)

	// A toolchain that cannot be had fails as in plain Go, and "go env" can still mend the setting.
	const unavailable = `export GOENV="$PWD/settings" GOTOOLCHAIN=; echo GOTOOLCHAIN=go1.26.99+path >settings; `
	_, want, _ := p.try(unavailable + `go version`)
	_, got, err := p.try(unavailable + `karat go version`)
	assert.EqualError(t, err, "exit status 1")
	assert.Equal(t, want, got)
	p.run(unavailable + `karat go env -w GOTOOLCHAIN=local; karat go version`)
}

// publish puts a module with one program in the folder "proxy", as a module proxy would serve it.
func (p project) publish(module, goLine string) {
	manifest := "module " + module + "\n\ngo " + goLine + "\n"
	var archive bytes.Buffer
	files := zip.NewWriter(&archive)
	for name, content := range map[string]string{"go.mod": manifest, "one/main.go": program} {
		file, err := files.Create(module + "@v1.0.0/" + name)
		require.NoError(p, err)
		_, err = file.Write([]byte(content))
		require.NoError(p, err)
	}
	require.NoError(p, files.Close())
	at := "../proxy/" + module + "/@v/"
	p.write(map[string]string{
		at + "list": "v1.0.0\n", at + "v1.0.0.info": `{"Version": "v1.0.0"}`, at + "v1.0.0.mod": manifest, at + "v1.0.0.zip": archive.String(),
	})
}

func TestInstallingAVersion(t *testing.T) {
	p := newSwitchingProject(t)
	p.publish("example.com/old", "1.16")
	p.publish("example.com/new", "1.27.0")
	p.write(map[string]string{"../proxy/golang.org/toolchain/@v/list": "v0.0.1-" + nextGo + ".linux-amd64\n"})
	local := strings.TrimSpace(p.run(`go env GOVERSION`))
	for name, value := range map[string]string{
		"GOPROXY": "file://" + filepath.Dir(p.root) + "/proxy", "GOSUMDB": "off", "GOMODCACHE": t.TempDir(), "GOBIN": p.root, "GOTOOLCHAIN": "auto",
	} {
		t.Setenv(name, value)
	}
	defer p.run(`GOTOOLCHAIN=local go clean -modcache`)

	assert.Regexp(t, `^one: `+local+`\n.*through karat go\n$`, p.run(`karat go install example.com/old/one@latest; go version one; karat verify one`))
	const withNext = `PATH="$NEXT:$PATH"; `
	for _, line := range []string{
		`karat go install example.com/new/one@latest`,
		`GOTOOLCHAIN=path karat go install -ldflags -s example.com/new/one@v1.0.0`,
		`GOTOOLCHAIN=` + local + `+auto karat go install example.com/new/one@v1.0.0`,
		`PATH="$(karat bin):$PATH"; go install example.com/new/one@v1.0.0`,
		`karat go run -exec cp example.com/new/one@v1.0.0 one`,
	} {
		p.assertBuiltByNextGo(withNext + line)
	}
	for _, line := range []string{"GOTOOLCHAIN=auto %s go install example.com/new/one@v1.0.0", "GOTOOLCHAIN=local %s go install example.com/new/one@v1.0.0"} {
		_, want, wantErr := p.try(withNext + strings.Replace(line, "%s", "", 1))
		_, got, err := p.try(withNext + strings.Replace(line, "%s", "karat", 1))
		assert.Contains(t, got, "requires go >= 1.27.0")
		assert.Equal(t, want, got)
		assert.Equal(t, wantErr == nil, err == nil)
	}

	// A switch that karat has not foreseen is an error. This go hides its reason from karat.
	p.write(map[string]string{"hiding/go": "#!/bin/sh\nexec \"$REAL\" \"$@\" 2>/dev/null\n"})
	_, stderr, err := p.try(withNext + `rm one; chmod +x hiding/go; REAL=$(command -v go) PATH="$PWD/hiding:$PATH" karat go install example.com/new/one@v1.0.0`)
	assert.Error(t, err)
	assert.Contains(t, stderr, "toolchain switches")
	assert.NoFileExists(t, filepath.Join(p.root, "one"))

	// Commands that compile nothing are free to switch.
	p.run(withNext + `karat go get example.com/new@v1.0.0; grep 'go 1.27' go.mod`)
}
