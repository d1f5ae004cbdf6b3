#include "textflag.h"

// A processor that starts four multiply-adds a cycle and takes four cycles over
// each needs more than twelve registers to stay busy, so each chain has two.

#define EACH_CHAIN(DO) \
	DO(V0, V1);   \
	DO(V2, V3);   \
	DO(V4, V5);   \
	DO(V6, V7);   \
	DO(V8, V9);   \
	DO(V10, V11); \
	DO(V12, V13); \
	DO(V14, V15); \
	DO(V16, V17); \
	DO(V18, V19); \
	DO(V20, V21); \
	DO(V22, V23)

#define CLEAR(a, b) \
	VMOVI $0, a.B16; \
	VMOVI $0, b.B16

#define MULTIPLY_ADD(a, b) \
	VFMLA V24.D2, V24.D2, a.D2; \
	VFMLA V24.D2, V24.D2, b.D2

// func spinNEON(rounds int)
TEXT ·spinNEON(SB), NOSPLIT, $0-8
	MOVD  rounds+0(FP), R0
	VMOVI $0, V24.B16
	EACH_CHAIN(CLEAR)

round:
	EACH_CHAIN(MULTIPLY_ADD)
	SUBS $1, R0
	BGT  round
	RET
