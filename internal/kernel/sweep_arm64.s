#include "go_asm.h"
#include "textflag.h"
#include "macros_arm64.h"

// The routine walks down the matrix in strips of four rows, from row i. It takes
// a strip's columns j two at a time: first those left of the diagonal block,
// which also stand for their mirror images and so add to p, then the block
// itself, which does not.
//
//	R0 row i    R1 the stride    R2 n    R3 i    R16 the columns left to do
//	R4 … R7     v, w, u and p
//	R8 … R11    the same four vectors at column j
//	R12 … R15   the strip's four rows at column j

#define VJ      0
#define WJ      1
#define UJ      2
#define PJ      3
#define ENTRIES 4

#define SUM_0 5
#define SUM_1 6
#define SUM_2 7
#define SUM_3 8

// EACH_ROW applies a macro to each row's place in the strip, its pointer, the
// three registers that hold its v, w and u in both lanes, and its sum.
#define EACH_ROW(DO) \
	DO(0, R12, 16, 17, 18, SUM_0); \
	DO(1, R13, 19, 20, 21, SUM_1); \
	DO(2, R14, 22, 23, 24, SUM_2); \
	DO(3, R15, 25, 26, 27, SUM_3)

// START_ROW needs R8 … R10 to point at element i, and moves R0 down a row.
#define START_ROW(place, row, vi, wi, ui, sum) \
	BROADCAST((8*place)(R8), vi);  \
	BROADCAST((8*place)(R9), wi);  \
	BROADCAST((8*place)(R10), ui); \
	ZEROS(sum);                    \
	MOVD R0, row;                  \
	ADD  R1<<3, R0

#define LOAD_COLUMNS \
	LOAD_NEXT(R8, VJ); \
	LOAD_NEXT(R9, WJ); \
	LOAD_NEXT(R10, UJ)

// UPDATE takes vi·wj + wi·vj from a row's next two entries, and adds their products with uj to its sum.
#define UPDATE(place, row, vi, wi, ui, sum) \
	FMOVQ (row), F(ENTRIES);  \
	FMLS(WJ, vi, ENTRIES);    \
	FMLS(VJ, wi, ENTRIES);    \
	STORE_NEXT(ENTRIES, row); \
	FMLA(UJ, ENTRIES, sum)

#define UPDATE_AND_MIRROR(place, row, vi, wi, ui, sum) \
	UPDATE(place, row, vi, wi, ui, sum); \
	FMLA(ui, ENTRIES, PJ)

// func sweepNEON(a *float64, stride, n int, v, w, u, p *float64)
TEXT ·sweepNEON(SB), NOSPLIT, $0-56
	MOVD a+0(FP), R0
	MOVD stride+8(FP), R1
	MOVD n+16(FP), R2
	MOVD v+24(FP), R4
	MOVD w+32(FP), R5
	MOVD u+40(FP), R6
	MOVD p+48(FP), R7
	MOVD $0, R3

strip:
	ADD  R3<<3, R4, R8
	ADD  R3<<3, R5, R9
	ADD  R3<<3, R6, R10
	EACH_ROW(START_ROW)
	MOVD R4, R8
	MOVD R5, R9
	MOVD R6, R10
	MOVD R7, R11
	AND  $-const_Lanes, R3, R16
	CBZ  R16, block

leftColumns:
	LOAD_COLUMNS
	FMOVQ (R11), F(PJ)
	EACH_ROW(UPDATE_AND_MIRROR)
	STORE_NEXT(PJ, R11)
	REPEAT(leftColumns, R16)

block:
	MOVD $const_Lanes, R16

blockColumns:
	LOAD_COLUMNS
	EACH_ROW(UPDATE)
	REPEAT(blockColumns, R16)

	// The four sums become p[i] … p[i+3].
	FADDP(SUM_1, SUM_0, SUM_0)
	FADDP(SUM_3, SUM_2, SUM_2)
	ADD R3<<3, R7, R11
	STORE_NEXT(SUM_0, R11)
	STORE_NEXT(SUM_2, R11)

	ADD $4, R3
	CMP R2, R3
	BLT strip
	RET
