#include "go_asm.h"
#include "textflag.h"

// Packing waits on memory, not on arithmetic, so AVX2 serves both vector paths.

// laneNumbers is 0 … 7, to compare with a count and so make a mask.
DATA  laneNumbers<>+0(SB)/8, $0x0706050403020100
GLOBL laneNumbers<>(SB), RODATA|NOPTR, $8

// func packColumnsSIMD(panel, src *float64, stride, depth, cols int)
TEXT ·packColumnsSIMD(SB), NOSPLIT, $0-40
	MOVQ         panel+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         stride+16(FP), DX
	MOVQ         depth+24(FP), CX
	VPBROADCASTQ cols+32(FP), Y0
	VPMOVZXBQ    laneNumbers<>+0(SB), Y2
	VPMOVZXBQ    laneNumbers<>+4(SB), Y3
	VPCMPGTQ     Y2, Y0, Y2
	VPCMPGTQ     Y3, Y0, Y3

step:
	PREFETCHT1 128(SI)        // for a later panel
	VMASKMOVPD (SI), Y2, Y0
	VMASKMOVPD 32(SI), Y3, Y1
	VMOVUPD    Y0, (DI)
	VMOVUPD    Y1, 32(DI)
	LEAQ       (SI)(DX*8), SI
	ADDQ       $64, DI
	DECQ       CX
	JNZ        step
	VZEROUPPER
	RET

// ROW_POINTERS loads the start of each of the eight slices at AX.
#define ROW_POINTERS \
	MOVQ (AX), R8;     \
	MOVQ 24(AX), R9;   \
	MOVQ 48(AX), R10;  \
	MOVQ 72(AX), R11;  \
	MOVQ 96(AX), R12;  \
	MOVQ 120(AX), R13; \
	MOVQ 144(AX), R14; \
	MOVQ 168(AX), R15

// TRANSPOSE loads entries AX … AX+3 of four rows and stores them as half of
// each of four steps of the panel at DI.
#define TRANSPOSE(LOAD, r0, r1, r2, r3, half) \
	LOAD(r0, Y0);                  \
	LOAD(r1, Y1);                  \
	LOAD(r2, Y2);                  \
	LOAD(r3, Y3);                  \
	VUNPCKLPD  Y1, Y0, Y4;         \
	VUNPCKHPD  Y1, Y0, Y5;         \
	VUNPCKLPD  Y3, Y2, Y6;         \
	VUNPCKHPD  Y3, Y2, Y7;         \
	VPERM2F128 $0x20, Y6, Y4, Y0;  \
	VPERM2F128 $0x20, Y7, Y5, Y1;  \
	VPERM2F128 $0x31, Y6, Y4, Y2;  \
	VPERM2F128 $0x31, Y7, Y5, Y3;  \
	VMOVUPD    Y0, (half)(DI);     \
	VMOVUPD    Y1, (half+64)(DI);  \
	VMOVUPD    Y2, (half+128)(DI); \
	VMOVUPD    Y3, (half+192)(DI)

#define FOUR_STEPS(LOAD) \
	TRANSPOSE(LOAD, R8, R9, R10, R11, 0);    \
	TRANSPOSE(LOAD, R12, R13, R14, R15, 32); \
	ADDQ $256, DI;                           \
	ADDQ $4, AX

#define LOAD_PLAIN(row, x) VMOVUPD (row)(AX*8), x

// LOAD_SCALED gives (x − Y8)·Y9, and 0 where x is not equal to itself.
// It also asks for the same row one block further on.
#define LOAD_SCALED(row, x) \
	PREFETCHT1 (8*const_blockDepth)(row)(AX*8); \
	VMOVUPD    (row)(AX*8), x;                  \
	VCMPPD     $0, x, x, Y10;                   \
	VSUBPD     Y8, x, x;                        \
	VMULPD     Y9, x, x;                        \
	VANDPD     Y10, x, x

// func packRowsSIMD(panel *float64, rows *[Lanes][]float64, depth int)
// The depth is a multiple of four, here and below.
TEXT ·packRowsSIMD(SB), NOSPLIT, $0-24
	MOVQ panel+0(FP), DI
	MOVQ rows+8(FP), AX
	MOVQ depth+16(FP), CX
	ROW_POINTERS
	XORQ AX, AX
	JMP  test

step:
	FOUR_STEPS(LOAD_PLAIN)

test:
	CMPQ AX, CX
	JLT  step
	VZEROUPPER
	RET

// func packScaledSIMD(panel *float64, rows *[Lanes][]float64, depth int, shift, scale *float64)
TEXT ·packScaledSIMD(SB), NOSPLIT, $0-40
	MOVQ panel+0(FP), DI
	MOVQ rows+8(FP), AX
	MOVQ depth+16(FP), CX
	MOVQ shift+24(FP), SI
	MOVQ scale+32(FP), DX
	ROW_POINTERS
	XORQ AX, AX
	JMP  test

step:
	VMOVUPD (SI)(AX*8), Y8
	VMOVUPD (DX)(AX*8), Y9
	FOUR_STEPS(LOAD_SCALED)

test:
	CMPQ AX, CX
	JLT  step
	VZEROUPPER
	RET

// func scalePanelSIMD(panel, src, factors *float64, depth int)
TEXT ·scalePanelSIMD(SB), NOSPLIT, $0-32
	MOVQ panel+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ factors+16(FP), DX
	MOVQ depth+24(FP), CX
	XORQ AX, AX

step:
	VBROADCASTSD (DX)(AX*1), Y0
	VMULPD       (SI)(AX*1), Y0, Y1
	VMULPD       32(SI)(AX*1), Y0, Y2
	VMOVUPD      Y1, (DI)(AX*1)
	VMOVUPD      Y2, 32(DI)(AX*1)
	ADDQ         $64, AX
	DECQ         CX
	JNZ          step
	VZEROUPPER
	RET
