#include "textflag.h"

// READ leaves in R0, which is 0 before, what it makes of the carry.
#define CARRY(READ) \
	LDP  x+0(FP), (R1, R2); \
	MOVD ZR, R0;            \
	ADDS R1, R2;            \
	READ;                   \
	MOVD R0, ret+16(FP);    \
	RET

#define ADD_TO(to) ADCS ZR, to
#define TWICE ADC ZR, R3; ADC ZR, R0
#define BRANCH BCC none; ADD $1, R0; none:
#define SELECT CSET CS, R0
#define SUBTRACT SBC ZR, R0; ADD $1, R0

TEXT ·byAddition(SB), NOSPLIT, $0-24
	CARRY(ADD_TO(R0))

TEXT ·byOverflow(SB), NOSPLIT, $0-24
	CARRY(SUBTRACT)

TEXT ·bySelection(SB), NOSPLIT, $0-24
	CARRY(SELECT)

TEXT ·byBranch(SB), NOSPLIT, $0-24
	CARRY(BRANCH)

TEXT ·neverCarried(SB), NOSPLIT, $0-24
	CARRY(ADD_TO(R0))

TEXT ·unchecked(SB), NOSPLIT, $0-24
	CARRY(ADD_TO(R0))

TEXT ·readTwice(SB), NOSPLIT, $0-24
	CARRY(TWICE)
