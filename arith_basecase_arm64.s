//go:build !purego

#include "textflag.h"

// Whole products, in strips of up to four limbs of y. The strip is in R8 to
// R11, and a window of the running sum in R12 to R15. A row of width w adds
// R5·strip and the limb R4 to the window, leaves the finished limb in R4, and
// slides the window down. With B = 2^64 nothing is lost, since
//
//	(B−1)(B^w−1) + (B^w−1) + (B−1) = B^(w+1) − 1.
//
// The first carry chain takes the low halves, and the second R4 and the high
// halves. The second chain's last step gets no carry from the first beyond the
// one already added to the top high half, which is at most B − 2.

#define HALVES(y, low, high) MUL y, R5, low; UMULH y, R5, high

#define ROW1 \
	HALVES(R8, R19, R23); \
	ADDS R12, R19;        \
	ADC  ZR, R23;         \
	ADDS R19, R4;         \
	ADC  ZR, R23, R12

#define ROW2 \
	HALVES(R8, R19, R23); \
	HALVES(R9, R20, R24); \
	ADDS R12, R19;        \
	ADCS R13, R20;        \
	ADC  ZR, R24;         \
	ADDS R19, R4;         \
	ADCS R20, R23, R12;   \
	ADC  ZR, R24, R13

#define ROW3 \
	HALVES(R8, R19, R23);  \
	HALVES(R9, R20, R24);  \
	HALVES(R10, R21, R25); \
	ADDS R12, R19;         \
	ADCS R13, R20;         \
	ADCS R14, R21;         \
	ADC  ZR, R25;          \
	ADDS R19, R4;          \
	ADCS R20, R23, R12;    \
	ADCS R21, R24, R13;    \
	ADC  ZR, R25, R14

#define ROW4 \
	HALVES(R8, R19, R23);  \
	HALVES(R9, R20, R24);  \
	HALVES(R10, R21, R25); \
	HALVES(R11, R22, R26); \
	ADDS R12, R19;         \
	ADCS R13, R20;         \
	ADCS R14, R21;         \
	ADCS R15, R22;         \
	ADC  ZR, R26;          \
	ADDS R19, R4;          \
	ADCS R20, R23, R12;    \
	ADCS R21, R24, R13;    \
	ADCS R22, R25, R14;    \
	ADC  ZR, R26, R15

#define CLEAR_WINDOW MOVD ZR, R12; MOVD ZR, R13; MOVD ZR, R14; MOVD ZR, R15

// NEXT_ROW takes the limb at R1, adds ADDEND, stores at R0, and counts R3 down.
#define NEXT_ROW(ROW, ADDEND) \
	MOVD.P 8(R1), R5;  \
	MOVD   ADDEND, R4; \
	ROW;               \
	MOVD.P R4, 8(R0);  \
	SUB    $1, R3

#define ROWS(loop, ROW, ADDEND) \
loop:                      \
	NEXT_ROW(ROW, ADDEND); \
	CBNZ R3, loop

// func mulBasecaseARM64(z, x, y []uint64)
//
// The first strip takes the odd limbs of y and writes z; the others are full,
// and add to it. R2 walks y and R6 counts its limbs.
TEXT ·mulBasecaseARM64(SB), NOSPLIT, $0-72
	MOVD z_base+0(FP), R0
	MOVD x_base+24(FP), R1
	MOVD x_len+32(FP), R3
	MOVD y_base+48(FP), R2
	MOVD y_len+56(FP), R6
	CLEAR_WINDOW
	TBNZ $0, R6, odd
	TBNZ $1, R6, width2
	LDP.P 16(R2), (R8, R9)
	LDP.P 16(R2), (R10, R11)
	ROWS(first4, ROW4, ZR)

full_strip_done:
	STP.P (R12, R13), 16(R0)
	STP.P (R14, R15), 16(R0)
	SUB   $4, R6

next_strip:
	AND   $~3, R6
	CBZ   R6, done
	MOVD  x_base+24(FP), R1
	MOVD  x_len+32(FP), R3
	SUB   R3<<3, R0
	LDP.P 16(R2), (R8, R9)
	LDP.P 16(R2), (R10, R11)
	CLEAR_WINDOW
	ROWS(add4, ROW4, (R0))
	B     full_strip_done

odd:
	MOVD.P 8(R2), R8
	TBNZ   $1, R6, width3
	ROWS(first1, ROW1, ZR)
	MOVD.P R12, 8(R0)
	B      next_strip

width2:
	LDP.P 16(R2), (R8, R9)
	ROWS(first2, ROW2, ZR)
	STP.P (R12, R13), 16(R0)
	B     next_strip

width3:
	LDP.P  16(R2), (R9, R10)
	ROWS(first3, ROW3, ZR)
	STP.P  (R12, R13), 16(R0)
	MOVD.P R14, 8(R0)
	B      next_strip

done:
	RET

// func sqrBasecaseARM64(z, x []uint64)
//
// Each strip of x is multiplied by the limbs above it, first by its own in a
// triangle of widening rows. That sums x[i]·x[j]·B^(i+j) for j < i, which is
// then doubled and added to the squares. R2 and R7 are the strip's places in x
// and z, and R6 counts the limbs from there up.
TEXT ·sqrBasecaseARM64(SB), NOSPLIT, $0-48
	MOVD z_base+0(FP), R7
	MOVD x_base+24(FP), R2
	MOVD x_len+32(FP), R6
	MOVD R6, R3

clear:
	SUB  $1, R3
	MOVD ZR, (R7)(R3<<3)
	CBNZ R3, clear

strip:
	CLEAR_WINDOW
	ADD  $8, R7, R0
	ADD  $8, R2, R1
	SUB  $1, R6, R3
	MOVD (R2), R8
	CBZ  R3, store1
	NEXT_ROW(ROW1, (R0))
	MOVD R5, R9
	CBZ  R3, store2
	NEXT_ROW(ROW2, (R0))
	MOVD R5, R10
	CBZ  R3, store3
	NEXT_ROW(ROW3, (R0))
	MOVD R5, R11
	CBZ  R3, store4
	ROWS(above, ROW4, (R0))
	STP  (R12, R13), (R0)
	STP  (R14, R15), 16(R0)
	ADD  $32, R2
	ADD  $64, R7
	SUB  $4, R6
	B    strip

store4:
	MOVD R15, 24(R0)

store3:
	MOVD R14, 16(R0)

store2:
	MOVD R13, 8(R0)

store1:
	MOVD R12, (R0)

	// z = 2z + Σ x[i]²·B^(2i). R9 is the limb whose top bit doubles into the next.
	MOVD z_base+0(FP), R0
	MOVD x_base+24(FP), R1
	MOVD x_len+32(FP), R3
	ADDS ZR, ZR, R9

square:
	MOVD.P 8(R1), R5
	HALVES(R5, R19, R23)
	MOVD   (R0), R8
	EXTR   $63, R9, R8, R10
	MOVD   8(R0), R9
	EXTR   $63, R8, R9, R11
	ADCS   R10, R19
	ADCS   R11, R23
	STP.P  (R19, R23), 16(R0)
	SUB    $1, R3
	CBNZ   R3, square
	RET
