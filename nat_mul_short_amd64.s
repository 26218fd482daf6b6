//go:build !purego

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
	CMPQ  BX, $const_straightLimbs
	JGT   any
	LEAQ  (BX)(R8*1), DX
	CMPQ  DX, CAP(AX)
	JGT   any
	CMPB  ·kernels(SB), $const_familyADX
	JB    any
	MOVQ  (AX), DI
	MOVQ  (CX), CX
	MOVQ  (SI), SI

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
