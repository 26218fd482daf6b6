//go:build !purego && (amd64 || arm64)

package hooks

// The thresholds where karat has assembly.
const (
	MulFrom           Threshold = 3
	SquareFrom        Threshold = 3
	QuoRemFrom        Threshold = 2
	AppendFrom        Threshold = 1
	SetStringFrom     Threshold = 1
	ExtendFrom        Threshold = 200
	GCDFrom           Threshold = 1
	ModInverseFrom    Threshold = 1
	JacobiFrom        Threshold = 1
	SqrtFrom          Threshold = 1
	ExpFrom           Threshold = 1
	ModSqrtFrom       Threshold = 1
	ProbablyPrimeFrom Threshold = 1
	MulRangeFrom      Threshold = 4
	BinomialFrom      Threshold = 4

	SumFrom      Threshold = 1
	ProductFrom  Threshold = 1
	DivisionFrom Threshold = 1
	ShiftFrom    Threshold = 1
	TextFrom     Threshold = 1
	PowerFrom    Threshold = 1
	RatFrom      Threshold = 1
	FloatFrom    Threshold = 1
	DecimalFrom  Threshold = 1
	DigitsFrom   Threshold = 1
)
