//go:build !purego

#include "funcdata.h"
#include "go_asm.h"
#include "textflag.h"

// A Nat is its slice of limbs.
#define LEN 8
#define CAP 16

// LEAVE_IF_OVERLAP compares an operand with the DX limbs at DI. They overlap if the operand
// ends less than both lengths past DI, and not at or before it.
#define LEAVE_IF_OVERLAP(base, count, label) \
	LEAQ -1(base)(count*8), R9; \
	LEAQ (DX)(count*1), R10;    \
	SUBQ DI, R9;                \
	LEAQ -1(R10*8), R10;        \
	CMPQ R9, R10;               \
	JB   label

// func mulNats(z, x, y *Nat) (positive bool)
TEXT ·mulNats(SB), NOSPLIT, $0-25
	MOVQ  x+8(FP), CX
	MOVQ  y+16(FP), SI
	MOVQ  LEN(CX), BX
	MOVQ  LEN(SI), R8
	CMPQ  BX, R8
	JLT   swap

ordered:
	MOVQ  z+0(FP), AX
	TESTQ R8, R8
	JEQ   zero
	CMPQ  BX, $const_wideLimbs
	JGT   any
	LEAQ  (BX)(R8*1), DX
	CMPQ  DX, CAP(AX)
	JGT   any
	CMPB  ·kernels(SB), $const_familyADX
	JB    any
	MOVQ  (AX), DI
	MOVQ  (CX), CX
	MOVQ  (SI), SI
	CMPQ  BX, $const_straightLimbs
	JGT   wide

	// One row reads everything before it writes.
	CMPQ R8, $1
	JEQ  apart
	LEAVE_IF_OVERLAP(CX, BX, inPlace)

rows:
	LEAVE_IF_OVERLAP(SI, R8, rowsInPlace)

apart:
	MOVQ DX, LEN(AX)
	JMP  ·finishShortProduct(SB)

rowsInPlace:
	// A row reads its limb at SI before it writes the same limb at DI.
	CMPQ DI, SI
	JEQ  apart
	JMP  any

inPlace:
	// Operands of one length may change places.
	CMPQ  BX, R8
	JNE   any
	XCHGQ CX, SI
	LEAVE_IF_OVERLAP(CX, BX, any)
	JMP   rows

wide:
	// Go has better ways for one row, and for low limbs that are zero.
	CMPQ R8, $1
	JEQ  any
	CMPQ (CX), $0
	JEQ  any
	CMPQ (SI), $0
	JEQ  any
	LEAVE_IF_OVERLAP(CX, BX, any)
	LEAVE_IF_OVERLAP(SI, R8, any)

	// Given a family's threshold for its vector kernels, MULX takes the products whose mean length
	// is below it, and IFMA those whose shorter length is not. Go weighs the rest.
	LEAQ    ·tuned(SB), R9
	MOVQ    vectorThresholds_MulFused(R9), R10
	MOVQ    vectorThresholds_MulIFMA(R9), R11
	CMPQ    CX, SI
	CMOVQEQ vectorThresholds_SqrFused(R9), R10
	CMOVQEQ vectorThresholds_SqrIFMA(R9), R11
	CMPB    ·kernels(SB), $const_familyIFMA
	JNE     mean
	MOVQ    R11, R10
	CMPQ    R8, R10
	JGE     finishWide

mean:
	LEAQ (R10)(R10*1), R9
	CMPQ DX, R9
	JGE  any

finishWide:
	MOVQ DX, LEN(AX)
	JMP  ·finishWideProduct(SB)

swap:
	XCHGQ CX, SI
	XCHGQ BX, R8
	JMP   ordered

zero:
	MOVQ $0, LEN(AX)
	MOVB $0, positive+24(FP)
	RET

any:
	JMP ·mulAnyNats(SB)

// finishWideProduct is the rest of mulNats. That leaves z's limbs in DI and their count in DX, the longer
// operand's in CX and BX, the shorter one's in SI and R8, and the threshold in R10.
//
// func finishWideProduct(z, x, y *Nat) (positive bool)
TEXT ·finishWideProduct(SB), NOSPLIT, $72-25
	NO_LOCAL_POINTERS
	CMPQ R8, R10
	JGE  bySlices
	CMPQ BX, R8
	JNE  bySlices
	CMPQ CX, SI
	JEQ  square
	CALL ·mulWide(SB)

trim:
	MOVQ z+0(FP), AX
	MOVQ (AX), DI
	MOVQ LEN(AX), DX
	CMPQ -8(DI)(DX*8), $1
	SBBQ $0, DX
	MOVQ DX, LEN(AX)
	MOVB $1, positive+24(FP)
	RET

square:
	CALL ·squareWide(SB)
	JMP  trim

bySlices:
	MOVQ DI, 0(SP)
	MOVQ DX, 8(SP)
	MOVQ CX, 24(SP)
	MOVQ BX, 32(SP)
	MOVQ SI, 48(SP)
	MOVQ R8, 56(SP)
	CMPQ R8, R10
	JGE  vectors
	CALL ·mulBasecaseADX(SB)
	JMP  trim

vectors:
	XORQ SI, CX
	XORQ R8, BX
	ORQ  CX, BX
	JEQ  squareInVectors
	CALL ·mulBasecaseIFMA(SB)
	JMP  trim

squareInVectors:
	CALL ·sqrBasecaseIFMA(SB)
	JMP  trim
