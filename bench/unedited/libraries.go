package main

import (
	"fmt"
	"go/constant"
	"go/token"
	"math/big"
	"math/rand"
	"strings"

	"github.com/cockroachdb/apd/v3"
	"github.com/shopspring/decimal"
	"github.com/zclconf/go-cty/cty"
	ctyjson "github.com/zclconf/go-cty/cty/json"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
	"golang.org/x/crypto/bn256" //nolint:staticcheck // deprecated, but the best-known pairing on math/big
)

// Programs that use math/big only through other people's libraries.

// amounts returns n sums of money, as text.
func amounts(n int) (all []string) {
	random := rand.New(rand.NewSource(1))
	for range n {
		all = append(all, fmt.Sprintf("%d.%02d", 1+random.Intn(1<<(3+random.Intn(14))), random.Intn(100)))
	}
	return all
}

// invoices parses prices, applies quantities, a discount and a tax, and prints each line.
func invoices() (work func(), result func() string) {
	prices, lines := amounts(100), make([]string, 101)
	discount, tax := decimal.RequireFromString("0.925"), decimal.RequireFromString("0.0825")
	return func() {
		total := decimal.Zero
		for i, text := range prices {
			net := must(decimal.NewFromString(text)).Mul(decimal.NewFromInt(int64(1 + i%7))).Mul(discount).Round(2)
			gross := net.Add(net.Mul(tax).RoundBank(2))
			total, lines[i] = total.Add(gross), gross.StringFixed(2)
		}
		lines[len(prices)] = total.Div(decimal.NewFromInt(int64(len(prices)))).String()
	}, func() string { return fmt.Sprint(lines) }
}

// interest is the schedule of a loan over ten years.
func interest() (work func(), result func() string) {
	var balance decimal.Decimal
	one, months := decimal.NewFromInt(1), decimal.NewFromInt(120)
	return func() {
		balance = decimal.RequireFromString("250000.00")
		rate := decimal.RequireFromString("0.0475").Div(decimal.NewFromInt(12))
		growth := one.Add(rate).Pow(months).Round(20)
		payment := balance.Mul(rate).Mul(growth).Div(growth.Sub(one)).Round(2)
		for range 120 {
			due := balance.Mul(rate).Round(2)
			if principal := payment.Sub(due); principal.Div(payment).LessThan(one) {
				balance = balance.Sub(principal)
			}
		}
	}, func() string { return balance.String() }
}

// decimalContext works at the 34 digits of decimal128, as a database does.
func decimalContext() (work func(), result func() string) {
	context, texts, printed := apd.BaseContext.WithPrecision(34), amounts(50), ""
	return func() {
		var sum, squares, previous, t apd.Decimal
		previous.SetInt64(7)
		for _, text := range texts {
			x, _, err := apd.NewFromString(text)
			check(err)
			must(context.Quo(&t, x, &previous))
			must(context.Add(&sum, &sum, &t))
			must(context.Mul(&t, &t, &t))
			must(context.Add(&squares, &squares, &t))
			previous.Set(x)
		}
		must(context.Sqrt(&squares, &squares))
		must(context.Ln(&sum, &sum))
		printed = sum.String() + squares.String()
	}, func() string { return printed }
}

// ctyJSON decodes and encodes a list of numbers, as Terraform does with its state.
func ctyJSON() (work func(), result func() string) {
	document, numbers := []byte("["+strings.Join(amounts(100), ",")+"]"), cty.List(cty.Number)
	var encoded []byte
	return func() {
		encoded = must(ctyjson.Marshal(must(ctyjson.Unmarshal(document, numbers)), numbers))
	}, func() string { return string(encoded) }
}

func ctyArithmetic() (work func(), result func() string) {
	var (
		values []cty.Value
		total  cty.Value
	)
	for _, text := range amounts(100) {
		values = append(values, cty.MustParseNumberVal(text))
	}
	return func() {
		total = cty.Zero
		for i, value := range values[1:] {
			if share := value.Multiply(cty.NumberIntVal(3)).Divide(values[i]); share.GreaterThan(cty.NumberIntVal(1)).True() {
				total = total.Add(share).Subtract(value)
			}
		}
	}, func() string { return total.AsBigFloat().Text('p', 0) }
}

func pairing() (work func(), result func() string) {
	a, b := new(bn256.G1).ScalarBaseMult(big.NewInt(123456789)), new(bn256.G2).ScalarBaseMult(big.NewInt(987654321))
	paired := bn256.Pair(a, b)
	return func() { paired = bn256.Pair(a, b) }, func() string { return string(paired.Marshal()) }
}

// script has the arithmetic that takes a Starlark program past 32 bits, where its integers become math/big's.
func script() (work func(), result func() string) {
	const source = `
def fnv(text):
    h = 0x6c62272e07bb014262b821756295c58d
    for c in text.elem_ords():
        h = ((h ^ c) * 0x1000000000000000000013b) % (1 << 128)
    return h

def power(x, e, m):
    r = 1
    for i in range(64):
        if (e >> i) & 1:
            r = r * x % m
        x = x * x % m
    return r

def main():
    a, b, texts = 0, 1, []
    for i in range(200):
        a, b = b, a + b
        if i % 10 == 0:
            texts.append(str(a))
    return power(fnv("".join(texts[:12])), a, (1 << 255) - 19)
`
	thread := new(starlark.Thread)
	globals := must(starlark.ExecFileOptions(new(syntax.FileOptions), thread, "script.star", source, nil))
	var value starlark.Value = starlark.None
	return func() { value = must(starlark.Call(thread, globals["main"], nil, nil)) }, func() string { return value.String() }
}

// constants folds expressions like those of package math, as the type checker does.
func constants() (work func(), result func() string) {
	literals := append(amounts(8), "3.14159265358979323846264338327950288419716939937510582097494459",
		"0.693147180559945309417232121458176568075500134360255254120680009", "6.02214076e23", "1e-9", "0x1p-52")
	var folded []string
	return func() {
		folded = folded[:0]
		previous := constant.MakeInt64(1)
		for i, literal := range literals {
			x := constant.MakeFromLiteral(literal, token.FLOAT, 0)
			y := constant.BinaryOp(constant.BinaryOp(x, token.QUO, previous), token.ADD, constant.BinaryOp(x, token.MUL, previous))
			nearest, _ := constant.Float64Val(y)
			mask := constant.BinaryOp(constant.Shift(constant.MakeInt64(1), token.SHL, uint(60+i)), token.SUB, constant.MakeInt64(1))
			if constant.Compare(y, token.LSS, mask) && nearest > 0 {
				folded = append(folded, y.String(), mask.ExactString())
			}
			previous = x
		}
	}, func() string { return fmt.Sprint(folded) }
}
