//go:build purego || !(amd64 || arm64)

package hooks

import (
	"math"
	"math/bits"
)

// scale is 8 on 32-bit platforms, where each call copies its numbers and a limb is two words.
const scale = (64 / bits.UintSize) * (64 / bits.UintSize) * (64 / bits.UintSize)

// The thresholds where karat has no assembly. They are high, since math/big may have its own there.
const (
	MulFrom           Threshold = 1200 * scale
	SquareFrom        Threshold = 1200 * scale
	QuoRemFrom        Threshold = 2500 * scale
	AppendFrom        Threshold = 4000 * scale
	SetStringFrom     Threshold = 40 * scale
	ExtendFrom        Threshold = 3000 * scale
	GCDFrom           Threshold = 500 * scale
	ModInverseFrom    Threshold = 500 * scale
	JacobiFrom        Threshold = 2 * scale
	SqrtFrom          Threshold = 2 * scale
	ExpFrom           Threshold = 1500 * scale
	ModSqrtFrom       Threshold = 1500 * scale
	ProbablyPrimeFrom Threshold = 1500 * scale
	MulRangeFrom      Threshold = 16 * scale
	BinomialFrom      Threshold = 16 * scale

	SumFrom      Threshold = math.MaxInt32
	ProductFrom  Threshold = math.MaxInt32
	DivisionFrom Threshold = math.MaxInt32
	ShiftFrom    Threshold = math.MaxInt32
	TextFrom     Threshold = math.MaxInt32
	PowerFrom    Threshold = math.MaxInt32
	RatFrom      Threshold = math.MaxInt32
	FloatFrom    Threshold = math.MaxInt32
	DecimalFrom  Threshold = 1
	DigitsFrom   Threshold = 256 * scale
)
