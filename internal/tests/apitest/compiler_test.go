package apitest

import (
	"math/big"
	"math/bits"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

// These tests pin what the compiler makes of karat: layouts, inlining and escapes.

// mirror is what cockroachdb/apd casts a *big.Int to.
type mirror struct {
	neg bool
	abs []Word
}

func TestIntHasTheLayoutOfBigs(t *testing.T) {
	require.Equal(t, ourType.Elem().Size(), theirType.Elem().Size())
	require.Equal(t, ourType.Elem().NumField(), theirType.Elem().NumField())
	for i := range theirType.Elem().NumField() {
		ours, theirs := ourType.Elem().Field(i), theirType.Elem().Field(i)
		assert.Equal(t, []uintptr{theirs.Offset, theirs.Type.Size()}, []uintptr{ours.Offset, ours.Type.Size()}, theirs.Name)
	}
	if bits.UintSize == 64 {
		z := new(Int).Lsh(NewInt(-3), 64)
		inside := (*mirror)(unsafe.Pointer(z))
		assert.Equal(t, mirror{true, []Word{0, 3}}, *inside)
		*inside = mirror{false, []Word{1}}
		assert.Equal(t, "2", z.Lsh(z, 1).String())
	}
}

// Package hooks casts these too.
func TestRatAndFloatHaveTheLayoutsOfBigs(t *testing.T) {
	layout := func(of reflect.Type) (fields [][2]uintptr) {
		for i := range of.NumField() {
			fields = append(fields, [2]uintptr{of.Field(i).Offset, of.Field(i).Type.Size()})
		}
		return fields
	}
	assert.Equal(t, layout(reflect.TypeFor[big.Rat]()), layout(reflect.TypeFor[Rat]()))
	assert.Equal(t, layout(reflect.TypeFor[big.Float]()), layout(reflect.TypeFor[Float]()))
}

// A call costs a tenth or more of a short operation. And in a call of address, the stack could move
// between two addresses that are then compared.
func TestTheEntryLayerInlines(t *testing.T) {
	if testing.Short() || bits.UintSize != 64 {
		t.Skip("it runs the compiler, for a 64-bit platform")
	}
	for _, architecture := range []string{"amd64", "arm64"} {
		command := exec.Command("go", "build", "-gcflags=-m", "../../..", "../../hooks", "../../core/short")
		command.Env = append(os.Environ(), "GOARCH="+architecture)
		report, err := command.CombinedOutput()
		require.NoError(t, err)
		for _, name := range strings.Fields(`NewInt NewNat (*Int).Add (*Int).Sub (*Int).Mul (*Int).Quo (*Int).Rem (*Int).QuoRem
			(*Int).Set (*Int).Neg (*Int).Abs (*Int).Sign (*Int).Bit (*Int).CmpAbs (*Int).SetUint64 (*Int).Lsh
			(*Nat).Add (*Nat).Mul (*Nat).Cmp (*Nat).room (*Nat).resize (*Nat).trim
			addMagnitudes subMagnitudes quotientLen isForKernel isSparse IsForKernel address
			Add Sub Product Quo Rem Div Mod QuoAndRem DivAndMod FloatAdd FloatMul`) {
			assert.True(t, strings.Contains(string(report), ": can inline "+name+"\n"), "%s does not inline on %s", name, architecture)
		}
	}
}

// Each operand here is new, so it would be allocated if it escaped.
func TestOperandsAndReceiversStayOnTheStack(t *testing.T) {
	if limbtest.Race || bits.UintSize != 64 {
		t.Skip("the race detector empties the pools, and on 32-bit platforms Bits copies")
	}
	long, r, text := new(Int).Lsh(NewInt(12345), 300), new(Int), make([]byte, 0, 200)
	var z Int
	var fraction Rat
	var real Float
	third, tenth := NewRat(1, 3), new(Float).SetPrec(256).SetRat(NewRat(1, 10))
	for name, work := range map[string]func(){
		"sums":      func() { z.Add(NewInt(3), long).Sub(&z, NewInt(4)).Sub(NewInt(-5), NewInt(6)) },
		"products":  func() { z.Mul(NewInt(3), long).Mul(&z, long).Mul(NewInt(5), NewInt(6)) },
		"quotients": func() { z.Quo(long, NewInt(3)).Mod(NewInt(-4), long).DivMod(long, NewInt(7), r) },
		"shifts":    func() { z.Lsh(NewInt(3), 100).Rsh(NewInt(-77), 2) },
		"powers":    func() { z.Exp(NewInt(10), NewInt(30), nil).Exp(NewInt(7), NewInt(50), nil).Sqrt(&z) },
		"divisors":  func() { z.GCD(nil, nil, NewInt(12), long) },
		"text":      func() { z.SetString("123456789012345678901234567890", 10); NewInt(-9).Append(z.Append(text, 10), 10) },
		"a local": func() {
			local := Int{}
			local.SetBits(r.Bits()).Add(long, long).Mul(&local, long)
			r.SetBits(local.Bits())
		},
		"Rats":   func() { fraction.SetFrac(NewInt(6), NewInt(4)).Add(&fraction, third).Quo(&fraction, third) },
		"Floats": func() { real.Add(tenth, tenth).Mul(&real, tenth).Quo(&real, tenth).Sqrt(&real).SetString("12.34") },
	} {
		assert.Zero(t, limbtest.SteadyAllocations(10, work), name)
	}
}

func TestBitsAndSetBitsInlineAsCheaplyAsBigs(t *testing.T) {
	if testing.Short() || bits.UintSize != 64 {
		t.Skip("it runs the compiler, for a 64-bit platform")
	}
	costs := func(path string) map[string]int {
		report, err := exec.Command("go", "build", "-gcflags=-m=2", path).CombinedOutput()
		require.NoError(t, err)
		found := map[string]int{}
		for _, match := range regexp.MustCompile(`can inline \(\*Int\)\.(Bits|SetBits) with cost (\d+)`).FindAllSubmatch(report, -1) {
			found[string(match[1])], _ = strconv.Atoi(string(match[2]))
		}
		require.Len(t, found, 2, path)
		return found
	}
	ours := costs("../../..")
	for name, cost := range costs("math/big") {
		assert.LessOrEqual(t, ours[name], cost, name)
	}
}
