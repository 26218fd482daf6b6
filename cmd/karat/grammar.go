package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/karat/karat"
)

// A parser reads this grammar by recursive descent, with a method for each rule:
//
//	sum     = product { ("+" | "-") product }
//	product = signed { "*" signed }
//	signed  = [ "+" | "-" ] atom [ "^" signed ]
//	atom    = numeral [ "e" [ "+" ] numeral ] | "(" sum ")"
//
// Each method starts at its first character, and passes the spaces after its last.
type parser struct {
	*cursor
	maxBits limits
	depth   int // the parentheses and exponents that are open

	last              numeral // the latest one
	end               place   // just after the latest numeral or ")"
	operators, powers int64   // the binary operators so far, and the ^ and e among them
	looseSign         place   // of a + or - with a space only before it
	doubt             string
}

// maxNesting bounds the parser's recursion, and with it the depth of the tree.
const maxNesting = 100

const (
	minusSign  = '−'
	minusSigns = "-" + string(minusSign)
	signs      = "+" + minusSigns
	timesSigns = "*×"
	operators  = signs + timesSigns + "^"
)

// atOperator reports whether one of these follows on the same line.
func (p *parser) atOperator(chars string) bool {
	return p.line == p.end.line && strings.ContainsRune(chars, p.char)
}

func (p *parser) passOperator() {
	p.operators++
	p.advance()
	p.skipSpaces()
}

// takeSign passes any sign, and reports whether it was a minus.
func (p *parser) takeSign() (negative bool) { return !p.take("+") && p.take(minusSigns) }

func (p *parser) sum() (*node, error) {
	terms := chain{operation: addition, maxBits: unlimited} // n terms add at most log2(n) bits
	for subtracts := false; ; {
		x, err := p.product()
		if err == nil && subtracts {
			x, err = negated(x)
		}
		if err == nil {
			err = terms.push(x)
		}
		switch {
		case err != nil:
			return nil, err
		case !p.atOperator(signs):
			return terms.join()
		}
		if err := p.checkSign(); err != nil {
			return nil, err
		}
		subtracts = p.char != '+'
		p.passOperator()
	}
}

func (p *parser) product() (*node, error) {
	factors := chain{operation: multiplication, maxBits: p.maxPartBits()}
	for ; ; p.passOperator() {
		x, err := p.signed()
		if err == nil {
			err = factors.push(x)
		}
		switch {
		case err != nil:
			return nil, err
		case !p.atOperator(timesSigns):
			return factors.join()
		case strings.HasPrefix(p.peek(), "**"):
			return nil, p.fault("write a power with ^, as in 2^127-1")
		}
	}
}

// maxPartBits bounds each product and power. It leaves room for a difference that
// fits, such as 2^64-1 in 64 bits.
func (p *parser) maxPartBits() uint64 { return p.maxBits.value + 2 }

func (p *parser) signed() (*node, error) {
	start, lead := p.place, p.char
	negative := p.takeSign()
	x, err := p.atom(start, lead)
	if err == nil && p.atOperator("^") {
		x, err = p.raised(x, start, negative)
	}
	if err != nil || !negative {
		return x, err
	}
	return negated(x)
}

// raised reads from the ^ that follows a base.
func (p *parser) raised(base *node, start place, afterMinus bool) (*node, error) {
	p.powers++
	p.passOperator()
	exponent, err := p.nested(p.signed)
	if err == nil && afterMinus {
		exponent, err = newNode(operation{requireOdd, sameEstimate}, start, unlimited, exponent)
	}
	if err != nil {
		return nil, err
	}
	return newNode(exponentiation, start, p.maxPartBits(), base, exponent)
}

// requireOdd returns the exponent of -A^B if it is odd. Only then do -(A^B) and (-A)^B agree.
func requireOdd(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	if x[0].Bit(0) == 0 {
		return nil, errors.New("an even power with a minus is negative in algebra, but positive in bc: write -(A^B) or A^B")
	}
	return x, nil
}

func (p *parser) nested(rule func() (*node, error)) (*node, error) {
	if p.depth == maxNesting {
		return nil, p.fault(fmt.Sprintf("parentheses and exponents are nested more than %d deep", maxNesting))
	}
	p.depth++
	defer func() { p.depth-- }()
	return rule()
}

// atom reads what follows any sign. With its sign, it began at start with the character lead.
func (p *parser) atom(start place, lead rune) (*node, error) {
	if !p.take("(") {
		x, err := p.numeral(start, lead)
		if err != nil || !p.atExponent() {
			return x, err
		}
		return p.scaled(x, start)
	}
	p.skipSpaces()
	x, err := p.nested(p.sum)
	switch {
	case err != nil:
		return nil, err
	case p.char == endOfText:
		return nil, p.end.fault(`")" must stand here`)
	case !p.take(")"):
		return nil, checkEnd(p.cursor, p.last)
	}
	p.end = p.place
	p.skipSpacesAndLines()
	return x, nil
}

// decimalExponent matches the e5 of 1e5, but not that of hexadecimal with no prefix, such as 1e5f or 1e50 2c.
var decimalExponent = regexp.MustCompile(`^[eE]([-−+]|[0-9]+([0-9_,]*[0-9])?\s*($|[^0-9a-fA-F_\s]))`)

// atExponent reports whether the e of a power of ten follows the latest numeral.
func (p *parser) atExponent() bool {
	return p.atOperator("eE") && p.last.base == 10 && !p.last.spaced && p.place == p.end && decimalExponent.MatchString(p.peek())
}

// scaled reads from the e that follows a significand.
func (p *parser) scaled(significand *node, start place) (*node, error) {
	if p.last.commas {
		return nil, start.fault(lostDigits) // as in 1,234E+18
	}
	p.powers++
	p.passOperator()
	if at := p.place; p.takeSign() {
		return nil, at.wrap(errNegativeExponent)
	}
	exponent, err := p.numeral(p.place, p.char)
	if err != nil {
		return nil, err
	}
	return newNode(scaling, start, p.maxPartBits(), significand, exponent)
}

func (p *parser) numeral(start place, lead rune) (x *node, err error) {
	if p.last, err = scanNumeral(p.cursor, start, lead, p.maxBits.numeral); err != nil {
		return nil, err
	}
	p.end = p.last.end
	if p.operators == 0 && p.depth == 0 && !p.atOperator(operators) && !p.atExponent() {
		p.doubt = p.last.doubt // it is the whole operand
	} else if err := p.checkPart(start); err != nil {
		return nil, err
	}
	return newLeaf(p.last, start)
}

// The rest refuses texts that fit the grammar, but may well mean something else.

// checkPart refuses a numeral of an expression that may hold the start or end of
// another number, as in the row 2^7 128, or the lists of factors 2^2 101 and 2 101^2.
// None of them has a sign just after a second number, so 2^82 589 933-1 is read.
// Three groups or more that end in no prime are unlikely to be either, and only get a note.
func (p *parser) checkPart(start place) error {
	n := p.last
	beforeAddend := p.operators == 1 && p.powers == 1 && p.atOperator(signs) && !p.atLooseSign()
	separable := n.separable && !beforeAddend
	spaced := separable && !n.commas
	switch {
	case n.irregular || n.joinedByWidth || spaced && (p.operators > 0 && n.groups == 2 || n.endsInPrime()):
		return start.fault("this looks like several numbers, as in a row or a list of factors: write one line, with * or _ for a space in a number")
	case spaced:
		p.doubt = "groups of digits in its expression were read as one number"
	case separable && p.operators > 0 && p.char == endOfText:
		p.doubt = "its last commas were read as groups of three digits, not as columns"
	}
	return nil
}

// atLooseSign reports whether the sign here has a space before it and none after.
func (p *parser) atLooseSign() bool { return p.place != p.end && !unicode.IsSpace(p.next()) }

const signedColumn = "this looks like several numbers, one with a sign: to add or subtract, put a space on both sides of it, or on neither"

// checkSign refuses a + or - between terms that may be a column's sign, as in 5 -3, or
// half of another symbol, as in 5+-3. One power may have such an addend: 2^7 -1.
func (p *parser) checkSign() error {
	switch {
	case strings.ContainsRune(signs, p.next()):
		return p.fault("two signs stand together: put the second and its number in parentheses")
	case !p.atLooseSign():
		return nil
	case p.operators != 1 || p.powers != 1 || p.column > p.end.column+1 || p.previous == '\t':
		return p.fault(signedColumn)
	}
	p.looseSign = p.place
	return nil
}

var (
	accountingNegative = regexp.MustCompile(`^\(\s*[0-9]`)
	hyphenatedGroups   = regexp.MustCompile(`^[0-9]+(-[0-9]{3,}){2,}\s*$`)
)

// checkWhole follows the outermost sum, whose first line began at start with head.
func (p *parser) checkWhole(start place, head string) error {
	switch err := checkEnd(p.cursor, p.last); {
	case err != nil:
		return err
	case p.looseSign != place{} && p.operators > 2:
		return p.looseSign.fault(signedColumn)
	case p.operators == 0 && accountingNegative.MatchString(head):
		return start.fault("a lone number in parentheses is negative in accounts: write it with a minus, or without them")
	case hyphenatedGroups.MatchString(head):
		p.doubt = "its hyphens were read as minus signs"
	}
	return nil
}
