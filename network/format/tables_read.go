package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"netsynth/internal/limits"
	"netsynth/internal/suggest"
	"netsynth/internal/text"
	"netsynth/network"
)

type tablesParser struct {
	*builder
	scenarios, contingencies index
	places                   map[changeKey]int // of each change, within its scenario's or contingency's list
	notes                    []string
}

// tableNames are in the order of reading.
var tableNames = []string{
	"nodes.csv", "arcs.csv", "demand.csv", "supply_base.csv", "supply_gain.csv", "arc_base.csv", "arc_gain.csv",
	"changes.csv", "contingencies.csv", "instance.csv",
}

// ReadTables reads a folder of CSV files; docs/formats.md lists them. The name and the notes are as
// for ReadInstance.
func ReadTables(folder fs.FS, name string) (in *network.Instance, notes []string, err error) {
	p := &tablesParser{builder: newBuilder(), scenarios: index{}, contingencies: index{}, places: map[changeKey]int{}}
	files, err := p.findTables(folder)
	if err != nil {
		return nil, nil, &Error{File: name, Err: err}
	}
	for _, table := range tableNames {
		if files[table] == "" {
			continue
		}
		t, err := readTable(folder, files[table], filepath.Join(name, files[table]))
		if err == nil {
			err = p.read(table, t)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if len(p.in.Scenarios) == 0 {
		p.in.Scenarios = network.Nominal()
	}
	return checked(&p.in, p.notes, name)
}

func readTable(folder fs.FS, file, name string) (*text.File, error) {
	r, err := folder.Open(file)
	if err != nil {
		return nil, &Error{File: name, Err: errors.Unwrap(err)}
	}
	defer r.Close() //nolint:errcheck // it is only read
	return text.Read(r, name)
}

// findTables maps each table to its file, whose name may be in any case, and end in .gz.
func (p *tablesParser) findTables(folder fs.FS) (map[string]string, error) {
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, err
	}
	files := map[string]string{}
	for _, entry := range entries {
		table := strings.TrimSuffix(strings.ToLower(entry.Name()), ".gz")
		switch hint := suggest.Hint(table, slices.Values(tableNames)); {
		case files[table] != "":
			return nil, fmt.Errorf("%s and %s are the same table", files[table], entry.Name())
		case slices.Contains(tableNames, table):
			files[table] = entry.Name()
		case !strings.HasSuffix(table, ".csv") || strings.ContainsAny(table[:1], ".~"): // not a table, or an editor's own
		case hint != "" && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return strings.Contains(hint, `"`+strings.ToLower(e.Name())+`"`) }):
			return nil, fmt.Errorf("unknown table %s%s", entry.Name(), hint)
		default:
			p.notes = append(p.notes, "ignored "+entry.Name())
		}
	}
	if files["nodes.csv"] == "" || files["arcs.csv"] == "" {
		return nil, errors.New("a folder of tables needs nodes.csv and arcs.csv")
	}
	return files, nil
}

func (p *tablesParser) read(table string, t *text.File) error {
	switch table {
	case "nodes.csv":
		numeric := slices.Concat(supplyColumns, []string{"demand", "x", "y"})
		return p.readRows(table, t, layout{required: []string{"id"}, known: nodeColumns, numeric: numeric}, p.addNode)
	case "arcs.csv":
		defer p.nameArcs()
		return p.readRows(table, t, layout{required: []string{"from", "to"}, known: arcColumns, numeric: capacityColumns},
			func(r *record) error { return p.addArc(r, false) })
	case "changes.csv":
		return p.readRows(table, t, changesLayout("scenario"), p.addChange)
	case "contingencies.csv":
		return p.readRows(table, t, changesLayout("id"), p.addOverride)
	case "instance.csv":
		columns := []string{"name", "outages", "constant", "meta"}
		return p.readRows(table, t, layout{required: columns[:1], known: columns, numeric: columns[1:3]}, p.describe)
	}
	return p.readWide(table, t)
}

func (p *tablesParser) readRows(name string, t *text.File, l layout, read func(*record) error) error {
	found, err := l.parse(t)
	if err != nil {
		return err
	}
	if len(found.ignored) > 0 {
		p.notes = append(p.notes, fmt.Sprintf("in %s, ignored %s", name, strings.Join(found.ignored, ", ")))
	}
	return found.each(read)
}

func (p *tablesParser) describe(r *record) (err error) {
	p.in.Name = r.text("name")
	if constant := r.number("constant"); constant != nil {
		p.in.Constant = *constant
	}
	if meta := r.text("meta"); meta != "" {
		p.in.Meta = []byte(meta)
		if !json.Valid(p.in.Meta) {
			return errors.New("meta is not JSON")
		}
	}
	if outages := r.number("outages"); outages != nil {
		p.in.Outages, err = outageCount(*outages)
	}
	return err
}

// scenario finds a scenario, and adds it if it is new.
func (p *tablesParser) scenario(id string) (int, error) {
	if id == "" {
		return 0, errors.New("the row has no scenario id")
	}
	if k, known := p.scenarios[id]; known {
		return k, nil
	}
	p.in.Scenarios = append(p.in.Scenarios, network.Scenario{ID: id})
	return len(p.in.Scenarios) - 1, p.scenarios.add("scenario", id, limits.Scenarios)
}
