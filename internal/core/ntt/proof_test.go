package ntt

import (
	"fmt"
	"math"
	"math/bits"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/gappa"
	"github.com/karat/karat/internal/tests/gappa/trace"
)

// A floatEngine is the assembly of an engine in doubles, with what its proofs need.
type floatEngine struct {
	name, path string
	family     family.Family
	primes     [3]uint64
	suits      func(p uint64) bool
	lemmas     func(f field) []gappa.Lemma

	// By how many bits a kernel's operands could grow, for each prime. For split, whose operands are any bits, it is
	// by how many the range of its results could shrink. rebuild takes all three primes at once.
	slack map[string][3]int
}

var floatEngines = []floatEngine{
	{"AVX2", "avx2_amd64.s", family.ADX, [3]uint64{widePrime0, widePrime1, widePrime2}, suitsWideEngines, lemmasAVX2, map[string][3]int{
		"split": {1, 1, 1}, "forward2": {1, 1, 1}, "inverse2": {1, 1, 1}, "addMul": {1, 1, 1}, "subMul": {1, 1, 1},
		"forward4": {1, 1, 1}, "mulLeaves": {1, 1, 1}, "rebuild": {2},
	}},
	{"NEON", "neon_arm64.s", family.ARM64, [3]uint64{neonPrime0, neonPrime1, neonPrime2}, suitsNEON, lemmasNEON, map[string][3]int{
		"split": {1, 1, 1}, "forward2": {2: 1}, "inverse2": {1, 1, 1}, "addMul": {2: 1}, "subMul": {2: 1},
		"forward4": {2: 1}, "mulLeaves": {2: 1}, "rebuild": {2},
	}},
}

// A kernelProof runs one kernel on a group of symbolic residues.
type kernelProof struct {
	*trace.Machine
	floatEngine
	fields    [3]field
	prime     int // the index of the field, for a kernel that takes one
	extraBits int
}

func (e floatEngine) newProof(program *trace.Program, prime, extraBits int) kernelProof {
	k := kernelProof{Machine: program.NewMachine(), floatEngine: e, prime: prime, extraBits: extraBits}
	for i, p := range e.primes {
		k.fields[i] = newField(p, 1/float64(p))
	}
	return k
}

func (k kernelProof) lazy(of func(p int64) span, prime int) trace.Range {
	s := of(int64(k.primes[prime]))
	return trace.Integers(float64(s.least), float64(s.most))
}

func (k kernelProof) forward() trace.Range { return k.lazy(lazyFormOf(k.family).forward, k.prime) }
func (k kernelProof) inverse() trace.Range { return k.lazy(lazyFormOf(k.family).inverse, k.prime) }

func scaled(r trace.Range, bits int) trace.Range {
	return trace.Integers(math.Ldexp(r.Low, bits), math.Ldexp(r.High, bits))
}

func (k kernelProof) residues(r trace.Range) []trace.Word {
	return trace.Slice(k.Place(k.Inputs(group, scaled(r, k.extraBits))), group)
}

// twiddles returns any n results of encodeFloat.
func (k kernelProof) twiddles(n, prime int) []trace.Word {
	half := float64(k.primes[prime] / 2)
	return k.Inputs(n, trace.Integers(-half, half))
}

func (k kernelProof) field() []trace.Word {
	return []trace.Word{k.PlaceStruct(reflect.ValueOf(k.fields[k.prime]))}
}

func (k kernelProof) newProver() *gappa.Prover {
	var lemmas []gappa.Lemma
	for _, f := range k.fields {
		lemmas = append(lemmas, k.lemmas(f)...)
	}
	return gappa.NewProver(k.Machine, append(lemmas, gappa.Remainder, gappa.HighSum)...)
}

// proveWithin proves that the residues in some slices are in a range.
func (k kernelProof) proveWithin(r trace.Range, results ...[]trace.Word) error {
	p := k.newProver()
	for _, slice := range results {
		p.Claim("residues", k.Doubles(slice[0], group), r)
	}
	return p.Finish()
}

// linear proves a kernel that walks slices together, with any factor and with 1. It writes to the first few.
func (k kernelProof) linear(kernel string, from, to trace.Range, sources, results int) error {
	var written [][]trace.Word
	for _, w := range append(k.twiddles(1, k.prime), trace.Double(1)) {
		var arguments [][]trace.Word
		for range sources {
			arguments = append(arguments, k.residues(from))
		}
		k.Call(kernel+k.name, append(arguments, []trace.Word{w, trace.Unknown}, k.field())...)
		written = append(written, arguments[:results]...)
	}
	return k.proveWithin(to, written...)
}

// radix4 takes short and long blocks, of which block 0 may have code of its own.
func (k kernelProof) radix4(kernel string, r trace.Range) error {
	var written [][]trace.Word
	for _, quarter := range []uint64{4, 8} {
		a, table := k.residues(r), trace.Slice(k.Place(k.twiddles(group, k.prime)), group)
		length := []trace.Word{trace.Bits(quarter)}
		k.Call(kernel+k.name, a, a, length, length, table, []trace.Word{trace.Bits(0)}, k.field())
		written = append(written, a)
	}
	return k.proveWithin(r, written...)
}

func (k kernelProof) mulLeaves() error {
	x, table := k.residues(k.forward()), trace.Slice(k.Place(k.twiddles(group, k.prime)), group)
	k.Call("mulLeaves"+k.name, x, k.residues(k.forward()), table, k.field())
	return k.proveWithin(k.inverse(), x)
}

func (k kernelProof) split() error {
	var written [][]trace.Word
	for _, w := range widths {
		dst, src := trace.Slice(k.Reserve(group), group), trace.Slice(k.Reserve(group+1), group+1)
		k.Call("split"+k.name, dst, src, []trace.Word{k.PlaceStruct(reflect.ValueOf(w))}, k.field())
		written = append(written, dst)
	}
	return k.proveWithin(scaled(k.forward(), -k.extraBits), written...)
}

// rebuild proves that Garner's digits are canonical, and that their products are split exactly in radix 2^52.
func (k kernelProof) rebuild() error {
	high, low := bits.Mul64(k.primes[0], k.primes[1])
	k.Symbols["const_prime0"], k.Symbols["const_primes01Low"], k.Symbols["const_primes01High"] = k.primes[0], low%(1<<52), high<<12|low>>52
	k.Symbols["·fields"], _ = k.PlaceStruct(reflect.ValueOf(k.fields)).Known()

	c := k.PlaceStruct(reflect.ValueOf(garner{}))
	for i, prime := range []int{0, 1, 2, 1, 2, 2} { // the modulus of each factor of a garner
		k.Words(c, 2*i+1)[2*i] = k.twiddles(1, prime)[0]
	}
	var arguments [][]trace.Word
	for prime := range k.primes {
		arguments = append(arguments, k.residues(k.lazy(lazyFormOf(k.family).inverse, prime)))
	}
	k.Call("rebuild"+k.name, append(arguments, []trace.Word{c})...)

	p := k.newProver()
	p.Claim("halves of products", k.ReadAsBits, trace.Binade(0), trace.Binade(52))
	if k.family == family.ARM64 {
		p.Claim("low halves", k.Converted, trace.Integers(-0x1p53, 0x1p53))
	}
	return p.Finish()
}

// kernelProofs has the ranges from which and to which each kernel goes, as engine.go has them.
var kernelProofs = []struct {
	kernel string
	prove  func(k kernelProof) error
}{
	{"split", kernelProof.split},
	{"forward2", func(k kernelProof) error { return k.linear("forward2", k.forward(), k.forward(), 4, 2) }},
	{"inverse2", func(k kernelProof) error { return k.linear("inverse2", k.inverse(), k.inverse(), 2, 2) }},
	{"addMul", func(k kernelProof) error { return k.linear("addMul", k.forward(), k.inverse(), 3, 1) }},
	{"subMul", func(k kernelProof) error { return k.linear("subMul", k.forward(), k.inverse(), 3, 1) }},
	{"forward4", func(k kernelProof) error { return k.radix4("forward4", k.forward()) }},
	{"inverse4", func(k kernelProof) error { return k.radix4("inverse4", k.inverse()) }},
	{"mulLeaves", kernelProof.mulLeaves},
}

func TestProofOfTheLazyRangesInDoubles(t *testing.T) {
	gappa.Require(t)
	for _, f := range fields {
		require.Equal(t, newField(f.p, 1/float64(f.p)), f, "the proofs make their fields as the package does")
	}
	for _, e := range floatEngines {
		program := trace.Load(e.path)
		for prime, p := range e.primes {
			require.True(t, e.suits(p))
			for _, c := range kernelProofs {
				t.Run(fmt.Sprintf("%s%s/%#x", c.kernel, e.name, p), func(t *testing.T) {
					gappa.Tight(t, e.slack[c.kernel][prime], func(extra int) error { return c.prove(e.newProof(program, prime, extra)) })
				})
			}
			t.Run(fmt.Sprintf("a wider prime for %s than %#x", e.name, p), func(t *testing.T) {
				gappa.Tight(t, 0, func(extra int) error {
					wider := e
					wider.primes[prime] = (p-1)<<extra + 1
					for _, c := range kernelProofs {
						if err := c.prove(wider.newProof(program, prime, 0)); err != nil {
							return err
						}
					}
					return nil
				})
			})
		}
		t.Run("rebuild"+e.name, func(t *testing.T) {
			gappa.Tight(t, e.slack["rebuild"][0], func(extra int) error { return e.newProof(program, 0, extra).rebuild() })
		})
		gappa.RequireAllTraced(t, program)
	}
}
