// Package limbtest helps to test code on little-endian limb slices. It has the operands of
// package operands, which find carry bugs, and memory in which a stray access faults.
package limbtest

import "github.com/karat/karat/internal/command/operands"

// A Source makes operands from a seed.
type Source = operands.Source

// Shapes is the number of kinds of operand that Source.Shape makes.
const Shapes = operands.Shapes

// The functions of package operands, so that a test needs one import.
var (
	NewSource  = operands.NewSource
	Ones       = operands.Ones
	Big        = operands.Big
	Limbs      = operands.Limbs
	Trimmed    = operands.Trimmed
	Product    = operands.Product
	PowerOfTwo = operands.PowerOfTwo
)
