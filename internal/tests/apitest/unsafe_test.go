package apitest

import (
	"encoding"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"unsafe"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/hooks"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// The rules on which unsafe rests that show when the library runs. docs/architecture.md lists them all.

// Equal offsets would not show two fields of one size that had changed places, or a form that had
// another number.
func TestACastKeepsTheMeaningOfEveryField(t *testing.T) {
	if bits.UintSize != 64 {
		t.Skip("nothing is cast")
	}
	source := limbtest.NewSource(81)
	for range 20 + limbtest.Rounds(200) {
		n, x := source.Int(3), hardFloat(source, 3).theirs
		r := new(big.Rat).SetFrac(n, positiveInt(source, 3))
		require.Equal(t, describe(n), describe((*Int)(unsafe.Pointer(n))))
		require.Equal(t, describe(r), describe((*Rat)(unsafe.Pointer(r))))
		require.Equal(t, describe(x), describe((*Float)(unsafe.Pointer(x))))
		require.Equal(t, r.Cmp(big.NewRat(1, 3)), hooks.RatCompare(r, big.NewRat(1, 3)), "hooks has a layout of its own for a Rat")
	}
}

// These are the only ways in for a caller's storage. If that could stay on the caller's stack, a
// long product would show it to other goroutines.
func TestACallersLimbsEscapeToTheHeap(t *testing.T) {
	const long = 100
	for name, adopt := range map[string]func() int{
		"Nat.SetLimbs":    func() int { room := [long]uint64{long - 1: 1}; return new(Nat).SetLimbs(room[:]).BitLen() },
		"Int.SetBits":     func() int { room := [long]Word{long - 1: 1}; return new(Int).SetBits(room[:]).BitLen() },
		"big.Int.SetBits": func() int { room := [long]Word{long - 1: 1}; return new(big.Int).SetBits(room[:]).BitLen() },
	} {
		assert.Positive(t, testing.AllocsPerRun(3, func() { adopt() }), name)
	}
}

// The hooks hide math/big's variables from escape analysis, which is sound only if nothing holds
// their storage after a call. One collection does not empty a sync.Pool, so this sees into those too.
func TestACallKeepsNoneOfItsArguments(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	calls := map[string]func(z, r, x, y *Int){
		"Mul":        func(z, _, x, y *Int) { z.Mul(x, y) },
		"a square":   func(z, _, x, _ *Int) { z.Mul(x, x) },
		"QuoRem":     func(z, r, x, y *Int) { z.QuoRem(x, y, r) },
		"GCD":        func(z, r, x, y *Int) { z.GCD(r, nil, x, y) },
		"Sqrt":       func(z, _, x, _ *Int) { z.Sqrt(x) },
		"Exp":        func(z, _, x, y *Int) { z.Exp(x, NewInt(77), y) },
		"a power":    func(z, _, _, y *Int) { z.Exp(y, NewInt(3), nil) },
		"both texts": func(z, _, x, _ *Int) { z.SetString(x.String(), 10) },
	}
	rig.EachTuning(t, func(t *testing.T) {
		if testing.Short() && *rig.Tuned() != rig.LowThresholds["low"] {
			t.Skip("each call costs a collection, and the low thresholds reach most methods")
		}
		source := limbtest.NewSource(82)
		for name, call := range calls {
			var storage [4]weak.Pointer[uint64]
			func() {
				var v [4]*Int
				for i, n := range []int{0, 0, 170, 80} {
					room := limbtest.WithJunk(source.Uniform(n), 400, limbtest.Junk)
					v[i], storage[i] = new(Int), weak.Make(&room[:1][0])
					*limbtest.StorageOf(reflect.ValueOf(v[i]))[0] = room
				}
				call(v[0], v[1], v[2], v[3])
			}()
			runtime.GC()
			for i, limbs := range storage {
				assert.True(t, limbs.Value() == nil, "%s keeps argument %d", name, i)
			}
		}
	})
}

//go:noinline
func atDepth(depth int, work func()) {
	if depth == 0 {
		work()
	} else {
		atDepth(depth-1, work)
	}
}

// Each call has a temporary whose room storage.OnStack hides. A new goroutine's stack grows, and so
// moves, in the midst of the call at some of these depths. A pointer to the room that was on the
// heap then, or in a uintptr, would go on pointing at the old stack.
func TestHiddenTemporariesSurviveAMoveOfTheStack(t *testing.T) {
	source := limbtest.NewSource(83)
	x, y, m := intOfLimbs(source.Uniform(4)), intOfLimbs(source.Uniform(4)), intOfLimbs(append(source.Uniform(3), math.MaxUint64))
	a, b, divisor := new(big.Rat).SetFrac(bigOf(x), bigOf(m)), new(big.Rat).SetFrac(bigOf(m), bigOf(y)), NewDivisor(m)
	calls := map[string]func() fmt.Stringer{
		"AddMul": func() fmt.Stringer { return NewInt(7).AddMul(x, y) },
		"MulMod": func() fmt.Stringer { return divisor.MulMod(new(Int), x, y) },
		"Divide": func() fmt.Stringer { z, _ := new(Int).Divide(m, x, nil, Round); return z },
	}
	if bits.UintSize == 64 {
		calls["RatSum"] = func() fmt.Stringer { z := new(big.Rat); hooks.RatSum(z, a, b, false); return z }
		calls["RatProduct"] = func() fmt.Stringer { z := new(big.Rat); hooks.RatProduct(z, a, b, true); return z }
	}
	for name, call := range calls {
		want := call().String()
		for depth := range 100 + limbtest.Rounds(500) {
			got := make(chan fmt.Stringer)
			go atDepth(depth, func() { got <- call() })
			result := <-got
			done := make(chan bool) // a result that was still in a room would be overwritten here
			go atDepth(depth+50, func() { close(done) })
			<-done
			require.Equal(t, want, result.String(), "%s at depth %d", name, depth)
		}
	}
}

// Each text is made of bytes that were not copied, so they must be nobody's scratch.
func TestAFrozenStringNeverChanges(t *testing.T) {
	source := limbtest.NewSource(84)
	var texts, copies []string
	keep := func(text string) { texts, copies = append(texts, text), append(copies, strings.Clone(text)) }
	for _, n := range []int{1, 5, 5, 40, 40, workspace.Large, workspace.Large} {
		x := intOfLimbs(source.Uniform(n))
		keep(x.Text(16))
		limited, err := Limits{}.Text(t.Context(), x, 16)
		require.NoError(t, err)
		if keep(limited); n < workspace.Large {
			r := new(Rat).SetFrac(x, NewInt(7))
			for _, text := range []string{x.String(), r.String(), r.FloatString(30), new(Float).SetRat(r).Text('f', 30)} {
				keep(text)
			}
		}
		var w workspace.Stack
		for _, limbs := range []int{n, 500, 2*n + 2} {
			clear(w.Take(limbs))
		}
		w.Close()
	}
	for i := range texts {
		assert.True(t, texts[i] == copies[i], "text %d, of %d bytes", i, len(texts[i]))
	}
}

// A decoder takes its caller's bytes for a string while it runs. It must neither write to them, nor
// keep them in an error.
func TestADecoderOnlyBorrowsItsText(t *testing.T) {
	long := strings.Repeat("12_3", 40)
	for _, z := range []encoding.TextUnmarshaler{new(Nat), new(Int), new(Rat), new(Float)} {
		for _, text := range []string{long, long + "!", "0.0" + long + "e1_0", "1e" + long, long + "/0", "0x"} {
			buf := []byte(text + "spare")
			err := z.UnmarshalText(buf[:len(text)])
			require.Equal(t, text+"spare", string(buf))
			before := strings.Clone(fmt.Sprintf("%v %#v", err, err))
			clear(buf)
			assert.Equal(t, before, fmt.Sprintf("%v %#v", err, err), "%T", z)
		}
	}
}
