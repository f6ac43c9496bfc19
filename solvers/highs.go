package solvers

import "netsynth/solvers/internal/highs"

// A Library describes the HiGHS in use.
type Library struct {
	Version string
	Path    string
	Origin  string // which of the places searched held it
}

// HiGHS loads the library, once for the whole process, or says where it looked.
func HiGHS() (Library, error) {
	library, err := highs.Open()
	return Library(library), err
}
