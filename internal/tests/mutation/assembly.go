//go:build linux

package main

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Mutants of assembly. Each holds the flag that one instruction reads at 0 or at 1.

const (
	generatedPerFunction = 4  // mutants from every generated function, however short
	generatedShare       = 36 // and one more for each so many that it has
)

// An assemblyFile is a file's statements, with the mutants that could be made in them.
type assemblyFile struct {
	name        string
	isGenerated bool
	statements  []statement
	functions   [][]*mutant
	flags       map[*mutant]forcedFlag
}

type forcedFlag struct {
	statement int
	reader    flagReader
	value     bool
}

var textDirective = regexp.MustCompile(`^TEXT ·?(\w+)`)

func (a architecture) parse(name, source string) assemblyFile {
	file := assemblyFile{
		name: name, isGenerated: strings.HasPrefix(source, "// Code generated"),
		statements: statementsOf(source), flags: map[*mutant]forcedFlag{},
	}
	function, group := "", "hand-written"
	if file.isGenerated {
		group = "generated"
	}
	for i, s := range file.statements {
		if parts := textDirective.FindStringSubmatch(s.text); parts != nil {
			function, file.functions = parts[1], append(file.functions, nil)
		}
		reader, readsFlag := a.reader(s.text)
		if !readsFlag {
			continue
		}
		for bit, value := range []bool{false, true} {
			if !value && a.name == "amd64" && isJustCleared(reader.condition, file.statements[:i]) {
				continue // that would be the same program
			}
			m := &mutant{file: name, line: s.line, function: function, change: fmt.Sprintf("%s with %s=%d", s.text, reader.condition, bit), group: group}
			m.needsIFMA = strings.Contains(function, "IFMA") || strings.Contains(function, "AVX512")
			file.flags[m] = forcedFlag{i, reader, value}
			last := &file.functions[len(file.functions)-1]
			*last = append(*last, m)
		}
	}
	for _, mutants := range file.functions {
		countRepeats(mutants)
	}
	return file
}

// choose returns every mutant of a hand-written file. Of a generated one it samples each function,
// and so every generator. It takes branches only from a function that reads flags in no other way.
func (file assemblyFile) choose(o options) (chosen []*mutant) {
	for _, mutants := range file.functions {
		if file.isGenerated {
			isBranch := func(m *mutant) bool { return file.flags[m].reader.isBranch }
			if others := slices.DeleteFunc(slices.Clone(mutants), isBranch); len(others) > 0 {
				mutants = others
			}
			mutants = o.sample(mutants, generatedPerFunction+len(mutants)/generatedShare)
		}
		chosen = append(chosen, mutants...)
	}
	return chosen
}

// instrument returns the file's text with those of the mutants that are its own.
func (a architecture) instrument(file assemblyFile, mutants []*mutant) string {
	at := map[int][]*mutant{}
	for _, m := range mutants {
		if flag, isOwn := file.flags[m]; isOwn {
			at[flag.statement] = append(at[flag.statement], m)
		}
	}
	var text strings.Builder
	for i, s := range file.statements {
		done := fmt.Sprint("after_mutants_", i)
		for _, m := range at[i] {
			text.WriteString(a.force(file.flags[m].reader, file.flags[m].value, m.number, done))
		}
		// The assembler can loop for ever while it sizes the jumps around an alignment.
		if !strings.HasPrefix(s.text, "PCALIGN") {
			text.WriteString(s.text + "\n")
		}
		if at[i] != nil {
			text.WriteString(done + ":\n")
		}
	}
	return text.String()
}

// plant puts mutants in the library's assembly. It returns them, and all that it could have chosen.
func (a architecture) plant(t tree, o options) (mutants, possible []*mutant, err error) {
	packages, err := t.list(".", "./internal/core/...")
	if err != nil {
		return nil, nil, err
	}
	var files []assemblyFile
	for _, p := range packages {
		for _, name := range p.SFiles {
			name = path.Join(p.folder(), name)
			source, err := os.ReadFile(filepath.Join(t.root, name))
			if err != nil {
				return nil, nil, err
			}
			file := a.parse(name, string(source))
			files, mutants = append(files, file), append(mutants, file.choose(o)...)
			possible = append(possible, slices.Concat(file.functions...)...)
		}
		// The import maps the states before any of the package's kernels runs.
		if len(p.SFiles) > 0 {
			if err := t.write(path.Join(p.folder(), "mutation_probe.go"), fmt.Sprintf("package %s; import _ %q\n", p.Name, probeImport)); err != nil {
				return nil, nil, err
			}
		}
	}
	mutants = o.number(mutants)
	for _, file := range files {
		if err := t.write(file.name, a.instrument(file, mutants)); err != nil {
			return nil, nil, err
		}
	}
	return mutants, possible, nil
}
