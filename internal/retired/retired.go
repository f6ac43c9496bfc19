// Package retired knows the names that a release offered, and that are now accepted but do nothing.
package retired

import "slices"

// IsStep reports whether a step of dw is gone.
func IsStep(name string) bool { return name == "haste" }

// Notes says which of the steps to switch off are gone.
func Notes(without []string) (notes []string) {
	for _, name := range slices.Compact(slices.Sorted(slices.Values(without))) {
		if IsStep(name) {
			notes = append(notes, "dw no longer has the step "+name+", so switching it off does nothing")
		}
	}
	return notes
}
