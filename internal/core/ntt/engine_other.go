//go:build purego || !(amd64 || arm64)

package ntt

import "github.com/karat/karat/internal/core/family"

func engineOf(family.Family) *engine { return &portable }
