package main

import (
	"fmt"
	"strings"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/textbook"
)

// A notation is how a recursive method's tree is labelled.
type notation struct {
	middle string   // the formula for ad + bc
	parts  []string // the names of a node's parts
	note   string
}

var notations = map[textbook.Method]notation{
	textbook.Split: {"ad + bc", []string{"ac", "bd", "ad", "bc"}, ""},
	textbook.Gauss: {"(a+b)(c+d) − ac − bd", []string{"ac", "bd", "(a+b)(c+d)"},
		"\nIf a sum carries, its extra digit is 1, which needs only additions."},
	textbook.Karatsuba: {"ac + bd − (a−b)(c−d)", []string{"ac", "bd", "(a−b)(c−d)"},
		"\nThe differences are multiplied without their signs."},
}

func treeLesson(method textbook.Method) func(s *sheet, a, b *karat.Int) error {
	return productLesson(func(s *sheet, x, y textbook.Digits) textbook.Digits {
		s.line("Cut the factors into a·H + b and c·H + d, where H is a power of the base.")
		s.line("Their product is ac·H² + (" + notations[method].middle + ")·H + bd.")
		s.line("A factor that is too short to have a high half is left whole." + notations[method].note + "\n")
		root := s.Explain(method, x, y)
		s.showNode(method, root, "", "")
		return root.Product
	})
}

// showNode writes a product after its label. Below it, indented, come its parts and
// the sum that joins them.
func (s *sheet) showNode(method textbook.Method, n *textbook.Node, label, indent string) {
	x, y := written(n.X), written(n.Y) // leading zeros show where the halves are cut
	if n.WithoutCarries != nil {
		x, y = number(n.X), number(n.Y)
	}
	var halves string
	if h := n.Half; len(n.Parts) > 2 {
		halves = fmt.Sprintf("   (a, b, c, d are %s, %s, %s, %s)", written(n.X[h:]), written(n.X[:h]), written(n.Y[h:]), written(n.Y[:h]))
	}
	s.line(fmt.Sprintf("%s%s × %s = %s%s", label, x, y, number(n.Product), halves))
	branch := func(name string, part *textbook.Node) {
		if part.Negative {
			name = "−" + name
		}
		s.showNode(method, part, indent+"├─ "+name+": ", indent+"│  ")
	}
	var sum string
	switch {
	case n.WithoutCarries != nil:
		branch("without the carries", n.WithoutCarries)
		sum = sumWithCarries(n)
	case len(n.Parts) == 2:
		branch("high half", n.Parts[0])
		branch("low half", n.Parts[1])
		sum = shifted(number(n.Parts[0].Product), n.Half) + " + " + number(n.Parts[1].Product)
	case len(n.Parts) > 2:
		for i, part := range n.Parts {
			branch(notations[method].parts[i], part)
		}
		sum = sumOfParts(method, n)
	default:
		return
	}
	s.line(indent + "└─ " + sum + " = " + number(n.Product))
}

// shifted writes a term times a power of the base, which is 1 and zeros in any base.
func shifted(term string, places int) string { return term + "·1" + strings.Repeat("0", places) }

func sumOfParts(method textbook.Method, n *textbook.Node) string {
	part := func(i int) string { return number(n.Parts[i].Product) }
	var middle string
	switch {
	case method == textbook.Split:
		middle = part(2) + " + " + part(3)
	case method == textbook.Gauss:
		middle = part(2) + " − " + part(0) + " − " + part(1)
	case n.Parts[2].Negative:
		middle = part(0) + " + " + part(1) + " − (−" + part(2) + ")"
	default:
		middle = part(0) + " + " + part(1) + " − " + part(2)
	}
	return shifted(part(0), 2*n.Half) + " + " + shifted("("+middle+")", n.Half) + " + " + part(1)
}

func sumWithCarries(n *textbook.Node) string {
	inner := n.WithoutCarries
	sum, places := number(inner.Product), len(inner.X)
	if n.X[places] == 1 {
		sum += " + " + shifted(number(inner.Y), places)
	}
	if n.Y[places] == 1 {
		sum += " + " + shifted(number(inner.X), places)
	}
	if n.X[places] == 1 && n.Y[places] == 1 {
		sum += " + " + shifted("1", 2*places)
	}
	return sum
}
