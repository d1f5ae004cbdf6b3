#include "textflag.h"
#include "macros_arm64.h"

// In each routine R0 points into x, R1 into a second operand and R2 into the
// destination, and R3 counts the elements left.

#define X      0
#define Y      1
#define DST    2
#define ALPHA  3
#define COSINE 4
#define SINE   5
#define SUM_A  6
#define SUM_B  7
#define SUM_C  8
#define SUM_D  9

#define ADVANCE(elements) \
	ADD $(8*elements), R0; \
	ADD $(8*elements), R1; \
	ADD $(8*elements), R2; \
	SUB $elements, R3

// OVER_ELEMENTS takes the elements by eights, then by twos, and then the odd one.
// STEP(MOVE, offset, sum) handles those that lie offset bytes after the pointers,
// and is given one of four sums in case it accumulates. Its MOVE is FMOVQ for two
// elements. For the odd one it is FMOVD, which loads a zero into the second lane.
#define OVER_ELEMENTS(STEP) \
	B       testEight;      \
eight:                      \
	STEP(FMOVQ, 0, SUM_A);  \
	STEP(FMOVQ, 16, SUM_B); \
	STEP(FMOVQ, 32, SUM_C); \
	STEP(FMOVQ, 48, SUM_D); \
	ADVANCE(8);             \
testEight:                  \
	CMP     $8, R3;         \
	BGE     eight;          \
	B       testTwo;        \
two:                        \
	STEP(FMOVQ, 0, SUM_A);  \
	ADVANCE(2);             \
testTwo:                    \
	CMP     $2, R3;         \
	BGE     two;            \
	CBZ     R3, done;       \
	STEP(FMOVD, 0, SUM_B);  \
done:

#define DOT(MOVE, offset, sum) \
	MOVE offset(R0), F(X); \
	MOVE offset(R1), F(Y); \
	FMLA(Y, X, sum)

// func dotSIMD(x, y []float64) float64
TEXT ·dotSIMD(SB), NOSPLIT, $0-56
	MOVD  x_base+0(FP), R0
	MOVD  x_len+8(FP), R3
	MOVD  y_base+24(FP), R1
	ZEROS(SUM_A)
	ZEROS(SUM_B)
	ZEROS(SUM_C)
	ZEROS(SUM_D)
	OVER_ELEMENTS(DOT)
	FADD(SUM_B, SUM_A, SUM_A)
	FADD(SUM_D, SUM_C, SUM_C)
	FADD(SUM_C, SUM_A, SUM_A)
	FADDP(SUM_A, SUM_A, SUM_A)
	FMOVD F(SUM_A), ret+48(FP)
	RET

// ADD_PRODUCT adds a·b to the destination.
#define ADD_PRODUCT(MOVE, offset, a, b) \
	MOVE offset(R2), F(DST); \
	FMLA(a, b, DST);         \
	MOVE F(DST), offset(R2)

#define AXPY(MOVE, offset, sum) \
	MOVE offset(R0), F(X); \
	ADD_PRODUCT(MOVE, offset, ALPHA, X)

// func axpySIMD(alpha float64, x, y []float64)
TEXT ·axpySIMD(SB), NOSPLIT, $0-56
	BROADCAST(alpha+0(FP), ALPHA)
	MOVD x_base+8(FP), R0
	MOVD x_len+16(FP), R3
	MOVD y_base+32(FP), R2
	OVER_ELEMENTS(AXPY)
	RET

#define MUL_ADD(MOVE, offset, sum) \
	MOVE offset(R0), F(X); \
	MOVE offset(R1), F(Y); \
	ADD_PRODUCT(MOVE, offset, X, Y)

// func mulAddSIMD(x, y, dst []float64)
TEXT ·mulAddSIMD(SB), NOSPLIT, $0-72
	MOVD x_base+0(FP), R0
	MOVD x_len+8(FP), R3
	MOVD y_base+24(FP), R1
	MOVD dst_base+48(FP), R2
	OVER_ELEMENTS(MUL_ADD)
	RET

#define SCALED_MUL_ADD(MOVE, offset, sum) \
	MOVE offset(R0), F(X); \
	MOVE offset(R1), F(Y); \
	FMUL(ALPHA, X, X);     \
	ADD_PRODUCT(MOVE, offset, X, Y)

// func scaledMulAddSIMD(alpha float64, x, y, dst []float64)
TEXT ·scaledMulAddSIMD(SB), NOSPLIT, $0-80
	BROADCAST(alpha+0(FP), ALPHA)
	MOVD x_base+8(FP), R0
	MOVD x_len+16(FP), R3
	MOVD y_base+32(FP), R1
	MOVD dst_base+56(FP), R2
	OVER_ELEMENTS(SCALED_MUL_ADD)
	RET

#define ADD_ABS(MOVE, offset, sum) \
	MOVE offset(R0), F(X);   \
	MOVE offset(R2), F(DST); \
	FABS(X, X);              \
	FADD(X, DST, DST);       \
	MOVE F(DST), offset(R2)

// func addAbsSIMD(x, dst []float64)
TEXT ·addAbsSIMD(SB), NOSPLIT, $0-48
	MOVD x_base+0(FP), R0
	MOVD x_len+8(FP), R3
	MOVD dst_base+24(FP), R2
	OVER_ELEMENTS(ADD_ABS)
	RET

#define SCALE(MOVE, offset, sum) \
	MOVE offset(R0), F(X); \
	FMUL(ALPHA, X, DST);   \
	MOVE F(DST), offset(R2)

// func scaleSIMD(alpha float64, x, dst []float64)
TEXT ·scaleSIMD(SB), NOSPLIT, $0-56
	BROADCAST(alpha+0(FP), ALPHA)
	MOVD x_base+8(FP), R0
	MOVD x_len+16(FP), R3
	MOVD dst_base+32(FP), R2
	OVER_ELEMENTS(SCALE)
	RET

#define ROTATE(MOVE, offset, sum) \
	MOVE offset(R0), F(X);   \
	MOVE offset(R1), F(Y);   \
	FMUL(COSINE, X, DST);    \
	FMLA(SINE, Y, DST);      \
	MOVE F(DST), offset(R0); \
	FMUL(COSINE, Y, DST);    \
	FMLS(SINE, X, DST);      \
	MOVE F(DST), offset(R1)

// func rotateSIMD(c, s float64, x, y []float64)
TEXT ·rotateSIMD(SB), NOSPLIT, $0-64
	BROADCAST(c+0(FP), COSINE)
	BROADCAST(s+8(FP), SINE)
	MOVD x_base+16(FP), R0
	MOVD x_len+24(FP), R3
	MOVD y_base+40(FP), R1
	OVER_ELEMENTS(ROTATE)
	RET
