#include "textflag.h"
#include "macros_arm64.h"

#define ONE        0
#define X          1
#define CENTRE     2
#define PRESENT    3
#define DEVIATIONS 4
#define COUNTED    5
#define TOTALS     6

// ADD_PRODUCT adds a·b to the next two totals at a pointer.
#define ADD_PRODUCT(a, b, pointer) \
	FMOVQ (pointer), F(TOTALS); \
	FMLA(a, b, TOTALS);         \
	STORE_NEXT(TOTALS, pointer)

// func addDeviationsSIMD(x, centre *float64, n int, count, sum, squares *float64)
TEXT ·addDeviationsSIMD(SB), NOSPLIT, $0-48
	MOVD x+0(FP), R0
	MOVD centre+8(FP), R1
	MOVD n+16(FP), R2
	MOVD count+24(FP), R3
	MOVD sum+32(FP), R4
	MOVD squares+40(FP), R5
	ONES(ONE)

two:
	LOAD_NEXT(R0, X)
	LOAD_NEXT(R1, CENTRE)
	FSUB(CENTRE, X, DEVIATIONS)

	// Only NaN is not equal to itself. Its lane adds zeros.
	FCMEQ(X, X, PRESENT)
	AND_MASK(PRESENT, DEVIATIONS, DEVIATIONS)
	AND_MASK(PRESENT, ONE, COUNTED)

	ADD_PRODUCT(ONE, COUNTED, R3)
	ADD_PRODUCT(ONE, DEVIATIONS, R4)
	ADD_PRODUCT(DEVIATIONS, DEVIATIONS, R5)
	REPEAT(two, R2)
	RET
