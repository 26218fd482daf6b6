package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// A tableLookup is lookupGeneric on vectors. It takes a few vectors of z at a time
// through all the entries. It masks with AND, since the time of a masked load may
// depend on its mask.
type tableLookup struct {
	name        string
	vectorBytes int
	into        func(instruction func(...Op), operands ...Op) vec

	// maskIfZero returns all ones in the lanes of x that are zero.
	maskIfZero func(x, zero vec) vec
	// gather sets sum |= word & mask.
	gather func(word Mem, mask, sum vec)
}

var avx2Lookup = tableLookup{
	"lookupAVX2", 32, ymm,
	func(x, zero vec) vec { return ymm(VPCMPEQQ, zero, x) },
	func(word Mem, mask, sum vec) {
		masked := YMM()
		VPAND(word, mask, masked)
		VPOR(masked, sum, sum)
	},
}

var avx512Lookup = tableLookup{
	"lookupAVX512", 64, zmm,
	func(x, zero vec) vec {
		k := K()
		VPCMPEQQ(zero, x, k)
		mask := ZMM()
		VPMOVM2Q(k, mask)
		return mask
	},
	func(word Mem, mask, sum vec) { VPTERNLOGQ(U8(0xf8), word, mask, sum) },
}

func (l tableLookup) emit() {
	TEXT(l.name, NOSPLIT, "func(z, table []uint64, index uint64)")
	l.scan(l.into(VPBROADCASTQ, argument(Param("index"))))
}

// emitForLanes is emit with an index for each lane.
func (l tableLookup) emitForLanes() {
	TEXT(l.name+"Lanes", NOSPLIT, "func(z, table []uint64, indices *uint64)")
	l.scan(l.into(VMOVUPD, limb(pointer("indices"), 0)))
}

func (l tableLookup) scan(index vec) {
	z, stride, table, end := base("z"), length("z"), base("table"), length("table")
	SHLQ(Imm(3), stride)
	LEAQ(Mem{Base: table, Index: end, Scale: 8}, end)
	left := copyOf(stride)
	zero, one := l.into(VPSUBQ, index, index), l.into(VPBROADCASTQ, wordTable("one", 1))
	for _, vectors := range []int{5, 4, 3, 2, 1} {
		bytes, fewer := U32(vectors*l.vectorBytes), newLabel("fewer_vectors")
		part := here("part")
		CMPQ(left, bytes)
		JLT(fewer)
		sums, entry, countdown := make([]vec, vectors), copyOf(table), l.into(VMOVUPD, index)
		for i := range sums {
			sums[i] = l.into(VMOVUPD, zero)
		}
		loop := hotLoop("entry")
		mask := l.maskIfZero(countdown, zero)
		VPSUBQ(one, countdown, countdown)
		for i, sum := range sums {
			l.gather(Mem{Base: entry, Disp: i * l.vectorBytes}, mask, sum)
		}
		ADDQ(stride, entry)
		CMPQ(entry, end)
		JCS(loop)
		for i, sum := range sums {
			VMOVUPD(sum, Mem{Base: z, Disp: i * l.vectorBytes})
		}
		ADDQ(bytes, z)
		ADDQ(bytes, table)
		SUBQ(bytes, left)
		JMP(part)
		place(fewer)
	}
	leaveVectors()
}
