package main

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/textbook"
)

// Limits that keep an explanation short enough to read.
const (
	maxExplainedBase   = 36
	maxExplainedDigits = 32
	maxPowerDigits     = 1000

	// An expression above this is not evaluated, since it has too many digits in any base.
	maxExplainedBits = 1 << 10
)

// A lesson shows one method's work on a sheet.
type lesson struct {
	name, summary string
	show          func(s *sheet, a, b *karat.Int) error
}

var lessons = []lesson{
	{"long", "partial products, as on paper", productLesson((*sheet).showLong)},
	{"split", "four products of half the size, which is still quadratic", treeLesson(textbook.Split)},
	{"gauss", "three products, from (a+b)(c+d) − ac − bd", treeLesson(textbook.Gauss)},
	{"karatsuba", "three products, from the differences of the halves", treeLesson(textbook.Karatsuba)},
	{"power", "A^B by repeated squaring", (*sheet).showPower},
}

func explainDetails() string {
	details := "The methods are:\n"
	for _, l := range lessons {
		details += fmt.Sprintf("  %-11s%s\n", l.name, l.summary)
	}
	return details + fmt.Sprintf("Write the operands in decimal, or with a prefix. They are converted to the base.\n"+
		"There each may have %d digits, and a power %d.", maxExplainedDigits, maxPowerDigits)
}

func explain(flags *flag.FlagSet) action {
	chosen := lessons[0]
	flags.Func("method", "use this `METHOD` (default long)", func(name string) error {
		i := slices.IndexFunc(lessons, func(l lesson) bool { return l.name == name })
		if i < 0 {
			return errors.New("it must be long, split, gauss, karatsuba or power")
		}
		chosen = lessons[i]
		return nil
	})
	base := numberFlag(flags, "base", 10, 2, maxExplainedBase, "work in this `BASE`, from 2 to 36 (default 10)")
	return func(c *console, operands []operand) error {
		p := startProgress(c, time.Second)
		x, err := readOperands(operands, c, p, maxExplainedBits)
		if p.stop(); errors.Is(err, errOperandTooLarge) {
			return fmt.Errorf("an operand is too long to explain: it has more than %d digits in base %d", maxExplainedDigits, *base)
		} else if err != nil {
			return err
		}
		s := &sheet{Calculator: textbook.New(*base), base: int(*base)}
		if err := chosen.show(s, x[0], x[1]); err != nil {
			return err
		}
		s.line("Operations on single digits, each with its carry: " +
			counted(s.Products, "multiplication") + ", " + counted(s.Sums, "addition or subtraction") + ".")
		return c.print(s.text.String())
	}
}

// A sheet is the work so far, and the calculator that does it.
type sheet struct {
	*textbook.Calculator
	base int
	text strings.Builder
}

func (s *sheet) line(text string) { s.text.WriteString(text + "\n") }

// digitsOf returns the digits of |x|, unless they are too many to read.
func (s *sheet) digitsOf(name string, x *karat.Int) (textbook.Digits, error) {
	limit := new(karat.Int).Exp(karat.NewInt(int64(s.base)), karat.NewInt(maxExplainedDigits), nil)
	if x.CmpAbs(limit) >= 0 {
		return nil, fmt.Errorf("operand %s is too long to explain: it has more than %d digits in base %d", name, maxExplainedDigits, s.base)
	}
	var digits textbook.Digits
	for _, char := range slices.Backward([]byte(x.Magnitude().Text(s.base))) {
		digits = append(digits, uint32(strings.IndexByte(digitChars, char)))
	}
	return digits, nil
}

const digitChars = "0123456789abcdefghijklmnopqrstuvwxyz"

// written returns every digit of x, with any leading zeros.
func written(x textbook.Digits) string {
	var text []byte
	for _, digit := range slices.Backward(x) {
		text = append(text, digitChars[digit])
	}
	return string(text)
}

func number(x textbook.Digits) string { return written(x.Trimmed()) }

// conclude states the result in the sheet's base, and in decimal too.
func (s *sheet) conclude(problem func(base int) string, negative bool, result textbook.Digits) {
	text := number(result)
	if negative {
		text = "-" + text
	}
	if s.base == 10 {
		s.line("\n" + problem(10) + " = " + text)
		return
	}
	value, _ := new(karat.Int).SetString(text, s.base)
	s.line(fmt.Sprintf("\n%s = %s in base %d, or %s = %v in decimal", problem(s.base), text, s.base, problem(10), value))
}

// productLesson shows the work on the magnitudes, and then applies the signs.
func productLesson(show func(s *sheet, x, y textbook.Digits) textbook.Digits) func(s *sheet, a, b *karat.Int) error {
	return func(s *sheet, a, b *karat.Int) error {
		x, err := s.digitsOf("A", a)
		if err != nil {
			return err
		}
		y, err := s.digitsOf("B", b)
		if err != nil {
			return err
		}
		problem := func(base int) string { return a.Text(base) + " × " + b.Text(base) }
		if s.base != 10 {
			s.line(fmt.Sprintf("In base %d, %s is %s.\n", s.base, problem(10), problem(s.base)))
		}
		if a.Sign() < 0 || b.Sign() < 0 {
			s.line("Leave the signs until the end. The product is negative if just one factor is.\n")
		}
		s.conclude(problem, a.Sign()*b.Sign() < 0, show(s, x, y))
		return nil
	}
}

// counted returns "1 apple or pear", "2 apples or pears" and so on.
func counted(n uint64, noun string) string {
	if n != 1 {
		noun = strings.ReplaceAll(noun, " or ", "s or ") + "s"
	}
	return strconv.FormatUint(n, 10) + " " + noun
}
