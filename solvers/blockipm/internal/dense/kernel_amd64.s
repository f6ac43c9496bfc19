//go:build !purego

#include "textflag.h"

// Y0 to Y11 hold the tile of C, three registers to a column. Y12 to Y14 hold a column of A, and Y15
// one entry of B.

#define LOAD(top, middle, bottom) \
	VMOVUPD (R10), top; \
	VMOVUPD 32(R10), middle; \
	VMOVUPD 64(R10), bottom; \
	ADDQ    R9, R10

#define STORE(top, middle, bottom) \
	VMOVUPD top, (DI); \
	VMOVUPD middle, 32(DI); \
	VMOVUPD bottom, 64(DI); \
	ADDQ    R9, DI

#define SUBTRACT(offset, top, middle, bottom) \
	VBROADCASTSD offset(BX), Y15; \
	VFNMADD231PD Y12, Y15, top; \
	VFNMADD231PD Y13, Y15, middle; \
	VFNMADD231PD Y14, Y15, bottom

// func subtractTile(depth int, a *float64, aStride int, b *float64, bStride int, c *float64, cStride int)
TEXT ·subtractTile(SB), NOSPLIT, $0-56
	MOVQ depth+0(FP), CX
	MOVQ a+8(FP), AX
	MOVQ aStride+16(FP), DX
	MOVQ b+24(FP), BX
	MOVQ bStride+32(FP), R8
	MOVQ c+40(FP), DI
	MOVQ cStride+48(FP), R9
	SHLQ $3, DX
	SHLQ $3, R8
	SHLQ $3, R9

	MOVQ DI, R10
	LOAD(Y0, Y1, Y2)
	LOAD(Y3, Y4, Y5)
	LOAD(Y6, Y7, Y8)
	LOAD(Y9, Y10, Y11)

loop:
	VMOVUPD (AX), Y12
	VMOVUPD 32(AX), Y13
	VMOVUPD 64(AX), Y14
	PREFETCHT0 160(AX) // the next strip, whose columns are too far apart for the processor to foresee
	SUBTRACT(0, Y0, Y1, Y2)
	SUBTRACT(8, Y3, Y4, Y5)
	SUBTRACT(16, Y6, Y7, Y8)
	SUBTRACT(24, Y9, Y10, Y11)
	ADDQ DX, AX
	ADDQ R8, BX
	DECQ CX
	JNZ  loop

	STORE(Y0, Y1, Y2)
	STORE(Y3, Y4, Y5)
	STORE(Y6, Y7, Y8)
	STORE(Y9, Y10, Y11)
	VZEROUPPER
	RET
