// Package doclinks checks that the links in the public packages' comments work on pkg.go.dev.
package doclinks

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/doc"
	"go/doc/comment"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const (
	module     = "github.com/karat/karat"
	moduleRoot = "../../.."
	fileURL    = "https://" + module + "/blob/main/"
)

var publicPackages = []string{module, module + "/fast", module + "/batch", module + "/overlay"}

// These match text that was meant as a link, but is shown as it stands. An index such as x[i] and
// an interval such as [0, n) match neither.
var (
	bracketedName = regexp.MustCompile(`\B\[\*?[A-Za-z][\w./ -]*\]`)
	relativePage  = regexp.MustCompile(`[\w/-]+\.md\b`)
)

// A library holds the documentation of the packages that have been read, by import path.
type library map[string]*doc.Package

func newLibrary(t *testing.T) library {
	if testing.Short() {
		t.Skip("the comments are the same on every platform")
	}
	for _, folder := range []string{folderOf(module), folderOf("math/big")} {
		if _, err := os.ReadDir(folder); err != nil {
			t.Skip("cannot read the source:", err)
		}
	}
	return library{}
}

// folderOf returns where a package of this module or of the standard library is.
func folderOf(importPath string) string {
	if rest, ok := strings.CutPrefix(importPath+"/", module+"/"); ok {
		return filepath.Join(moduleRoot, rest)
	}
	return filepath.Join(build.Default.GOROOT, "src", importPath)
}

// load returns the exported declarations of a package, and for a public one its examples too.
func (l library) load(importPath string) (*doc.Package, error) {
	if p, ok := l[importPath]; ok {
		return p, nil
	}
	listed, err := build.ImportDir(folderOf(importPath), 0)
	if err != nil {
		return nil, err
	}
	names := listed.GoFiles
	if slices.Contains(publicPackages, importPath) {
		names = slices.Concat(names, listed.TestGoFiles, listed.XTestGoFiles)
	}
	positions, files := token.NewFileSet(), make([]*ast.File, len(names))
	for i, name := range names {
		if files[i], err = parser.ParseFile(positions, filepath.Join(listed.Dir, name), nil, parser.ParseComments); err != nil {
			return nil, err
		}
	}
	p, err := doc.NewFromFiles(positions, files, importPath)
	if err == nil {
		l[importPath] = p
	}
	return p, err
}

// publishedComments returns every comment on a package's page.
func publishedComments(p *doc.Package) (texts []string) {
	add := func(text string, examples []*doc.Example) {
		texts = append(texts, text)
		for _, example := range examples {
			texts = append(texts, example.Doc)
		}
	}
	addMembers := func(declaration *ast.GenDecl) { // fields, and the values in a group
		for node := range ast.Preorder(declaration) {
			if group, ok := node.(*ast.CommentGroup); ok {
				texts = append(texts, group.Text())
			}
		}
	}
	add(p.Doc, p.Examples)
	values, functions := slices.Concat(p.Consts, p.Vars), p.Funcs
	for _, t := range p.Types {
		add(t.Doc, t.Examples)
		addMembers(t.Decl)
		values, functions = slices.Concat(values, t.Consts, t.Vars), slices.Concat(functions, t.Funcs, t.Methods)
	}
	for _, v := range values {
		add(v.Doc, nil)
		addMembers(v.Decl)
	}
	for _, f := range functions {
		add(f.Doc, f.Examples)
	}
	return texts
}

// spansOf returns the plain text and the links of some blocks. Code has no links.
func spansOf(blocks []comment.Block) (spans []comment.Text) {
	for _, block := range blocks {
		switch block := block.(type) {
		case *comment.Heading:
			spans = append(spans, block.Text...)
		case *comment.Paragraph:
			spans = append(spans, block.Text...)
		case *comment.List:
			for _, item := range block.Items {
				spans = append(spans, spansOf(item.Content)...)
			}
		}
	}
	return spans
}

// brokenLinks returns those in one comment of p.
func (l library) brokenLinks(p *doc.Package, text string) (broken []string) {
	for _, span := range spansOf(p.Parser().Parse(text).Content) {
		switch span := span.(type) {
		case comment.Plain:
			line := strings.ReplaceAll(string(span), "\n", " ")
			broken = slices.Concat(broken, bracketedName.FindAllString(line, -1), relativePage.FindAllString(line, -1))
		case *comment.DocLink:
			if !l.declares(span) {
				broken = append(broken, fmt.Sprint(span.Text))
			}
		case *comment.Link:
			if path, isOurs := strings.CutPrefix(span.URL, fileURL); isOurs {
				path, _, _ = strings.Cut(path, "#")
				if _, err := os.Stat(filepath.Join(moduleRoot, path)); err != nil {
					broken = append(broken, span.URL)
				}
			}
		}
	}
	return broken
}

// declares reports whether a link's target exists. The parser checks only those in the comment's
// own package.
func (l library) declares(link *comment.DocLink) bool {
	if link.ImportPath == "" {
		return true
	}
	target, err := l.load(link.ImportPath)
	return err == nil && (link.Name == "" || target.Parser().LookupSym(link.Recv, link.Name))
}

func TestEveryLinkResolves(t *testing.T) {
	l := newLibrary(t)
	for _, importPath := range publicPackages {
		p, err := l.load(importPath)
		require.NoError(t, err)
		require.NotEmpty(t, p.Doc, importPath)
		for _, text := range publishedComments(p) {
			for _, link := range l.brokenLinks(p, text) {
				t.Errorf("%s: %s leads nowhere, in %q", importPath, link, p.Synopsis(text))
			}
		}
	}
}

func TestEachKindOfBrokenLinkIsFound(t *testing.T) {
	l := newLibrary(t)
	p, err := l.load(module + "/fast")
	require.NoError(t, err)
	for text, broken := range map[string]string{
		"See [Missing].":                            "[Missing]",
		"See [karat.Int.Missing].":                  "[karat.Int.Missing]",
		"See [math/big.Missing].":                   "[math/big.Missing]",
		"See [gob.GobEncoder].":                     "[gob.GobEncoder]", // which is not imported
		"See [" + module + "/missing].":             "[" + module + "/missing]",
		"See [An undefined\npage].":                 "[An undefined page]",
		"See:\n  - [Missing]":                       "[Missing]",
		"See docs/limits.md.":                       "docs/limits.md",
		"See [it].\n\n[it]: " + fileURL + "none.md": fileURL + "none.md",
	} {
		require.Equal(t, []string{broken}, l.brokenLinks(p, text), text)
	}
	require.Empty(t, l.brokenLinks(p, "[Exp], [karat.Int.Exp], [math/big.Int], [it] and x[i] in [0, n).\n\n[it]: "+fileURL+"README.md#limits"))
}
