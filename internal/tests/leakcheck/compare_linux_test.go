package leakcheck

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
)

// A trace sums up the instructions of one piece of work.
type trace struct {
	steps    int
	path     digest // of where each instruction is
	operands digest // of what makes an address, and in the stepper of what feeds a division
}

type digest uint64

// inRuntime reports whether traces leave out a function, as one whose path depends on its history.
// Package storage is an allocator too: it sees only lengths, and starts a new block now and then.
func inRuntime(function string) bool {
	return strings.Contains(function, "/internal/core/storage.") ||
		strings.HasPrefix(function, "runtime") || strings.HasPrefix(function, "internal/") || !strings.Contains(function, ".")
}

// touchesData matches the parts of the runtime that copy and compare for the caller.
var touchesData = regexp.MustCompile(`^(runtime\.(memmove|memequal|cmpstring)|memeqbody|cmpbody|internal/bytealg\.)`)

// yields reports whether a function is on the way to the scheduler.
func yields(function string) bool { return strings.HasPrefix(function, "runtime.morestack") }

// compareTraces checks that a child's traces differ between secrets for the leaky controls alone.
func compareTraces(t *testing.T, f family.Family, traces []trace, seesAddresses bool) {
	subjects, secrets := tracedSubjects(f.String()), len(tracedSecrets())
	require.Len(t, traces, len(subjects)*secrets)
	for i, s := range subjects {
		own := traces[i*secrets:][:secrets]
		differs := slices.ContainsFunc(own, func(other trace) bool {
			return other.path != own[0].path || !s.allocates && other.operands != own[0].operands
		})
		t.Logf("%-45s %6d instructions, differs: %v", s.name, own[0].steps, differs)
		assert.Positive(t, own[0].steps, s.name)
		if seesAddresses || s.name != "a secret index" {
			assert.Equal(t, s.leaks, differs, "%s: %+v", s.name, own)
		}
	}
}
