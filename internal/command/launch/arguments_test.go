package launch

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheFolderIsFoundWhereGoFindsIt(t *testing.T) {
	for text, want := range map[string][3]string{
		"": {}, "-C": {"", "-C"}, "build -C": {"", "build", "-C"},
		"-C a build -v": {"a", "build", "-v"}, "build -C=a -v": {"a", "build", "-v"}, "build --C a": {"a", "build"},
		"mod tidy -C a": {"a", "mod", "tidy"}, "work -C a use": {"a", "work", "use"},
		"build -v -C a": {"", "build", "-v -C a"}, "run . -C a": {"", "run", ". -C a"}, "tool make -C a": {"", "tool", "make -C a"},
	} {
		line := parseCommandLine(strings.Fields(text))
		assert.Equal(t, want, [3]string{line.folder, line.verb, strings.Join(line.rest, " ")}, text)
	}
}

func TestAProgramsArgumentsAreNotGos(t *testing.T) {
	for gos, programs := range map[string]string{
		"run": ". -overlay a", "run -race -overlay a -tags=b -o c": "main.go -overlay a", "tool -n": "vet -overlay a",
		"test . -overlay a": "-args -overlay b", "test -v": "-- -overlay b", "build -overlay a .": "", "run -exec": "",
	} {
		assert.Equal(t, len(strings.Fields(gos))-1, parseCommandLine(strings.Fields(gos+" "+programs)).goFlags(), gos)
	}
}

func TestTheOverlayInGOFLAGS(t *testing.T) {
	for flags, want := range map[string]string{
		"": "", "-v -overlay=a": "a", "--overlay=a -overlay=b -v": "b", "-overlay=a -overlay=": "",
		`'-overlay=a b' -v`: "a b", `"-overlay=it's"`: "it's", `'-ldflags=-s -overlay=a'`: "",
	} {
		assert.Equal(t, want, overlayIn(flags), flags)
	}
}
