//go:build !purego && (amd64 || arm64)

package karat

// The linear kernels of arith_amd64.s and arith_arm64.s. Their twins in
// arith_generic.go say what each does.

//go:noescape
func addVV(z, x, y []uint64) (carry uint64)

//go:noescape
func subVV(z, x, y []uint64) (borrow uint64)

//go:noescape
func mulAddVWW(z, x []uint64, y, r uint64) (carry uint64)

//go:noescape
func addMulVVW(z, x []uint64, y uint64) (carry uint64)

//go:noescape
func subMulVVW(z, x []uint64, y uint64) (borrow uint64)

//go:noescape
func lshVU(z, x []uint64, s uint) (out uint64)

//go:noescape
func rshVU(z, x []uint64, s uint) (out uint64)
