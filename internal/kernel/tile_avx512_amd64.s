#include "textflag.h"

// A tile is a sum of outer products. Each step loads the right panels' next
// values, and for each row broadcasts the left panel's value (at SI) and adds
// its products to that row's three accumulators a, b, c.

// These apply a macro to the byte offset and accumulators of each row.
#define FOUR_ROWS(DO) \
	DO(0, Z0, Z1, Z2);  \
	DO(8, Z3, Z4, Z5);  \
	DO(16, Z6, Z7, Z8); \
	DO(24, Z9, Z10, Z11)

#define EIGHT_ROWS(DO) \
	FOUR_ROWS(DO);         \
	DO(32, Z12, Z13, Z14); \
	DO(40, Z15, Z16, Z17); \
	DO(48, Z18, Z19, Z20); \
	DO(56, Z21, Z22, Z23)

#define ZERO(offset, a, b, c) \
	VPXORQ a, a, a; \
	VPXORQ b, b, b; \
	VPXORQ c, c, c

#define ONE_PANEL(offset, a, b, c) \
	VBROADCASTSD offset(SI), Z27; \
	VFMADD231PD  Z24, Z27, a

#define TWO_PANELS(offset, a, b, c) \
	ONE_PANEL(offset, a, b, c); \
	VFMADD231PD Z25, Z27, b

#define THREE_PANELS(offset, a, b, c) \
	TWO_PANELS(offset, a, b, c); \
	VFMADD231PD Z26, Z27, c

#define LOAD_ONE VMOVUPD (BX), Z24
#define LOAD_TWO LOAD_ONE; VMOVUPD (BX)(DX*1), Z25
#define LOAD_THREE LOAD_TWO; VMOVUPD (BX)(DX*2), Z26

// SUM is the loop for one size of tile: CX steps along the panels.
#define SUM(label, LOAD, ROWS, PANELS) \
	PCALIGN $32;  \
label:            \
	LOAD;         \
	ROWS(PANELS); \
	ADDQ $64, SI; \
	ADDQ $64, BX; \
	DECQ CX;      \
	JNZ  label;   \
	JMP  store

// ADD_MASKED adds sign (Z27) times sum to the columns of dst that mask selects.
#define ADD_MASKED(offset, mask, sum) \
	VMOVUPD.Z   offset(DI), mask, Z24; \
	VFMADD213PD Z24, Z27, sum;         \
	VMOVUPD     sum, mask, offset(DI)

#define STORE_ROW(offset, a, b, c) \
	ADD_MASKED(0, K1, a);   \
	ADD_MASKED(64, K2, b);  \
	ADD_MASKED(128, K3, c); \
	ADDQ R8, DI;            \
	DECQ R9;                \
	JZ   done

// func tileAVX512(dst *float64, stride, rows, cols int, left, right *float64, depth int, sign float64)
TEXT ·tileAVX512(SB), NOSPLIT, $0-64
	MOVQ dst+0(FP), DI
	MOVQ stride+8(FP), R8
	MOVQ rows+16(FP), R9
	MOVQ cols+24(FP), R10
	MOVQ left+32(FP), SI
	MOVQ right+40(FP), BX
	SHLQ $3, R8

	// K1, K2 and K3 each get eight bits of 2^cols − 1.
	MOVQ  R10, CX
	MOVQ  $1, AX
	SHLQ  CX, AX
	DECQ  AX
	KMOVW AX, K1
	SHRQ  $8, AX
	KMOVW AX, K2
	SHRQ  $8, AX
	KMOVW AX, K3

	// Ask for dst now, so that it has arrived when the sums are ready.
	MOVQ DI, AX
	MOVQ R9, CX

prefetch:
	PREFETCHT0 (AX)
	PREFETCHT0 64(AX)
	PREFETCHT0 128(AX)
	PREFETCHT0 184(AX)
	ADDQ       R8, AX
	DECQ       CX
	JNZ        prefetch

	MOVQ depth+48(FP), CX
	MOVQ CX, DX
	SHLQ $6, DX           // bytes from one right panel to the next
	EIGHT_ROWS(ZERO)
	CMPQ R9, $4
	JLE  short
	CMPQ R10, $8
	JLE  eightByOne
	CMPQ R10, $16
	JLE  eightByTwo
	SUM(eightByThree, LOAD_THREE, EIGHT_ROWS, THREE_PANELS)
	SUM(eightByTwo, LOAD_TWO, EIGHT_ROWS, TWO_PANELS)
	SUM(eightByOne, LOAD_ONE, EIGHT_ROWS, ONE_PANEL)

short:
	CMPQ R10, $8
	JLE  fourByOne
	CMPQ R10, $16
	JLE  fourByTwo
	SUM(fourByThree, LOAD_THREE, FOUR_ROWS, THREE_PANELS)
	SUM(fourByTwo, LOAD_TWO, FOUR_ROWS, TWO_PANELS)
	SUM(fourByOne, LOAD_ONE, FOUR_ROWS, ONE_PANEL)

store:
	VBROADCASTSD sign+56(FP), Z27
	EIGHT_ROWS(STORE_ROW)

done:
	VZEROUPPER
	RET
