package format

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"netsynth/internal/files/sheet"
	"netsynth/internal/suggest"
	"netsynth/internal/text"
)

// tableNames are in the order of reading.
var tableNames = []string{
	"nodes.csv", "arcs.csv", "scenarios.csv", "demand.csv", "supply_base.csv", "supply_gain.csv", "arc_base.csv", "arc_gain.csv",
	"supply_flow_cost.csv", "arc_flow_cost.csv", "changes.csv", "contingencies.csv", "instance.csv",
}

// A tableSet is a folder's files, or a workbook's sheets.
type tableSet interface {
	// list maps each entry that could be a table to the name that it would have as a file.
	list() (entries, tables []string, err error)
	open(entry string) (s sheet.Source, notes []string, err error)
}

// tableOf takes a file's name in any case, and with .gz.
func tableOf(file string) string { return strings.TrimSuffix(strings.ToLower(file), ".gz") }

type folderTables struct {
	fs.FS
	name string
}

func (f folderTables) list() (entries, tables []string, err error) {
	files, err := fs.ReadDir(f.FS, ".")
	for _, file := range files {
		if table := tableOf(file.Name()); strings.HasSuffix(table, ".csv") && !strings.ContainsAny(table[:1], ".~") { // not an editor's own
			entries, tables = append(entries, file.Name()), append(tables, table)
		}
	}
	return entries, tables, err
}

func (f folderTables) open(file string) (sheet.Source, []string, error) {
	name := filepath.Join(f.name, file)
	r, err := f.Open(file)
	if failure := (*fs.PathError)(nil); errors.As(err, &failure) {
		err = failure.Err
	}
	if err != nil {
		return nil, nil, &Error{File: name, Err: err}
	}
	defer r.Close() //nolint:errcheck // it is only read
	t, err := text.ReadLoosely(r, name)
	if err != nil {
		return nil, nil, err
	}
	return openCSV(t, file)
}

// openCSV takes text that is not UTF-8 for what Excel writes in the West.
func openCSV(t *text.File, file string) (sheet.Source, []string, error) {
	example, err := t.AssumeWindows1252()
	if err != nil || example == "" {
		return sheet.CSV{File: t}, nil, err
	}
	return sheet.CSV{File: t}, []string{fmt.Sprintf("%s is not UTF-8, so it was read as Windows-1252: check that %q is spelt right", file, shorten(example))}, nil
}

type workbookTables struct{ *sheet.Workbook }

func (w workbookTables) list() (entries, tables []string, err error) {
	for _, name := range w.Sheets() {
		entries, tables = append(entries, name), append(tables, strings.TrimSuffix(sheet.Key(strings.TrimSpace(name)), ".csv")+".csv")
	}
	return entries, tables, nil
}

func (w workbookTables) open(name string) (sheet.Source, []string, error) {
	return w.Sheet(name), nil, nil
}

// findTables maps each table to its entry.
func findTables(set tableSet) (found map[string]string, notes []string, err error) {
	entries, tables, err := set.list()
	if err != nil {
		return nil, nil, err
	}
	found, absent := map[string]string{}, slices.DeleteFunc(slices.Clone(tableNames), func(name string) bool { return slices.Contains(tables, name) })
	for i, table := range tables {
		switch hint := suggest.Hint(table, slices.Values(absent)); {
		case found[table] != "":
			return nil, nil, fmt.Errorf("%s and %s are the same table", found[table], entries[i])
		case slices.Contains(tableNames, table):
			found[table] = entries[i]
		case hint != "":
			return nil, nil, fmt.Errorf("unknown table %s%s", entries[i], hint)
		default:
			notes = append(notes, "ignored "+entries[i])
		}
	}
	if found["nodes.csv"] == "" || found["arcs.csv"] == "" {
		return nil, nil, errors.New("a folder of tables needs nodes.csv and arcs.csv, and a workbook the sheets nodes and arcs")
	}
	return found, notes, nil
}
