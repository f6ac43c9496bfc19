// Package dense holds the two dense operations of a sparse Cholesky factorisation. Nearly all their
// arithmetic is one product, which runs in AVX2 assembly where the processor has that, and otherwise
// in gonum.
package dense

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

// A Matrix is stored by columns: entry (i, j) is Data[i+j·Stride]. Its size is the caller's to know.
type Matrix struct {
	Data   []float64
	Stride int
}

// From returns the part that starts at entry (i, j).
func (m Matrix) From(i, j int) Matrix { return Matrix{m.Data[i+j*m.Stride:], m.Stride} }

// Padding is how many entries must follow a matrix's last in its slice. The kernel works on whole
// tiles, and may read them. It never writes them.
const Padding = tileRows

// SubtractProduct does C −= A·Bᵀ, where A is rows × depth and B is columns × depth.
func SubtractProduct(rows, columns, depth int, a, b, c Matrix) {
	switch {
	case rows == 0 || columns == 0 || depth == 0:
	case hasKernel:
		subtractByTiles(rows, columns, depth, a, b, c)
	default:
		subtractPortably(rows, columns, depth, a, b, c)
	}
}

// subtractPortably hands gonum, which stores by rows, the transposes.
func subtractPortably(rows, columns, depth int, a, b, c Matrix) {
	gonum.Implementation{}.Dgemm(blas.Trans, blas.NoTrans, columns, rows, depth, -1, b.Data, b.Stride, a.Data, a.Stride, 1, c.Data, c.Stride)
}

// A tile takes twelve of the sixteen vector registers, which leaves three for A and one for B.
const (
	tileRows    = 12
	tileColumns = 4
)

// subtractByTiles reads each strip of A once, while B stays in the cache.
func subtractByTiles(rows, columns, depth int, a, b, c Matrix) {
	// The kernel checks no bounds, so its farthest reads and writes are checked here.
	_ = a.Data[(depth-1)*a.Stride+(rows+tileRows-1)/tileRows*tileRows-1]
	_ = b.Data[(depth-1)*b.Stride+(columns+tileColumns-1)/tileColumns*tileColumns-1]
	_ = c.Data[(columns-1)*c.Stride+rows-1]
	for i := 0; i < rows; i += tileRows {
		for j := 0; j < columns; j += tileColumns {
			if i+tileRows <= rows && j+tileColumns <= columns {
				subtractTile(depth, &a.Data[i], a.Stride, &b.Data[j], b.Stride, &c.Data[i+j*c.Stride], c.Stride)
				continue
			}
			var edge [tileRows * tileColumns]float64
			subtractTile(depth, &a.Data[i], a.Stride, &b.Data[j], b.Stride, &edge[0], tileRows)
			for column := range min(tileColumns, columns-j) {
				target := c.Data[i+(j+column)*c.Stride:][:min(tileRows, rows-i)]
				for row := range target {
					target[row] += edge[column*tileRows+row]
				}
			}
		}
	}
}

// hugePivot in place of one that rounding has wiped out holds that unknown at zero, as is usual in
// interior-point methods (Wright, 1999).
const hugePivot = 1e64

// Factor overwrites a panel, whose top square is symmetric and given by its lower half, with its part
// of the Cholesky factor. A pivot at or below its entry in least counts as wiped out.
func Factor(rows, columns int, panel Matrix, least []float64) {
	for first := 0; first < columns; first += tileColumns {
		last := min(first+tileColumns, columns)
		SubtractProduct(rows-first, last-first, first, panel.From(first, 0), panel.From(first, 0), panel.From(first, first))
		for j := first; j < last; j++ {
			column := panel.From(j, j).Data[:rows-j]
			for earlier := first; earlier < j; earlier++ {
				source := panel.From(j, earlier).Data[:len(column)]
				factor := source[0]
				for i, v := range source {
					column[i] -= factor * v
				}
			}
			pivot := hugePivot
			if column[0] > least[j] {
				pivot = math.Sqrt(column[0])
			}
			inverse := 1 / pivot
			for i := range column {
				column[i] *= inverse
			}
			column[0] = pivot
		}
	}
}
