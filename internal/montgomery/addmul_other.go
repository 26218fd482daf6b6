//go:build purego || !arm64

package montgomery

import "github.com/karat/karat/internal/family"

func addMul(_ family.Family, z, x []uint64, y uint64) uint64 { return addMulGeneric(z, x, y) }
