package sheet

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Key is a header's cell as a column's name: in lower case, with spaces and hyphens as underscores.
func Key(cell string) string { return separators.Replace(strings.ToLower(cell)) }

var separators = strings.NewReplacer(" ", "_", "-", "_")

// IsIndex reports whether a header's cell is one that pandas or R gives to row numbers.
func IsIndex(cell string) bool {
	key := Key(cell)
	return slices.Contains([]string{"", "index", "level_0", "#"}, key) || strings.HasPrefix(key, "unnamed:")
}

const unit = `(?:[kmgt]?(?:wh?|va|eur|usd|gbp|chf|€|\$|£|bps|bit|b)|m3|m³|l|t|kg|gpm|lps|mgd|cfs|veh)`

var (
	bracketedUnit = regexp.MustCompile(`^(.+?)[\s_]*[(\[（]\s*([^()\[\]（）]+?)\s*[)\]）]$`)
	// Without brackets, only well-known units can be told from the rest of a name.
	bareUnit = regexp.MustCompile(`(?i)^(.+?)(?:[\s_]+in[\s_]+|\s*[/,]\s*|[\s_]+)(` + unit + `(?:(?:/|[\s_]per[\s_]|_)(?:` + unit + `|[shda]|day|year|unit))*)$`)
)

// SplitUnit parts a header such as "demand (MW)" or "cost_eur_per_mw". Without a unit, that is empty.
func SplitUnit(cell string) (name, unit string) {
	for _, pattern := range []*regexp.Regexp{bracketedUnit, bareUnit} {
		if parts := pattern.FindStringSubmatch(cell); parts != nil {
			return parts[1], parts[2]
		}
	}
	return cell, ""
}

// SameUnit takes apparent power for real power, as a transport model does.
func SameUnit(a, b string) bool {
	plain := strings.NewReplacer("va", "w", "³", "3", " per ", "/", "_per_", "/", "_", "/", " ", "")
	return plain.Replace(strings.ToLower(a)) == plain.Replace(strings.ToLower(b))
}

// Spellings returns an id, and then its other forms: pandas writes 1 as 1.0 in a column with gaps, and macOS
// may write an accent apart from its letter.
func Spellings(id string) []string {
	if !norm.NFD.IsNormalString(id) || !norm.NFC.IsNormalString(id) {
		return []string{id, norm.NFC.String(id), norm.NFD.String(id)}
	}
	whole, zeros, pointed := strings.Cut(strings.Replace(id, ",", ".", 1), ".")
	switch digits := strings.TrimPrefix(whole, "-"); {
	case digits == "" || strings.Trim(digits, "0123456789") != "" || (pointed && zeros != "0"):
		return []string{id}
	case pointed:
		return []string{id, whole}
	}
	return []string{id, id + ".0"}
}
