package main

//go:generate go run . -kernels scalar -out ../../../arith_scalar_arm64.s

// The unrolled kernels of the root package.
func init() {
	kernelSets["scalar"] = func() {
		straightKernel("mulStraight", 1, karatsubaProduct-1, 0, func(n operand) {
			halved := newLabel("halved")
			op("CMP", immediate(straightLimbs), n)
			op("BHI", halved)
			op("JMP", "·mulStraightInFrame(SB)")
			place(halved)
			op("JMP", "·mulByHalves(SB)")
		})
		byHalves()
		straightKernel("mulStraightInFrame", karatsubaProduct, straightLimbs, straightScratch, nil)
		stripProduct()
		stripSquare()
		divisionRows()
	}
}
