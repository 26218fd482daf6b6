//go:build purego || !amd64

package sieve

import "github.com/karat/karat/internal/core/family"

func hasVectors(family.Family) bool { return false }

func sumBlocks(*[4]uint64, *uint64, int) { panic("karat: no assembly") }
