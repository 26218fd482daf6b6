package main

import (
	"fmt"
	"strings"

	"github.com/karat/karat/internal/command/textbook"
)

// showLong lays out the partial products as on paper, each with where it came from.
func (s *sheet) showLong(x, y textbook.Digits) textbook.Digits {
	product, rows := s.Long(x, y)
	width := max(len(number(product)), len(x), len(y))
	rule := strings.Repeat("─", width+2)
	s.line(fmt.Sprintf("  %*s\n× %*s\n%s", width, number(x), width, number(y), rule))
	for i, row := range rows {
		s.line(fmt.Sprintf("  %*s%*s   (%s × %s)", width-i, number(row), i, "", number(x), written(y[i:i+1])))
	}
	if len(rows) > 1 {
		s.line(fmt.Sprintf("%s\n  %*s", rule, width, number(product)))
	}
	return product
}
