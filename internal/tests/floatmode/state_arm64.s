#include "textflag.h"

// func get() State
TEXT ·get(SB), NOSPLIT, $0-8
	MOVD FPCR, R0
	MOVD R0, ret+0(FP)
	RET

// func set(s State)
TEXT ·set(SB), NOSPLIT, $0-8
	MOVD s+0(FP), R0
	MOVD R0, FPCR
	RET
