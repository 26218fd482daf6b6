//go:build !purego

#include "textflag.h"

// func addMulARM64(z, x *uint64, n int, y uint64) (carry uint64)
//
// A block adds its low halves to z on one chain, and then its high halves and the
// carry on another. Both end in the top half, which cannot overflow, since the whole
// sum has one limb more than z.
TEXT ·addMulARM64(SB), NOSPLIT, $0-40
	MOVD z+0(FP), R0
	MOVD x+8(FP), R1
	MOVD n+16(FP), R2
	MOVD y+24(FP), R3
	MOVD ZR, R4
	AND  $3, R2, R5
	LSR  $2, R2
	CBZ  R5, fours

one:
	MOVD.P 8(R1), R6
	MOVD   (R0), R10
	MUL    R3, R6, R14
	UMULH  R3, R6
	ADDS   R14, R10
	ADC    ZR, R6
	ADDS   R4, R10
	ADC    ZR, R6, R4
	MOVD.P R10, 8(R0)
	SUB    $1, R5
	CBNZ   R5, one

fours:
	CBZ R2, done

four:
	LDP   16(R1), (R8, R9)
	LDP.P 32(R1), (R6, R7)
	LDP   (R0), (R10, R11)
	LDP   16(R0), (R12, R13)
	MUL   R3, R6, R14
	MUL   R3, R7, R15
	MUL   R3, R8, R16
	MUL   R3, R9, R17
	UMULH R3, R6
	UMULH R3, R7
	UMULH R3, R8
	UMULH R3, R9
	ADDS  R14, R10
	ADCS  R15, R11
	ADCS  R16, R12
	ADCS  R17, R13
	ADC   ZR, R9
	ADDS  R4, R10
	ADCS  R6, R11
	ADCS  R7, R12
	ADCS  R8, R13
	ADC   ZR, R9, R4
	STP   (R12, R13), 16(R0)
	STP.P (R10, R11), 32(R0)
	SUB   $1, R2
	CBNZ  R2, four

done:
	MOVD R4, carry+32(FP)
	RET
