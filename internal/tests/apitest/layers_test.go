package apitest

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The layers of the root package, lowest first. A file's name starts with its layer's.
var layers = []string{"arith", "limbs", "nat", "residue", "int", "rat", "float"}

func layerOf(file string) int {
	name, _, _ := strings.Cut(strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)), "_")
	return slices.Index(layers, name)
}

// upwardReferences lists where a file names something of a higher layer. Within nat,
// a function with no Nat in its signature is an algorithm, and may not use one.
func upwardReferences(positions *token.FileSet, files []*ast.File, assembly map[string]string) (faults []string) {
	// Only the package's own names matter, so imports are left unresolved.
	info := &types.Info{Uses: map[*ast.Ident]types.Object{}}
	root, _ := (&types.Config{Error: func(error) {}}).Check("karat", positions, files, info)
	check := func(file string, object types.Object, isAlgorithm bool) {
		if object == nil || object.Pkg() != root {
			return
		}
		if layerOf(positions.File(object.Pos()).Name()) > layerOf(file) || isAlgorithm && object.Name() == "Nat" {
			faults = append(faults, filepath.Base(file)+" refers to "+object.Name())
		}
	}
	for _, file := range files {
		name := positions.File(file.Pos()).Name()
		for _, declaration := range file.Decls {
			function, isAlgorithm := declaration.(*ast.FuncDecl)
			isAlgorithm = isAlgorithm && layerOf(name) == layerOf("nat")
			for node := range ast.Preorder(declaration) {
				if identifier, ok := node.(*ast.Ident); ok {
					inSignature := isAlgorithm && identifier.Pos() < function.Type.End()
					isAlgorithm = isAlgorithm && (!inSignature || identifier.Name != "Nat")
					check(name, info.Uses[identifier], isAlgorithm)
				}
			}
		}
	}
	goName := regexp.MustCompile(`(?:·|const_)(\w+)`)
	for name, code := range assembly {
		for _, match := range goName.FindAllStringSubmatch(code, -1) {
			check(name, root.Scope().Lookup(match[1]), false)
		}
	}
	return faults
}

func TestCallsGoDownTheLayers(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads the source, which is the same under an emulator")
	}
	for _, architecture := range []string{"amd64", "arm64", "s390x"} {
		context := build.Default
		context.GOARCH = architecture
		root, err := context.ImportDir("../../..", 0)
		require.NoError(t, err)
		positions, assembly := token.NewFileSet(), map[string]string{}
		var files []*ast.File
		for _, name := range slices.Concat(root.GoFiles, root.SFiles) {
			assert.True(t, layerOf(name) >= 0 || name == "doc.go" || name == "source.go", "%s has no layer in its name", name)
			code, err := os.ReadFile(filepath.Join(root.Dir, name))
			require.NoError(t, err)
			if filepath.Ext(name) == ".s" {
				assembly[name] = string(code)
				continue
			}
			file, err := parser.ParseFile(positions, name, code, 0)
			require.NoError(t, err)
			files = append(files, file)
		}
		assert.Empty(t, upwardReferences(positions, files, assembly), architecture)
	}
}

func TestUpwardReferencesAreFound(t *testing.T) {
	positions := token.NewFileSet()
	var files []*ast.File
	for name, code := range map[string]string{
		"arith.go":   "func kernel() { algorithm() }",
		"nat_mul.go": "type Nat struct{}; const limit = 1; func algorithm() { kernel(); new(Nat).set() }; func (*Nat) set() { _ = Nat{} }",
	} {
		file, err := parser.ParseFile(positions, name, "package karat;"+code, 0)
		require.NoError(t, err)
		files = append(files, file)
	}
	assert.ElementsMatch(t, []string{"arith.go refers to algorithm", "nat_mul.go refers to Nat", "arith_amd64.s refers to limit"},
		upwardReferences(positions, files, map[string]string{"arith_amd64.s": "TEXT ·kernel(SB); CMPQ CX, $const_limit"}))
}
