// Command asmgen writes karat's unrolled amd64 kernels with avo.
//
// Run "go generate" in this folder after a change, and commit the output.
package main

//go:generate go run . -kernels scalar -out ../../arith_scalar_amd64.s
//go:generate go run . -kernels short -out ../core/short/kernels_amd64.s
//go:generate go run . -kernels ifma -out ../../arith_ifma_amd64.s
//go:generate go run . -kernels fused -out ../core/fmamul/kernels_amd64.s
//go:generate go run . -kernels ntt-ifma -out ../core/ntt/ifma_amd64.s
//go:generate go run . -kernels ntt-avx2 -out ../core/ntt/avx2_amd64.s
//go:generate go run . -kernels fft -out ../core/fft/avx2_amd64.s
//go:generate go run . -kernels montgomery-scalar -out ../core/montgomery/scalar_amd64.s
//go:generate go run . -kernels montgomery-ifma -out ../core/montgomery/ifma_amd64.s
//go:generate go run . -kernels montgomery-inverse -out ../core/montgomery/inverse_amd64.s
//go:generate go run . -kernels montgomery-fma -out ../core/montgomery/fma_amd64.s

import (
	"bytes"
	"flag"
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
)

var kernelSets = map[string]func(){
	"scalar":   scalarProducts,
	"short":    func() { shortDivision(); binaryGCD(); highProducts(); shortBarrett(); binaryJacobi() },
	"ifma":     ifmaProducts,
	"fused":    fusedKernels,
	"ntt-ifma": ifmaTransforms,
	"ntt-avx2": avx2Transforms,
	"fft":      doubles{}.fftKernels,

	"montgomery-scalar": montgomeryScalar,
	"montgomery-ifma":   montgomeryIFMA,

	"montgomery-inverse": montgomeryInverse,
	"montgomery-fma":     lanesFMA,
}

func main() {
	name := flag.String("kernels", "", "the set of kernels to write")
	flag.Parse()
	emit, ok := kernelSets[*name]
	if !ok {
		log.Fatalf("no set of kernels is named %q", *name)
	}
	build.ConstraintExpr("!purego")
	emit()
	build.Generate()
	if err := includeGoHeader(flag.Lookup("out").Value.String()); err != nil {
		log.Fatal(err)
	}
}

// includeGoHeader lets the kernels in a file name Go's constants and fields.
// avo has no call for that.
func includeGoHeader(path string) error {
	code, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	const flags = "#include \"textflag.h\"\n"
	code = bytes.Replace(code, []byte(flags), []byte("#include \"go_asm.h\"\n"+flags), 1)
	return os.WriteFile(path, code, 0o644)
}
