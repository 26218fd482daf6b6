package patch

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"iter"
	"slices"
	"strings"
)

// An insertion is text that goes before a place in a file. It has no line break.
type insertion struct {
	at   token.Pos
	text string
}

// patchBig returns the new text of each file of math/big that changes, by its name.
func patchBig(big fs.FS) (map[string][]byte, error) {
	names, err := fs.Glob(big, "[^._]*.go")
	if err != nil {
		return nil, err
	}
	missing, patched := slices.Clone(reliedOn), map[string][]byte{}
	for _, h := range firstStatements {
		missing = append(missing, h.function)
	}
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		source, err := fs.ReadFile(big, name)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		var insertions []insertion
		for shape, function := range shapes(file) {
			added, ok := insertionsFor(shape, function)
			if i := slices.Index(missing, shape); i >= 0 && ok {
				missing, insertions = slices.Delete(missing, i, i+1), append(insertions, added...)
			}
		}
		slices.SortStableFunc(insertions, func(a, b insertion) int { return int(a.at - b.at) })
		for _, in := range slices.Backward(insertions) {
			source = slices.Insert(source, int(in.at-file.FileStart), []byte(in.text)...)
			patched[name] = source
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("it lacks the expected %s", strings.TrimPrefix(missing[0], "."))
	}
	return patched, nil
}

// shapes yields each type and function of a file as text, with no names of parameters.
// A function comes with its declaration.
func shapes(file *ast.File) iter.Seq2[string, *ast.FuncDecl] {
	return func(yield func(string, *ast.FuncDecl) bool) {
		for node := range ast.Preorder(file) {
			switch d := node.(type) {
			case *ast.TypeSpec:
				if !yield("type "+d.Name.Name+" "+types.ExprString(d.Type), nil) {
					return
				}
			case *ast.FuncDecl:
				shape := fmt.Sprintf("%s.%s(%s) %s", typesIn(d.Recv), d.Name.Name, typesIn(d.Type.Params), typesIn(d.Type.Results))
				if d.Body != nil && !yield(shape, d) {
					return
				}
			}
		}
	}
}

func typesIn(fields *ast.FieldList) string {
	var all []string
	if fields != nil {
		for _, field := range fields.List {
			all = append(all, slices.Repeat([]string{types.ExprString(field.Type)}, max(len(field.Names), 1))...)
		}
	}
	return strings.Join(all, ", ")
}

// insertionsFor returns the text to insert in a declaration, if any. It reports false if a function
// has a hook's signature, but not the parameter names or the body that the hook needs.
func insertionsFor(shape string, function *ast.FuncDecl) ([]insertion, bool) {
	i := slices.IndexFunc(firstStatements, func(h hook) bool { return h.function == shape })
	if i < 0 {
		return nil, true
	}
	statement := firstStatements[i].statement
	if function.Recv != nil && len(function.Recv.List[0].Names) == 1 {
		statement = strings.ReplaceAll(statement, "$0", function.Recv.List[0].Names[0].Name)
	}
	place := 0
	for _, field := range function.Type.Params.List {
		for _, name := range field.Names {
			if place++; name.Name != "_" {
				statement = strings.ReplaceAll(statement, fmt.Sprint("$", place), name.Name)
			}
		}
	}
	first := []insertion{{function.Body.Lbrace + 1, " " + statement + ";"}}
	if strings.HasPrefix(shape, "nat.mul(") || strings.HasPrefix(shape, "nat.sqr(") {
		// These open with a switch for operands of one word, which even the hook's test would slow
		// down. So it goes after that.
		for _, opening := range slices.Backward(function.Body.List) {
			if _, isSwitch := opening.(*ast.SwitchStmt); isSwitch {
				first = []insertion{{opening.End(), "; " + statement}}
			}
		}
	}
	if shape == scanFunction {
		inLoop := deferDigits(function.Body)
		return append(first, inLoop...), inLoop != nil
	}
	return first, !strings.Contains(statement, "$")
}

// deferDigits finds the one step of Horner's rule, z = z.mulAddWW(z, base, digit), in a loop at the
// top level of body. Once z is long, the patched loop collects the digits in place of that step,
// and karat joins them after the loop.
func deferDigits(body *ast.BlockStmt) (insertions []insertion) {
	for _, statement := range body.List {
		loop, isLoop := statement.(*ast.ForStmt)
		if !isLoop {
			continue
		}
		for node := range ast.Preorder(loop) {
			step, isAssignment := node.(*ast.AssignStmt)
			if !isAssignment {
				continue
			}
			z := types.ExprString(step.Lhs[0])
			call, isCall := step.Rhs[0].(*ast.CallExpr)
			if !isCall || types.ExprString(call.Fun) != z+".mulAddWW" {
				continue
			}
			if insertions != nil || len(call.Args) != 3 || types.ExprString(call.Args[0]) != z {
				return nil
			}
			insertions = []insertion{
				{step.Pos(), fmt.Sprintf("if karat.ExtendFrom.Admits(len(%s)) { karatBase, karatDigits = %s, append(karatDigits, uint(%s)) } else { ",
					z, types.ExprString(call.Args[1]), types.ExprString(call.Args[2]))},
				{step.End(), " }"},
				{loop.End(), fmt.Sprintf("; if karatDigits != nil { %[1]s = karatExtend(%[1]s, karatDigits, karatBase) }", z)},
			}
		}
	}
	return insertions
}
