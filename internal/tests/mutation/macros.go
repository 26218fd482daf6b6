//go:build linux

package main

import (
	"regexp"
	"strings"
)

// A statement is one instruction, label or directive of Go assembly.
type statement struct {
	line int // of the statement, or of the macro call that made it
	text string
}

type macro struct {
	parameters []string // nil if it takes no parentheses
	body       string
}

type macros map[string]macro

var (
	definition = regexp.MustCompile(`^#define (\w+)(?:\(([^)]*)\))?(.*)`)
	identifier = regexp.MustCompile(`[\pL_·][\pL\w·]*`)
	label      = regexp.MustCompile(`\w+:`)
)

// statementsOf splits assembly into statements, with its own macros expanded, so that each use of
// a macro can have its own mutants. Go's assembler has no option to do that.
func statementsOf(source string) (statements []statement) {
	defined, pending := macros{}, ""
	for i, line := range strings.Split(source, "\n") {
		if strings.HasPrefix(line, "//go:build") || strings.HasPrefix(line, "#include") {
			statements = append(statements, statement{i + 1, line + "\n"})
			continue
		}
		line, _, _ = strings.Cut(line, "//")
		if start, continues := strings.CutSuffix(line, `\`); continues {
			pending += start + ";"
			continue
		}
		line, pending = pending+line, ""
		if parts := definition.FindStringSubmatch(line); parts != nil {
			defined[parts[1]] = macro{splitAtCommas(parts[2]), strings.TrimSpace(parts[3])}
			continue
		}
		for text := range strings.SplitSeq(label.ReplaceAllString(defined.expand(line), "$0;"), ";") {
			if text = strings.Join(strings.Fields(text), " "); text != "" {
				statements = append(statements, statement{i + 1, text})
			}
		}
	}
	return statements
}

func (defined macros) expand(text string) string {
	for _, at := range identifier.FindAllStringIndex(text, -1) {
		m, isMacro := defined[text[at[0]:at[1]]]
		if !isMacro {
			continue
		}
		body, rest := m.body, text[at[1]:]
		if m.parameters != nil {
			end := 1 + indexOutside(rest[1:], ')')
			arguments := map[string]string{}
			for i, argument := range splitAtCommas(rest[1:end]) {
				arguments[m.parameters[i]] = argument
			}
			body, rest = identifier.ReplaceAllStringFunc(body, func(word string) string {
				if argument, isParameter := arguments[word]; isParameter {
					return argument
				}
				return word
			}), rest[end+1:]
		}
		return text[:at[0]] + defined.expand(body+rest)
	}
	return text
}

// indexOutside returns the first place of c that is outside every pair of parentheses, or −1.
func indexOutside(text string, c byte) int {
	for i, depth := 0, 0; i < len(text); i++ {
		switch {
		case text[i] == c && depth == 0:
			return i
		case text[i] == '(':
			depth++
		case text[i] == ')':
			depth--
		}
	}
	return -1
}

// splitAtCommas passes over the commas inside parentheses.
func splitAtCommas(list string) (items []string) {
	for list != "" {
		end := indexOutside(list+",", ',')
		items, list = append(items, strings.TrimSpace(list[:end])), list[min(end+1, len(list)):]
	}
	return items
}
