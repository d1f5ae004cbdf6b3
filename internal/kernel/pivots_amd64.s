#include "textflag.h"
#include "macros_amd64.h"

// func invertPivotsSIMD(diagonal, coupling float64, shifts, previous *float64, n int, dst *float64)
TEXT ·invertPivotsSIMD(SB), NOSPLIT, $0-48
	VBROADCASTSD diagonal+0(FP), Y0
	VBROADCASTSD coupling+8(FP), Y1
	MOVQ         shifts+16(FP), SI
	MOVQ         previous+24(FP), DX
	MOVQ         n+32(FP), CX
	MOVQ         dst+40(FP), DI
	ONES(Y8, X8)
	XORQ         AX, AX

four:
	VADDPD  (SI)(AX*8), Y0, Y2
	VMULPD  (DX)(AX*8), Y1, Y3
	VSUBPD  Y3, Y2, Y2
	VDIVPD  Y2, Y8, Y2
	VMOVUPD Y2, (DI)(AX*8)
	NEXT_FOUR
	VZEROUPPER
	RET
