//go:build purego || !amd64

package montgomery

import "github.com/karat/karat/internal/core/family"

// Only amd64 has vectors that run several exponentiations faster than one at a time.

func lanesOf(family.Family) *laneEngine { return nil }
func canPair(_, _ *Engine) bool         { return false }
func stepTwo(_, _ *climb, _ uint)       { panic("montgomery: no kernel for pairs") }

func stepFoldedIFMA(_, _, _ *uint64, _, _ int) { panic("montgomery: no kernel that folds") }
