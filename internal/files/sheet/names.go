package sheet

import (
	"path"
	"strings"
)

// TableOf returns the name that a file would have as CSV, in lower case and without .gz, or "" if it is no table.
// A stand-in is a table in another format.
func TableOf(file string) (table string, standIn bool) {
	file = strings.TrimSuffix(strings.ToLower(file), ".gz")
	switch ending := path.Ext(file); ending {
	case ".csv":
		return file, false
	case ".tsv", ".xlsx", ".xlsm":
		return strings.TrimSuffix(file, ending) + ".csv", true
	}
	return "", false
}
