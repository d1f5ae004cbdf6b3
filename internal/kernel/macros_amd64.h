// SUM_LANES leaves the sum of the four lanes of y in the low lane of x, which
// must be y's lower half. It overwrites spare.
#define SUM_LANES(y, x, spare) \
	VEXTRACTF128 $1, y, spare; \
	VADDPD       spare, x, x;  \
	VUNPCKHPD    x, x, spare;  \
	VADDSD       spare, x, x

// SUM_EACH leaves in the lanes of a the sums of a, b, c and d. It overwrites b and c.
#define SUM_EACH(a, b, c, d) \
	VHADDPD    b, a, a;        \
	VHADDPD    d, c, c;        \
	VPERM2F128 $0x21, c, a, b; \
	VBLENDPD   $12, c, a, a;   \
	VADDPD     b, a, a

// OVER_ELEMENTS runs AX from 0 to CX. FOUR(offset, sum) handles the four
// elements that lie offset bytes after element AX, and ONE handles element AX.
// The sums Y4 … Y7 are for a FOUR that accumulates.
#define OVER_ELEMENTS(FOUR, ONE) \
	XORQ AX, AX;     \
	JMP  test16;     \
by16:                \
	FOUR(0, Y4);     \
	FOUR(32, Y5);    \
	FOUR(64, Y6);    \
	FOUR(96, Y7);    \
	MOVQ R8, AX;     \
test16:              \
	LEAQ 16(AX), R8; \
	CMPQ R8, CX;     \
	JLE  by16;       \
	JMP  test4;      \
by4:                 \
	FOUR(0, Y4);     \
	MOVQ R8, AX;     \
test4:               \
	LEAQ 4(AX), R8;  \
	CMPQ R8, CX;     \
	JLE  by4;        \
	JMP  test1;      \
by1:                 \
	ONE;             \
	INCQ AX;         \
test1:               \
	CMPQ AX, CX;     \
	JLT  by1

// NEXT_FOUR ends the loop labelled four, which runs AX to CX, a positive multiple of four.
#define NEXT_FOUR \
	ADDQ $4, AX; \
	CMPQ AX, CX; \
	JLT  four

// ONES fills y with 1.0; x must be its lower half. It overwrites AX.
#define ONES(y, x) \
	MOVQ         $0x3ff0000000000000, AX; \
	VMOVQ        AX, x;                   \
	VBROADCASTSD x, y
