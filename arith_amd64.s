//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The linear kernels. DI walks z, SI walks x, R8 walks y and CX counts limbs.

// SPLIT_OFF_FOURS leaves CX mod 4 in BX and CX div 4 in CX.
#define SPLIT_OFF_FOURS \
	MOVQ CX, BX; \
	SHRQ $2, CX; \
	ANDL $3, BX

#define CHAIN_STEP(OP, at) \
	MOVQ at(SI), AX; \
	OP   at(R8), AX; \
	MOVQ AX, at(DI)

#define CHAIN_FOUR(OP, at) \
	CHAIN_STEP(OP, at);      \
	CHAIN_STEP(OP, (at+8));  \
	CHAIN_STEP(OP, (at+16)); \
	CHAIN_STEP(OP, (at+24))

#define ADVANCE(bytes) \
	LEAQ bytes(SI), SI; \
	LEAQ bytes(R8), R8; \
	LEAQ bytes(DI), DI

// SPLIT_OFF_EIGHTS leaves CX mod 4 in BX, the 4 bit of CX in four and CX div 8 in CX.
#define SPLIT_OFF_EIGHTS(four) \
	MOVL CX, BX;   \
	MOVL CX, four; \
	SHRQ $3, CX;   \
	ANDL $4, four; \
	ANDL $3, BX

// CARRY_CHAIN sets z = x OP y, and AX to the carry. LEAQ and DECQ keep CF.
#define CARRY_CHAIN(OP) \
	SPLIT_OFF_EIGHTS(DX); \
	JEQ  fours;           \
one:                      \
	CHAIN_STEP(OP, 0);    \
	ADVANCE(8);           \
	DECQ BX;              \
	JNE  one;             \
fours:                    \
	DECQ DX;              \
	JLT  eights;          \
	CHAIN_FOUR(OP, 0);    \
	ADVANCE(32);          \
eights:                   \
	DECQ CX;              \
	JLT  chained;         \
eight:                    \
	CHAIN_FOUR(OP, 0);    \
	CHAIN_FOUR(OP, 32);   \
	ADVANCE(64);          \
	DECQ CX;              \
	JGE  eight;           \
chained:                  \
	SETCS AX;             \
	MOVBLZX AX, AX

// With AVX-512 the lanes are added apart. Bit i of g says that lane i generates
// a carry, and bit i of p that it passes one on. Then 2g + p + carry ripples as
// the lanes would: its xor with p marks the lanes that receive a carry, and the
// bit above the last lane is the carry out. Z5 is all ones.
#define RIPPLE(KMOV, generate, propagate) \
	KMOV generate, DX;       \
	KMOV propagate, BX;      \
	LEAL (BX)(DX*2), DX;     \
	ADDL DX, AX;             \
	XORL AX, BX;             \
	KMOV BX, generate

// VECTOR_CHAIN is CARRY_CHAIN in vectors. A lane of x OP y generates if it
// compares with x as WRAPPED says, and propagates if it equals Z4.
#define VECTOR_CHAIN(OP, UNDO, WRAPPED) \
	XORL       AX, AX;                  \
	VPTERNLOGQ $0xff, Z5, Z5, Z5;       \
	PCALIGN    $32;                     \
sixteen:                                \
	VMOVDQU64  (SI), Z0;                \
	VMOVDQU64  64(SI), Z2;              \
	OP         (R8), Z0, Z1;            \
	OP         64(R8), Z2, Z3;          \
	VPCMPUQ    WRAPPED, Z0, Z1, K1;     \
	VPCMPUQ    WRAPPED, Z2, Z3, K3;     \
	VPCMPEQQ   Z4, Z1, K2;              \
	VPCMPEQQ   Z4, Z3, K4;              \
	KUNPCKBW   K1, K3, K1;              \
	KUNPCKBW   K2, K4, K2;              \
	RIPPLE(KMOVW, K1, K2);              \
	SHRL       $16, AX;                 \
	KSHIFTRW   $8, K1, K3;              \
	UNDO       Z5, Z1, K1, Z1;          \
	UNDO       Z5, Z3, K3, Z3;          \
	VMOVDQU64  Z1, (DI);                \
	VMOVDQU64  Z3, 64(DI);              \
	SUBQ       $-128, SI;               \
	SUBQ       $-128, R8;               \
	SUBQ       $-128, DI;               \
	SUBQ       $16, CX;                 \
	CMPQ       CX, $16;                 \
	JGE        sixteen;                 \
	VZEROUPPER;                         \
	TESTQ      CX, CX;                  \
	JEQ        done;                    \
	SPLIT_OFF_EIGHTS(DX);               \
	NEGL       AX;                      \
	INCL       BX;                      \
	DECL       BX;                      \
	JNE        one;                     \
	JMP        fours

// func addVV(z, x, y []uint64) (carry uint64)
TEXT ·addVV(SB), NOSPLIT, $0-80
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), R8
	CMPQ CX, $16
	JGE  long

scalar:
	CARRY_CHAIN(ADCQ)

done:
	MOVQ AX, carry+72(FP)
	RET

long:
	CMPQ CX, $const_maxKernelLimbs
	JGT  pieces
	CMPB ·kernels(SB), $const_familyIFMA
	JNE  scalar
	VPTERNLOGQ $0xff, Z4, Z4, Z4
	VECTOR_CHAIN(VPADDQ, VPSUBQ, $1)

pieces:
	JMP ·addVVInPieces(SB)

// func subVV(z, x, y []uint64) (borrow uint64)
TEXT ·subVV(SB), NOSPLIT, $0-80
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), R8
	CMPQ CX, $16
	JGE  long

scalar:
	CARRY_CHAIN(SBBQ)

done:
	MOVQ AX, borrow+72(FP)
	RET

long:
	CMPQ CX, $const_maxKernelLimbs
	JGT  pieces
	CMPB ·kernels(SB), $const_familyIFMA
	JNE  scalar
	VPXOR X4, X4, X4
	VECTOR_CHAIN(VPSUBQ, VPADDQ, $6)

pieces:
	JMP ·subVVInPieces(SB)

// MULQ_LOOP multiplies x by R8, a limb at a time, with the carry in R9. FINISH
// takes the product DX:AX at an offset and leaves the limb of z in R9.
#define MULQ_STEP(FINISH, at) \
	MOVQ at(SI), AX; \
	MULQ R8;         \
	FINISH(at);      \
	ADCQ $0, DX;     \
	MOVQ R9, at(DI); \
	MOVQ DX, R9

#define MULQ_LOOP(FINISH) \
	SPLIT_OFF_FOURS;       \
	JEQ  mulq_fours;       \
mulq_one:                  \
	MULQ_STEP(FINISH, 0);  \
	ADDQ $8, SI;           \
	ADDQ $8, DI;           \
	DECQ BX;               \
	JNE  mulq_one;         \
mulq_fours:                \
	DECQ CX;               \
	JLT  done;             \
mulq_four:                 \
	MULQ_STEP(FINISH, 0);  \
	MULQ_STEP(FINISH, 8);  \
	MULQ_STEP(FINISH, 16); \
	MULQ_STEP(FINISH, 24); \
	ADDQ $32, SI;          \
	ADDQ $32, DI;          \
	DECQ CX;               \
	JGE  mulq_four;        \
	JMP  done

#define MULQ_SET(at) ADDQ AX, R9
#define MULQ_ADD(at) ADDQ at(DI), AX; ADCQ $0, DX; ADDQ AX, R9
#define MULQ_SUB(at) MOVQ at(DI), R10; SUBQ AX, R10; ADCQ $0, DX; SUBQ R9, R10; MOVQ R10, R9

// MULX_LOOP multiplies x by DX. The high halves ride the CF chain through R9
// and R10, and FINISH may use the OF chain to turn AX into the limb of z. That
// chain ends in a high half, at most B − 2, before DECQ clears OF. The last carry
// cannot overflow R9 either: the whole result has one limb more than z.
#define MULX_STEP(FINISH, at, carry, high) \
	MULXQ at(SI), AX, high; \
	ADCXQ carry, AX;        \
	FINISH(at);             \
	MOVQ  AX, at(DI)

#define MULX_FOUR(FINISH, at) \
	MULX_STEP(FINISH, at, R9, R10);      \
	MULX_STEP(FINISH, (at+8), R10, R9);  \
	MULX_STEP(FINISH, (at+16), R9, R10); \
	MULX_STEP(FINISH, (at+24), R10, R9)

#define MULX_ADVANCE(bytes) \
	ADOXQ R12, R9;       \
	LEAQ  bytes(SI), SI; \
	LEAQ  bytes(DI), DI

#define MULX_LOOP(FINISH) \
	XORL  R12, R12;                \
	SPLIT_OFF_EIGHTS(R13);         \
	JEQ   mulx_fours;              \
mulx_one:                          \
	MULX_STEP(FINISH, 0, R9, R10); \
	MOVQ  R10, R9;                 \
	MULX_ADVANCE(8);               \
	DECQ  BX;                      \
	JNE   mulx_one;                \
mulx_fours:                        \
	DECQ  R13;                     \
	JLT   mulx_eights;             \
	MULX_FOUR(FINISH, 0);          \
	MULX_ADVANCE(32);              \
mulx_eights:                       \
	DECQ  CX;                      \
	JLT   mulx_end;                \
mulx_eight:                        \
	MULX_FOUR(FINISH, 0);          \
	MULX_FOUR(FINISH, 32);         \
	MULX_ADVANCE(64);              \
	DECQ  CX;                      \
	JGE   mulx_eight;              \
mulx_end:                          \
	ADCXQ R12, R9

#define MULX_SET(at)
#define MULX_ADD(at) ADOXQ at(DI), AX
#define MULX_SUB(at) MOVQ at(DI), R11; NOTQ R11; ADOXQ R11, AX; NOTQ AX

// MUL_BY_LIMB is the body of a kernel that multiplies by R8 and adds R9.
#define MUL_BY_LIMB(MULQ_FINISH, MULX_FINISH) \
	CMPQ CX, $const_maxKernelLimbs;      \
	JGT  pieces;                         \
	CMPB ·kernels(SB), $const_familyADX; \
	JAE  mulx;                           \
	MULQ_LOOP(MULQ_FINISH);              \
mulx:                                    \
	MOVQ R8, DX;                         \
	MULX_LOOP(MULX_FINISH)

// func mulAddVWW(z, x []uint64, y, r uint64) (carry uint64)
TEXT ·mulAddVWW(SB), NOSPLIT, $0-72
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y+48(FP), R8
	MOVQ r+56(FP), R9
	MUL_BY_LIMB(MULQ_SET, MULX_SET)

done:
	MOVQ R9, carry+64(FP)
	RET

pieces:
	JMP ·mulAddVWWInPieces(SB)

// func addMulVVW(z, x []uint64, y uint64) (carry uint64)
TEXT ·addMulVVW(SB), NOSPLIT, $0-64
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y+48(FP), R8
	XORL R9, R9
	MUL_BY_LIMB(MULQ_ADD, MULX_ADD)

done:
	MOVQ R9, carry+56(FP)
	RET

pieces:
	JMP ·addMulVVWInPieces(SB)

// func subMulVVW(z, x []uint64, y uint64) (borrow uint64)
TEXT ·subMulVVW(SB), NOSPLIT, $0-64
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y+48(FP), R8
	XORL R9, R9
	MUL_BY_LIMB(MULQ_SUB, MULX_SUB)

done:
	MOVQ R9, borrow+56(FP)
	RET

pieces:
	JMP ·subMulVVWInPieces(SB)

// A shift joins each limb, shifted one way by s (X0), with its neighbour,
// shifted the other way by 64 − s (X1). BX counts the limbs with a neighbour.
#define SHIFT_COUNTS \
	MOVQ CX, X0;  \
	MOVL $64, AX; \
	SUBL CX, AX;  \
	MOVQ AX, X1

#define JOIN_SSE(MOV, MAIN, OTHER, own, neighbour, to) \
	MOV   own, X2;       \
	MOV   neighbour, X3; \
	MAIN  X0, X2;        \
	OTHER X1, X3;        \
	POR   X3, X2;        \
	MOV   X2, to

#define JOIN_AVX(MAIN, OTHER, own, neighbour, to) \
	VMOVDQU own, Y2;       \
	VMOVDQU neighbour, Y3; \
	MAIN    Y0, Y2, Y2;    \
	OTHER   Y1, Y3, Y3;    \
	VPOR    Y3, Y2, Y2;    \
	VMOVDQU Y2, to

// func lshVU(z, x []uint64, s uint) (out uint64)
TEXT ·lshVU(SB), NOSPLIT, $0-64
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), BX
	MOVQ x_base+24(FP), SI
	MOVQ s+48(FP), CX
	CMPQ BX, $const_maxKernelLimbs
	JGT  pieces
	XORL DX, DX
	DECQ BX
	JLT  done
	MOVQ (SI)(BX*8), AX
	SHLQ CX, AX, DX
	SHIFT_COUNTS
	CMPQ BX, $8
	JLT  twos
	CMPB ·kernels(SB), $const_familyADX
	JB   twos
	VPBROADCASTQ X0, Y0
	VPBROADCASTQ X1, Y1
	PCALIGN $32

four:
	JOIN_AVX(VPSLLVQ, VPSRLVQ, -24(SI)(BX*8), -32(SI)(BX*8), -24(DI)(BX*8))
	SUBQ $4, BX
	CMPQ BX, $4
	JGE  four
	VZEROUPPER
	JMP  twos

two:
	JOIN_SSE(MOVOU, PSLLQ, PSRLQ, -8(SI)(BX*8), -16(SI)(BX*8), -8(DI)(BX*8))
	SUBQ $2, BX

twos:
	CMPQ BX, $1
	JGT  two
	JLT  last
	JOIN_SSE(MOVQ, PSLLQ, PSRLQ, 8(SI), (SI), 8(DI))

last:
	MOVQ (SI), AX
	SHLQ CX, AX
	MOVQ AX, (DI)

done:
	MOVQ DX, out+56(FP)
	RET

pieces:
	JMP ·lshVUInPieces(SB)

// func rshVU(z, x []uint64, s uint) (out uint64)
TEXT ·rshVU(SB), NOSPLIT, $0-64
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), BX
	MOVQ x_base+24(FP), SI
	MOVQ s+48(FP), CX
	CMPQ BX, $const_maxKernelLimbs
	JGT  pieces
	XORL DX, DX
	DECQ BX
	JLT  done
	MOVQ (SI), AX
	SHRQ CX, AX, DX
	SHIFT_COUNTS

	// SI and DI point at the top limbs, and BX rises to zero.
	LEAQ (SI)(BX*8), SI
	LEAQ (DI)(BX*8), DI
	NEGQ BX
	CMPQ BX, $-8
	JGT  twos
	CMPB ·kernels(SB), $const_familyADX
	JB   twos
	VPBROADCASTQ X0, Y0
	VPBROADCASTQ X1, Y1
	PCALIGN $32

four:
	JOIN_AVX(VPSRLVQ, VPSLLVQ, (SI)(BX*8), 8(SI)(BX*8), (DI)(BX*8))
	ADDQ $4, BX
	CMPQ BX, $-4
	JLE  four
	VZEROUPPER
	JMP  twos

two:
	JOIN_SSE(MOVOU, PSRLQ, PSLLQ, (SI)(BX*8), 8(SI)(BX*8), (DI)(BX*8))
	ADDQ $2, BX

twos:
	CMPQ BX, $-1
	JLT  two
	JGT  last
	JOIN_SSE(MOVQ, PSRLQ, PSLLQ, -8(SI), (SI), -8(DI))

last:
	MOVQ (SI), AX
	SHRQ CX, AX
	MOVQ AX, (DI)

done:
	MOVQ DX, out+56(FP)
	RET

pieces:
	JMP ·rshVUInPieces(SB)

// PAIR_STEP sets high:to = own·f + (other xor minus)·g + high. R13 is minus. Only
// the last addition waits for the step before.
#define PAIR_STEP(own, f, other, g, high, to) \
	MOVQ own, AX;   \
	MULQ f;         \
	MOVQ AX, R14;   \
	MOVQ DX, R15;   \
	MOVQ other, AX; \
	XORQ R13, AX;   \
	MULQ g;         \
	ADDQ R14, AX;   \
	ADCQ R15, DX;   \
	ADDQ high, AX;  \
	ADCQ $0, DX;    \
	MOVQ AX, to;    \
	MOVQ DX, high

// func mulPairMULQ(x, y *uint64, n int, p, q, r, s, minus uint64) (highX, highY uint64)
TEXT ·mulPairMULQ(SB), NOSPLIT, $0-80
	MOVQ x+0(FP), SI
	MOVQ y+8(FP), DI
	MOVQ n+16(FP), CX
	MOVQ q+32(FP), R11
	MOVQ r+40(FP), R12
	MOVQ minus+56(FP), R13
	MOVQ R11, R8
	MOVQ R12, R9
	ANDQ R13, R8
	ANDQ R13, R9
	LEAQ (SI)(CX*8), SI
	LEAQ (DI)(CX*8), DI
	NEGQ CX
	PCALIGN $32

limb:
	MOVQ (SI)(CX*8), BX
	MOVQ (DI)(CX*8), R10
	PAIR_STEP(BX, p+24(FP), R10, R11, R8, (SI)(CX*8))
	PAIR_STEP(R10, s+48(FP), BX, R12, R9, (DI)(CX*8))
	INCQ CX
	JNE  limb
	MOVQ R8, highX+64(FP)
	MOVQ R9, highY+72(FP)
	RET
