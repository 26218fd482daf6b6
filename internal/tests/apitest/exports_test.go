package apitest

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"math/big"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
)

// counterparts holds a value of each type, and each function and constant, in both libraries.
var counterparts = map[string]struct{ ours, theirs any }{
	"Int": {new(Int), new(big.Int)}, "Rat": {new(Rat), new(big.Rat)}, "Float": {new(Float), new(big.Float)},
	"ErrNaN": {ErrNaN{}, big.ErrNaN{}}, "Word": {Word(0), big.Word(0)},
	"Accuracy": {Accuracy(0), big.Accuracy(0)}, "RoundingMode": {RoundingMode(0), big.RoundingMode(0)},

	"NewInt": {NewInt, big.NewInt}, "NewRat": {NewRat, big.NewRat}, "NewFloat": {NewFloat, big.NewFloat},
	"Jacobi": {Jacobi, big.Jacobi}, "ParseFloat": {ParseFloat, big.ParseFloat},

	"MaxBase": {MaxBase, big.MaxBase}, "MaxPrec": {uint32(MaxPrec), uint32(big.MaxPrec)},
	"MaxExp": {MaxExp, big.MaxExp}, "MinExp": {MinExp, big.MinExp},
	"Below": {Below, big.Below}, "Exact": {Exact, big.Exact}, "Above": {Above, big.Above},
	"ToNearestEven": {ToNearestEven, big.ToNearestEven}, "ToNearestAway": {ToNearestAway, big.ToNearestAway},
	"ToZero": {ToZero, big.ToZero}, "AwayFromZero": {AwayFromZero, big.AwayFromZero},
	"ToNegativeInf": {ToNegativeInf, big.ToNegativeInf}, "ToPositiveInf": {ToPositiveInf, big.ToPositiveInf},

	// math/big has these names from Go 1.27.
	"Trunc": {Trunc, big.ToZero}, "Floor": {Floor, big.ToNegativeInf},
	"Round": {Round, big.ToNearestEven}, "Ceil": {Ceil, big.ToPositiveInf},
}

// swapped spells a type as it reads after the import swap.
func swapped(kind reflect.Type) string { return strings.ReplaceAll(kind.String(), "karat.", "big.") }

func TestSignaturesAreBigs(t *testing.T) {
	for name, c := range counterparts {
		ours, theirs := reflect.TypeOf(c.ours), reflect.TypeOf(c.theirs)
		assert.Equal(t, theirs.String(), swapped(ours), name)
		if value := reflect.ValueOf(c.theirs); value.CanInt() || value.CanUint() {
			assert.Equal(t, c.theirs, c.ours, name)
		}
		for i := range theirs.NumMethod() {
			want := theirs.Method(i)
			got, found := ours.MethodByName(want.Name)
			if assert.True(t, found, "%s.%s", name, want.Name) {
				assert.Equal(t, want.Type.String(), swapped(got.Type), "%s.%s", name, want.Name)
			}
		}
	}
}

// declarations returns a package's top-level names, with its imports left unresolved.
func declarations(t *testing.T, path string) *types.Scope {
	found, err := build.Import(path, ".", 0)
	require.NoError(t, err)
	positions := token.NewFileSet()
	var files []*ast.File
	for _, name := range found.GoFiles {
		file, err := parser.ParseFile(positions, filepath.Join(found.Dir, name), nil, 0)
		require.NoError(t, err)
		files = append(files, file)
	}
	checked, _ := (&types.Config{IgnoreFuncBodies: true, Error: func(error) {}}).Check(path, positions, files, nil)
	return checked.Scope()
}

func TestEveryNameOfBigIsHere(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads the source, which is the same under an emulator")
	}
	ours, theirs := declarations(t, "../../.."), declarations(t, "math/big")
	require.NotNil(t, theirs.Lookup("ParseFloat"))
	for _, name := range theirs.Names() {
		if token.IsExported(name) {
			assert.IsType(t, theirs.Lookup(name), ours.Lookup(name), name)
			assert.Contains(t, counterparts, name)
		}
	}
}
