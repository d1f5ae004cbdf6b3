#include "textflag.h"
#include "macros_amd64.h"

// ADD_TO adds y to the four elements from AX on, and overwrites y.
#define ADD_TO(base, y) \
	VADDPD  (base)(AX*8), y, y; \
	VMOVUPD y, (base)(AX*8)

// func addDeviationsSIMD(x, centre *float64, n int, count, sum, squares *float64)
TEXT ·addDeviationsSIMD(SB), NOSPLIT, $0-48
	MOVQ x+0(FP), SI
	MOVQ centre+8(FP), DX
	MOVQ n+16(FP), CX
	MOVQ count+24(FP), R8
	MOVQ sum+32(FP), R9
	MOVQ squares+40(FP), R10
	ONES(Y8, X8)
	XORQ AX, AX

four:
	VMOVUPD (SI)(AX*8), Y1
	VCMPPD  $7, Y1, Y1, Y0     // all bits set unless x is NaN
	VSUBPD  (DX)(AX*8), Y1, Y1
	VANDPD  Y0, Y1, Y1
	VANDPD  Y0, Y8, Y0
	VMULPD  Y1, Y1, Y2
	ADD_TO(R8, Y0)
	ADD_TO(R9, Y1)
	ADD_TO(R10, Y2)
	NEXT_FOUR
	VZEROUPPER
	RET
