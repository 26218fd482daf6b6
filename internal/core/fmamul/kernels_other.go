//go:build purego || !amd64

package fmamul

const noKernels = "fused: no kernels in this build"

func mul(_, _, _ []uint64)                            { panic(noKernels) }
func mulBalanced(_, _, _ []uint64)                    { panic(noKernels) }
func square(_, _ []uint64)                            { panic(noKernels) }
func mulModulo(_, _, _, _, _, _ *uint64, _, _ int)    { panic(noKernels) }
func squareModulo(_, _, _, _, _ *uint64, _, _, _ int) { panic(noKernels) }
