//go:build !purego

package montgomery

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

// The kernels for a pair take one length. Grouping runs none of them, so any CPU can check it.
func TestOnlyElementsOfOneLengthArePaired(t *testing.T) {
	source := limbtest.NewSource(14)
	power := func(length int) Power {
		m := hardOfLength(source, limbtest.Shapes-1, length)
		return Power{Modulus: newTestModulus(family.IFMA, Radix52, m.SetBit(m, 0, 1)), Term: Term{E: []byte{0xb7}}}
	}
	const longest = 5*8*52 - 2 // with five vectors
	first := power(longest)
	require.Len(t, nextGroup([]Power{first, power(longest - 100)}).powers, 2)
	require.Len(t, nextGroup([]Power{first, power(longest + 1)}).powers, 1)
}
