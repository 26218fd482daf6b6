// Command asmgen writes karat's unrolled amd64 kernels with avo.
//
// Run "go generate" in this folder after a change, and commit the output.
package main

//go:generate go run . -kernels scalar -out ../../arith_scalar_amd64.s
//go:generate go run . -kernels ifma -out ../../arith_ifma_amd64.s

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

var kernelSets = map[string]func(){
	"scalar": scalarProducts,
	"ifma":   ifmaProducts,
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
}
