#include "textflag.h"
#include "macros_arm64.h"

// A tile is a sum of outer products. It is 4 × 12 and always whole, which takes
// all 32 registers. Each step loads four values of the left panel and twelve of
// the right panels, and adds their 48 products to the sums.
//
//	0 … 23   the sums, six registers to a row
//	24, 25   the left values, one lane to a row
//	26 … 31  the right values

// EACH_ROW applies a macro to the register and lane of each row's left value, and to the row's sums.
#define EACH_ROW(DO) \
	DO(24, 0, 0, 1, 2, 3, 4, 5);       \
	DO(24, 1, 6, 7, 8, 9, 10, 11);     \
	DO(25, 0, 12, 13, 14, 15, 16, 17); \
	DO(25, 1, 18, 19, 20, 21, 22, 23)

#define CLEAR_ROW(left, lane, a, b, c, d, e, f) \
	ZEROS(a); \
	ZEROS(b); \
	ZEROS(c); \
	ZEROS(d); \
	ZEROS(e); \
	ZEROS(f)

#define MULTIPLY_ROW(left, lane, a, b, c, d, e, f) \
	FMLA_LANE(left, lane, 26, a); \
	FMLA_LANE(left, lane, 27, b); \
	FMLA_LANE(left, lane, 28, c); \
	FMLA_LANE(left, lane, 29, d); \
	FMLA_LANE(left, lane, 30, e); \
	FMLA_LANE(left, lane, 31, f)

// Once the sums are complete, the registers of the left values are free for these.
#define SIGN    24
#define ENTRIES 25

// ADD_TO_DST adds SIGN times sums to the two entries that lie offset bytes into the row at R0.
#define ADD_TO_DST(offset, sums) \
	FMOVQ offset(R0), F(ENTRIES); \
	FMLA(SIGN, sums, ENTRIES);    \
	FMOVQ F(ENTRIES), offset(R0)

#define STORE_ROW(left, lane, a, b, c, d, e, f) \
	ADD_TO_DST(0, a);  \
	ADD_TO_DST(16, b); \
	ADD_TO_DST(32, c); \
	ADD_TO_DST(48, d); \
	ADD_TO_DST(64, e); \
	ADD_TO_DST(80, f); \
	ADD R1<<3, R0

// func tileNEON(dst *float64, stride int, left *float64, quads *[3]*float64, depth int, sign float64)
TEXT ·tileNEON(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD stride+8(FP), R1
	MOVD left+16(FP), R2
	MOVD quads+24(FP), R3
	MOVD depth+32(FP), R4
	MOVD (R3), R5
	MOVD 8(R3), R6
	MOVD 16(R3), R7
	EACH_ROW(CLEAR_ROW)

step:
	// Each load takes four values, and moves on to its panel's next step.
	FLDPQ.P 64(R2), (F24, F25)
	FLDPQ.P 64(R5), (F26, F27)
	FLDPQ.P 64(R6), (F28, F29)
	FLDPQ.P 64(R7), (F30, F31)
	EACH_ROW(MULTIPLY_ROW)
	SUBS    $1, R4
	BGT     step

	BROADCAST(sign+40(FP), SIGN)
	EACH_ROW(STORE_ROW)
	RET
