//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The linear kernels. R0 walks z, R1 walks x, R2 walks y and R3 counts limbs.
// SUB, AND, CBZ and CBNZ keep the carry flag.

// SPLIT_OFF_FOURS leaves R3 mod 4 in R4 and R3 div 4 in R3, unless the operand
// is too long for one call.
#define SPLIT_OFF_FOURS \
	CMP $const_maxKernelLimbs, R3; \
	BGT pieces;                    \
	AND $3, R3, R4;                \
	LSR $2, R3

#define CARRY_CHAIN(OP) \
	CBZ    R4, fours;          \
one:                           \
	MOVD.P 8(R1), R5;          \
	MOVD.P 8(R2), R9;          \
	OP     R9, R5;             \
	MOVD.P R5, 8(R0);          \
	SUB    $1, R4;             \
	CBNZ   R4, one;            \
fours:                         \
	CBZ    R3, done;           \
four:                          \
	LDP    16(R1), (R7, R8);   \
	LDP.P  32(R1), (R5, R6);   \
	LDP    16(R2), (R11, R12); \
	LDP.P  32(R2), (R9, R10);  \
	OP     R9, R5;             \
	OP     R10, R6;            \
	OP     R11, R7;            \
	OP     R12, R8;            \
	STP    (R7, R8), 16(R0);   \
	STP.P  (R5, R6), 32(R0);   \
	SUB    $1, R3;             \
	CBNZ   R3, four

// func addVV(z, x, y []uint64) (carry uint64)
TEXT ·addVV(SB), NOSPLIT, $0-80
	MOVD z_base+0(FP), R0
	MOVD z_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD y_base+48(FP), R2
	SPLIT_OFF_FOURS
	CMN  ZR, ZR
	CARRY_CHAIN(ADCS)

done:
	CSET CS, R5
	MOVD R5, carry+72(FP)
	RET

pieces:
	JMP ·addVVInPieces(SB)

// func subVV(z, x, y []uint64) (borrow uint64)
TEXT ·subVV(SB), NOSPLIT, $0-80
	MOVD z_base+0(FP), R0
	MOVD z_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD y_base+48(FP), R2
	SPLIT_OFF_FOURS
	CMP  ZR, ZR
	CARRY_CHAIN(SBCS)

done:
	CSET CC, R5
	MOVD R5, borrow+72(FP)
	RET

pieces:
	JMP ·subVVInPieces(SB)

// MUL_BY_LIMB multiplies x by R2, with the carry in R13. The limbs of the
// product reach FINISH1 in R9, or FINISH4 in R9 to R12. R13 cannot overflow,
// since the whole result has one limb more than z.
#define MUL_BY_LIMB(FINISH1, FINISH4) \
	SPLIT_OFF_FOURS;           \
	CBZ    R4, fours;          \
one:                           \
	MOVD.P 8(R1), R5;          \
	MUL    R2, R5, R9;         \
	UMULH  R2, R5, R5;         \
	ADDS   R13, R9;            \
	ADC    ZR, R5, R13;        \
	FINISH1;                   \
	MOVD.P R9, 8(R0);          \
	SUB    $1, R4;             \
	CBNZ   R4, one;            \
fours:                         \
	CBZ    R3, done;           \
four:                          \
	LDP    16(R1), (R7, R8);   \
	LDP.P  32(R1), (R5, R6);   \
	MUL    R2, R5, R9;         \
	MUL    R2, R6, R10;        \
	MUL    R2, R7, R11;        \
	MUL    R2, R8, R12;        \
	UMULH  R2, R5, R5;         \
	UMULH  R2, R6, R6;         \
	UMULH  R2, R7, R7;         \
	UMULH  R2, R8, R8;         \
	ADDS   R13, R9;            \
	ADCS   R5, R10;            \
	ADCS   R6, R11;            \
	ADCS   R7, R12;            \
	ADC    ZR, R8, R13;        \
	FINISH4;                   \
	STP    (R11, R12), 16(R0); \
	STP.P  (R9, R10), 32(R0);  \
	SUB    $1, R3;             \
	CBNZ   R3, four

#define ONTO_Z1(FIRST, CARRIED) \
	MOVD  (R0), R5;   \
	FIRST R9, R5, R9; \
	CINC  CARRIED, R13, R13

#define ONTO_Z4(FIRST, NEXT, CARRIED) \
	LDP   (R0), (R5, R6);   \
	LDP   16(R0), (R7, R8); \
	FIRST R9, R5, R9;       \
	NEXT  R10, R6, R10;     \
	NEXT  R11, R7, R11;     \
	NEXT  R12, R8, R12;     \
	CINC  CARRIED, R13, R13

// func mulAddVWW(z, x []uint64, y, r uint64) (carry uint64)
TEXT ·mulAddVWW(SB), NOSPLIT, $0-72
	MOVD z_base+0(FP), R0
	MOVD z_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD y+48(FP), R2
	MOVD r+56(FP), R13
	MUL_BY_LIMB(NOP, NOP)

done:
	MOVD R13, carry+64(FP)
	RET

pieces:
	JMP ·mulAddVWWInPieces(SB)

// func addMulVVW(z, x []uint64, y uint64) (carry uint64)
TEXT ·addMulVVW(SB), NOSPLIT, $0-64
	MOVD z_base+0(FP), R0
	MOVD z_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD y+48(FP), R2
	MOVD ZR, R13
	MUL_BY_LIMB(ONTO_Z1(ADDS, CS), ONTO_Z4(ADDS, ADCS, CS))

done:
	MOVD R13, carry+56(FP)
	RET

pieces:
	JMP ·addMulVVWInPieces(SB)

// func subMulVVW(z, x []uint64, y uint64) (borrow uint64)
TEXT ·subMulVVW(SB), NOSPLIT, $0-64
	MOVD z_base+0(FP), R0
	MOVD z_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD y+48(FP), R2
	MOVD ZR, R13
	MUL_BY_LIMB(ONTO_Z1(SUBS, CC), ONTO_Z4(SUBS, SBCS, CC))

done:
	MOVD R13, borrow+56(FP)
	RET

pieces:
	JMP ·subMulVVWInPieces(SB)

// SHIFT walks from the limb at R1 and R0 in steps of STEP bytes. It joins each
// limb, shifted by R2 with MAIN, to the next, shifted by 64 − R2 with OTHER.
// R5 gets the bits shifted out.
#define SHIFT_STEP(MAIN, OTHER, STEP) \
	MAIN   R2, R6, R7;   \
	MOVD.W STEP(R1), R6; \
	OTHER  R4, R6, R8;   \
	ORR    R8, R7;       \
	MOVD.P R7, STEP(R0)

#define SHIFT(MAIN, OTHER, STEP) \
	CMP   $const_maxKernelLimbs, R3; \
	BGT   pieces;                    \
	MOVD  ZR, R5;                    \
	CBZ   R3, done;                  \
	NEG   R2, R4;                    \
	MOVD  (R1), R6;                  \
	OTHER R4, R6, R5;                \
	TBNZ  $0, R3, twos;              \
	SHIFT_STEP(MAIN, OTHER, STEP);   \
twos:                                \
	SUB   $1, R3;                    \
	LSR   $1, R3;                    \
	CBZ   R3, last;                  \
two:                                 \
	SHIFT_STEP(MAIN, OTHER, STEP);   \
	SHIFT_STEP(MAIN, OTHER, STEP);   \
	SUB   $1, R3;                    \
	CBNZ  R3, two;                   \
last:                                \
	MAIN  R2, R6;                    \
	MOVD  R6, (R0)

// func lshVU(z, x []uint64, s uint) (out uint64)
TEXT ·lshVU(SB), NOSPLIT, $0-64
	MOVD z_base+0(FP), R0
	MOVD z_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD s+48(FP), R2
	SUB  $1, R3, R4
	ADD  R4<<3, R0
	ADD  R4<<3, R1
	SHIFT(LSL, LSR, -8)

done:
	MOVD R5, out+56(FP)
	RET

pieces:
	JMP ·lshVUInPieces(SB)

// func rshVU(z, x []uint64, s uint) (out uint64)
TEXT ·rshVU(SB), NOSPLIT, $0-64
	MOVD z_base+0(FP), R0
	MOVD z_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD s+48(FP), R2
	SHIFT(LSR, LSL, 8)

done:
	MOVD R5, out+56(FP)
	RET

pieces:
	JMP ·rshVUInPieces(SB)

// PAIR_STEP sets high:to = own·f + (other xor minus)·g + high. R9 is minus. Only the
// last addition waits for the step before.
#define PAIR_STEP(own, f, other, g, high, to) \
	EOR    R9, other, R12; \
	MUL    own, f, R13;    \
	UMULH  own, f, R14;    \
	MUL    R12, g, R15;    \
	UMULH  R12, g, R12;    \
	ADDS   R15, R13;       \
	ADC    R12, R14;       \
	ADDS   high, R13;      \
	ADC    ZR, R14, high;  \
	MOVD   R13, (to)(R2)

// func mulPairARM64(x, y *uint64, n int, p, q, r, s, minus uint64) (highX, highY uint64)
TEXT ·mulPairARM64(SB), NOSPLIT, $0-80
	MOVD x+0(FP), R0
	MOVD y+8(FP), R1
	MOVD n+16(FP), R2
	MOVD p+24(FP), R3
	MOVD q+32(FP), R4
	MOVD r+40(FP), R5
	MOVD s+48(FP), R6
	MOVD minus+56(FP), R9
	AND  R9, R4, R7
	AND  R9, R5, R8
	ADD  R2<<3, R0
	ADD  R2<<3, R1
	NEG  R2<<3, R2

limb:
	MOVD (R0)(R2), R10
	MOVD (R1)(R2), R11
	PAIR_STEP(R10, R3, R11, R4, R7, R0)
	PAIR_STEP(R11, R6, R10, R5, R8, R1)
	ADD  $8, R2
	CBNZ R2, limb
	MOVD R7, highX+64(FP)
	MOVD R8, highY+72(FP)
	RET
