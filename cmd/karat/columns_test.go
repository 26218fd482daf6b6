package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTablesAreRefused(t *testing.T) {
	const columns, factors, sign = "columns of a table", "list of factors", "one with a sign"
	for cause, texts := range map[string][]string{
		columns: {
			"9997 999100269973\n9998 999400119992\n9999 999700029999\n", "9997 999100269973",
			"97\t101", "100\t200\t300", "   97   101", "0x10\t16",
			"990 970299000 980100\n991 973242271 982081\n992 976191488 984064",
			"1000000007 1000000009\n1000000021 1000000033\n1000000087 1000000093",
			"1009  1013  1019  1021\n1031  1033  1039  1049\n1051  1061  1063  1069",
			"1 000 000 000 000 000\n2 000 000 000 000 000\n3 000 000 000 000 000",
			"1 1\n2 4\n3 9\n4 16", "1,10\n2,20\n3,100",
		},
		factors: {"2^2 101", "2 101^2", "2^2 101^2", "2^2 101 103", "2^7-1 127", "2^7 128", "(2^2 101)", "1e+2 100", "2^2 101 -1", "2^2 101*3"},
		sign:    {"5 -3", "5 +3", "2^7\t-1", "2^7   -1", "2^2 -2^3", "2^7-1 -127", "(5 -3)"},
		"a label and its value": {
			"97: 97", "97: 97\n", "11: 11\n13: 13", "77: 7 11", "404: 2^2 101", "ab: 12:34", "n: 97", "97:\n97", "12:\n  00:ff",
		},
	} {
		for _, text := range texts {
			t.Run(text, func(t *testing.T) { assertRefusal(t, runWith(text, "add", "-", "0"), statusFailure, cause) })
		}
	}
}

func TestTablesOfPowersAreRefused(t *testing.T) {
	for _, format := range []string{"%d %d\n", "%d\t%d\n", "%8d %20d\n", "%-8d %d\r\n", "%[2]d %[1]d\n", "%d %d %[1]d\n"} {
		for _, first := range []int64{7, 98, 500, 9997, 12345, 999998} {
			var table strings.Builder
			for n := first; n < first+6; n++ {
				if fmt.Fprintf(&table, format, n, n*n*n); n > first {
					assertRefusal(t, runWith(table.String(), "add", "-", "0"), statusFailure, "several numbers")
				}
			}
		}
	}
}

func TestPossibleColumnsAreNoted(t *testing.T) {
	for text, want := range map[string][2]string{
		"0xff 255": {"1045077", "2 groups"}, "12 345^2": {"152399025", "in its expression"}, "1^82 589 933": {"1", "in its expression"}, "1^2,101": {"1", "not as columns"}, "12:97": {"4759", "bytes in hexadecimal"}, "100-200-300": {"-400", "minus signs"},
		"100_000 200_000": {"100000200000", "4 groups"}, "1  000  000": {"1000000", "3 groups"},
		"1009 1013 1019 1021\n1031 1033 1039 1049\n1051": {"100910131019102110311033103910491051", "on its 3 lines"},
	} {
		got := runWith(text, "add", "-", "0")
		assert.Equal(t, outcome{0, want[0] + "\n", got.stderr}, got, text)
		assert.Contains(t, got.stderr, want[1], text)
	}
}
