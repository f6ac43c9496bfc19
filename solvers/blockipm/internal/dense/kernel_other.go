//go:build !amd64 || purego

package dense

const hasKernel = false

func subtractTile(int, *float64, int, *float64, int, *float64, int) {
	panic("there is no kernel for this processor")
}
