package main

import (
	"encoding/binary"
	"math/big"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// testMaxBits keeps the fuzzer from long powers.
const testMaxBits = 1 << 16

func read(data string) (string, error) {
	n, err := scanExpression(decode(iotest.HalfReader(strings.NewReader(data))), limitsFor(testMaxBits))
	if err != nil {
		return "", err
	}
	z, err := n.value()
	return z.String(), err
}

// savedForms returns a text in each encoding, with and without a byte-order mark.
func savedForms(text string) (forms []string) {
	for _, text := range []string{text, "\ufeff" + text} {
		var little, big []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			little, big = binary.LittleEndian.AppendUint16(little, unit), binary.BigEndian.AppendUint16(big, unit)
		}
		forms = append(forms, text, string(little), string(big))
	}
	return forms
}

const sixteen = "1234567890123456"

var readable = map[string]string{
	"7": "7", "0": "0", "-0": "0", "+007": "7", "010": "10", "09": "9", "−12": "-12", "0_1": "1", "0 1": "1",
	"0xfF": "255", "-0XF_F": "-255", "0x_ff": "255", "0o17": "15", "0O17": "15", "0b1 01": "5", "0B0": "0", "0x0b1": "177",
	"\n\n \t12\t \n\n":                  "12",
	"\r\n" + sixteen + "\r\n34\r\n\r\n": sixteen + "34", sixteen + "\r34\r": sixteen + "34", sixteen + "\r\r\n34": sixteen + "34",
	"−" + sixteen[3:] + "\n" + sixteen + "\n7": "-" + sixteen[3:] + sixteen + "7",
	"12\\\n34\\\r\n56\n":                       "123456", "12 \\ \n 34": "1234", "0x1\\\nF": "31",
	"1 234\u00a0567\u202f890\u2009000": "1234567890000", "1_000_\n000": "1000000",
	"1,234": "1234", "-123,456,789": "-123456789", "01,000": "1000", "1,234,\n  567\n,8\n90": "1234567890",

	"2^127-1": "170141183460469231731687303715884105727", " 2 ^ 7 − 1 \r\n": "127", "2^7 +1": "129", "2^+3": "8", "2^3-9": "-1",
	"-2^3": "-8", "−2^3+1": "-7", "+2^4": "16", "-(2^4)": "-16", "-(2^4) + 1": "-15", "-(2^4-1)": "-15", "-(2^4+1)": "-17",
	"0x10^0b10-0xff": "1", "1,000^2+1,000": "1001000", "1 000^2": "1000000", "1\\\n0^2": "100",
	"0^0": "1", "0^99999999999": "0", "-1^9" + zeros + "9": "-1", "0e99999999999": "0",
	"1e100": "1" + zeros[:100], "1E100": "1" + zeros[:100], "1e+100": "1" + zeros[:100], "1E+05": "100000",
	"-25e2": "-2500", "7e0": "7", "1e3-1": "999", "1e3 + 7": "1007", "0x1e5": "485",
	"(2^7-1)": "127", "2^64-2^32+1": "18446744069414584321", "3*2^189+1": "2353913150770005286438421033702874906038383291674012942337",
	"2^3^2": "512", "(2^3)^2": "64", "10-3-2": "5", "2+3*4": "14", "( 2 + 3 ) × 4": "20", "2*-3": "-6", "5 - -3": "8", "-(5)": "-5",
	"(-2)^4": "16", "-(2^4-1)+1": "-14", "2^1e1": "1024", "1e2^2": "10000", "0x1e+5": "35", "(-1)^-3": "-1", "-(2^4\n)": "-16",
	"2^1 000-2^1_000": "0", "1^82 589 933 - 1": "0", "1^2\u202f101": "1", "2^7 -1": "127", "-(2^4) +1": "-15",
	"2^5000-2^5000+3": "3", "(2^5000-2^5000+3)^2": "9", "(2^5000-2^5000)^2^5000": "0", "-1^(2^5000+1)": "-1",
	"1\t000\t000": "1000000", "97:97:97": "9934743", "00: c3: 5f": "50015", "00:01: 02:03": "66051",
	"00:ff": "255", "01:00:00:01": "16777217", "-0A:bC": "-2748", "00:00:00:00": "0", "1e:10": "7696", "0b:01": "2817",
	"    00:01:\r\n    02\r\n": "258", "modulus:\n    00:01:\n    02\n": "258", "ab:\ncd": "43981",
}

var unreadable = map[string]string{
	"": "it is empty", " \r\n\n": "it is empty",
	"12x4":     `line 1, column 3: "x" is not a digit in base 10`,
	"1\r\n2é3": `line 2, column 2: "é" (U+00E9) is not a digit`,
	"1😀":       `line 1, column 2: "😀" (U+1F600)`,
	"1.5":      "column 2: \".\" is not a digit: only integers", "1'000": `"'" is not`,
	"-": "column 2: a digit is missing", "0x": "column 3: a digit is missing", "- 5": `column 2: a digit must stand here, not " "`,
	"--5": `column 2: "-" is not`, "5-": "column 3", "0x-5": "column 3", "00x5": "column 3", "0_x5": "column 3",
	"0b102": `column 5: "2" is not a digit in base 2`, "0o8": "in base 8", "0xg": "in base 16",
	"_1": "column 1", "1_": `column 2: "_" is not between digits`, "1__0": "column 3", "0x__1": "column 4",
	"1,23": "column 2: commas must", "1,2345": "column 2: commas must", "1234,567": "column 5: commas must",
	"1,23,456": "column 2: commas must", "1,234,56": "column 6: commas must",
	",123": "column 1", "123,": `"," is not between digits`, "1,,234": "column 3",
	"1, 234": "cannot be mixed", "1,234 567": "cannot be mixed", "1_2,345": "cannot be mixed",
	"0,125": "a decimal fraction", "0x1,234": "only decimal digits",
	"12\\": "column 3: a backslash", "12\\\n": "a backslash", "12\\34": "a backslash", "1\\_\n2": "column 3",
	"1\r\r2": "line 3, column 1: more digits", "\r\r\n\r\rx": "line 4, column 1", "000,125": "a decimal fraction",
	"12\n\n34": "line 3, column 1: more digits follow a blank line",
	"12\x0034": "column 3: this is not text",

	"3\n1\n": "line 2, column 1: this looks like several numbers", "-3\n-1": "several numbers", "0x12\n0x34": "several numbers",
	"1,234\n567": "several numbers", "1,000\n2,000": "several numbers", "100,\n200,\n300": "several numbers", "1,5\n25": "several numbers",
	"12\\\n34\n56": "several numbers", sixteen + "\\\n" + sixteen + "\n12": "several numbers",
	"2^7\n-1": "several numbers", "2^7\n1": "several numbers", "1e5\n3": "several numbers", "5 2^3": "several numbers",
	"2^3 4": "several numbers", sixteen + "\n2^3": "several numbers", "2^3-1\n2^5-1": "several numbers", "2\n^3": `"^" is not`,
	"2^": "a digit is missing", "2^3-": "a digit is missing", "^3": `"^" is not`, "2^3--1": "two signs", "2^0.5": "only integers",
	"2**7": "write a power with ^", "7/2": "quo and rem", "2*": "a digit is missing", "*2": `"*" is not`, "2²": "U+00B2",
	"-2^4": "write -(A^B) or A^B", "-2^0": "positive in bc", "-2^0xA+1": "positive in bc", "3*-2^(1+1)": "positive in bc",
	"-1^(2^5000)": "positive in bc", "2^(1-2)": "a negative exponent", "2^-99999999999": "a negative exponent", "0^-1": "division by zero",
	"-(2^4": `")" must stand here`, "2^4)": `")" is not`, "()": `")" is not`, "2(3)": "an operator between", "(2)3": "an operator between",
	"(1,234)": "negative in accounts", "2024-12-24": "a date", "24-12-2024": "a date", "5+-3": "two signs", "1e3e2": `"e" is not`,
	"(2^3)\n(2^5)": "several numbers", "(2\n+3)": "several numbers", "2*\n3": "a digit must stand here", "(2)\n*3": "on one line",
	"2^-1": "a negative exponent", "1e-3": "a negative exponent", "1000e−3": "a negative exponent",
	"1.23457E+18": "lost digits", "1,23457E+18": "lost digits", "1,234E+18": "lost digits", "1.5e3": "lost digits",
	"2^99999999999": "--max-bits", "1e99999999999": "--max-bits", "2^9" + zeros + zeros: "--max-bits",
	"deadbeef": "put 0x before", "12AB\n34CD": "put 0x before", "1e5f": "put 0x before", "1e": "put 0x before",
	"12 3e45": "put 0x before", "1e50 2c": "put 0x before", "0b1f": "put 0x before", "Modulus=A4F3": "put 0x in place",
	"00:ff:": "cut short", "00:f": "column 4: two hex", "00:fff": "two hex", "00::ff": "two hex", "00:ff 01": "a colon must",
	"1:ff": "colons can only", "0x00:ff": "colons can only", "12:30": "write 0x1230", "01:00:01": "write 0x010001",
	"00:ff\n00:fe": "several numbers", "00:\n\nff": "a blank line", "prime1:\n 00:ff\nprime2:\n 00:fe": "several numbers",
	"modulus:\n123": "can follow a label", "Private-Key: (512 bit, 2 primes)\nmodulus:": "a whole key",
}

func TestReadableNumbers(t *testing.T) {
	for text, want := range readable {
		for _, data := range savedForms(text) {
			got, err := read(data)
			assert.NoError(t, err, "%q", data)
			assert.Equal(t, want, got, "%q", data)
		}
	}
}

func TestUnreadableNumbers(t *testing.T) {
	for text, cause := range unreadable {
		for _, data := range savedForms(text) {
			_, err := read(data)
			assert.ErrorContains(t, err, cause, "%q", data)
		}
	}
	// Latin-1, half a unit, a lone surrogate, and UTF-32.
	for _, data := range []string{"1\xa0000", "\xff\xfe1\x002", "\xff\xfe1\x00\x00\xd82\x00", "\xff\xfe\x00\x001\x00\x00\x00"} {
		_, err := read(data)
		assert.ErrorContains(t, err, "this is not text in UTF-8 or UTF-16", "%q", data)
	}
}

type endlessOnes struct{}

func (endlessOnes) ReadRune() (rune, int, error) { return '1', 1, nil }

func TestOperandLimit(t *testing.T) {
	_, err := scanExpression(endlessOnes{}, limits{1000, 1000})
	assert.ErrorContains(t, err, "column 303: the number is too large") // 2^1000 has 302 digits
	_, err = scanExpression(strings.NewReader(zeros+"255"), limits{8, 8})
	assert.NoError(t, err)
}

// What is left of any readable text in plain digits, without its separators.
var bareNumber = regexp.MustCompile(`^[-+]?([0-9]+|0[xX][0-9a-fA-F]+|0[oO][0-7]+|0[bB][01]+)$`)

func FuzzReader(f *testing.F) {
	for _, cases := range []map[string]string{readable, unreadable} {
		for text := range cases {
			f.Add(text)
			f.Add(savedForms(text)[4])
		}
	}
	f.Fuzz(func(t *testing.T, data string) {
		got, err := read(data)
		if err != nil {
			require.Regexp(t, `^(it is empty|line \d+, column \d+: )[^\r\n]{1,120}$`, err.Error())
		}
		if !utf8.ValidString(data) || strings.ContainsAny(data, "\x00\x12") {
			return // it may be UTF-16
		}
		bare := strings.Map(func(char rune) rune {
			switch {
			case unicode.IsSpace(char) || strings.ContainsRune("_,\\\ufeff", char):
				return -1
			case char == minusSign:
				return '-'
			}
			return char
		}, data)
		if err != nil {
			require.NotRegexp(t, bareNumber, data)
			return
		}
		if strings.ContainsAny(bare, "^:*×(") || strings.LastIndexAny(bare, "+-") > 0 || strings.ContainsAny(bare, "eE") && !strings.ContainsAny(bare[:min(len(bare), 3)], "xX") {
			return // the tables hold the values of the other forms
		}
		require.Regexp(t, bareNumber, bare)
		want, decimal := new(big.Int).SetString(bare, 10)
		if !decimal {
			want, _ = new(big.Int).SetString(bare, 0)
		}
		for _, form := range savedForms("\ufeff" + data)[:3] {
			again, _ := read(form)
			require.Equal(t, want.String(), again, "%q", form)
		}
		require.Equal(t, want.String(), got)
	})
}
