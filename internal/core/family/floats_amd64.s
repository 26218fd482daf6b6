//go:build !purego

#include "textflag.h"

// func identify() (signature, features uint32)
TEXT ·identify(SB), NOSPLIT, $0-8
	MOVL $1, AX
	CPUID
	MOVL AX, signature+0(FP)
	MOVL $7, AX
	XORL CX, CX
	CPUID
	MOVL CX, features+4(FP)
	RET
