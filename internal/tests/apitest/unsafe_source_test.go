package apitest

import (
	"errors"
	"go/ast"
	"go/build"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The rules on which unsafe rests that can be read off the source. docs/architecture.md lists them all.

const (
	module       = "github.com/karat/karat"
	moduleFolder = "../../.."
	bigFiles     = "internal/command/patch/bigfiles"
	selfTest     = "internal/command/selftest"
)

// librarySource returns the Go files that users build, for any platform, by their paths in the module.
func librarySource(t *testing.T) map[string]string {
	if testing.Short() {
		t.Skip("it reads the source, which is the same under an emulator")
	}
	files, root := map[string]string{}, os.DirFS(moduleFolder)
	require.NoError(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains([]string{".git", "bench", "internal/asmgen", "internal/tests"}, name):
			return fs.SkipDir
		case path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") && !entry.IsDir():
			code, err := fs.ReadFile(root, name)
			files[name] = string(code)
			return err
		}
		return nil
	}))
	return files
}

// A new file here needs a rule in docs/architecture.md, and a test that holds it.
func TestOnlyKnownFilesImportUnsafe(t *testing.T) {
	var found []string
	for name, code := range librarySource(t) {
		file, err := parser.ParseFile(token.NewFileSet(), name, code, parser.ImportsOnly)
		require.NoError(t, err)
		if slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"unsafe"` }) {
			found = append(found, name)
		}
	}
	assert.ElementsMatch(t, []string{
		"int_convert.go", "limbs_unsafe.go",
		"internal/core/cancel/blocks.go", "internal/core/ntt/memory.go", "internal/core/numeral/real_read.go",
		"internal/core/preempt/preempt.go", "internal/core/short/divide.go", "internal/core/short/divide_arm64.go",
		"internal/core/storage/stack.go", "internal/core/storage/storage.go",
		"internal/core/workspace/pages.go", "internal/core/workspace/pages_linux.go",
		"internal/hooks/bridge/bridge.go", "internal/hooks/float.go", "internal/hooks/install.go",
		"internal/hooks/methods.go", "internal/hooks/rat.go",
		"internal/command/source/source.go", selfTest + "/linear.go",
		bigFiles + "/calls.go", bigFiles + "/calls_parse.go", bigFiles + "/direct.go", bigFiles + "/methods.go", bigFiles + "/overlay.go",
	}, found)
}

// A new caller needs a case in TestHiddenTemporariesSurviveAMoveOfTheStack.
func TestOnlyKnownFilesHideATemporary(t *testing.T) {
	calls := map[string]int{}
	for name, code := range librarySource(t) {
		if n := strings.Count(code, "storage.OnStack(") + strings.Count(code, "storage.Hidden("); n > 0 {
			calls[name] = n
		}
	}
	assert.Equal(t, map[string]int{"int_addmul.go": 1, "nat_divisor.go": 1, "nat_quorem.go": 1, "limbs_unsafe.go": 1, "internal/hooks/rat.go": 1}, calls)
}

// The linker joins two variables of one name without comparing their types.
func TestLinkedVariablesHaveOneType(t *testing.T) {
	files := librarySource(t)
	for name, declaration := range map[string]string{
		"nat_threads.go":                    "var maxThreads atomic.Int32", // in every release, with no initialiser
		"source.go":                         "var source embed.FS",
		"internal/command/source/source.go": "var Files embed.FS",
		"internal/hooks/install.go":         "var table karatTable",
		bigFiles + "/overlay.go":            "var karat karatTable",
	} {
		assert.True(t, regexp.MustCompile(`(?m)^`+declaration+`( //.*)?\r?$`).MatchString(files[name]), "%s must say %q", name, declaration)
	}
}

func TestLinkedKernelsHaveTheirSignatures(t *testing.T) {
	links := regexp.MustCompile(`go:linkname (\w+) `+regexp.QuoteMeta(module)+`\.(\w+)`).FindAllStringSubmatch(librarySource(t)[selfTest+"/linear.go"], -1)
	require.NotEmpty(t, links)
	c := newChecker(t, runtime.GOARCH)
	root, _ := c.Import(module)
	linker, _ := c.Import(module + "/" + selfTest)
	for _, link := range links {
		assert.True(t, types.Identical(linker.Scope().Lookup(link[1]).Type(), root.Scope().Lookup(link[2]).Type()), link[0])
	}
}

// A checker type-checks the module's packages from their source, for one architecture.
type checker struct {
	t         *testing.T
	context   build.Context
	positions *token.FileSet
	packages  map[string]*types.Package
}

var standardImporter = importer.Default()

func newChecker(t *testing.T, architecture string) *checker {
	c := &checker{t, build.Default, token.NewFileSet(), map[string]*types.Package{}}
	c.context.GOARCH = architecture
	return c
}

func (c *checker) Import(importPath string) (*types.Package, error) {
	folder, isOurs := strings.CutPrefix(importPath, module)
	if !isOurs {
		if !slices.Contains([]string{"math", "math/big", "math/bits", "unsafe"}, importPath) {
			return nil, errors.ErrUnsupported // each costs a run of go list, and no length or limb comes from another
		}
		return standardImporter.Import(importPath)
	}
	if c.packages[importPath] == nil {
		c.packages[importPath] = c.check(importPath, c.filesIn(moduleFolder+folder), nil)
	}
	return c.packages[importPath], nil
}

func (c *checker) filesIn(folder string) (paths []string) {
	found, err := c.context.ImportDir(folder, 0)
	require.NoError(c.t, err)
	for _, name := range found.GoFiles {
		paths = append(paths, filepath.Join(folder, name))
	}
	return paths
}

// check goes on after errors, since math/big's files are checked without the patch that joins them.
func (c *checker) check(importPath string, paths []string, info *types.Info) *types.Package {
	var files []*ast.File
	for _, name := range paths {
		file, err := parser.ParseFile(c.positions, name, nil, parser.SkipObjectResolution)
		require.NoError(c.t, err)
		files = append(files, file)
	}
	checked, _ := (&types.Config{Importer: c, IgnoreFuncBodies: info == nil, Error: func(error) {}}).Check(importPath, c.positions, files, info)
	return checked
}

func isLimb(kind types.Type) bool {
	basic, ok := kind.Underlying().(*types.Basic)
	return ok && (basic.Kind() == types.Uint64 || basic.Kind() == types.Uint)
}

// longestLimbArray returns the length of the longest array of limbs or words inside a value.
func longestLimbArray(kind types.Type) (longest int64) {
	switch kind := kind.Underlying().(type) {
	case *types.Array:
		if isLimb(kind.Elem()) {
			return kind.Len()
		}
		return longestLimbArray(kind.Elem())
	case *types.Struct:
		for field := range kind.Fields() {
			longest = max(longest, longestLimbArray(field.Type()))
		}
	}
	return longest
}

// stackLimbs returns the longest run of limbs that an expression could put on a stack: by new, by a
// make of constant size, or as a literal. A make of variable size has at most 32 bytes there.
func stackLimbs(expression ast.Expr, info *types.Info) int64 {
	kind := info.Types[expression].Type
	count := int64(0)
	switch e := expression.(type) {
	case *ast.CompositeLit:
		count = int64(len(e.Elts))
		for _, element := range e.Elts {
			if keyed, ok := element.(*ast.KeyValueExpr); ok && info.Types[keyed.Key].Value != nil {
				index, _ := constant.Int64Val(constant.ToInt(info.Types[keyed.Key].Value))
				count = max(count, index+int64(len(e.Elts)))
			}
		}
	case *ast.CallExpr:
		switch last := len(e.Args) - 1; types.ExprString(e.Fun) {
		case "new":
			return longestLimbArray(info.Types[e.Args[0]].Type)
		case "make":
			size := info.Types[e.Args[last]].Value
			if size == nil {
				return 0
			}
			count, _ = constant.Int64Val(constant.ToInt(size))
		default:
			return 0
		}
	default:
		return 0
	}
	if slice, ok := kind.Underlying().(*types.Slice); ok && isLimb(slice.Elem()) {
		return count
	} else if ok {
		return longestLimbArray(slice.Elem())
	}
	return longestLimbArray(kind)
}

// reaches reports whether a function names a target, or names one of its package's functions that does.
func reaches(from *types.Func, target string, info *types.Info, seen map[*types.Func]bool) bool {
	if from.Name() == target {
		return true
	}
	seen[from] = true
	for name, object := range info.Uses {
		next, ok := object.(*types.Func)
		if ok && next.Pkg() == from.Pkg() && from.Scope().Contains(name.Pos()) && !seen[next.Origin()] && reaches(next.Origin(), target, info, seen) {
			return true
		}
	}
	return false
}

// withLongArrays are the functions that may have one, since they return none and cannot reach onHeap.
var withLongArrays = []string{"leafByFraction", "leafReciprocals"}

// The function onHeap takes any slice of more than maxStackLimbs for one on the heap. So no code that
// can reach it may have a longer one on its stack: neither karat's nor that of a patched math/big.
func TestNoStackArrayIsLongerThanMaxStackLimbs(t *testing.T) {
	var added []string
	for name := range librarySource(t) {
		if path.Dir(name) == bigFiles && path.Base(name) != "overlay.go" { // which is direct.go's alternative
			added = append(added, filepath.Join(moduleFolder, name))
		}
	}
	for _, architecture := range []string{"amd64", "arm64", "s390x"} {
		c := newChecker(t, architecture)
		root, err := c.Import(module)
		require.NoError(t, err)
		limit, _ := constant.Int64Val(root.Scope().Lookup("maxStackLimbs").(*types.Const).Val())

		callers := map[string][]string{"big": slices.Concat(c.filesIn(filepath.Join(c.context.GOROOT, "src/math/big")), added)}
		for _, folder := range []string{"", "/fast", "/batch", "/internal/hooks", "/internal/hooks/bridge"} {
			callers[module+folder] = c.filesIn(moduleFolder + folder)
		}
		longest := int64(0)
		for importPath, paths := range callers {
			info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
			checked := c.check(importPath, paths, info)
			var excepted []*types.Scope
			for _, object := range info.Defs {
				if f, ok := object.(*types.Func); ok && slices.Contains(withLongArrays, f.Name()) {
					assert.False(t, reaches(f, "onHeap", info, map[*types.Func]bool{}), "%s reaches onHeap", f.Name())
					excepted = append(excepted, f.Scope())
				}
			}
			note := func(at token.Pos, limbs int64) {
				if limbs < limit || slices.ContainsFunc(excepted, func(s *types.Scope) bool { return s.Contains(at) }) {
					return
				}
				if scope := checked.Scope().Innermost(at); scope.Parent() != checked.Scope() { // in a function
					longest = max(longest, limbs)
					assert.LessOrEqual(t, limbs, limit, "%v on %s", c.positions.Position(at), architecture)
				}
			}
			for _, object := range info.Defs {
				if v, ok := object.(*types.Var); ok && !v.IsField() {
					note(v.Pos(), longestLimbArray(v.Type()))
				}
			}
			for expression := range info.Types {
				note(expression.Pos(), stackLimbs(expression, info))
			}
		}
		assert.Positive(t, longest, "the arrays that have just maxStackLimbs were not seen")
	}
}
