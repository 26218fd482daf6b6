//go:build !purego

package sieve

import "github.com/karat/karat/internal/core/family"

func hasVectors(f family.Family) bool { return f >= family.ADX }

// sumBlocks sets sum to four limbs, each below 2^60, that are congruent modulo 2^48 − 1 to the
// number at x, which has from 1 to maxBlocks blocks.
//
//go:noescape
func sumBlocks(sum *[4]uint64, x *uint64, blocks int)
