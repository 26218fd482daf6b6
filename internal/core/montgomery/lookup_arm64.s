//go:build !purego

#include "textflag.h"

// SCAN takes a part of z through all the entries. V17 counts down to the wanted one, and
// INSERT moves the part of an entry at R5 into V0 and on, where the mask V16 is set.
#define SCAN(entry, INSERT) \
	MOVD  R2, R5;                  \
	VDUP  R4, V17.D2;              \
entry:                             \
	VCMEQ V19.D2, V17.D2, V16.D2;  \
	VSUB  V18.D2, V17.D2, V17.D2;  \
	INSERT;                        \
	CMP   R3, R5;                  \
	BLO   entry

#define INSERT4 \
	VLD1.P (R5)(R6), [V4.D2, V5.D2]; \
	VBIT   V16.B16, V4.B16, V0.B16;  \
	VBIT   V16.B16, V5.B16, V1.B16

#define INSERT8 \
	VLD1.P (R5)(R6), [V4.D2, V5.D2, V6.D2, V7.D2]; \
	VBIT   V16.B16, V4.B16, V0.B16;                \
	VBIT   V16.B16, V5.B16, V1.B16;                \
	VBIT   V16.B16, V6.B16, V2.B16;                \
	VBIT   V16.B16, V7.B16, V3.B16

// func lookupNEON(z, table []uint64, index uint64)
TEXT ·lookupNEON(SB), NOSPLIT, $0-56
	MOVD z_base+0(FP), R0
	MOVD z_len+8(FP), R1
	MOVD table_base+24(FP), R2
	MOVD table_len+32(FP), R3
	MOVD index+48(FP), R4
	ADD  R3<<3, R2, R3
	LSL  $3, R1, R6
	MOVD $1, R5
	VDUP R5, V18.D2
	VEOR V19.B16, V19.B16, V19.B16
	TBZ  $2, R1, eights
	SCAN(entry4, INSERT4)
	VST1.P [V0.D2, V1.D2], 32(R0)
	ADD  $32, R2

eights:
	SUBS $8, R1
	BLT  done
	SCAN(entry8, INSERT8)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	ADD  $64, R2
	B    eights

done:
	RET
