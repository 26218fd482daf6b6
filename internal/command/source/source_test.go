package source

import (
	"io/fs"
	"os/exec"
	"path"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The patterns in the root's source.go would pass over a file such as test.go, or a package such as arith.
func TestEveryFileOfTheCommandsPackagesIsThere(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the go command")
	}
	listed, err := exec.Command("go", "list", "-deps", "-f",
		"{{.ImportPath}} {{.GoFiles}} {{.IgnoredGoFiles}} {{.SFiles}} {{.IgnoredOtherFiles}} {{.HFiles}}", Module+"/cmd/karat").Output()
	require.NoError(t, err)
	found := 0
	for line := range strings.Lines(strings.NewReplacer("[", "", "]", "").Replace(string(listed))) {
		names := strings.Fields(line)
		folder, isKarats := strings.CutPrefix(names[0]+"/", Module+"/")
		if !isKarats || folder == "cmd/karat/" || folder == "overlay/" {
			continue
		}
		for _, name := range names[1:] {
			_, err := fs.Stat(Files, path.Join(folder, name))
			assert.Equal(t, !strings.HasSuffix(name, "_test.go"), err == nil, folder+name)
			found++
		}
	}
	assert.Greater(t, found, 100)
}

func TestADigestCoversNamesAndContents(t *testing.T) {
	digests := map[string]bool{}
	trees := []fstest.MapFS{
		{"a": {Data: []byte("b")}}, {"a": {Data: []byte("c")}}, {"ab": {}}, {"x/a": {Data: []byte("b")}}, {"a": {Data: []byte("b")}, "c": {}},
	}
	for _, tree := range trees {
		digest, err := Digest(tree)
		require.NoError(t, err)
		digests[digest] = true
	}
	assert.Len(t, digests, len(trees))

	withStrays, err := Digest(fstest.MapFS{"ab": {}, ".ab.swp": {}, "x/.DS_Store": {}, "#ab#": {}, "ab~": {}})
	require.NoError(t, err)
	assert.Contains(t, digests, withStrays)
}
