#include "textflag.h"
#include "macros_arm64.h"

// Four rows go at once, so that their sums do not wait for each other.
//
//	R0 u    R1 its length    R2 the first of the rows    R3 their stride    R4 rows left

#define U         4
#define X         5
#define MINUS_TAU 6

// EACH_ROW applies a macro to a pointer into each row, and to the register with its sum and later its multiple of u.
#define EACH_ROW(DO) \
	DO(R7, 0); \
	DO(R8, 1); \
	DO(R9, 2); \
	DO(R10, 3)

#define CLEAR(row, sum) ZEROS(sum)

#define ADD_PRODUCTS(row, sum) \
	LOAD_NEXT(row, X); \
	FMLA(U, X, sum)

#define TO_MULTIPLE(row, sum) \
	FADDP(sum, sum, sum); \
	FMUL(MINUS_TAU, sum, sum)

#define ADD_MULTIPLE(row, multiple) \
	FMOVQ (row), F(X);    \
	FMLA(U, multiple, X); \
	STORE_NEXT(X, row)

// OVER_COLUMNS applies a macro to each row, two columns at a time, with those entries of u in U.
#define OVER_COLUMNS(label, DO) \
	MOVD R0, R5;         \
	MOVD R1, R6;         \
	MOVD R2, R7;         \
	ADD  R3<<3, R7, R8;  \
	ADD  R3<<3, R8, R9;  \
	ADD  R3<<3, R9, R10; \
label:                   \
	LOAD_NEXT(R5, U);    \
	EACH_ROW(DO);        \
	REPEAT(label, R6)

// func reflectSIMD(minusTau float64, u *float64, n int, m *float64, stride, rows int)
TEXT ·reflectSIMD(SB), NOSPLIT, $0-48
	BROADCAST(minusTau+0(FP), MINUS_TAU)
	MOVD u+8(FP), R0
	MOVD n+16(FP), R1
	MOVD m+24(FP), R2
	MOVD stride+32(FP), R3
	MOVD rows+40(FP), R4

fourRows:
	EACH_ROW(CLEAR)
	OVER_COLUMNS(sum, ADD_PRODUCTS)
	EACH_ROW(TO_MULTIPLE)
	OVER_COLUMNS(update, ADD_MULTIPLE)
	ADD  R3<<5, R2
	SUBS $4, R4
	BGT  fourRows
	RET
