package karat

import (
	"errors"
	"slices"

	"github.com/karat/karat/internal/montgomery"
)

// A Modulus is a number prepared for constant-time arithmetic on its [Residue]s.
// It never changes, so goroutines may share it. Make one with [NewModulus].
//
// The modulus may itself be secret. The work depends on its length in bits and on
// whether it is odd.
type Modulus struct{ prepared *montgomery.Modulus }

// NewModulus prepares a copy of n, which may be odd or even. It returns an error
// if n is below 2.
func NewModulus(n *Nat) (*Modulus, error) {
	if n == nil || len(n.limbs) == 0 || montgomery.BitLen(n.limbs) < 2 {
		return nil, errors.New("karat: a modulus must be at least 2")
	}
	radix := radixFor(kernels, montgomery.BitLen(n.limbs))
	return &Modulus{montgomery.NewModulus(kernels, radix, slices.Clone(n.limbs))}, nil
}

// radixFor is a variable so that tests can use IFMA's radix on any CPU.
var radixFor = montgomery.RadixFor

// NewResidue returns a new Residue of m, with the value 0.
func (m *Modulus) NewResidue() *Residue {
	if m.prepared == nil {
		panic("karat: a Modulus must come from NewModulus")
	}
	return &Residue{m.prepared, make([]uint64, m.prepared.Limbs())}
}
