package trace

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Program is a file of generated assembly.
type Program struct {
	isARM64   bool
	code      []instruction
	labels    map[string]int      // of functions too
	data      map[string][]uint64 // by names such as "rounder<>"
	registers map[string]int      // general ones, numbered as they come
}

// An instruction has its operands in Go's order, with the destination last.
type instruction struct {
	mnemonic string
	operands []operand
	source   string
	hasRun   bool
}

type operandKind int

const (
	name operandKind = iota // of a label, a condition or FPCR
	general
	vector
	immediate
	memory
)

// An operand in memory is at symbol·times + offset + register + index·scale. An immediate is the same sum.
type operand struct {
	kind            operandKind
	symbol          string
	times, offset   uint64
	register, index int    // 0 is none, and reads as zero
	scale           uint64 // of the index
	shift           int    // of a general register: to the left, or to the right if it is negative
	lanes           int    // of a vector
	lane            int    // 1 + the lane that stands for all of a vector, or 0
}

var (
	dataLine     = regexp.MustCompile(`^DATA (\w+<>)\+\d+\(SB\)/8, \$(\w+)$`)
	textLine     = regexp.MustCompile(`^TEXT ·(\w+)\(SB\)`)
	generalName  = regexp.MustCompile(`^([A-D]X|[SD]I|BP|R\d+|ZR)(?:(<<|>>)(\d+))?$`)
	vectorName   = regexp.MustCompile(`^\[?([XYFVv])(\d+)(?:\.d\[(\d)\]|\.\w+\]?)?$`)
	addressParts = regexp.MustCompile(`^([$#]?)\(?(?:(\d+)\*)?([·a-zA-Z][\w<>]*)?\+?(-?\d\w*)?\)?(?:\((\w+)\))?(?:\((\w+)(?:\*(\d))?\))?$`)
	bareAddress  = regexp.MustCompile(`^\([A-Z]`)
	computes     = regexp.MustCompile(`^(V?(\w*(ADD|SUB)\d*|MUL|DIV|SQRT|ROUND)[PS]D|V?F(ML[AS]|N?M?(ADD|SUB)|N?MUL|DIV|SQRT)D?|f[a-z]+)$`)
)

// Load reads a file whose name ends in _amd64.s or _arm64.s. It panics if it cannot.
func Load(path string) *Program {
	source, err := os.ReadFile(path)
	if err != nil {
		panic(err)
	}
	p := &Program{
		isARM64: strings.HasSuffix(path, "_arm64.s"),
		labels:  map[string]int{}, data: map[string][]uint64{}, registers: map[string]int{"SB": 0, "ZR": 0, "": 0},
	}
	for number, line := range strings.Split(string(source), "\n") {
		line = strings.TrimRight(line, "\r")
		text, comment, _ := strings.Cut(strings.TrimSpace(line), "//")
		if m := dataLine.FindStringSubmatch(line); m != nil {
			p.data[m[1]] = append(p.data[m[1]], parseNumber(m[2]))
		} else if m := textLine.FindStringSubmatch(line); m != nil {
			p.labels[m[1]] = len(p.code)
		} else if label, ok := strings.CutSuffix(text, ":"); ok {
			p.labels[label] = len(p.code)
		} else if strings.HasPrefix(line, "\t") && text != "" {
			p.code = append(p.code, p.parseInstruction(text, comment, fmt.Sprintf("%s:%d: %s", path, number+1, line[1:])))
		}
	}
	return p
}

// parseInstruction reads a WORD by its comment, which is in LLVM's syntax. The tests of internal/asmgen
// check that the two agree.
func (p *Program) parseInstruction(text, comment, source string) instruction {
	isWord := strings.HasPrefix(text, "WORD")
	if isWord {
		text = strings.TrimSpace(comment)
	}
	mnemonic, list, _ := strings.Cut(text, " ")
	in := instruction{mnemonic: mnemonic, source: source}
	for field := range strings.SplitSeq(list, ",") {
		if field = strings.TrimSpace(field); mnemonic == "LDP" || mnemonic == "STP" {
			field = strings.TrimPrefix(field, "(") // of a pair of registers
			if !strings.Contains(field, "(") {
				field = strings.TrimSuffix(field, ")")
			}
		}
		in.operands = append(in.operands, p.parseOperand(field))
	}
	if isWord {
		slices.Reverse(in.operands)
	}
	return in
}

func (p *Program) parseOperand(text string) operand {
	if m := generalName.FindStringSubmatch(text); m != nil {
		o := operand{kind: general, register: p.register(m[1]), shift: int(parseNumber(m[3]))}
		if m[2] == ">>" {
			o.shift = -o.shift
		}
		return o
	}
	if m := vectorName.FindStringSubmatch(text); m != nil {
		o := operand{kind: vector, register: int(parseNumber(m[2])), lanes: 2}
		if m[1] == "Y" {
			o.lanes = 4
		}
		if m[3] != "" {
			o.lane = 1 + int(parseNumber(m[3]))
		}
		return o
	}
	if !strings.ContainsAny(text, "$#(") {
		return operand{symbol: text}
	}
	if bareAddress.MatchString(text) {
		text = "0" + text
	}
	m := addressParts.FindStringSubmatch(text)
	if m == nil {
		panic("trace: cannot read the operand " + text)
	}
	o := operand{
		kind: memory, times: parseNumber(m[2]), symbol: m[3], offset: parseNumber(m[4]),
		register: p.register(m[5]), index: p.register(m[6]), scale: max(parseNumber(m[7]), 1),
	}
	if m[1] != "" {
		o.kind = immediate
	}
	if m[2] == "" {
		o.times = 1
	}
	if m[5] == "FP" {
		o.symbol = "" // the name of an argument is only a comment
	}
	return o
}

func (p *Program) register(name string) int {
	if _, ok := p.registers[name]; !ok {
		p.registers[name] = len(p.registers)
	}
	return p.registers[name]
}

// parseNumber takes "" for 0.
func parseNumber(text string) uint64 {
	if text == "" {
		return 0
	}
	if magnitude, ok := strings.CutPrefix(text, "-"); ok {
		return -parseNumber(magnitude)
	}
	n, err := strconv.ParseUint(text, 0, 64)
	if err != nil {
		panic(err)
	}
	return n
}

// Data returns the words of a table of constants.
func (p *Program) Data(name string) []uint64 { return p.data[name+"<>"] }

// Untraced returns the floating-point instructions that no Machine has run.
func (p *Program) Untraced() (lines []string) {
	for _, in := range p.code {
		if !in.hasRun && computes.MatchString(in.mnemonic) {
			lines = append(lines, in.source)
		}
	}
	return lines
}
