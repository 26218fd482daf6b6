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

func read(data string) (string, error) {
	n, err := scanNumeral(decode(iotest.HalfReader(strings.NewReader(data))), defaultMaxBits)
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

var readable = map[string]string{
	"7": "7", "0": "0", "-0": "0", "+007": "7", "010": "10", "09": "9", "−12": "-12", "0_1": "1", "0 1": "1",
	"0xfF": "255", "-0XF_F": "-255", "0x_ff": "255", "0o17": "15", "0O17": "15", "0b1 01": "5", "0B0": "0", "0x0b1": "177",
	"\n\n \t12\t \n\n": "12", "\r\n12\r\n34\r\n\r\n": "1234", "12\r34\r": "1234", "12\r\r\n34": "1234",
	"12\\\n34\\\r\n56\n": "123456", "12 \\ \n 34": "1234", "0x1\\\nF": "31",
	"1 234\u00a0567\u202f890\u2009000": "1234567890000", "1_000_\n000": "1000000",
	"1,234": "1234", "-123,456,789": "-123456789", "01,000": "1000", "1,234,\n  567\n,8\n90": "1234567890",
}

var unreadable = map[string]string{
	"": "it is empty", " \r\n\n": "it is empty",
	"12x4":     `line 1, column 3: "x" is not a digit in base 10`,
	"1\r\n2é3": `line 2, column 2: "é" (U+00E9) is not a digit`,
	"1😀":       `line 1, column 2: "😀" (U+1F600)`,
	"1.5":      "column 2: \".\" is not a digit: only integers", "1e5": `"e" is not a digit`, "1'000": `"'" is not`,
	"-": "column 2: a digit is missing", "0x": "column 3: a digit is missing", "- 5": `column 2: a digit must stand here, not " "`,
	"--5": `column 2: "-" is not`, "5-": "column 2", "0x-5": "column 3", "00x5": "column 3", "0_x5": "column 3",
	"0b102": `column 5: "2" is not a digit in base 2`, "0o8": "in base 8", "0xg": "in base 16",
	"_1": "column 1", "1_": `column 2: "_" is not between digits`, "1__0": "column 3", "0x__1": "column 4",
	"1,23": "column 2: commas must", "1,2345": "column 2: commas must", "1234,567": "column 5: commas must",
	"1,23,456": "column 2: commas must", "1,234,56": "column 6: commas must", "1,234\n567": "column 2: commas must",
	",123": "column 1", "123,": `"," is not between digits`, "1,,234": "column 3",
	"1, 234": "cannot be mixed", "1,234 567": "cannot be mixed", "1_2,345": "cannot be mixed",
	"0,125": "a decimal fraction", "0x1,234": "only decimal digits",
	"12\\": "column 3: a backslash", "12\\\n": "a backslash", "12\\34": "a backslash", "1\\_\n2": "column 3",
	"1\r\r2": "line 3, column 1: more digits", "\r\r\n\r\rx": "line 4, column 1", "000,125": "a decimal fraction",
	"12\n\n34": "line 3, column 1: more digits follow a blank line",
	"12\x0034": "column 3: this is not text",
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
	_, err := scanNumeral(endlessOnes{}, 1000)
	assert.ErrorContains(t, err, "column 303: the number is too large") // 2^1000 has 302 digits
	_, err = scanNumeral(strings.NewReader(zeros+"255"), 8)
	assert.NoError(t, err)
}

// What is left of any readable text, without its separators.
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
			require.Regexp(t, `^(it is empty|line \d+, column \d+: )[^\r\n]{1,100}$`, err.Error())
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
