package statemachine

import (
	"encoding/binary"
	"flag"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/rig"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the seed of the first sequence")
	sequences = flag.Uint64("sequences", 0, "how many sequences to run, if not the few that take some seconds")
)

// lengths are the limbs of a sequence's new values. They lie on both sides of each short path.
var lengths = []int{1, 2, 3, 1, 2, 4, 5, 8, 9, 12, 17, 24, 40}

// From longSeeds on, one sequence in 16 has a length that reaches the transforms with their own thresholds.
var longLengths = []int{70, 140, 300, 700}

const longSeeds = 1000

func tunings() (all []rig.Tuning) {
	for _, f := range family.Available() {
		all = append(all, rig.TuningsOf(f)...)
	}
	return all
}

// start makes a machine, and switches to its tuning.
func start(t testing.TB, title string, choices rand.Source, longest int, tuning rig.Tuning, counts tally) *machine {
	tuning.Use(t)
	return newMachine(t, fmt.Sprintf("with %v kernels and %s thresholds, %s", tuning.Family, tuning.Name, title), choices, longest, counts)
}

func TestSequences(t *testing.T) {
	count, counts, steps, tunings := *sequences, tally{}, 0, tunings()
	if count == 0 {
		count = map[bool]uint64{false: 195, true: 26}[testing.Short()]
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		longest := lengths[seed%uint64(len(lengths))]
		if seed >= longSeeds && seed%16 == 0 {
			longest = longLengths[seed/16%uint64(len(longLengths))]
		}
		// Each round of the lengths meets the tunings one place further on.
		round, place := seed/uint64(len(lengths)), seed%uint64(len(lengths))
		tuning := tunings[(round+place)%uint64(len(tunings))]
		m := start(t, fmt.Sprint("seed ", seed), rand.NewPCG(seed, 1), longest, tuning, counts)
		for len(m.trail) < 200+8000/(longest+7) {
			m.advance()
		}
		steps += len(m.trail)
	}
	endings := map[ending]int{}
	for name := range operations {
		for ending, n := range counts[name] {
			endings[ending] += n
		}
		if count >= 100 {
			assert.Positive(t, counts[name][returned], "%s never returned", name)
		}
	}
	t.Logf("%d sequences, %d steps of %d operations: %v", count, steps, len(operations), endings)
	assert.Zero(t, endings[crashed])
	if count >= 100 {
		for _, ending := range []ending{notANumber, returnedNil, failed, failedTooLarge, panicked, tooLarge, negative, dividedByZero} {
			assert.Positive(t, endings[ending], "no step %s", ending)
		}
	}
}

// A script makes each choice from two of a fuzzer's bytes, so that a change to them changes one choice.
type script struct {
	left  []byte
	after *rand.PCG // lets the last step finish
}

func (s *script) Uint64() uint64 {
	if len(s.left) < 2 {
		s.left = nil
		return s.after.Uint64()
	}
	choice := uint64(binary.LittleEndian.Uint16(s.left))
	s.left = s.left[2:]
	return rand.NewPCG(choice, 0).Uint64()
}

func FuzzSequence(f *testing.F) {
	for seed := range byte(4) {
		choices := make([]byte, 1000)
		_, _ = rand.NewChaCha8([32]byte{seed}).Read(choices) // it never fails
		f.Add(4*seed, 3*seed, choices)
	}
	tunings := tunings()
	f.Fuzz(func(t *testing.T, length, tuning byte, choices []byte) {
		s := &script{choices[:min(len(choices), 1<<14)], rand.NewPCG(0, 0)}
		m := start(t, "a fuzzer's input", s, lengths[int(length)%len(lengths)], tunings[int(tuning)%len(tunings)], tally{})
		for len(s.left) > 0 {
			m.advance()
		}
	})
}

func TestEveryMethodHasAStep(t *testing.T) {
	for prefix, kind := range modelledTypes {
		for i := range kind.ours.NumMethod() {
			name := prefix + "." + kind.ours.Method(i).Name
			assert.True(t, operations[name] != nil, "%s needs a model, and a rule for its arguments", name)
		}
	}
}

func TestEveryFunctionHasAStep(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads the source, which is the same under an emulator")
	}
	// These are settings, or belong to the constant-time types.
	others := []string{"Kernels", "SetMaxThreads", "NewModulus", "NewCRT", "NewFixedBase", "ExpBatch"}
	for folder, prefix := range map[string]string{"../../..": "", "../../../fast": "fast."} {
		found, err := build.ImportDir(folder, 0)
		require.NoError(t, err)
		for _, name := range found.GoFiles {
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(folder, name), nil, parser.SkipObjectResolution)
			require.NoError(t, err)
			for _, declaration := range file.Decls {
				if f, ok := declaration.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.IsExported() {
					name := prefix + f.Name.Name
					assert.True(t, operations[name] != nil || slices.Contains(others, name), "%s needs a model, and a rule for its arguments", name)
				}
			}
		}
	}
}
