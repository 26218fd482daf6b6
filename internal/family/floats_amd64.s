//go:build !purego

#include "textflag.h"

// func hasRDPID() bool
TEXT ·hasRDPID(SB), NOSPLIT, $0-1
	MOVL  $7, AX
	XORL  CX, CX
	CPUID
	BTL   $22, CX
	SETCS ret+0(FP)
	RET
