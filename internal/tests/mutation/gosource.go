//go:build linux

package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Mutants of Go code:
//
//	comparisons  < and <=, > and >=, == and != change places
//	bounds       a slice or a count in a range loop is one shorter, or an int's "± constant" is off by one
//	statements   an assignment, call, defer, break or continue is dropped

// A goSample says how many mutants some packages get.
type goSample struct {
	group, pattern string
	size           int
}

var goSamples = []goSample{
	{"root package", ".", 420},
	{"montgomery", "./internal/core/montgomery", 80},
	{"hooks", "./internal/hooks/...", 50},
}

// overlaidFile gets no mutants. The overlay copies it into math/big, which cannot import the probe.
const overlaidFile = "internal/hooks/table.go"

// An edit wraps the source between two offsets. In a comparison it can also replace the operator by a comma.
type edit struct {
	from, to      int
	before, after string // in which NUMBER stands for the mutant's
	operator      [2]int
}

// A goFile finds the mutants in one file.
type goFile struct {
	name, source string
	syntax       *ast.File
	positions    *token.File
	info         *types.Info
	function     string
	mutants      []*mutant
	edits        map[*mutant]edit
}

func (f *goFile) findMutants() {
	f.edits = map[*mutant]edit{}
	for _, declaration := range f.syntax.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok && function.Body != nil {
			f.function = function.Name.Name
			if function.Recv != nil {
				f.function = strings.TrimPrefix(types.ExprString(function.Recv.List[0].Type), "*") + "." + f.function
			}
			ast.Inspect(function.Body, f.visit)
		}
	}
	countRepeats(f.mutants)
}

func (f *goFile) visit(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.BinaryExpr:
		if f.info.Types[n].Value != nil { // it may have to stay a constant
			return false
		}
		f.mutateOperator(n)
	case *ast.SliceExpr:
		f.shift(n.Low, "+", "start of "+f.text(n))
		f.shift(n.High, "-", "end of "+f.text(n))
	case *ast.RangeStmt:
		f.shift(n.X, "-", "range "+f.text(n.X))
	case *ast.IfStmt:
		// Elsewhere a panic may be what the compiler takes for the function's end.
		if last := len(n.Body.List) - 1; n.Else == nil && last >= 0 && isCallOf("panic", n.Body.List[last]) {
			f.drop(n.Body.List[last])
		}
	case *ast.BlockStmt:
		f.dropEach(n.List)
	case *ast.CaseClause:
		f.dropEach(n.Body)
	}
	return true
}

func (f *goFile) mutateOperator(n *ast.BinaryExpr) {
	becomes := func(operator token.Token) string { return fmt.Sprintf("%s becomes %s", f.text(n), operator) }
	order := func(function string, orEqual bool, other token.Token) {
		at := f.positions.Offset(n.OpPos)
		f.add(n, becomes(other), edit{
			before: "mutation." + function + "(NUMBER, ", after: fmt.Sprintf(", %t)", orEqual), operator: [2]int{at, at + len(n.Op.String())},
		})
	}
	negation := edit{before: "((", after: ") != mutation.Fires(NUMBER))"}
	switch n.Op {
	case token.LSS:
		order("Less", false, token.LEQ)
	case token.LEQ:
		order("Less", true, token.LSS)
	case token.GTR:
		order("Greater", false, token.GEQ)
	case token.GEQ:
		order("Greater", true, token.GTR)
	case token.EQL:
		f.add(n, becomes(token.NEQ), negation)
	case token.NEQ:
		f.add(n, becomes(token.EQL), negation)
	case token.ADD, token.SUB:
		if term := f.info.Types[n.Y].Value; term != nil && term.Kind() == constant.Int {
			f.shift(n, map[token.Token]string{token.ADD: "-", token.SUB: "+"}[n.Op], f.text(n))
		}
	}
}

// shift adds or subtracts one, if x is an int.
func (f *goFile) shift(x ast.Expr, sign, what string) {
	if x != nil && types.Default(f.info.TypeOf(x)) == types.Typ[types.Int] {
		f.add(x, fmt.Sprintf("%s moves by %s1", what, sign), edit{before: "((", after: ") " + sign + " mutation.One(NUMBER))"})
	}
}

func (f *goFile) dropEach(statements []ast.Stmt) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *ast.ExprStmt, *ast.IncDecStmt, *ast.DeferStmt:
			if !isCallOf("panic", s) && !isCallOf("watch", s) { // the hooks' watch does nothing, except for tests
				f.drop(s)
			}
		case *ast.AssignStmt:
			if s.Tok != token.DEFINE {
				f.drop(s)
			}
		case *ast.BranchStmt:
			if s.Tok == token.BREAK || s.Tok == token.CONTINUE {
				f.drop(s)
			}
		}
	}
}

func isCallOf(function string, s ast.Stmt) bool {
	call, ok := s.(*ast.ExprStmt)
	return ok && strings.HasPrefix(types.ExprString(call.X), function+"(")
}

func (f *goFile) drop(s ast.Stmt) {
	f.add(s, "drop "+f.text(s), edit{before: "if !mutation.Fires(NUMBER) { ", after: " }"})
}

func (f *goFile) add(node ast.Node, change string, e edit) {
	m := &mutant{file: f.name, line: f.positions.Line(node.Pos()), function: f.function, change: change}
	e.from, e.to = f.positions.Offset(node.Pos()), f.positions.Offset(node.End())
	f.mutants, f.edits[m] = append(f.mutants, m), e
}

// text returns the first line of a node's source.
func (f *goFile) text(node ast.Node) string {
	line, _, _ := strings.Cut(f.source[f.positions.Offset(node.Pos()):f.positions.Offset(node.End())], "\n")
	line, _, _ = strings.Cut(line, "//")
	return strings.Join(strings.Fields(line), " ")
}

// instrument returns the file's text with those of the mutants that are its own. Every line keeps its number.
func (f *goFile) instrument(mutants []*mutant) string {
	own := slices.DeleteFunc(slices.Clone(f.mutants), func(m *mutant) bool { return !slices.Contains(mutants, m) })
	if len(own) == 0 {
		return f.source
	}
	// Outer edits come first, so that they open first and close last.
	slices.SortStableFunc(own, func(a, b *mutant) int {
		return cmp.Or(cmp.Compare(f.edits[a].from, f.edits[b].from), cmp.Compare(f.edits[b].to, f.edits[a].to))
	})
	opens, closes, source := map[int]string{}, map[int]string{}, []byte(f.source)
	closes[f.positions.Offset(f.syntax.Name.End())] = fmt.Sprintf("; import mutation %q", probeImport)
	for _, m := range own {
		e, numbered := f.edits[m], strings.NewReplacer("NUMBER", fmt.Sprint(m.number))
		opens[e.from] += numbered.Replace(e.before)
		closes[e.to] = numbered.Replace(e.after) + closes[e.to]
		copy(source[e.operator[0]:e.operator[1]], ", ")
	}
	var text strings.Builder
	for i, c := range source {
		text.WriteString(closes[i] + opens[i])
		text.WriteByte(c)
	}
	return text.String()
}

// parsePackage reads the files of a package, and finds the types of their expressions.
func parsePackage(root string, p listedPackage, imports types.Importer, positions *token.FileSet) (files []*goFile, err error) {
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	var syntaxes []*ast.File
	for _, name := range p.GoFiles {
		name = path.Join(p.folder(), name)
		source, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			return nil, err
		}
		syntax, err := parser.ParseFile(positions, name, source, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		syntaxes = append(syntaxes, syntax)
		files = append(files, &goFile{name: name, source: string(source), syntax: syntax, positions: positions.File(syntax.Pos()), info: info})
	}
	_, err = (&types.Config{Importer: imports}).Check(p.ImportPath, positions, syntaxes, info)
	return files, err
}

// exportsImporter reads the types of what some packages import, as the compiler wrote them.
func exportsImporter(t tree, pattern string, positions *token.FileSet) (types.Importer, error) {
	compiled, err := t.list("-export", "-deps", pattern)
	exports := map[string]string{}
	for _, p := range compiled {
		exports[p.ImportPath] = p.Export
	}
	return importer.ForCompiler(positions, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }), err
}

// plantInGo puts mutants in the library's Go code. It returns them, and all that it could have chosen.
func plantInGo(t tree, o options) (mutants, possible []*mutant, err error) {
	positions := token.NewFileSet()
	var files []*goFile
	for _, part := range o.goSamples {
		imports, err := exportsImporter(t, part.pattern, positions)
		if err != nil {
			return nil, nil, err
		}
		packages, err := t.list(part.pattern)
		if err != nil {
			return nil, nil, err
		}
		first := len(possible)
		for _, p := range packages {
			parsed, err := parsePackage(t.root, p, imports, positions)
			if err != nil {
				return nil, nil, err
			}
			for _, f := range parsed {
				if f.name == overlaidFile {
					continue
				}
				f.findMutants()
				files, possible = append(files, f), append(possible, f.mutants...)
			}
		}
		for _, m := range o.sample(possible[first:], part.size) {
			m.group = part.group
			mutants = append(mutants, m)
		}
	}
	mutants = o.number(mutants)
	for _, f := range files {
		if err := t.write(f.name, f.instrument(mutants)); err != nil {
			return nil, nil, err
		}
	}
	return mutants, possible, nil
}
