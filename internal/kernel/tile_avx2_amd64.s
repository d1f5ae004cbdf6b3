#include "textflag.h"

// Sixteen registers hold a piece of a tile: four rows by up to three quads of
// four columns. As in the AVX-512 tile, each step loads the right panels' next
// values, and for each row broadcasts the left panel's value and adds its
// products to that row's accumulators a, b, c.
//
//	SI left    R9 R10 R11 right, by quad    DI dst    R8 bytes in its row
//	R12 R13 the piece's first row and column    R14 its columns    DX bytes in a panel

// EACH_ROW applies a macro to the accumulators of each row, and its byte offset in the left panel.
#define EACH_ROW(DO, at) \
	DO(at, Y0, Y1, Y2);    \
	DO(at+8, Y3, Y4, Y5);  \
	DO(at+16, Y6, Y7, Y8); \
	DO(at+24, Y9, Y10, Y11)

// START_ROW also asks for the row of dst at AX, so that it has arrived when the sums are ready.
#define START_ROW(at, a, b, c) \
	VXORPD     a, a, a; \
	VXORPD     b, b, b; \
	VXORPD     c, c, c; \
	PREFETCHT0 (AX);    \
	PREFETCHT0 88(AX);  \
	ADDQ       R8, AX

#define ONE_QUAD(at, a, b, c) \
	VBROADCASTSD (at)(SI), Y15; \
	VFMADD231PD  Y12, Y15, a

#define TWO_QUADS(at, a, b, c) \
	ONE_QUAD(at, a, b, c); \
	VFMADD231PD Y13, Y15, b

#define THREE_QUADS(at, a, b, c) \
	TWO_QUADS(at, a, b, c); \
	VFMADD231PD Y14, Y15, c

#define LOAD_ONE(at) VMOVUPD at(R9), Y12
#define LOAD_TWO(at) LOAD_ONE(at); VMOVUPD at(R10), Y13
#define LOAD_THREE(at) LOAD_TWO(at); VMOVUPD at(R11), Y14

#define STEP(LOAD, QUADS, at) \
	LOAD(at); \
	EACH_ROW(QUADS, at)

#define ADVANCE(bytes) \
	ADDQ $bytes, SI;  \
	ADDQ $bytes, R9;  \
	ADDQ $bytes, R10; \
	ADDQ $bytes, R11

// SUM is the loop for one width of piece. It takes CX steps along the panels, four at a time while it can.
#define SUM(start, byFour, rest, byOne, LOAD, QUADS) \
start:                      \
	SUBQ $4, CX;            \
	JLT  rest;              \
	PCALIGN $64;            \
byFour:                     \
	STEP(LOAD, QUADS, 0);   \
	STEP(LOAD, QUADS, 64);  \
	STEP(LOAD, QUADS, 128); \
	STEP(LOAD, QUADS, 192); \
	ADVANCE(256);           \
	SUBQ $4, CX;            \
	JGE  byFour;            \
rest:                       \
	ADDQ $4, CX;            \
	JZ   store;             \
byOne:                      \
	STEP(LOAD, QUADS, 0);   \
	ADVANCE(64);            \
	DECQ CX;                \
	JNZ  byOne;             \
	JMP  store

// QUAD_AT points a register at the given quad of the piece. Column j is at ⌊j/8⌋·DX + (j mod 8)·8 bytes.
#define QUAD_AT(quad, pointer) \
	LEAQ  (4*quad)(R13), AX;     \
	MOVQ  AX, pointer;           \
	SHRQ  $3, pointer;           \
	IMULQ DX, pointer;           \
	ANDQ  $7, AX;                \
	ADDQ  right+40(FP), pointer; \
	LEAQ  (pointer)(AX*8), pointer

// The sums are added to dst times the sign in Y15. These macros stop after CX rows.
#define NEXT_ROW \
	ADDQ R8, DI; \
	DECQ CX;     \
	JZ   next

#define ADD_QUAD(offset, sum) \
	VFMADD213PD offset(DI), Y15, sum; \
	VMOVUPD     sum, offset(DI)

// ADD_MASKED changes only the columns that Y14 selects. It is slow, so it serves only a ragged last quad.
#define ADD_MASKED(offset, sum) \
	VMASKMOVPD  offset(DI), Y14, Y12; \
	VFMADD213PD Y12, Y15, sum;        \
	VMASKMOVPD  sum, Y14, offset(DI)

#define ADD_4(at, a, b, c) ADD_QUAD(0, a); NEXT_ROW
#define ADD_8(at, a, b, c) ADD_QUAD(0, a); ADD_QUAD(32, b); NEXT_ROW
#define ADD_12(at, a, b, c) ADD_QUAD(0, a); ADD_QUAD(32, b); ADD_QUAD(64, c); NEXT_ROW
#define ADD_UNDER_4(at, a, b, c) ADD_MASKED(0, a); NEXT_ROW
#define ADD_UNDER_8(at, a, b, c) ADD_QUAD(0, a); ADD_MASKED(32, b); NEXT_ROW
#define ADD_UNDER_12(at, a, b, c) ADD_QUAD(0, a); ADD_QUAD(32, b); ADD_MASKED(64, c); NEXT_ROW

// columnNumbers is 0 … 3, to compare with a count and so make a mask.
DATA  columnNumbers<>+0(SB)/4, $0x03020100
GLOBL columnNumbers<>(SB), RODATA|NOPTR, $4

// func tileAVX2(dst *float64, stride, rows, cols int, left, right *float64, depth int, sign float64)
TEXT ·tileAVX2(SB), NOSPLIT, $0-64
	MOVQ stride+8(FP), R8
	MOVQ depth+48(FP), DX
	SHLQ $3, R8
	SHLQ $6, DX
	XORQ R13, R13

columns:
	// A piece takes all of up to 12 columns. Of more it takes 12, or 8 if that would leave only one quad.
	XORQ    R12, R12
	MOVQ    cols+24(FP), R14
	SUBQ    R13, R14
	CMPQ    R14, $12
	JLE     piece
	CMPQ    R14, $16
	MOVQ    $8, AX
	MOVQ    $12, R14
	CMOVQLE AX, R14

piece:
	MOVQ  R12, DI
	IMULQ R8, DI
	ADDQ  dst+0(FP), DI
	LEAQ  (DI)(R13*8), DI
	MOVQ  left+32(FP), SI
	LEAQ  (SI)(R12*8), SI
	QUAD_AT(0, R9)
	QUAD_AT(1, R10)
	QUAD_AT(2, R11)
	MOVQ  DI, AX
	EACH_ROW(START_ROW, 0)
	MOVQ  depth+48(FP), CX
	CMPQ  R14, $4
	JLE   one
	CMPQ  R14, $8
	JLE   two
	SUM(three, threeByFour, threeRest, threeByOne, LOAD_THREE, THREE_QUADS)
	SUM(two, twoByFour, twoRest, twoByOne, LOAD_TWO, TWO_QUADS)
	SUM(one, oneByFour, oneRest, oneByOne, LOAD_ONE, ONE_QUAD)

store:
	VBROADCASTSD sign+56(FP), Y15
	MOVQ         rows+16(FP), CX
	SUBQ         R12, CX
	MOVQ         R14, AX
	ANDQ         $3, AX
	JNZ          ragged
	CMPQ         R14, $8
	JLT          add4
	JEQ          add8
	EACH_ROW(ADD_12, 0)
	JMP          next

add8:
	EACH_ROW(ADD_8, 0)
	JMP next

add4:
	EACH_ROW(ADD_4, 0)
	JMP next

ragged:
	VMOVQ        AX, X14
	VPBROADCASTQ X14, Y14
	VPMOVZXBQ    columnNumbers<>(SB), Y13
	VPCMPGTQ     Y13, Y14, Y14
	CMPQ         R14, $4
	JLT          addUnder4
	CMPQ         R14, $8
	JLT          addUnder8
	EACH_ROW(ADD_UNDER_12, 0)
	JMP          next

addUnder8:
	EACH_ROW(ADD_UNDER_8, 0)
	JMP next

addUnder4:
	EACH_ROW(ADD_UNDER_4, 0)

next:
	ADDQ $4, R12
	CMPQ R12, rows+16(FP)
	JLT  piece
	ADDQ R14, R13
	CMPQ R13, cols+24(FP)
	JLT  columns
	VZEROUPPER
	RET
