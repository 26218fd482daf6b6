package patch

import "fmt"

// methodStatements take whole methods, so that one call does all the work of a short operation.
// bigfiles/methods.go has the functions that they call in math/big.
var methodStatements = []hook{
	sumMethod("Add", "=="),
	sumMethod("Sub", "!="),
	{"*Int.mul(*stack, *Int, *Int) ", // Mul is only a call of this
		"if karat.ProductFrom.Admits(karatSize($2.abs, $3.abs)) { switch n := len($2.abs)+len($3.abs); { " +
			"case n == 2: high, low := mulWW($2.abs[0], $3.abs[0]); if cap($0.abs) < 2 { $0.abs = karatNewWords(2) }; " +
			"karatSetWords($0, high, low, $2.neg != $3.neg); return; " +
			"case cap($0.abs) == 0 && n > 4 && n <= 16: $0.abs = karatNewWords(n) }; " + // with room, karat goes straight to its kernel
			"karat.Product(karatPass($0), karatPass($2), karatPass($3)); return }"},
	divisionMethod("Quo"),
	divisionMethod("Rem"),
	divisionMethod("Div"),
	divisionMethod("Mod"),
	pairMethod("QuoRem", "QuoAndRem"),
	pairMethod("DivMod", "DivAndMod"),
	// math/big's shifts inline, and are as quick as karat's unless they allocate.
	{"nat.lsh(nat, uint) nat",
		"if len($1)+int($2/_W) >= cap($0) && $2 > 0 && karat.ShiftFrom.Admits(karatShiftSize($1, $2)) { return karatLsh($0, $1, $2) }"},
	{"nat.rsh(nat, uint) nat",
		"if len($1)-int($2/_W) > cap($0) && karat.ShiftFrom.Admits(karatShiftSize($1, $2)) { return karatRsh($0, $1, $2) }"},
	{"nat.bytes([]byte) int", "if karatCasts && len($1) >= 8*len($0) { return karatBytes($1, $0) }"},
	{"*Int.Text(int) string", "if karat.TextFrom.Admits(karatTextSize($0, $1)) { return karat.Text(karatPass($0), $1) }"},
	{"*Int.Append([]byte, int) []byte",
		"if karat.TextFrom.Admits(karatTextSize($0, $2)) && $2 == 10 && len($0.abs) <= karatAppendWords { return karatAppend($1, $0) }"},

	ratMethod("Add", "&& karat.RatSum(%s, false) { return $0 }"),
	ratMethod("Sub", "&& karat.RatSum(%s, true) { return $0 }"),
	ratMethod("Mul", "&& $1 != $2 { karat.RatProduct(%s, false); return $0 }"), // math/big does not reduce a square
	ratMethod("Quo", "{ karat.RatProduct(%s, true); return $0 }"),
	{"*Rat.Cmp(*Rat) int", "if karat.RatFrom.Admits(karatRatSize($0, $1)) { return karat.RatCompare(karatPassRat($0), karatPassRat($1)) }"},
	{"*Rat.norm() *Rat",
		"if karat.RatFrom.Admits(karatSize($0.a.abs, $0.b.abs)) && !$0.b.neg { karat.RatReduce(karatPassRat($0)); return $0 }"},
	{"*Rat.SetString(string) *Rat, bool",
		"if karatCasts && karat.DecimalFrom.Admits(len($1)) && $0 != nil && karat.ParseRat(karatPassRat($0), karatPassText($1)) { return $0, true }"},

	floatMethod("Add", "$1.neg != $2.neg", "karatAfterSum($0)"),
	floatMethod("Sub", "$1.neg == $2.neg", "karatAfterSum($0)"),
	floatMethod("Mul", "false", "$0"),
	floatMethod("Quo", "false", "$0"),
	{"*Float.Parse(string, int) *Float, int, error",
		"if karat.DecimalFrom.Admits(len($1)) && ($2 == 0 || $2 == 10) && karatTakesFloat($0) && karat.ParseFloat(karatPassFloat($0), karatPassText($1)) { return $0, 10, nil }"},
	{"*decimal.init(nat, int) ", // the exact digits of a Float, in time that is quadratic in math/big
		"if karat.DigitsFrom.Admits(karatDigitsSize($1, $2)) { $0.mant, $0.exp = karatAllDigits($1, $2); return }"},
}

const intCall = "karat.%s(karatPass($0), karatPass($1), karatPass($2)); return $0"

// sumMethod returns the hook for Add or Sub. signs is the operator, == or !=, that holds between
// the operands' signs when the method adds their magnitudes.
func sumMethod(name, signs string) hook {
	return hook{"*Int." + name + "(*Int, *Int) *Int", fmt.Sprintf("if karat.SumFrom.Admits(karatSize($1.abs, $2.abs)) "+
		"{ if cap($0.abs) == 1 && $1.neg %s $2.neg { $0.abs = karatOutgrown($0.abs) }; "+intCall+" }", signs, name)}
}

func divisionMethod(name string) hook {
	return hook{"*Int." + name + "(*Int, *Int) *Int",
		fmt.Sprintf("if karat.DivisionFrom.Admits(karatSize($1.abs, $2.abs)) && karatMayDivideInto($0, $1, $2) { "+intCall+" }", name)}
}

// pairMethod returns the hook for QuoRem or DivMod. It does not apply if the remainder shares the
// divisor's words, which math/big's DivMod reads afterwards.
func pairMethod(name, function string) hook {
	return hook{"*Int." + name + "(*Int, *Int, *Int) *Int, *Int", fmt.Sprintf(
		"if karat.DivisionFrom.Admits(karatSize($1.abs, $2.abs)) && karatMayDivideInto($0, $1, $2) && karatMayDivideInto($3, $1, $2) && $0 != $3 && !alias($3.abs, $2.abs) "+
			"{ karat.%s(karatPass($0), karatPass($1), karatPass($2), karatPass($3)); return $0, $3 }", function)}
}

// ratMethod returns the hook for a method of Rat. rest is the end of its statement, with %s in
// place of the receiver and the two operands.
func ratMethod(name, rest string) hook {
	return hook{"*Rat." + name + "(*Rat, *Rat) *Rat", "if $0 != nil && $1 != nil && $2 != nil && karat.RatFrom.Admits(karatRatSize($1, $2)) " +
		fmt.Sprintf(rest, "karatPassRat(karatRatResult($0)), karatPassRat($1), karatPassRat($2)")}
}

func floatMethod(name, subtracts, result string) hook {
	return hook{"*Float." + name + "(*Float, *Float) *Float", fmt.Sprintf(
		"if $1 != nil && $2 != nil && karat.FloatFrom.Admits(karatFloatSize($0, $1, $2)) "+
			"{ karat.Float%s(karatPassFloat(karatFloatResult($0, $1, $2, %s)), karatPassFloat($1), karatPassFloat($2)); return %s }", name, subtracts, result)}
}
