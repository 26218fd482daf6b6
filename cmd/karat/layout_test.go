package main

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// fold wraps ASCII as fold does, or with atSpaces as fold -s does.
func fold(text string, width int, atSpaces bool) string {
	var lines []string
	for len(text) > width {
		cut := width
		if space := strings.LastIndexByte(text[:width], ' '); atSpaces && space >= 0 {
			cut = space + 1
		}
		lines, text = append(lines, text[:cut]), text[cut:]
	}
	return strings.Join(append(lines, text), "\n")
}

// grouped separates digits into groups, from the right.
func grouped(digits string, size int, separator string) string {
	for i := len(digits) - size; i > 0; i -= size {
		digits = digits[:i] + separator + digits[i:]
	}
	return digits
}

func TestWrappedNumbers(t *testing.T) {
	for length := 17; length < 110; length += 7 {
		digits := strings.Repeat("9876543210", 11)[:length]
		bodies := []string{digits, grouped(digits, 3, " "), grouped(digits, 5, " "), grouped(digits, 4, "_"), grouped(digits, 3, ",")}
		for _, head := range []string{"", "-", "0x", "-0x"} {
			want, _ := new(big.Int).SetString(head+digits, 0)
			for _, body := range bodies {
				if strings.Contains(head, "x") && strings.Contains(body, ",") {
					continue
				}
				for _, width := range []int{16, 19, 20, 21, 22, 23, 24, 25, 26, 27, 40} {
					texts := []string{fold(head+body, width, false), head + fold(body, width, false)}
					if width > 21 { // or lines of whole groups are too narrow
						texts = append(texts, fold(head+body, width, true), head+fold(body, width, true))
					}
					for _, text := range texts {
						for _, text := range []string{text, "    " + strings.ReplaceAll(text, "\n", "\r\n    ") + "\r\n"} {
							got, err := read(text)
							require.NoError(t, err, "%q", text)
							require.Equal(t, want.String(), got, "%q", text)
						}
					}
				}
			}
		}
	}
}

func TestListsAreRefused(t *testing.T) {
	var list, column strings.Builder
	for i := 1; i <= 12; i++ {
		fmt.Fprintln(&list, i)
		fmt.Fprintf(&column, "%20d\n", i)
	}
	for _, text := range []string{
		list.String(), column.String(), runLine("div 7 2").stdout, runLine("div -7 2").stdout,
		sixteen[1:] + "\n" + sixteen[1:], "    " + sixteen[4:] + "\n    " + sixteen[4:],
		sixteen + "\n" + sixteen + "7", "7\n" + sixteen, "7\n" + sixteen + "\n7", sixteen + "\n7\n7",
		sixteen + "7\n" + sixteen + "\n" + sixteen, sixteen + "\n" + sixteen + "\n" + sixteen + "7",
		"1 000 000 000\n2 000 000 000", "1 000 000 000\n2 000 000 000 000", "-1 000 000 000\n2 000 000 000",
		"0x" + sixteen + "\n0x" + sixteen,
	} {
		assertRefusal(t, runWith(text, "add", "-", "0"), statusFailure, "looks like several numbers")
	}
}

func TestDoubtfulJoinsAreNoted(t *testing.T) {
	for text, note := range map[string]string{
		sixteen + "\n7\n": "its 2 lines", "7\n" + sixteen + "\n" + sixteen: "its 3 lines",
		"3 1": "its 2 groups of digits", "12 345678": "its 2 groups of digits", "1009 1013 1019": "its 3 groups of digits", "8 9 10 11": "its 4 groups of digits",
		sixteen + "\n" + sixteen + "\n7": "", "  " + sixteen[2:] + "\n" + sixteen + "\n7": "",
		"12\\\n34": "", "12 345": "", "12345 67890 12": "", "1_2": "",
	} {
		want := outcome{stdout: strings.NewReplacer("\n", "", " ", "", "\t", "", `\`, "", "_", "").Replace(text) + "\n"}
		if note != "" {
			want.stderr = "karat: note: standard input: " + note + " were read as one number\n"
		}
		assert.Equal(t, want, runWith(text, "add", "-", "0"), "%q", text)
	}
	assertRefusal(t, runWith("3 1", "quo", "-", "0"), statusFailure, "division by zero")
}
