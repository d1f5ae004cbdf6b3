// Go's assembler lacks most of NEON's floating-point instructions, and cannot
// take a register's number for the rest, so they are encoded here under Arm's
// names. Each works on both float64 lanes of its registers.
//
// The operands are register numbers, to which each file gives names. They are
// in Go's order, with the destination last. Loads and stores are Go's own, in
// which F(n) is register n: FMOVQ moves both lanes, and FMOVD the first.
//
// No routine may use R18 or R27 … R30, which belong to the system and to Go.

#define ENCODE(opcode, m, n, d) WORD $((opcode) | (m)<<16 | (n)<<5 | (d))

#define FADD(m, n, d) ENCODE(0x4e60d400, m, n, d) // d = n + m
#define FSUB(m, n, d) ENCODE(0x4ee0d400, m, n, d) // d = n − m
#define FMUL(m, n, d) ENCODE(0x6e60dc00, m, n, d) // d = n·m
#define FDIV(m, n, d) ENCODE(0x6e60fc00, m, n, d) // d = n/m
#define FABS(n, d)    ENCODE(0x4ee0f800, 0, n, d) // d = |n|

// These round once, as Go's own x*y + z does on arm64.
#define FMLA(m, n, d)            ENCODE(0x4e60cc00, m, n, d)              // d += n·m
#define FMLS(m, n, d)            ENCODE(0x4ee0cc00, m, n, d)              // d −= n·m
#define FMLA_LANE(m, lane, n, d) ENCODE(0x4fc01000 | (lane)<<11, m, n, d) // d += n·m[lane]

// A comparison gives a mask, which has all of a lane's bits set where it holds.
#define FCMEQ(m, n, d)    ENCODE(0x4e60e400, m, n, d) // d = (n == m)
#define FCMLT_ZERO(n, d)  ENCODE(0x4ee0e800, 0, n, d) // d = (n < 0)
#define AND_MASK(m, n, d) ENCODE(0x4e201c00, m, n, d) // d = n & m
#define BIC_MASK(m, n, d) ENCODE(0x4e601c00, m, n, d) // d = n &^ m

// These work across the lanes.
#define FADDP(m, n, d) ENCODE(0x6e60d400, m, n, d) // d = (n[0] + n[1], m[0] + m[1])
#define ZIP1(m, n, d)  ENCODE(0x4ec03800, m, n, d) // d = (n[0], m[0])
#define ZIP2(m, n, d)  ENCODE(0x4ec07800, m, n, d) // d = (n[1], m[1])

// These are MOVI and FMOV with a constant.
#define ZEROS(d) ENCODE(0x6f00e400, 0, 0, d) // d = (0, 0)
#define ONES(d)  ENCODE(0x6f03f600, 0, 0, d) // d = (1, 1)

// BROADCAST loads the value at an address into both lanes of d.
#define BROADCAST(address, d) \
	FMOVD address, F(d); \
	ZIP1(d, d, d)

// LOAD_NEXT and STORE_NEXT move two values, and advance the pointer past them.
#define LOAD_NEXT(pointer, d)  FMOVQ.P 16(pointer), F(d)
#define STORE_NEXT(n, pointer) FMOVQ.P F(n), 16(pointer)

// REPEAT takes two from count, a positive even number, and goes to label while any are left.
#define REPEAT(label, count) \
	SUBS $2, count; \
	BGT  label
