#include "textflag.h"
#include "macros_arm64.h"

#define DIAGONAL 0
#define COUPLING 1
#define ONE      2
#define PIVOTS   3
#define PREVIOUS 4

// func invertPivotsSIMD(diagonal, coupling float64, shifts, previous *float64, n int, dst *float64)
TEXT ·invertPivotsSIMD(SB), NOSPLIT, $0-48
	BROADCAST(diagonal+0(FP), DIAGONAL)
	BROADCAST(coupling+8(FP), COUPLING)
	MOVD shifts+16(FP), R0
	MOVD previous+24(FP), R1
	MOVD n+32(FP), R2
	MOVD dst+40(FP), R3
	ONES(ONE)

two:
	LOAD_NEXT(R0, PIVOTS)
	LOAD_NEXT(R1, PREVIOUS)
	FADD(DIAGONAL, PIVOTS, PIVOTS)
	FMLS(COUPLING, PREVIOUS, PIVOTS)
	FDIV(PIVOTS, ONE, PIVOTS)
	STORE_NEXT(PIVOTS, R3)
	REPEAT(two, R2)
	RET
