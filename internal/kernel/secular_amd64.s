#include "textflag.h"
#include "macros_amd64.h"

// Each routine handles a positive multiple of four poles (SI, CX of them).
// Y0 is the root's origin and Y1 its offset.

// GAPS leaves pole − root in Y2.
#define GAPS \
	VMOVUPD (SI)(AX*8), Y2; \
	VSUBPD  Y0, Y2, Y2;     \
	VSUBPD  Y1, Y2, Y2

// func sumPolesSIMD(poles, weights *float64, n int, origin, offset float64, sums *PoleSums)
TEXT ·sumPolesSIMD(SB), NOSPLIT, $0-48
	MOVQ         poles+0(FP), SI
	MOVQ         weights+8(FP), DX
	MOVQ         n+16(FP), CX
	VBROADCASTSD origin+24(FP), Y0
	VBROADCASTSD offset+32(FP), Y1
	MOVQ         sums+40(FP), DI
	ONES(Y8, X8)
	VXORPD       Y9, Y9, Y9 // zeros
	VXORPD       Y4, Y4, Y4
	VXORPD       Y5, Y5, Y5
	VXORPD       Y6, Y6, Y6
	VXORPD       Y7, Y7, Y7
	XORQ         AX, AX

four:
	GAPS
	VDIVPD      Y2, Y8, Y2
	VMULPD      (DX)(AX*8), Y2, Y3
	VMINPD      Y9, Y3, Y10        // the terms of poles below are the negative ones
	VMAXPD      Y9, Y3, Y11
	VADDPD      Y10, Y4, Y4
	VADDPD      Y11, Y5, Y5
	VFMADD231PD Y2, Y10, Y6
	VFMADD231PD Y2, Y11, Y7
	NEXT_FOUR

	SUM_EACH(Y4, Y5, Y6, Y7)
	VMOVUPD Y4, (DI)
	VZEROUPPER
	RET

// func mulGapRatiosSIMD(poles *float64, n int, origin, offset, pole float64, dst *float64)
TEXT ·mulGapRatiosSIMD(SB), NOSPLIT, $0-48
	MOVQ         poles+0(FP), SI
	MOVQ         n+8(FP), CX
	VBROADCASTSD origin+16(FP), Y0
	VBROADCASTSD offset+24(FP), Y1
	VBROADCASTSD pole+32(FP), Y4
	MOVQ         dst+40(FP), DI
	XORQ         AX, AX

four:
	GAPS
	VMOVUPD (SI)(AX*8), Y3
	VSUBPD  Y4, Y3, Y3
	VDIVPD  Y3, Y2, Y2
	VMULPD  (DI)(AX*8), Y2, Y2
	VMOVUPD Y2, (DI)(AX*8)
	NEXT_FOUR
	VZEROUPPER
	RET

// func divideByGapsSIMD(poles, x *float64, n int, origin, offset float64, dst *float64)
TEXT ·divideByGapsSIMD(SB), NOSPLIT, $0-48
	MOVQ         poles+0(FP), SI
	MOVQ         x+8(FP), DX
	MOVQ         n+16(FP), CX
	VBROADCASTSD origin+24(FP), Y0
	VBROADCASTSD offset+32(FP), Y1
	MOVQ         dst+40(FP), DI
	XORQ         AX, AX

four:
	GAPS
	VMOVUPD (DX)(AX*8), Y3
	VDIVPD  Y2, Y3, Y2
	VMOVUPD Y2, (DI)(AX*8)
	NEXT_FOUR
	VZEROUPPER
	RET
