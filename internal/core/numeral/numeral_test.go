package numeral

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDecimalChunksInEveryField(t *testing.T) {
	for field := range uint64(10000) {
		chunk := field%1000*1e16 + field*(1e12+1) + (9999-field)*(1e8+1e4)
		want, digits, back := fmt.Sprintf("%019d", chunk), make([]byte, DecimalChunkDigits), []uint64{0}
		putDecimalChunks(digits, []uint64{chunk})
		readDecimalChunks(back, want)
		if string(digits) != want || back[0] != chunk || RadixOf(10).ChunkOf(want) != chunk {
			require.Fail(t, "a wrong conversion", "%s gave %s and %d", want, digits, back[0])
		}
	}
}

func TestEveryByteInADecimal(t *testing.T) {
	for c := range 256 {
		for at := range 50 {
			s := []byte(strings.Repeat("9", 50))
			s[at] = byte(c)
			want := at
			if '0' <= c && c <= '9' {
				want = len(s)
			}
			require.Equal(t, want, RadixOf(10).countDigits(string(s)))
		}
	}
}

func TestScanDoesNotStoreEndlessPadding(t *testing.T) {
	for _, padding := range []string{"0", "0_", "_", "__1"} {
		var token []byte
		_, err := fmt.Sscan("0"+strings.Repeat(padding, 5*keptZeros)+"7", scanFunc(func(s fmt.ScanState) (err error) {
			token, err = Scan(nil, s, 0, func(float64) bool { return false })
			return err
		}))
		require.NoError(t, err)
		assert.Less(t, len(token), keptZeros+8, padding)
	}
}

type scanFunc func(s fmt.ScanState) error

func (f scanFunc) Scan(s fmt.ScanState, _ rune) error { return f(s) }
