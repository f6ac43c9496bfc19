//go:build !purego

package dense

import "golang.org/x/sys/cpu"

var hasKernel = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// subtractTile does C −= A·Bᵀ for a C of 12 × 4. Depth is at least 1, and strides are in entries.
//
//go:noescape
func subtractTile(depth int, a *float64, aStride int, b *float64, bStride int, c *float64, cStride int)
