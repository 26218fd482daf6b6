package patch

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// The list of patches, which both routes share.

// A hook is a statement that goes first in one of math/big's functions. In it, $0 is the
// receiver, $1 and so on are the parameters, and karat has the names of package hooks.
type hook struct{ function, statement string }

var firstStatements = slices.Concat(methodStatements, heavyStatements)

// heavyStatements hook the functions that do the expensive work on long numbers. They apply on
// every platform.
var heavyStatements = []hook{
	{"nat.mul(*stack, nat, nat) nat",
		"if karat.MulFrom.Admits(min(len($2), len($3))) && len($2)+len($3) <= karatMaxWords { return karatMul($0, $2, $3) }"},
	{"nat.sqr(*stack, nat) nat",
		"if karat.SquareFrom.Admits(len($2)) && 2*len($2) <= karatMaxWords { return karatSquare($0, $2) }"},
	{"nat.divLarge(*stack, nat, nat, nat) nat, nat",
		"if karat.QuoRemFrom.Admits(len($4)) && len($3) <= karatMaxWords { return karatQuoRem($0, $2, $3, $4) }"},
	{"nat.itoa(bool, int) []byte",
		"if karat.AppendFrom.Admits(len($0)) && len($0) <= karatMaxWords && $2 >= 2 && $2 <= MaxBase { return karatItoa($0, $1, $2) }"},
	{"*Int.SetString(string, int) *Int, bool",
		"if karat.SetStringFrom.Admits(len($1)) && karatSetString($0, $1, $2) { return $0, true }"},
	{"*Int.UnmarshalText([]byte) error",
		"if karat.SetStringFrom.Admits(len($1)) && karatUnmarshalText($0, $1) { return nil }"},
	{"*Int.lehmerGCD(*Int, *Int, *Int, *Int) *Int",
		"if n := max(len($3.abs), len($4.abs)); karat.GCDFrom.Admits(n) && n <= karatMaxWords && karatGCD($0, $1, $2, $3, $4) { return $0 }"},
	{"*Int.ModInverse(*Int, *Int) *Int",
		"if karat.ModInverseFrom.Admits(len($2.abs)) && len($2.abs) <= karatMaxWords { return karatModInverse($0, $1, $2) }"},
	{".Jacobi(*Int, *Int) int",
		"if karat.JacobiFrom.Admits(len($2.abs)) && karatTakesJacobi($1, $2) { return karat.Jacobi(karatPass($1), karatPass($2)) }"},
	{"nat.sqrt(*stack, nat) nat",
		"if karat.SqrtFrom.Admits(len($2)) && len($2) <= karatMaxWords { return karatSqrt($0, $2) }"},
	{"nat.expNN(*stack, nat, nat, nat, bool) nat",
		"if karat.PowerFrom.Admits(karatPowerSize($2, $3, $4)) { return karatPower($0, $2, $3) }; " +
			"if karat.ExpFrom.Admits(len($4)) && !$5 && len($2)+len($3)+len($4) <= karatMaxWords && (len($3) > 1 || 2*len($2) > len($4)) { if power, ok := karatExp($0, $2, $3, $4); ok { return power } }"},
	{"*Int.ModSqrt(*Int, *Int) *Int",
		"if karat.ModSqrtFrom.Admits(len($2.abs)) && karatModSqrt($0, $1, $2) { return $0 }"},
	{"*Int.ProbablyPrime(int) bool",
		"if karatTakesRounds($1) && karat.ProbablyPrimeFrom.Admits(len($0.abs)) && len($0.abs) <= karatMaxWords { if isPrime, ok := karatProbablyPrime($0, $1); ok { return isPrime } }"},
	{"*Int.MulRange(int64, int64) *Int",
		"if karat.MulRangeFrom.Admits(karatFactors($2-$1)) && $1 <= $2 { karat.MulRange(karatPass($0), $1, $2); return $0 }"},
	{"*Int.Binomial(int64, int64) *Int",
		"if $2 >= 0 && $2 <= $1 && karat.BinomialFrom.Admits(karatFactors(min($2, $1-$2))) { karat.Binomial(karatPass($0), $1, $2); return $0 }"},
	{scanFunction, "var karatDigits []uint; var karatBase Word"},
}

// scanFunction reads all the digits of an Int, a Rat or a Float. It keeps its syntax and
// its errors, but once the number is long it puts the rest aside for karat to join.
const scanFunction = "nat.scan(io.ByteScanner, int, bool) nat, int, int, error"

// reliedOn lists the other declarations that the files in bigfiles use.
var reliedOn = []string{
	"type Int struct{neg bool; abs nat}", "type nat []Word", "type Word uint", "type Rat struct{a, b Int}",
	"type Float struct{prec uint32; mode RoundingMode; acc Accuracy; form form; neg bool; mant nat; exp int32}",
	"type decimal struct{mant []byte; exp int}",
	".alias(nat, nat) bool", "nat.norm() nat", "nat.make(int) nat", "nat.mulAddWW(nat, Word, Word) nat",
	"nat.set(nat) nat", ".maxPow(Word) Word, int", ".pow(Word, int) Word", ".mulWW(Word, Word) Word, Word",
	".getStack() *stack", "*stack.nat(int) nat", "*stack.free() ",
}

// WatchTag is the build tag with which every hook is taken at every size. Each then writes
// its name to the file that the environment variable LogVariable names.
const (
	WatchTag    = "karat_watch_hooks"
	LogVariable = "KARAT_HOOK_LOG"
)

// castingHooks are taken only where a word has 64 bits.
var castingHooks = []string{"Sum", "Product", "Division", "Shift", "Text", "Power", "Rat", "Float", "Decimal"}

// CheckEveryHookRan returns an error unless the log of a build with WatchTag has every hook.
func CheckEveryHookRan(log string, hasWideWords bool) error {
	uncalled := []string{"Extend"} // which stands inside scanFunction
	threshold := regexp.MustCompile(`karat\.(\w+)From\.Admits`)
	for _, h := range firstStatements {
		for _, match := range threshold.FindAllStringSubmatch(h.statement, -1) {
			uncalled = append(uncalled, match[1])
		}
	}
	logged := strings.Fields(log)
	if !hasWideWords {
		logged = append(logged, castingHooks...)
	}
	uncalled = slices.DeleteFunc(uncalled, func(name string) bool { return slices.Contains(logged, name) })
	if len(uncalled) > 0 {
		slices.Sort(uncalled)
		return fmt.Errorf("nothing reached karat's %s", strings.Join(slices.Compact(uncalled), ", "))
	}
	return nil
}
