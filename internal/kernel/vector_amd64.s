#include "textflag.h"
#include "macros_amd64.h"

// In each routine SI is x, DX is a second operand, DI is the destination and Y0 is alpha.

#define DOT_FOUR(offset, sum) \
	VMOVUPD     offset(SI)(AX*8), Y1; \
	VFMADD231PD offset(DX)(AX*8), Y1, sum

#define DOT_ONE \
	VMOVSD      (SI)(AX*8), X1; \
	VFMADD231SD (DX)(AX*8), X1, X0

// func dotSIMD(x, y []float64) float64
TEXT ·dotSIMD(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DX
	VXORPD X0, X0, X0
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	OVER_ELEMENTS(DOT_FOUR, DOT_ONE)
	VADDPD Y5, Y4, Y4
	VADDPD Y7, Y6, Y6
	VADDPD Y6, Y4, Y4
	SUM_LANES(Y4, X4, X1)
	VADDSD X4, X0, X0
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

#define AXPY_FOUR(offset, sum) \
	VMOVUPD     offset(SI)(AX*8), Y1;     \
	VFMADD213PD offset(DI)(AX*8), Y0, Y1; \
	VMOVUPD     Y1, offset(DI)(AX*8)

#define AXPY_ONE \
	VMOVSD      (SI)(AX*8), X1;     \
	VFMADD213SD (DI)(AX*8), X0, X1; \
	VMOVSD      X1, (DI)(AX*8)

// func axpySIMD(alpha float64, x, y []float64)
TEXT ·axpySIMD(SB), NOSPLIT, $0-56
	VBROADCASTSD alpha+0(FP), Y0
	MOVQ         x_base+8(FP), SI
	MOVQ         x_len+16(FP), CX
	MOVQ         y_base+32(FP), DI
	OVER_ELEMENTS(AXPY_FOUR, AXPY_ONE)
	VZEROUPPER
	RET

#define MUL_ADD_FOUR(offset, sum) \
	VMOVUPD offset(DX)(AX*8), Y0; \
	AXPY_FOUR(offset, sum)

#define MUL_ADD_ONE \
	VMOVSD (DX)(AX*8), X0; \
	AXPY_ONE

// func mulAddSIMD(x, y, dst []float64)
TEXT ·mulAddSIMD(SB), NOSPLIT, $0-72
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ y_base+24(FP), DX
	MOVQ dst_base+48(FP), DI
	OVER_ELEMENTS(MUL_ADD_FOUR, MUL_ADD_ONE)
	VZEROUPPER
	RET

#define SCALED_MUL_ADD_FOUR(offset, sum) \
	VMULPD      offset(SI)(AX*8), Y0, Y1; \
	VMOVUPD     offset(DX)(AX*8), Y2;     \
	VFMADD213PD offset(DI)(AX*8), Y2, Y1; \
	VMOVUPD     Y1, offset(DI)(AX*8)

#define SCALED_MUL_ADD_ONE \
	VMULSD      (SI)(AX*8), X0, X1; \
	VMOVSD      (DX)(AX*8), X2;     \
	VFMADD213SD (DI)(AX*8), X2, X1; \
	VMOVSD      X1, (DI)(AX*8)

// func scaledMulAddSIMD(alpha float64, x, y, dst []float64)
TEXT ·scaledMulAddSIMD(SB), NOSPLIT, $0-80
	VBROADCASTSD alpha+0(FP), Y0
	MOVQ         x_base+8(FP), SI
	MOVQ         x_len+16(FP), CX
	MOVQ         y_base+32(FP), DX
	MOVQ         dst_base+56(FP), DI
	OVER_ELEMENTS(SCALED_MUL_ADD_FOUR, SCALED_MUL_ADD_ONE)
	VZEROUPPER
	RET

// Here Y0 has every bit but the sign.
#define ADD_ABS_FOUR(offset, sum) \
	VANDPD  offset(SI)(AX*8), Y0, Y1; \
	VADDPD  offset(DI)(AX*8), Y1, Y1; \
	VMOVUPD Y1, offset(DI)(AX*8)

#define ADD_ABS_ONE \
	VMOVSD (SI)(AX*8), X1;     \
	VANDPD X0, X1, X1;         \
	VADDSD (DI)(AX*8), X1, X1; \
	VMOVSD X1, (DI)(AX*8)

// func addAbsSIMD(x, dst []float64)
TEXT ·addAbsSIMD(SB), NOSPLIT, $0-48
	MOVQ     x_base+0(FP), SI
	MOVQ     x_len+8(FP), CX
	MOVQ     dst_base+24(FP), DI
	VPCMPEQQ Y0, Y0, Y0
	VPSRLQ   $1, Y0, Y0
	OVER_ELEMENTS(ADD_ABS_FOUR, ADD_ABS_ONE)
	VZEROUPPER
	RET

#define SCALE_FOUR(offset, sum) \
	VMULPD  offset(SI)(AX*8), Y0, Y1; \
	VMOVUPD Y1, offset(DI)(AX*8)

#define SCALE_ONE \
	VMULSD (SI)(AX*8), X0, X1; \
	VMOVSD X1, (DI)(AX*8)

// func scaleSIMD(alpha float64, x, dst []float64)
TEXT ·scaleSIMD(SB), NOSPLIT, $0-56
	VBROADCASTSD alpha+0(FP), Y0
	MOVQ         x_base+8(FP), SI
	MOVQ         x_len+16(FP), CX
	MOVQ         dst_base+32(FP), DI
	OVER_ELEMENTS(SCALE_FOUR, SCALE_ONE)
	VZEROUPPER
	RET

// Here Y0 is c and Y1 is s.
#define ROTATE_FOUR(offset, sum) \
	VMOVUPD      offset(SI)(AX*8), Y2; \
	VMOVUPD      offset(DI)(AX*8), Y3; \
	VMULPD       Y0, Y2, Y4;           \
	VMULPD       Y0, Y3, Y5;           \
	VFMADD231PD  Y1, Y3, Y4;           \
	VFNMADD231PD Y1, Y2, Y5;           \
	VMOVUPD      Y4, offset(SI)(AX*8); \
	VMOVUPD      Y5, offset(DI)(AX*8)

#define ROTATE_ONE \
	VMOVSD       (SI)(AX*8), X2; \
	VMOVSD       (DI)(AX*8), X3; \
	VMULSD       X0, X2, X4;     \
	VMULSD       X0, X3, X5;     \
	VFMADD231SD  X1, X3, X4;     \
	VFNMADD231SD X1, X2, X5;     \
	VMOVSD       X4, (SI)(AX*8); \
	VMOVSD       X5, (DI)(AX*8)

// func rotateSIMD(c, s float64, x, y []float64)
TEXT ·rotateSIMD(SB), NOSPLIT, $0-64
	VBROADCASTSD c+0(FP), Y0
	VBROADCASTSD s+8(FP), Y1
	MOVQ         x_base+16(FP), SI
	MOVQ         x_len+24(FP), CX
	MOVQ         y_base+40(FP), DI
	OVER_ELEMENTS(ROTATE_FOUR, ROTATE_ONE)
	VZEROUPPER
	RET
