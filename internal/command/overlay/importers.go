package overlay

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/karat/karat/internal/command/toolchain"
)

// importersFor returns the files that make the programs and tests among some packages
// link karat, keyed by the paths at which the overlay makes them appear.
func importersFor(patterns []string, tools setup) (map[string][]byte, error) {
	folders, err := foldersOf(patterns, tools)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, folder := range folders {
		added, err := importersIn(folder)
		if err != nil {
			return nil, err
		}
		if len(added) > 0 && tools.InModuleCache(folder) {
			return nil, fmt.Errorf("%s is in the module cache, where the go command allows no overlay; leave it out, or replace its module with a clone", folder)
		}
		maps.Copy(files, added)
		// The go command compares paths as text, and an editor or a script may resolve links.
		if resolved, err := filepath.EvalSymlinks(folder); err == nil && !tools.InModuleCache(resolved) {
			for path, content := range added {
				files[filepath.Join(resolved, filepath.Base(path))] = content
			}
		}
	}
	if len(files) == 0 {
		return nil, errors.New("these packages have no program and no test to put karat in; name those that you build")
	}
	return files, nil
}

// foldersOf expands patterns. It walks folders itself, because the go command would
// leave out the packages of other platforms and build tags.
func foldersOf(patterns []string, tools setup) (folders []string, err error) {
	modules, err := tools.mainModules()
	if err != nil {
		return nil, err
	}
	if len(patterns) == 0 {
		patterns = []string{"work"}
	}
	var roots []string
	for _, pattern := range patterns {
		root, isTree := strings.CutSuffix(filepath.ToSlash(pattern), "/...")
		isTree = isTree && !strings.Contains(root, "...")
		if isTree && (build.IsLocalImport(root) || filepath.IsAbs(root)) {
			if info, err := os.Stat(root); err != nil || !info.IsDir() {
				return nil, noMatch(pattern)
			}
			roots = append(roots, root)
			continue
		}
		everything, earlier := pattern == "all" || pattern == "...", len(roots)
		for path, folder := range modules {
			if everything || pattern == "work" || isTree && strings.HasPrefix(path+"/", root+"/") {
				roots = append(roots, folder)
			} else if below, ok := strings.CutPrefix(root, path+"/"); ok && isTree {
				if info, err := os.Stat(filepath.Join(folder, below)); err == nil && info.IsDir() {
					roots = append(roots, filepath.Join(folder, below))
				}
			}
		}
		if pattern == "work" {
			continue
		}
		if strings.HasSuffix(pattern, ".go") {
			return nil, fmt.Errorf("%s is a file, and an overlay covers packages; name its folder, here and in the build", pattern)
		}
		listed, err := tools.List("-find", "--", pattern)
		if err != nil {
			return nil, err
		}
		listed = slices.DeleteFunc(listed, func(p toolchain.Package) bool {
			return p.Dir == "" || everything && tools.InModuleCache(p.Dir)
		})
		if len(listed) == 0 && len(roots) == earlier {
			return nil, noMatch(pattern)
		}
		for _, p := range listed {
			folders = append(folders, p.Dir)
		}
	}
	for _, root := range roots {
		if root, err = filepath.Abs(root); err != nil {
			return nil, err
		}
		if folders, err = appendTree(folders, root); err != nil {
			return nil, err
		}
	}
	return folders, nil
}

func noMatch(pattern string) error {
	return fmt.Errorf("no package matches %s; name packages as for go build", pattern)
}

// mainModules returns the folder of the main module, or of each in a workspace, by its path.
func (s setup) mainModules() (map[string]string, error) {
	listed, err := s.Ask("list", "-m", "-f", "{{.Path}} {{.Dir}}")
	modules := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		path, folder, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		modules[path] = folder
	}
	return modules, err
}

// appendTree appends the folders that root/... can match.
func appendTree(folders []string, root string) ([]string, error) {
	entries, err := os.ReadDir(root)
	if err != nil {
		return nil, err
	}
	folders = append(folders, root)
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(root, entry.Name())
		if !entry.IsDir() || isHidden(name) || name == "testdata" || name == "vendor" {
			continue
		}
		if _, err := os.Stat(filepath.Join(path, "go.mod")); !errors.Is(err, fs.ErrNotExist) {
			continue // another module's, or closed to this user
		}
		if folders, err = appendTree(folders, path); err != nil {
			return nil, err
		}
	}
	return folders, nil
}

func isHidden(name string) bool { return name[0] == '.' || name[0] == '_' }
func isTest(path string) bool   { return strings.HasSuffix(path, "_test.go") }

func goFiles(folder string) (paths []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && !isHidden(name) && filepath.Ext(name) == ".go" {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths, err
}

// importersIn returns companions for the files of a program or of a test: files that only import
// karat. A companion has its file's build constraints, so it never makes a package where there was
// none. One that is always built serves all the files of its kind.
func importersIn(folder string) (map[string][]byte, error) {
	paths, err := goFiles(folder)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, tests := range []bool{false, true} {
		companions := map[string][]byte{}
		for _, path := range paths {
			if isTest(path) != tests {
				continue
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly|parser.ParseComments)
			if err != nil || !tests && file.Name.Name != "main" {
				continue // the build will report a broken file
			}
			name, condition := file.Name.Name, conditionOf(file)
			if tests {
				name = strings.TrimSuffix(name, "_test") + "_test" // which may import what imports the package
			}
			always := condition == "" && !namesAPlatform(filepath.Base(path))
			if always {
				clear(companions)
			}
			// No underscore comes before the file's name, so its suffixes keep their meaning.
			companions[filepath.Join(folder, "karat-overlay-"+filepath.Base(path))] =
				fmt.Appendf(nil, "%spackage %s\n\nimport _ %q\n", condition, name, linkedPackage)
			if always {
				break
			}
		}
		maps.Copy(files, companions)
	}
	return files, nil
}

// conditionOf returns the build line that a file's comments and its use of cgo amount
// to, with a blank line after it, or "".
func conditionOf(file *ast.File) string {
	var terms []string
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if comment.Pos() < file.Package {
				if expression, err := constraint.Parse(comment.Text); err == nil {
					terms = append(terms, "("+expression.String()+")")
				}
			}
		}
	}
	if slices.ContainsFunc(file.Imports, func(i *ast.ImportSpec) bool { return i.Path.Value == `"C"` }) {
		terms = append(terms, "cgo")
	}
	if terms == nil {
		return ""
	}
	return "//go:build " + strings.Join(terms, " && ") + "\n\n"
}

// namesAPlatform reports whether a file's name alone can keep it out of a build.
func namesAPlatform(name string) bool {
	nowhere := build.Context{OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader("package p")), nil }}
	matches, _ := nowhere.MatchFile("", name)
	return !matches
}
