#include "textflag.h"
#include "macros_arm64.h"

// Each routine takes a positive even number of poles, two at a time. R0 points
// at the next ones, and R1 counts those left.

#define ORIGIN 0
#define OFFSET 1
#define POLES  2
#define GAPS   3

// NEXT_GAPS loads two poles, and computes their distances from the root.
#define NEXT_GAPS \
	LOAD_NEXT(R0, POLES);      \
	FSUB(ORIGIN, POLES, GAPS); \
	FSUB(OFFSET, GAPS, GAPS)

#define ONE         4
#define INVERSES    5
#define TERMS       6
#define IS_BELOW    7
#define ONE_SIDE    8
#define BELOW       9
#define ABOVE       10
#define BELOW_SLOPE 11
#define ABOVE_SLOPE 12

// ADD_SIDE adds to one side's sum and slope the terms that SELECT lets through.
#define ADD_SIDE(SELECT, sum, slope) \
	SELECT(IS_BELOW, TERMS, ONE_SIDE); \
	FADD(ONE_SIDE, sum, sum);          \
	FMLA(INVERSES, ONE_SIDE, slope)

// func sumPolesSIMD(poles, weights *float64, n int, origin, offset float64, sums *PoleSums)
TEXT ·sumPolesSIMD(SB), NOSPLIT, $0-48
	MOVD poles+0(FP), R0
	MOVD weights+8(FP), R2
	MOVD n+16(FP), R1
	BROADCAST(origin+24(FP), ORIGIN)
	BROADCAST(offset+32(FP), OFFSET)
	MOVD sums+40(FP), R3
	ONES(ONE)
	ZEROS(BELOW)
	ZEROS(ABOVE)
	ZEROS(BELOW_SLOPE)
	ZEROS(ABOVE_SLOPE)

two:
	NEXT_GAPS
	FDIV(GAPS, ONE, INVERSES)
	LOAD_NEXT(R2, TERMS)
	FMUL(INVERSES, TERMS, TERMS)
	FCMLT_ZERO(INVERSES, IS_BELOW)
	ADD_SIDE(AND_MASK, BELOW, BELOW_SLOPE)
	ADD_SIDE(BIC_MASK, ABOVE, ABOVE_SLOPE)
	REPEAT(two, R1)

	// Adding the lanes leaves the four sums in the order of PoleSums.
	FADDP(ABOVE, BELOW, BELOW)
	FADDP(ABOVE_SLOPE, BELOW_SLOPE, BELOW_SLOPE)
	STORE_NEXT(BELOW, R3)
	STORE_NEXT(BELOW_SLOPE, R3)
	RET

#define POLE   4
#define RATIOS 5
#define VALUES 6

// func mulGapRatiosSIMD(poles *float64, n int, origin, offset, pole float64, dst *float64)
TEXT ·mulGapRatiosSIMD(SB), NOSPLIT, $0-48
	MOVD poles+0(FP), R0
	MOVD n+8(FP), R1
	BROADCAST(origin+16(FP), ORIGIN)
	BROADCAST(offset+24(FP), OFFSET)
	BROADCAST(pole+32(FP), POLE)
	MOVD dst+40(FP), R3

two:
	NEXT_GAPS
	FSUB(POLE, POLES, POLES)
	FDIV(POLES, GAPS, RATIOS)
	FMOVQ (R3), F(VALUES)
	FMUL(RATIOS, VALUES, VALUES)
	STORE_NEXT(VALUES, R3)
	REPEAT(two, R1)
	RET

// func divideByGapsSIMD(poles, x *float64, n int, origin, offset float64, dst *float64)
TEXT ·divideByGapsSIMD(SB), NOSPLIT, $0-48
	MOVD poles+0(FP), R0
	MOVD x+8(FP), R2
	MOVD n+16(FP), R1
	BROADCAST(origin+24(FP), ORIGIN)
	BROADCAST(offset+32(FP), OFFSET)
	MOVD dst+40(FP), R3

two:
	NEXT_GAPS
	LOAD_NEXT(R2, VALUES)
	FDIV(GAPS, VALUES, VALUES)
	STORE_NEXT(VALUES, R3)
	REPEAT(two, R1)
	RET
