package main

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// parseArguments sets the flags, and returns an operand for each of the names.
// Unlike flags.Parse it takes -3 for an operand, and flags after operands too.
func parseArguments(flags *flag.FlagSet, args, names []string) ([]operand, error) {
	var texts []string
	for len(args) > 0 {
		arg := args[0]
		if args = args[1:]; arg == "--" {
			texts = append(texts, args...)
			break
		}
		if !isFlag(arg) {
			texts = append(texts, arg)
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
		switch {
		case name == "h" || name == "help":
			return nil, flag.ErrHelp
		case flags.Lookup(name) == nil && hexDigits.MatchString(arg[1:]):
			return nil, fmt.Errorf("unknown flag %s: for a negative number in hexadecimal, start with -0x", quote(arg))
		case flags.Lookup(name) == nil:
			return nil, fmt.Errorf("unknown flag %s", quote(arg))
		case !hasValue && isSwitch(flags.Lookup(name)):
			value = "true"
		case !hasValue && len(args) == 0:
			return nil, fmt.Errorf("--%s needs a value", name)
		case !hasValue:
			value, args = args[0], args[1:]
		}
		if err := flags.Set(name, value); err != nil {
			return nil, fmt.Errorf("--%s %s: %w", name, quote(value), err)
		}
	}
	if slices.Equal(names, []string{anyPackages}) {
		names = slices.Repeat(names, len(texts))
	}
	if len(texts) != len(names) {
		return nil, fmt.Errorf("%s takes %d operands, not %d", flags.Name(), len(names), len(texts))
	}
	if first := slices.Index(texts, stdinOperand); first >= 0 && slices.Contains(texts[first+1:], stdinOperand) {
		return nil, errors.New("only one operand can come from standard input")
	}
	operands := make([]operand, len(names))
	for i, name := range names {
		operands[i] = operand{name, texts[i]}
	}
	return operands, nil
}

func textsOf(operands []operand) (texts []string) {
	for _, o := range operands {
		texts = append(texts, o.text)
	}
	return texts
}

// isSwitch reports whether a flag needs no value.
func isSwitch(f *flag.Flag) bool {
	value, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && value.IsBoolFlag()
}

func isFlag(arg string) bool {
	return len(arg) > 1 && arg[0] == '-' && (arg[1] == '-' || arg[1] <= unicode.MaxASCII && unicode.IsLetter(rune(arg[1]))) &&
		!colonHexStart.MatchString(arg[1:])
}

// numberFlag declares a flag for a number in [least, most], written in decimal or
// as 2^k.
func numberFlag(flags *flag.FlagSet, name string, value, least, most uint64, usage string) *uint64 {
	flags.Func(name, usage, func(text string) error {
		text, isPower := strings.CutPrefix(text, "2^")
		n, err := strconv.ParseUint(text, 10, 64)
		if isPower {
			n = 1 << n
		}
		if err != nil || n < least || n > most {
			return fmt.Errorf("it must be from %d to %d, in plain digits or as 2^k", least, most)
		}
		value = n
		return nil
	})
	return &value
}

// quote returns the start of a user's text, on one line.
func quote(text string) string {
	if start := fmt.Sprintf("%.24s", text); start != text {
		return strconv.Quote(start) + "…"
	}
	return strconv.Quote(text)
}
