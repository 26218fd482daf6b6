package neon

import (
	"fmt"
	"strings"
)

// A form is an instruction on vector registers.
type form struct {
	syntax   string // LLVM's, with {D}, {N} and {M} for the registers
	bits     uint32 // the encoding, with zeros for them
	byLane   uint32 // the encoding in which M is one lane, if there is one
	goSyntax string // if Go 1.24 has the instruction
	latency  int    // on Neoverse N1 and V2
}

func (f form) text(d, n, m Vector) string {
	names := func(syntax, prefix string) string {
		return strings.NewReplacer("{D}", prefix+d.number(), "{N}", prefix+n.number(), "{M}", prefix+m.number()).Replace(syntax)
	}
	syntax, bits := f.syntax, f.bits
	switch {
	case d.lane != 0 || n.lane != 0 || m.lane != 0 && f.byLane == 0:
		panic("neon: " + syntax + " cannot take a lane there")
	case m.lane != 0:
		syntax, bits = strings.Replace(syntax, "{M}.2d", fmt.Sprintf("{M}.d[%d]", m.lane-1), 1), f.byLane|uint32(m.lane-1)<<11
	case f.goSyntax != "":
		return names(f.goSyntax, "V")
	}
	return fmt.Sprintf("WORD   $0x%08x // %s", bits|m.code()<<16|n.code()<<5|d.code(), names(syntax, "v"))
}

const (
	one          = " {D}.2d, {N}.2d"
	two          = one + ", {M}.2d"
	words        = " {D}.4s, {N}.4s, {M}.4s"
	goTwo, goAll = " {M}.D2, {N}.D2, {D}.D2", " {M}.B16, {N}.B16, {D}.B16"
)

// into emits an instruction that sets a new register.
func (a *Assembler) into(f form, n, m Vector) Vector {
	d := newVector()
	a.add(&instruction{dst: d, sources: []Vector{n, m}, latency: f.latency, text: func() string { return f.text(d, n, m) }})
	return d
}

// onto emits an instruction that updates d. If d is from Fresh, it loads it first.
func (a *Assembler) onto(f form, d, n, m Vector) Vector {
	load, sources := "", []Vector{n, m, d}
	if d.pending != "" {
		load, sources, d.pending = d.pending, sources[:2], ""
	}
	a.add(&instruction{dst: d, sources: sources, latency: f.latency, loadsFirst: load != "", text: func() string {
		if load != "" {
			return fmt.Sprintf("FMOVQ  %s, F%s\n\t%s", load, d.number(), f.text(d, n, m))
		}
		return f.text(d, n, m)
	}})
	return d
}

// Floats. The last argument of a product may be a lane.

func (a *Assembler) Add(x, y Vector) Vector {
	return a.into(form{syntax: "fadd" + two, bits: 0x4e60d400, latency: 2}, x, y)
}

func (a *Assembler) Sub(x, y Vector) Vector {
	return a.into(form{syntax: "fsub" + two, bits: 0x4ee0d400, latency: 2}, x, y)
}

func (a *Assembler) Times(x, y Vector) Vector {
	return a.into(form{syntax: "fmul" + two, bits: 0x6e60dc00, byLane: 0x4fc09000, latency: 3}, x, y)
}

// AddProduct overwrites z with z + x·y, rounded once.
func (a *Assembler) AddProduct(z, x, y Vector) Vector {
	return a.onto(form{syntax: "fmla" + two, byLane: 0x4fc01000, goSyntax: "VFMLA " + goTwo, latency: 4}, z, x, y)
}

// SubProduct overwrites z with z − x·y, rounded once.
func (a *Assembler) SubProduct(z, x, y Vector) Vector {
	return a.onto(form{syntax: "fmls" + two, byLane: 0x4fc05000, goSyntax: "VFMLS " + goTwo, latency: 4}, z, x, y)
}

func (a *Assembler) Negate(x Vector) Vector {
	return a.into(form{syntax: "fneg" + one, bits: 0x6ee0f800, latency: 2}, x, Vector{})
}

// Round returns the nearest integer, as a float.
func (a *Assembler) Round(x Vector) Vector {
	return a.into(form{syntax: "frintn" + one, bits: 0x4e618800, latency: 3}, x, Vector{})
}

// Floor returns the greatest integer that is no more than x, as a float.
func (a *Assembler) Floor(x Vector) Vector {
	return a.into(form{syntax: "frintm" + one, bits: 0x4e619800, latency: 3}, x, Vector{})
}

func (a *Assembler) ToInt(x Vector) Vector {
	return a.into(form{syntax: "fcvtzs" + one, bits: 0x4ee1b800, latency: 3}, x, Vector{})
}

func (a *Assembler) ToFloat(x Vector) Vector {
	return a.into(form{syntax: "scvtf" + one, bits: 0x4e61d800, latency: 3}, x, Vector{})
}

// Integers.

func (a *Assembler) AddInt(x, y Vector) Vector {
	return a.into(form{goSyntax: "VADD  " + goTwo, latency: 2}, x, y)
}

func (a *Assembler) SubInt(x, y Vector) Vector {
	return a.into(form{goSyntax: "VSUB  " + goTwo, latency: 2}, x, y)
}

func (a *Assembler) NegateInt(x Vector) Vector {
	return a.into(form{syntax: "neg" + one, bits: 0x6ee0b800, latency: 2}, x, Vector{})
}

func (a *Assembler) And(x, y Vector) Vector {
	return a.into(form{goSyntax: "VAND  " + goAll, latency: 2}, x, y)
}

func (a *Assembler) Or(x, y Vector) Vector {
	return a.into(form{goSyntax: "VORR  " + goAll, latency: 2}, x, y)
}

// Shift shifts each lane left by its count, or right if that is negative.
func (a *Assembler) Shift(x, counts Vector) Vector {
	return a.into(form{syntax: "ushl" + two, bits: 0x6ee04400, latency: 2}, x, counts)
}

func (a *Assembler) ShiftRight(x Vector, n int) Vector {
	return a.into(form{goSyntax: fmt.Sprintf("VUSHR  $%d, {N}.D2, {D}.D2", n), latency: 2}, x, Vector{})
}

// AddShifted overwrites z with z + x>>n, for a signed x.
func (a *Assembler) AddShifted(z, x Vector, n int) Vector {
	f := form{syntax: fmt.Sprint("ssra", one, ", #", n), bits: 0x4f001400 | uint32(128-n)<<16, latency: 4}
	return a.onto(f, z, x, Vector{})
}

// Insert overwrites all but the low n bits of z with x<<n.
func (a *Assembler) Insert(z, x Vector, n int) Vector {
	f := form{syntax: fmt.Sprint("sli", one, ", #", n), bits: 0x6f005400 | uint32(64+n)<<16, latency: 2}
	return a.onto(f, z, x, Vector{})
}

// Integers in four lanes of 32 bits.

func (a *Assembler) NegateWords(x Vector) Vector {
	return a.into(form{syntax: "neg {D}.4s, {N}.4s", bits: 0x6ea0b800, latency: 2}, x, Vector{})
}

// ShiftWords is Shift on lanes of 32 bits.
func (a *Assembler) ShiftWords(x, counts Vector) Vector {
	return a.into(form{syntax: "ushl" + words, bits: 0x6ea04400, latency: 2}, x, counts)
}

// RoundWords shifts signed lanes right by minus their counts, and adds the last bit shifted out.
func (a *Assembler) RoundWords(x, counts Vector) Vector {
	return a.into(form{syntax: "srshl" + words, bits: 0x4ea05400, latency: 4}, x, counts)
}

// Widen extends the signs of the first two lanes, and of the last two, to 64 bits.
func (a *Assembler) Widen(x Vector) [2]Vector {
	return [2]Vector{
		a.into(form{syntax: "sshll {D}.2d, {N}.2s, #0", bits: 0x0f20a400, latency: 2}, x, Vector{}),
		a.into(form{syntax: "sshll2 {D}.2d, {N}.4s, #0", bits: 0x4f20a400, latency: 2}, x, Vector{}),
	}
}

// Permutations.

// Gather returns the bytes of x at the given places.
func (a *Assembler) Gather(x, places Vector) Vector {
	return a.into(form{goSyntax: "VTBL   {M}.B16, [{N}.B16], {D}.B16", latency: 2}, x, places)
}

// Lows returns lane 0 of x and of y, and Highs lane 1.
func (a *Assembler) Lows(x, y Vector) Vector {
	return a.into(form{goSyntax: "VZIP1 " + goTwo, latency: 2}, x, y)
}

func (a *Assembler) Highs(x, y Vector) Vector {
	return a.into(form{goSyntax: "VZIP2 " + goTwo, latency: 2}, x, y)
}

// LowHalves returns the low 32 bits of each lane of x, below those of y. HighHalves does
// the same with the high 32 bits.
func (a *Assembler) LowHalves(x, y Vector) Vector {
	return a.into(form{syntax: "trn1" + words, bits: 0x4e802800, latency: 2}, x, y)
}

func (a *Assembler) HighHalves(x, y Vector) Vector {
	return a.into(form{syntax: "trn2" + words, bits: 0x4e806800, latency: 2}, x, y)
}

// Memory. An address is in Go's syntax.

func (a *Assembler) set(format string) Vector {
	d := newVector()
	a.add(&instruction{dst: d, latency: 6, text: func() string { return strings.ReplaceAll(format, "{D}", d.number()) }})
	return d
}

func (a *Assembler) Load(address string) Vector { return a.set("FMOVQ  " + address + ", F{D}") }

// LoadLow loads lane 0, and clears lane 1.
func (a *Assembler) LoadLow(address string) Vector { return a.set("FMOVD  " + address + ", F{D}") }

// Broadcast fills both lanes with a word in memory or a constant, by way of Scratch.
func (a *Assembler) Broadcast(word string) Vector {
	return a.set(fmt.Sprintf("MOVD   %s, %s\n\tVDUP   %[2]s, V{D}.D2", word, a.Scratch))
}

// Fresh returns a constant in memory, for one instruction to overwrite. FMA destroys its
// addend, and unlike a copy between registers, a load takes no turn in a vector pipe.
func Fresh(address string) Vector { return Vector{register: &register{pending: address}} }

// Store waits only for x. So x must depend on every load from that address in its step.
func (a *Assembler) Store(x Vector, address string) {
	a.add(&instruction{sources: []Vector{x}, text: func() string { return fmt.Sprintf("FMOVQ  F%s, %s", x.number(), address) }})
}
