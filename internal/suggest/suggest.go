// Package suggest finds the name that a misspelt one probably meant.
package suggest

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// longestName bounds the quadratic cost of comparing two names.
const longestName = 64

// Hint returns `: did you mean "x"?` for the nearest candidate, or "" when none is near.
func Hint(word string, candidates iter.Seq[string]) string {
	length := utf8.RuneCountInString(word)
	if length > longestName {
		return ""
	}
	folded := fold(word)
	best, least := "", min(2, length/2)+1
	for candidate := range candidates {
		if len(candidate) > len(word)+8 {
			continue
		}
		distance := levenshtein.ComputeDistance(folded, fold(candidate))
		if distance < least || (distance == least && best != "" && candidate < best) {
			best, least = candidate, distance
		}
	}
	switch {
	case best == "":
		return ""
	case norm.NFC.String(best) == norm.NFC.String(word):
		return fmt.Sprintf(": did you mean %+q? The two look alike but encode their accents differently", best)
	}
	return fmt.Sprintf(": did you mean %q?", best)
}

// Unknown is the error for a name that is not among a few known ones.
func Unknown(kind, name string, known []string) error {
	if hint := Hint(name, slices.Values(known)); hint != "" {
		return fmt.Errorf("unknown %s %q%s", kind, name, hint)
	}
	return fmt.Errorf("unknown %s %q: choose from %s", kind, name, strings.Join(known, ", "))
}

func fold(s string) string {
	return strings.ToLower(strings.TrimSpace(norm.NFC.String(s)))
}

// IsSlip reports whether a word is more likely a misspelling of a name than a word of its own: one letter is wrong, or
// two of a long name, or its letters are in another order.
func IsSlip(word, name string) bool {
	const short, long = 3, 6
	if len(name) < short || len(word) > longestName {
		return false
	}
	distance := levenshtein.ComputeDistance(word, name)
	sorted := func(s string) []rune { return slices.Sorted(slices.Values([]rune(s))) }
	return distance == 1 || (distance == 2 && (len(name) >= long || slices.Equal(sorted(word), sorted(name))))
}
