//go:build !purego

package family

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/cpu"
)

// GODEBUG clears one of these flags, and not those that depend on it.
func TestEachFlagSwitchesItsFamiliesOff(t *testing.T) {
	x := &cpu.X86
	actual := *x
	defer func() { *x = actual }()
	needs := map[*bool]Family{
		&x.HasADX: AMD64, &x.HasBMI2: AMD64, &x.HasAVX: AMD64, &x.HasAVX2: AMD64, &x.HasFMA: AMD64,
		&x.HasAVX512: ADX, &x.HasAVX512F: ADX, &x.HasAVX512BW: ADX, &x.HasAVX512DQ: ADX, &x.HasAVX512VL: ADX,
		&x.HasAVX512IFMA: ADX, &x.HasAVX512VBMI: ADX,
	}
	for off, want := range needs {
		for flag := range needs {
			*flag = true
		}
		require.Equal(t, IFMA, Best())
		*off = false
		assert.Equal(t, want, Best())
	}
}
