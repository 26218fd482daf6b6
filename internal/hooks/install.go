package hooks

import _ "unsafe" // for linkname

// The overlaid math/big declares the same variable, and the linker makes them one. In any
// other build nothing reads it.
//
//go:linkname table
var table karatTable

// This compiles only if table.go, which cannot import karat, has the same limits.
var _ [karatMaxWords - MaxWords][karatMaxRatWords - MaxRatWords]struct{} = [0][0]struct{}{}

// Install fills the table. Call it from an init function, which runs after those of karat's
// packages: each threshold's atomic store then publishes all that they have set up.
func Install() {
	t := &table
	set(&t.Mul, Mul, &t.MulFrom, MulFrom)
	set(&t.Square, Square, &t.SquareFrom, SquareFrom)
	set(&t.QuoRem, QuoRem, &t.QuoRemFrom, QuoRemFrom)
	set(&t.Append, Append, &t.AppendFrom, AppendFrom)
	set(&t.SetString, SetString, &t.SetStringFrom, SetStringFrom)
	set(&t.GCD, GCD, &t.GCDFrom, GCDFrom)
	set(&t.ModInverse, ModInverse, &t.ModInverseFrom, ModInverseFrom)
	set(&t.Jacobi, Jacobi, &t.JacobiFrom, JacobiFrom)
	set(&t.Sqrt, Sqrt, &t.SqrtFrom, SqrtFrom)
	set(&t.Exp, Exp, &t.ExpFrom, ExpFrom)
	set(&t.ModSqrt, ModSqrt, &t.ModSqrtFrom, ModSqrtFrom)
	set(&t.ProbablyPrime, ProbablyPrime, &t.ProbablyPrimeFrom, ProbablyPrimeFrom)
	set(&t.MulRange, MulRange, &t.MulRangeFrom, MulRangeFrom)
	set(&t.Binomial, Binomial, &t.BinomialFrom, BinomialFrom)
	set(&t.Extend, Extend, &t.ExtendFrom, ExtendFrom)

	t.karatMethods = karatMethods{
		Add, Sub, Product, Quo, Rem, Div, Mod, QuoAndRem, DivAndMod, Lsh, Rsh, Power, NewWords, Text,
		RatSum, RatProduct, RatCompare, RatReduce, ParseRat, FloatAdd, FloatSub, FloatMul, FloatQuo, ParseFloat, Digits,
	}
	t.SumFrom.open(SumFrom)
	t.ProductFrom.open(ProductFrom)
	t.DivisionFrom.open(DivisionFrom)
	t.ShiftFrom.open(ShiftFrom)
	t.TextFrom.open(TextFrom)
	t.PowerFrom.open(PowerFrom)
	t.RatFrom.open(RatFrom)
	t.FloatFrom.open(FloatFrom)
	t.DecimalFrom.open(DecimalFrom)
	t.DigitsFrom.open(DigitsFrom)
}

// set stores the threshold last, since a goroutine may be in math/big already.
func set[Func any](hook *Func, function Func, threshold *karatThreshold, from Threshold) {
	*hook = function
	threshold.open(from)
}

func (t *karatThreshold) open(from Threshold) { t.from.Store(int32(from.inForce())) }
