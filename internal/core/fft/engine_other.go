//go:build purego || !(amd64 || arm64)

package fft

import "github.com/karat/karat/internal/core/family"

func engineOf(family.Family) *engine { return nil }
