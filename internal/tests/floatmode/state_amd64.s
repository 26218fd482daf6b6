#include "textflag.h"

// func get() State
TEXT ·get(SB), NOSPLIT, $8-8
	STMXCSR state-8(SP)
	MOVL    state-8(SP), AX
	MOVQ    AX, ret+0(FP)
	RET

// func set(s State)
TEXT ·set(SB), NOSPLIT, $8-8
	MOVQ    s+0(FP), AX
	MOVL    AX, state-8(SP)
	LDMXCSR state-8(SP)
	RET
