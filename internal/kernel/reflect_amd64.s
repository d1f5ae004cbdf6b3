#include "textflag.h"

// Four rows go at once, so that their sums do not wait for each other.
//
//	SI u    R8 … R11 the rows    DX bytes in a row    BX rows left    Y7 −τ

// EACH_ROW applies a macro to each row, and to the register with its sum and later its multiple of u.
#define EACH_ROW(DO) \
	DO(R8, Y0);  \
	DO(R9, Y1);  \
	DO(R10, Y2); \
	DO(R11, Y3)

#define CLEAR(row, sum) VXORPD sum, sum, sum
#define ADD_PRODUCTS(row, sum) VFMADD231PD (row)(AX*8), Y4, sum

#define ADD_MULTIPLE(row, multiple) \
	VMOVUPD     (row)(AX*8), Y5;  \
	VFMADD231PD Y4, multiple, Y5; \
	VMOVUPD     Y5, (row)(AX*8)

// ADD_HALVES leaves in a the sum of its own two halves, and then that of b's. Dot adds its lanes in this order too.
#define ADD_HALVES(a, b) \
	VPERM2F128 $0x21, b, a, Y5; \
	VBLENDPD   $12, b, a, a;    \
	VADDPD     Y5, a, a

// OVER_COLUMNS applies a macro to each row, four columns at a time, with those entries of u in Y4.
#define OVER_COLUMNS(label, DO) \
	XORQ    AX, AX;         \
label:                      \
	VMOVUPD (SI)(AX*8), Y4; \
	EACH_ROW(DO);           \
	ADDQ    $4, AX;         \
	CMPQ    AX, CX;         \
	JLT     label

// func reflectSIMD(minusTau float64, u *float64, n int, m *float64, stride, rows int)
TEXT ·reflectSIMD(SB), NOSPLIT, $0-48
	VBROADCASTSD minusTau+0(FP), Y7
	MOVQ         u+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         m+24(FP), R8
	MOVQ         stride+32(FP), DX
	MOVQ         rows+40(FP), BX
	SHLQ         $3, DX

fourRows:
	LEAQ    (R8)(DX*1), R9
	LEAQ    (R8)(DX*2), R10
	LEAQ    (R9)(DX*2), R11
	EACH_ROW(CLEAR)
	OVER_COLUMNS(sum, ADD_PRODUCTS)
	ADD_HALVES(Y0, Y2)
	ADD_HALVES(Y1, Y3)
	VHADDPD Y1, Y0, Y0
	VMULPD  Y7, Y0, Y6
	VPERMPD $0x00, Y6, Y0
	VPERMPD $0x55, Y6, Y1
	VPERMPD $0xaa, Y6, Y2
	VPERMPD $0xff, Y6, Y3
	OVER_COLUMNS(update, ADD_MULTIPLE)
	LEAQ    (R8)(DX*4), R8
	SUBQ    $4, BX
	JGT     fourRows
	VZEROUPPER
	RET
