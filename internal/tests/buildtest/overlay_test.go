package buildtest

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/karat/karat/internal/command/source"
)

// What is particular to "karat overlay".

func TestEveryWayToBuildWithTheOverlay(t *testing.T) {
	p := newOverlayProject(t).add(probe)
	before := p.checksums()
	t.Setenv("BIN", t.TempDir())
	for _, line := range []string{
		`go build -overlay $O -o "$BIN" ./...; go tool karat verify "$BIN/probe"`,
		`cd library; go build -overlay $O -ldflags=-s -trimpath -o "$BIN" ../cmd/one`,
		`GOBIN=$BIN go install -overlay "$(go tool karat overlay ./cmd/...)" ./cmd/one`,
		`export GOFLAGS="$GOFLAGS '-overlay="$O"'"; go tool karat overlay example/cmd/one; go build -o "$BIN" ./cmd/one`,
		`go run -overlay $O -exec 'go tool karat verify' ./cmd/one; go build -overlay $O -race -o "$BIN" ./cmd/one; "$BIN/one"`,
		`go test -vet=all -overlay $O ./...; go vet -overlay $O ./...; go test -overlay $O -c -o "$BIN/one" ./library`,
		`GOARCH=arm64 go build -overlay $O -o "$BIN/one" ./cmd/arm`,
		`KARAT=$(go tool -n karat); (export GOARCH=arm; go build -overlay "$("$KARAT" overlay)" -o "$BIN/one" ./cmd/one)`,
	} {
		p.run(`rm -f "$BIN"/*; ` + line + `; go tool karat verify "$BIN/one"`)
	}
	assert.Equal(t, before, p.checksums())

	const verified = `go build -overlay $O -o one example/cmd/one; go tool karat verify one; rm one`
	p.run(`go mod vendor; ` + verified + `; rm -r vendor`)
	p.run(`mkdir ../second; cp cmd/one/main.go ../second; cd ../second; go mod init second; cd ..; go work init ./second "./my project"
		cd second; ` + verified + `; go build -overlay $O; go tool karat verify second; rm ../go.work`)
	p.run(`export GOCACHE="$PWD/a cache"; KARAT=$(GOCACHE= go tool -n karat)
		for i in 1 2 3 4; do "$KARAT" overlay >"path $i" & done; wait; cmp "path 1" "path 4"
		"$KARAT" overlay | cmp - "path 1"; [[ $(go list ./...) != *cache* ]]
		GOCACHE= go build -overlay "$(cat "path 2")" -o one ./cmd/one; "$KARAT" verify one`)
}

func TestPatternsCoverOtherPlatforms(t *testing.T) {
	p := newOverlayProject(t)
	for _, pattern := range []string{"work", "all", "example/...", "example/cmd/...", "example/cmd/arm/..."} {
		assert.Contains(t, p.run(`path=$(go tool karat overlay `+pattern+`); cat "$path"`), "karat-overlay-main_arm64.go", pattern)
	}
	assert.NotContains(t, p.run(`cat "$(go tool karat overlay example/cmd/...)"`), "library_test.go")
	p.run(`go build -overlay "$(go tool karat overlay all)" -o one ./cmd/one; go tool karat verify one`)
}

func TestAnOverlayMadeThroughALinkServesBothPaths(t *testing.T) {
	newOverlayProject(t).run(`ln -s "$PWD" ../link; cd ../link; path=$O
		go build -overlay "$path" -o one ./cmd/one; go tool karat verify one
		cd -P .; go build -overlay "$path" -o two ./cmd/one; go tool karat verify two`)
}

// Go's cover, generate and fmt read the disk. These are the ways round that the docs give.
func TestToolsThatIgnoreOverlays(t *testing.T) {
	p := newOverlayProject(t)
	p.write(map[string]string{
		"cmd/two/main.go":      "package main\n\nimport \"example/library\"\n\nfunc main() { println(library.N) }\n",
		"cmd/two/main_test.go": "package main\n\nimport \"testing\"\n\nfunc TestRun(*testing.T) { main() }\n",
	})
	p.run(`export GOFLAGS="$GOFLAGS '-overlay="$O"'"
		go generate -overlay= ./...; go fmt -overlay= ./...; go mod tidy
		go test -cover -c -o one ./library; go tool karat verify one; ./one
		go test -coverpkg ./library/... -c -o one ./cmd/two; go tool karat verify one; ./one
		go build -coverpkg ./library/... -o two ./cmd/two; go tool karat verify two`)
	p.run(`go test -cover -overlay "$(go tool karat overlay ./library/...)" ./library ./cmd/two`)
}

func TestTheOverlayNeverHalfWorks(t *testing.T) {
	p := newOverlayProject(t)
	p.run(`go build -o karat ` + source.Module + `/cmd/karat; go build -o plain ./cmd/one; go build -overlay $O -o files cmd/one/main.go`)
	p.requireRefusal(`./karat verify plain`, "does not run on karat")
	p.requireRefusal(`./karat verify karat`, "does not run on karat")
	p.requireRefusal(`./karat verify files`, "does not cover it")
	p.requireRefusal(`./karat overlay ./nowhere`, "no package matches")
	p.requireRefusal(`./karat overlay ./nowhere/...`, "no package matches")
	p.requireRefusal(`./karat overlay example/nowhere/...`, "no package matches")
	p.requireRefusal(`mkdir required; cp go.mod required; cd required; go mod edit -droptool `+source.Module+`/cmd/karat; ../karat overlay`, "go get -tool")
	p.requireRefusal(`./karat overlay cmd/one/main.go`, "name its folder")
	p.requireRefusal(`./karat overlay golang.org/x/sys/cpu`, "module cache")
	p.requireRefusal(`mkdir bare; cd bare; echo module bare >go.mod; ../karat overlay`, "go get -tool")
	p.requireRefusal(`cd ..; "my project/karat" overlay`, "go get -tool")
	p.requireRefusal(`go mod vendor; echo >>vendor/`+source.Module+`/internal/hooks/table.go; ./karat overlay`, "another version")
}

func TestGoroutinesThatStartBeforeKarat(t *testing.T) {
	p := newOverlayProject(t).add("testdata/startup")
	p.run(`go run -race -overlay $O ./startup`)
	p.run(`KARAT_HOOK_LOG=log go run -race -tags karat_watch_hooks -overlay $O ./startup`)
	p.assertEveryHookWasCalled(true)
}

// The overlay's files stand for those of any Go that is later installed in the same place.
func TestAnOverlayFromAnotherGoIsFound(t *testing.T) {
	p := newOverlayProject(t)
	p.run(`path=$O; version=$(go env GOVERSION); go build -overlay "$path" -o one ./cmd/one
		[[ $(karat verify one) == "one: its math/big runs on karat "?*", through the overlay" ]]
		mark=$(sed -n 's/.*karat_mark.go": "\(.*\)",$/\1/p' "$path"); sed "s/$version/go1.26.99/" "$mark" >mark
		sed "s|$mark|$PWD/mark|" "$path" >older.json; sed "s|\"$(go env GOROOT)/|\"/another/go/|" "$path" >elsewhere.json`)
	for _, target := range []string{"", "GOOS=wasip1 GOARCH=wasm "} {
		p.run(target + `go build -overlay "$(karat overlay)" -o one ./cmd/one; karat verify one`)
		p.requireRefusal(target+`go build -overlay older.json -o one ./cmd/one; karat verify one`, "made from go1.26.99, and another Go built it")
	}
	p.requireRefusal(`go build -overlay elsewhere.json -o one ./cmd/one; karat verify one`, "made from another Go")
}

// A user who moves to "karat go" may still have the overlay in GOFLAGS, or in a Makefile.
func TestBothRoutesAtOnce(t *testing.T) {
	p := newOverlayProject(t)
	for _, line := range []string{
		`export GOFLAGS="$GOFLAGS '-overlay="$O"'"; karat go build -o one ./cmd/one`,
		`PATH="$(karat bin):$PATH"; go build -overlay "$(karat overlay)" -o one ./cmd/one`,
	} {
		assert.Contains(t, p.run(line+`; ./one; karat verify one`), "through karat go")
	}
	_, stderr, err := p.try(`echo 'func BenchmarkN(*testing.B) {}' >>library/library_test.go; GOFLAGS="'-overlay="$O"'" karat try`)
	assert.Error(t, err)
	assert.Contains(t, stderr, "take karat's overlay out of GOFLAGS")
}
