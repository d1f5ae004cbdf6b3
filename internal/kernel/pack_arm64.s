#include "go_asm.h"
#include "textflag.h"
#include "macros_arm64.h"

// In each routine R0 points at the panel's next step, which takes 64 bytes, and R2 counts the steps left.

// func packColumnsSIMD(panel, src *float64, stride, depth, cols int)
TEXT ·packColumnsSIMD(SB), NOSPLIT, $0-40
	MOVD panel+0(FP), R0
	MOVD src+8(FP), R1
	MOVD stride+16(FP), R3
	MOVD depth+24(FP), R2
	MOVD cols+32(FP), R4
	CMP  $const_Lanes, R4
	BLT  narrow

wholeStep:
	VLD1   (R1), [V0.D2, V1.D2, V2.D2, V3.D2]
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	ADD    R3<<3, R1
	SUBS   $1, R2
	BGT    wholeStep
	RET

	// NEON has no masked load, so a narrow step is cleared and then filled value by value.
narrow:
	ZEROS(0)

narrowStep:
	FSTPQ (F0, F0), (R0)
	FSTPQ (F0, F0), 32(R0)
	MOVD  R4, R5

value:
	SUB  $1, R5
	MOVD (R1)(R5<<3), R6
	MOVD R6, (R0)(R5<<3)
	CBNZ R5, value

	ADD  $64, R0
	ADD  R3<<3, R1
	SUBS $1, R2
	BGT  narrowStep
	RET

#define UPPER   0
#define LOWER   1
#define FIRST   2
#define SECOND  3
#define SHIFT   4
#define SCALE   5
#define PRESENT 6

// ROW_POINTERS loads the start of each of the eight slices at R1.
#define ROW_POINTERS \
	MOVD (R1), R8;     \
	MOVD 24(R1), R9;   \
	MOVD 48(R1), R10;  \
	MOVD 72(R1), R11;  \
	MOVD 96(R1), R12;  \
	MOVD 120(R1), R13; \
	MOVD 144(R1), R14; \
	MOVD 168(R1), R15

// TRANSPOSE loads the next two entries of two rows. It stores their first
// entries offset bytes into one step, and their second entries into the next.
#define TRANSPOSE(LOAD, upperRow, lowerRow, offset) \
	LOAD(upperRow, UPPER);        \
	LOAD(lowerRow, LOWER);        \
	ZIP1(LOWER, UPPER, FIRST);    \
	ZIP2(LOWER, UPPER, SECOND);   \
	FMOVQ F(FIRST), (offset)(R0); \
	FMOVQ F(SECOND), (offset+64)(R0)

#define TWO_STEPS(LOAD) \
	TRANSPOSE(LOAD, R8, R9, 0);    \
	TRANSPOSE(LOAD, R10, R11, 16); \
	TRANSPOSE(LOAD, R12, R13, 32); \
	TRANSPOSE(LOAD, R14, R15, 48); \
	ADD $128, R0

// LOAD_SCALED gives (x − SHIFT)·SCALE, and 0 where x is NaN and so not equal to itself.
#define LOAD_SCALED(row, x) \
	LOAD_NEXT(row, x);    \
	FCMEQ(x, x, PRESENT); \
	FSUB(SHIFT, x, x);    \
	FMUL(SCALE, x, x);    \
	AND_MASK(PRESENT, x, x)

// func packRowsSIMD(panel *float64, rows *[Lanes][]float64, depth int)
// The depth is positive and even, here and below.
TEXT ·packRowsSIMD(SB), NOSPLIT, $0-24
	MOVD panel+0(FP), R0
	MOVD rows+8(FP), R1
	MOVD depth+16(FP), R2
	ROW_POINTERS

steps:
	TWO_STEPS(LOAD_NEXT)
	REPEAT(steps, R2)
	RET

// func packScaledSIMD(panel *float64, rows *[Lanes][]float64, depth int, shift, scale *float64)
TEXT ·packScaledSIMD(SB), NOSPLIT, $0-40
	MOVD panel+0(FP), R0
	MOVD rows+8(FP), R1
	MOVD depth+16(FP), R2
	MOVD shift+24(FP), R3
	MOVD scale+32(FP), R4
	ROW_POINTERS

steps:
	LOAD_NEXT(R3, SHIFT)
	LOAD_NEXT(R4, SCALE)
	TWO_STEPS(LOAD_SCALED)
	REPEAT(steps, R2)
	RET

#define FACTOR 0
#define PAIR   1

#define SCALE_PAIR \
	LOAD_NEXT(R1, PAIR);      \
	FMUL(FACTOR, PAIR, PAIR); \
	STORE_NEXT(PAIR, R0)

// func scalePanelSIMD(panel, src, factors *float64, depth int)
TEXT ·scalePanelSIMD(SB), NOSPLIT, $0-32
	MOVD panel+0(FP), R0
	MOVD src+8(FP), R1
	MOVD factors+16(FP), R2
	MOVD depth+24(FP), R3

step:
	BROADCAST((R2), FACTOR)
	SCALE_PAIR
	SCALE_PAIR
	SCALE_PAIR
	SCALE_PAIR
	ADD  $64, R2
	SUBS $1, R3
	BGT  step
	RET
