#include "textflag.h"

// READ leaves in AX, which is 0 before, what it makes of the carry. CX is 1.
#define CARRY(READ) \
	MOVQ x+0(FP), BX; \
	MOVL $1, CX;      \
	XORL AX, AX;      \
	ADDQ y+8(FP), BX; \
	READ;             \
	MOVQ AX, ret+16(FP); \
	RET

#define ADD(to) ADCQ $0, to
#define TWICE SETCS DX; SETCS AX
#define BRANCH JCC none; INCL AX; none:
#define SELECT CMOVQCS CX, AX

TEXT ·byAddition(SB), NOSPLIT, $0-24
	CARRY(ADD(AX))

TEXT ·byOverflow(SB), NOSPLIT, $0-24
	MOVQ  x+0(FP), BX
	XORL  AX, AX
	ADOXQ y+8(FP), BX
	ADOXQ AX, AX
	MOVQ  AX, ret+16(FP)
	RET

TEXT ·bySelection(SB), NOSPLIT, $0-24
	CARRY(SELECT)

TEXT ·byBranch(SB), NOSPLIT, $0-24
	CARRY(BRANCH)

TEXT ·neverCarried(SB), NOSPLIT, $0-24
	CARRY(ADD(AX))

TEXT ·unchecked(SB), NOSPLIT, $0-24
	CARRY(ADD(AX))

TEXT ·readTwice(SB), NOSPLIT, $0-24
	CARRY(TWICE)
