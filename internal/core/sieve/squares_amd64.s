//go:build !purego

#include "textflag.h"

// ACCUMULATE adds a vector of limbs to whole, modulo B, and their high halves to high.
#define ACCUMULATE(offset, whole, high) \
	VMOVDQU offset(SI), Y6;  \
	VPADDQ  Y6, whole, whole; \
	VPSRLQ  $32, Y6, Y6;     \
	VPADDQ  Y6, high, high

// KEEP_LOW leaves the sum of the low halves in whole, and adds the high halves of the next vector.
// Those weigh 2^32·B⁴, which is 1 modulo 2^48 − 1. Each sum is below 2^32·maxBlocks = 2^42.
#define KEEP_LOW(whole, high, nextHigh) \
	VPSLLQ $32, high, Y6;    \
	VPSUBQ Y6, whole, whole; \
	VPADDQ nextHigh, whole, whole

// func sumBlocks(sum *[4]uint64, x *uint64, blocks int)
TEXT ·sumBlocks(SB), NOSPLIT, $0-24
	MOVQ  x+8(FP), SI
	MOVQ  blocks+16(FP), CX
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1
	VPXOR X2, X2, X2
	VPXOR X3, X3, X3
	VPXOR X4, X4, X4
	VPXOR X5, X5, X5

block:
	ACCUMULATE(0, Y0, Y3)
	ACCUMULATE(32, Y1, Y4)
	ACCUMULATE(64, Y2, Y5)
	ADDQ $96, SI
	DECQ CX
	JNE  block

	KEEP_LOW(Y0, Y3, Y4)
	KEEP_LOW(Y1, Y4, Y5)
	KEEP_LOW(Y2, Y5, Y3)

	// Y0 + Y1·2^16 + Y2·2^32, where each is below 2^43. The bits of the last from 48 up wrap around.
	VPSLLQ  $16, Y1, Y1
	VPSRLQ  $16, Y2, Y3
	VPSLLQ  $48, Y2, Y2
	VPSRLQ  $16, Y2, Y2
	VPADDQ  Y1, Y0, Y0
	VPADDQ  Y3, Y2, Y2
	VPADDQ  Y2, Y0, Y0
	MOVQ    sum+0(FP), DI
	VMOVDQU Y0, (DI)
	VZEROUPPER
	RET
