//go:build linux

package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/karat/karat/internal/tests/mutation/probe"
)

// A flagReader is an instruction whose effect depends on the condition flags.
type flagReader struct {
	condition string // what it tests, such as CS for the carry flag
	inverted  string // code that acts as it would if the condition were the other way
	isBranch  bool
}

// An architecture holds what differs between amd64 and arm64.
type architecture struct {
	name     string
	emulator []string // runs its programs on amd64
	reader   func(instruction string) (flagReader, bool)

	// guard starts a mutant's code. If the mutant is watched or active, and the condition UNCHANGED
	// is false, it clears the byte UNREACHED. It falls through if the mutant is then also active,
	// and otherwise goes to SKIP. Both ways then run restore. Together they keep every flag, and
	// every register that a kernel may use.
	guard, restore string
	// offsets gives the guard the place of a mutant's state.
	offsets func(state int) []string
}

var architectures = map[string]architecture{
	"amd64": {
		name:   "amd64",
		reader: readerOnAMD64,
		// JCXZQ is the one branch that needs no flag. Signals have their own stack, so the word below SP is free.
		guard: `
			MOVQ CX, -8(SP)
			MOVQ mutation·states(SB), CX; MOVWLZX STATE(CX), CX; JCXZQ SKIP
			JUNCHANGED SKIP
			MOVQ mutation·states(SB), CX; MOVB $0, UNREACHED(CX)
			MOVBLZX ACTIVE(CX), CX; JCXZQ SKIP`,
		restore: "MOVQ -8(SP), CX",
		offsets: stateOffsets,
	},
	"arm64": {
		name:     "arm64",
		emulator: []string{"qemu-aarch64", "-cpu", "cortex-a53"},
		reader:   readerOnARM64,
		// R27 is the assembler's own, and holds nothing between instructions. An offset has 12 bits.
		guard: `
			MOVD mutation·states(SB), R27; ADD $PAGE, R27; MOVHU STATE(R27), R27; CBZ R27, SKIP
			BUNCHANGED SKIP
			MOVD mutation·states(SB), R27; ADD $PAGE, R27; MOVB ZR, UNREACHED(R27)
			MOVBU ACTIVE(R27), R27; CBZ R27, SKIP`,
		offsets: func(state int) []string {
			return append(stateOffsets(state&0xfff), "PAGE", fmt.Sprint(state&^0xfff))
		},
	},
}

func stateOffsets(state int) []string {
	return []string{"STATE", fmt.Sprint(state), "UNREACHED", fmt.Sprint(state + probe.Unreached), "ACTIVE", fmt.Sprint(state + probe.Active)}
}

// opposite pairs the conditions of both architectures.
var opposite = func() map[string]string {
	pairs := map[string]string{}
	for pair := range strings.FieldsSeq("CS/CC HS/LO EQ/NE LT/GE GT/LE HI/LS MI/PL OS/OC VS/VC B/AE A/BE Z/NZ") {
		a, b, _ := strings.Cut(pair, "/")
		pairs[a], pairs[b] = b, a
	}
	return pairs
}()

var (
	carryOnAMD64       = regexp.MustCompile(`^(ADC|ADCX|SBB|RCL|RCR)[BWLQ] `)
	conditionalOnAMD64 = regexp.MustCompile(`^(CMOV[WLQ]|SET|J)(\w+)( .*)`)
	carryOnARM64       = regexp.MustCompile(`^(?:ADC|SBC|NGC)(S?)W? `)
	conditionalOnARM64 = regexp.MustCompile(`^(B|F?C(?:SEL|SET|SINC|SINV|SNEG|INC|INV|NEG|CMP|CMN)\w* )(\w+)(.*)`)
)

func readerOnAMD64(instruction string) (flagReader, bool) {
	switch {
	case carryOnAMD64.MatchString(instruction):
		return flagReader{condition: "CS", inverted: "CMC; " + instruction}, true
	case strings.HasPrefix(instruction, "ADOX"):
		return flagReader{condition: "OS", inverted: "PUSHFQ; XORQ $0x800, (SP); POPFQ; " + instruction}, true
	}
	return conditional(conditionalOnAMD64, "J", instruction)
}

func readerOnARM64(instruction string) (flagReader, bool) {
	if parts := carryOnARM64.FindStringSubmatch(instruction); parts != nil {
		const flipCarry = "MRS NZCV, R27; EOR $(1<<29), R27; MSR R27, NZCV"
		inverted := flipCarry + "; " + instruction
		if setsFlags := parts[1] != ""; !setsFlags {
			inverted += "; " + flipCarry
		}
		return flagReader{condition: "CS", inverted: inverted}, true
	}
	return conditional(conditionalOnARM64, "B", instruction)
}

// conditional reads an instruction that names its condition, which is the second of the pattern's three parts.
func conditional(pattern *regexp.Regexp, branch, instruction string) (flagReader, bool) {
	parts := pattern.FindStringSubmatch(instruction)
	if parts == nil || opposite[parts[2]] == "" {
		return flagReader{}, false
	}
	return flagReader{parts[2], parts[1] + opposite[parts[2]] + parts[3], parts[1] == branch}, true
}

var (
	clearsBothFlags = regexp.MustCompile(`^(XOR|AND|OR|TEST)[BWLQ] `)
	keepsBothFlags  = regexp.MustCompile(`^(MOV|MULX|LEA|NOT)`) // a MOV of 0 can become an XOR, which also leaves them clear
)

// isJustCleared reports whether amd64's CF or OF is clear after some statements, since the last to
// write it is a logical instruction, and no label follows that.
func isJustCleared(condition string, before []statement) bool {
	otherChain := map[string]string{"CS": "ADOX", "OS": "ADCX"}[condition]
	for _, s := range slices.Backward(before) {
		if otherChain == "" || !keepsBothFlags.MatchString(s.text) && !strings.HasPrefix(s.text, otherChain) {
			return otherChain != "" && clearsBothFlags.MatchString(s.text)
		}
	}
	return false
}

// force returns the code of a mutant that holds a reader's condition true or false. It goes before
// the reader, and skips it by a jump to the label done.
func (a architecture) force(r flagReader, value bool, number int, done string) string {
	unchanged, skip := r.condition, fmt.Sprint("skip_mutant_", number)
	if !value {
		unchanged = opposite[unchanged]
	}
	guard := strings.NewReplacer(append(a.offsets(probe.Size*number), "UNCHANGED", unchanged, "SKIP", skip)...).Replace(a.guard)
	return strings.Join([]string{guard, a.restore, r.inverted, "JMP " + done, skip + ":", a.restore, ""}, "\n")
}
