//go:build !purego

#include "textflag.h"

// Each step subtracts from the larger number, R0, the greatest power of two times the smaller, R1, that it
// can. It takes no branch on their values. R3 and R4 are their columns of M, with both entries in one
// register. The floor is at least 2^33, so those stay below 2^31.
//
// func StepsByShifts(a, b, floor uint64) (first, second uint64)
TEXT ·StepsByShifts(SB), NOSPLIT, $0-40
	LDP  a+0(FP), (R5, R1)
	MOVD floor+16(FP), R2
	MOVD $1, R3
	MOVD $(1<<32), R6
	CLZ  R1, R7

step:
	// R5 is the new remainder, and R6 the column of R1. R7 counts R1's leading zeros.
	CLZ  R5, R8
	CMP  R1, R5
	SUB  R8, R7, R9
	CNEG LO, R9, R9
	CSEL HS, R5, R1, R0
	CSEL HS, R1, R5, R1
	CSEL HS, R7, R8, R7
	CSEL HS, R6, R3, R4
	CSEL HS, R3, R6, R3

	// Shifted to the same length, R1 may be too great. Then R9 > 0, and half of it is not.
	LSL  R9, R1, R10
	SUBS R10, R0, R5
	SUB  R10>>1, R0, R10
	CSEL HS, R5, R10, R5
	SBC  ZR, R9
	LSL  R9, R3, R10
	ADD  R10, R4, R6
	CMP  R2, R5
	BHS  step

	STP (R3, R4), first+24(FP)
	RET
