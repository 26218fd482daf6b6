package overlay

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"iter"
	"os"
	"slices"
	"strings"
)

// A hook is a statement that goes first in one of math/big's functions. In it, $0 is the
// receiver, and $1 and so on are the parameters.
type hook struct{ function, statement string }

var firstStatements = []hook{
	{"nat.mul(*stack, nat, nat) nat",
		"if karat.Mul.takes(min(len($2), len($3))) && len($2)+len($3) <= karatMaxWords { return karatMul(karat.Mul.do, $0, $2, $3) }"},
	{"nat.sqr(*stack, nat) nat",
		"if karat.Square.takes(len($2)) && 2*len($2) <= karatMaxWords { return karatMul(karat.Square.do, $0, $2, $2) }"},
	{"nat.divLarge(*stack, nat, nat, nat) nat, nat",
		"if karat.QuoRem.takes(len($4)) && len($3) <= karatMaxWords { return karatQuoRem($0, $2, $3, $4) }"},
	{"nat.itoa(bool, int) []byte",
		"if karat.Append.takes(len($0)) && len($0) <= karatMaxWords && $2 >= 2 && $2 <= MaxBase { return karatItoa($0, $1, $2) }"},
	{"*Int.SetString(string, int) *Int, bool",
		"if karat.SetString.takes(len($1)) && karatSetString($0, $1, $2) { return $0, true }"},
	{"*Int.UnmarshalText([]byte) error",
		"if karat.SetString.takes(len($1)) && karatUnmarshalText($0, $1) { return nil }"},
	{"*Int.lehmerGCD(*Int, *Int, *Int, *Int) *Int",
		"if n := max(len($3.abs), len($4.abs)); karat.GCD.takes(n) && n <= karatMaxWords && karatGCD($0, $1, $2, $3, $4) { return $0 }"},
	{"*Int.ModInverse(*Int, *Int) *Int",
		"if karat.ModInverse.takes(len($2.abs)) && len($2.abs) <= karatMaxWords { return karatModInverse($0, $1, $2) }"},
	{".Jacobi(*Int, *Int) int",
		"if karat.Jacobi.takes(len($2.abs)) && karatTakesJacobi($1, $2) { return karat.Jacobi.do(karatHide($1), karatHide($2)) }"},
	{"nat.sqrt(*stack, nat) nat",
		"if karat.Sqrt.takes(len($2)) && len($2) <= karatMaxWords { return karatSqrt($0, $2) }"},
	{"nat.expNN(*stack, nat, nat, nat, bool) nat",
		"if karat.Exp.takes(len($4)) && !$5 && len($2)+len($3)+len($4) <= karatMaxWords && (len($3) > 1 || 2*len($2) > len($4)) { if power, ok := karatExp($0, $2, $3, $4); ok { return power } }"},
	{"*Int.ModSqrt(*Int, *Int) *Int",
		"if karat.ModSqrt.takes(len($2.abs)) && karatModSqrt($0, $1, $2) { return $0 }"},
	{"*Int.ProbablyPrime(int) bool",
		"if karatTakesRounds($1) && karat.ProbablyPrime.takes(len($0.abs)) && len($0.abs) <= karatMaxWords { if isPrime, ok := karatProbablyPrime($0, $1); ok { return isPrime } }"},
	{"*Int.MulRange(int64, int64) *Int",
		"if karat.MulRange.takes(karatFactors($2-$1)) && $1 <= $2 { karat.MulRange.do(karatHide($0), $1, $2); return $0 }"},
	{"*Int.Binomial(int64, int64) *Int",
		"if $2 >= 0 && $2 <= $1 && karat.Binomial.takes(karatFactors(min($2, $1-$2))) { karat.Binomial.do(karatHide($0), $1, $2); return $0 }"},
	{scanFunction, "var karatDigits []Word; var karatBase Word"},
}

// scanFunction reads all the digits of an Int, a Rat or a Float. It keeps its syntax and
// its errors, but once the number is long it puts the rest aside for karat to join.
const scanFunction = "nat.scan(io.ByteScanner, int, bool) nat, int, int, error"

// reliedOn lists the other declarations that the files in inbig use.
var reliedOn = []string{
	"type Int struct{neg bool; abs nat}", "type nat []Word", "type Word uint",
	".alias(nat, nat) bool", "nat.norm() nat", "nat.make(int) nat", "nat.mulAddWW(nat, Word, Word) nat",
	"nat.set(nat) nat", ".maxPow(Word) Word, int", ".pow(Word, int) Word",
	".getStack() *stack", "*stack.nat(int) nat", "*stack.free() ",
}

// An insertion is text that goes before a place in a file. It has no line break.
type insertion struct {
	at   token.Pos
	text string
}

// patchBig returns the new text of each file of math/big that changes, by its path.
func patchBig(folder string) (map[string][]byte, error) {
	paths, err := goFiles(folder)
	if err != nil {
		return nil, err
	}
	missing, patched := slices.Clone(reliedOn), map[string][]byte{}
	for _, h := range firstStatements {
		missing = append(missing, h.function)
	}
	for _, path := range slices.DeleteFunc(paths, isTest) {
		source, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.SkipObjectResolution)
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
			patched[path] = source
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

// insertionsFor returns what a declaration gets, if anything. It fails if a function has
// a hook's signature and cannot take it.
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
	if name := function.Name.Name; name == "mul" || name == "sqr" {
		// These open with a switch for operands of one word, which would feel even the test.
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

// deferDigits finds the one step of Horner's rule, z = z.mulAddWW(z, base, digit), in a
// loop at the top level of body. It makes the step wait, and finishes after the loop.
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
				{step.Pos(), fmt.Sprintf("if karat.Extend.takes(len(%s)) { karatBase, karatDigits = %s, append(karatDigits, %s) } else { ",
					z, types.ExprString(call.Args[1]), types.ExprString(call.Args[2]))},
				{step.End(), " }"},
				{loop.End(), fmt.Sprintf("; if karatDigits != nil { %[1]s = karatExtend(%[1]s, karatDigits, karatBase) }", z)},
			}
		}
	}
	return insertions
}
