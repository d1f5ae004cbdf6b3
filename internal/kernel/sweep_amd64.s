#include "textflag.h"
#include "macros_amd64.h"

// Both routines walk down the matrix in strips of rows, four or two at a time.
// For a strip from row i (BX), AX runs along the columns: first those left of
// the diagonal block (R13), which also stand for their mirror images and so
// add to p, then the block itself, which does not.
//
//	SI row i, column AX    DX bytes in a row    DI row i, column 0
//	R8 v    R9 w    R10 u    R11 p    CX rows

#define START_STRIP \
	MOVQ DI, SI;   \
	MOVQ BX, R13;  \
	ANDQ $-8, R13; \
	XORQ AX, AX

// START_ROW broadcasts v, w and u at the row that lies offset/8 after row i.
#define START_ROW(offset, vi, wi, ui) \
	VBROADCASTSD offset(R8)(BX*8), vi; \
	VBROADCASTSD offset(R9)(BX*8), wi; \
	VBROADCASTSD offset(R10)(BX*8), ui

#define LOAD_COLUMNS(vj, wj, uj) \
	VMOVUPD (R8)(AX*8), vj; \
	VMOVUPD (R9)(AX*8), wj; \
	VMOVUPD (R10)(AX*8), uj

// UPDATE leaves entry − vi·wj − wi·vj in x and at address, and adds x·uj to sum.
#define UPDATE(address, x, vi, wi, vj, wj, uj, sum) \
	VMOVUPD      address, x; \
	VFNMADD231PD wj, vi, x;  \
	VFNMADD231PD vj, wi, x;  \
	VMOVUPD      x, address; \
	VFMADD231PD  uj, x, sum

// UPDATE_FOUR_ROWS leaves the new entries in Z8 … Z11. R12 is 3·DX.
#define UPDATE_FOUR_ROWS \
	LOAD_COLUMNS(Z4, Z5, Z6);                           \
	UPDATE((SI), Z8, Z16, Z17, Z4, Z5, Z6, Z0);         \
	UPDATE((SI)(DX*1), Z9, Z19, Z20, Z4, Z5, Z6, Z1);   \
	UPDATE((SI)(DX*2), Z10, Z22, Z23, Z4, Z5, Z6, Z2);  \
	UPDATE((SI)(R12*1), Z11, Z25, Z26, Z4, Z5, Z6, Z3)

// FOLD adds the upper half of z to its lower half y.
#define FOLD(z, y) \
	VEXTRACTF64X4 $1, z, Y4; \
	VADDPD        Y4, y, y

// func sweepAVX512(a *float64, stride, n int, v, w, u, p *float64)
TEXT ·sweepAVX512(SB), NOSPLIT, $0-56
	MOVQ a+0(FP), DI
	MOVQ stride+8(FP), DX
	MOVQ n+16(FP), CX
	MOVQ v+24(FP), R8
	MOVQ w+32(FP), R9
	MOVQ u+40(FP), R10
	MOVQ p+48(FP), R11
	SHLQ $3, DX
	XORQ BX, BX
	LEAQ (DX)(DX*2), R12

strip:
	START_STRIP
	START_ROW(0, Z16, Z17, Z18)
	START_ROW(8, Z19, Z20, Z21)
	START_ROW(16, Z22, Z23, Z24)
	START_ROW(24, Z25, Z26, Z27)
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	JMP    test

left:
	UPDATE_FOUR_ROWS
	VFMADD213PD (R11)(AX*8), Z18, Z8
	VFMADD231PD Z21, Z9, Z8
	VFMADD231PD Z24, Z10, Z8
	VFMADD231PD Z27, Z11, Z8
	VMOVUPD     Z8, (R11)(AX*8)
	ADDQ        $64, SI
	ADDQ        $8, AX

test:
	CMPQ AX, R13
	JLT  left

	UPDATE_FOUR_ROWS
	FOLD(Z0, Y0)
	FOLD(Z1, Y1)
	FOLD(Z2, Y2)
	FOLD(Z3, Y3)
	SUM_EACH(Y0, Y1, Y2, Y3)
	VMOVUPD Y0, (R11)(BX*8)
	LEAQ    (DI)(DX*4), DI
	ADDQ    $4, BX
	CMPQ    BX, CX
	JLT     strip
	VZEROUPPER
	RET

// UPDATE_TWO_ROWS leaves the new entries in Y2 and Y3.
#define UPDATE_TWO_ROWS \
	LOAD_COLUMNS(Y4, Y5, Y6);                 \
	UPDATE((SI), Y2, Y8, Y9, Y4, Y5, Y6, Y0); \
	UPDATE((SI)(DX*1), Y3, Y11, Y12, Y4, Y5, Y6, Y1)

#define NEXT_FOUR_COLUMNS \
	ADDQ $32, SI; \
	ADDQ $4, AX

// func sweepAVX2(a *float64, stride, n int, v, w, u, p *float64)
TEXT ·sweepAVX2(SB), NOSPLIT, $0-56
	MOVQ a+0(FP), DI
	MOVQ stride+8(FP), DX
	MOVQ n+16(FP), CX
	MOVQ v+24(FP), R8
	MOVQ w+32(FP), R9
	MOVQ u+40(FP), R10
	MOVQ p+48(FP), R11
	SHLQ $3, DX
	XORQ BX, BX

strip:
	START_STRIP
	START_ROW(0, Y8, Y9, Y10)
	START_ROW(8, Y11, Y12, Y13)
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	JMP    test

left:
	UPDATE_TWO_ROWS
	VFMADD213PD (R11)(AX*8), Y10, Y2
	VFMADD231PD Y13, Y3, Y2
	VMOVUPD     Y2, (R11)(AX*8)
	NEXT_FOUR_COLUMNS

test:
	CMPQ AX, R13
	JLT  left

	UPDATE_TWO_ROWS
	NEXT_FOUR_COLUMNS
	UPDATE_TWO_ROWS
	SUM_EACH(Y0, Y1, Y2, Y3)
	VMOVUPD X0, (R11)(BX*8)  // only the first two sums are wanted
	LEAQ    (DI)(DX*2), DI
	ADDQ    $2, BX
	CMPQ    BX, CX
	JLT     strip
	VZEROUPPER
	RET
