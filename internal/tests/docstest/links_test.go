// Package docstest checks that the links between the manual's pages lead somewhere.
package docstest

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	codeBlock = regexp.MustCompile("(?ms)^```.*?^```$")
	codeSpan  = regexp.MustCompile("`[^`\n]*`")
	link      = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading   = regexp.MustCompile(`(?m)^#+ +(.+)$`)

	droppedFromAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// readProse returns a page without its code blocks, in which # starts a comment and not a heading.
func readProse(files fs.FS, page string) (string, error) {
	text, err := fs.ReadFile(files, page)
	return codeBlock.ReplaceAllString(strings.ReplaceAll(string(text), "\r\n", "\n"), ""), err
}

// anchorsOf names a page's headings as GitHub does: in lower case, with no punctuation, and with hyphens
// for spaces. A repeated name gets the suffix -1, then -2.
func anchorsOf(prose string) (anchors []string) {
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(prose, -1) {
		name := strings.ReplaceAll(droppedFromAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprint(name, "-", seen[name]-1)
		}
		anchors = append(anchors, name)
	}
	return anchors
}

// resolves reports whether a relative link on a page names a file that exists, and one of its headings if any.
func resolves(files fs.FS, page, target string) bool {
	name, anchor, hasAnchor := strings.Cut(target, "#")
	if name != "" {
		page = path.Join(path.Dir(page), name)
	}
	if !hasAnchor {
		_, err := fs.Stat(files, page)
		return err == nil
	}
	prose, err := readProse(files, page)
	return err == nil && slices.Contains(anchorsOf(prose), anchor)
}

// brokenLinks passes over links to other sites, so that the test needs no network.
func brokenLinks(t *testing.T, files fs.FS, page string) (broken []string) {
	prose, err := readProse(files, page)
	require.NoError(t, err)
	for _, match := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(prose, ""), -1) {
		if target := match[1]; !strings.Contains(target, "://") && !resolves(files, page, target) {
			broken = append(broken, target)
		}
	}
	return broken
}

func TestEveryLinkOfTheManualResolves(t *testing.T) {
	root := os.DirFS("../../..")
	if _, err := fs.Stat(root, "go.mod"); err != nil {
		t.Skip("the repository cannot be read from here: ", err)
	}
	for _, pattern := range []string{"*.md", "docs/*.md"} {
		pages, err := fs.Glob(root, pattern)
		require.NoError(t, err)
		require.NotEmpty(t, pages, pattern)
		for _, page := range pages {
			assert.Empty(t, brokenLinks(t, root, page), page)
		}
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	files := fstest.MapFS{
		"README.md": {Data: []byte("# Digits of π\r\n## Inside `math/big`\n## Twice\n## Twice\n```sh\n# comment\n```\n")},
		"docs/page.md": {Data: []byte("# Self-test\n" +
			"[a](#self-test) [b](../README.md) [c](../README.md#digits-of-π) [d](../README.md#inside-mathbig)\n" +
			"[e](../README.md#twice-1) [f](https://go.dev/#none) `x[i](y)`\n" +
			"[g](#selftest) [h](README.md) ![i](chart.svg) [j](../README.md#comment) [k](../README.md#twice-2) [l](gone.md#twice)\n")},
	}
	assert.Equal(t, []string{"#selftest", "README.md", "chart.svg", "../README.md#comment", "../README.md#twice-2", "gone.md#twice"},
		brokenLinks(t, files, "docs/page.md"))
}
