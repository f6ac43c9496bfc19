package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"netsynth/internal/files/sheet"
	"netsynth/internal/limits"
	"netsynth/network"
)

type tablesParser struct {
	*builder
	scenarios, contingencies index
	places                   map[changeKey]int // of each change, within its scenario's or contingency's list
	notes                    []string
	agreement                agreement
	entry                    string // the file or sheet at hand
}

// ReadTables reads a folder of CSV files; docs/formats.md lists them. The name and the notes are as
// for ReadInstance.
func ReadTables(folder fs.FS, name string) (in *network.Instance, notes []string, err error) {
	return readTables(folderTables{folder, name}, name)
}

func readTables(set tableSet, name string) (*network.Instance, []string, error) {
	entries, notes, err := findTables(set)
	if err != nil {
		return nil, nil, &Error{File: name, Err: err}
	}
	p := &tablesParser{builder: newBuilder(), scenarios: index{}, contingencies: index{}, places: map[changeKey]int{}, notes: notes}
	for _, table := range tableNames {
		if entries[table] == "" {
			continue
		}
		source, notes, err := set.open(entries[table])
		p.entry, p.notes = entries[table], append(p.notes, notes...)
		if err == nil {
			err = p.read(table, source)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if len(p.in.Scenarios) == 0 {
		p.in.Scenarios = network.Nominal()
	}
	notes, err = p.agreement.conclude()
	if err != nil {
		return nil, nil, err
	}
	return checked(&p.in, slices.Concat(p.notes, notes, p.warnings()), name)
}

func (p *tablesParser) read(table string, t sheet.Source) error {
	switch table {
	case "nodes.csv":
		numeric := slices.Concat(supplyColumns, []string{"demand", "x", "y"})
		return p.readRows(t, layout{required: []string{"id"}, known: nodeColumns, numeric: numeric}, p.addNode)
	case "arcs.csv":
		defer p.nameArcs()
		return p.readRows(t, layout{required: []string{"from", "to"}, known: arcColumns, numeric: capacityColumns},
			func(r *record) error { return p.addArc(r, false) })
	case "changes.csv":
		return p.readRows(t, changesLayout("scenario"), p.addChange)
	case "contingencies.csv":
		return p.readRows(t, changesLayout("id"), p.addOverride)
	case "instance.csv":
		columns := []string{"name", "outages", "constant", "meta", "leave_out"}
		return p.readRows(t, layout{required: columns[:1], known: columns, numeric: columns[1:3]}, p.describe)
	}
	return p.readScenarioTable(table, t)
}

func (p *tablesParser) readRows(source sheet.Source, l layout, read func(*record) error) error {
	found, err := l.parse(source)
	if err != nil {
		return err
	}
	return p.readTable(found, read)
}

func (p *tablesParser) readTable(t *table, read func(*record) error) error {
	p.agreement.sheets = append(p.agreement.sheets, t.Sheet)
	for _, column := range slices.Sorted(maps.Keys(t.units)) {
		if err := p.agreement.unit(t.Sheet, column, t.units[column]); err != nil {
			return err
		}
	}
	if len(t.ignored) > 0 {
		p.notes = append(p.notes, fmt.Sprintf("in %s, ignored the columns %s", p.entry, strings.Join(t.ignored, ", ")))
	}
	return t.each(read)
}

func (p *tablesParser) describe(r *record) (err error) {
	p.in.Name, p.in.LeaveOut = r.text("name"), r.truth("leave_out", false)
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
	if k, known := p.scenarios.match(id); known {
		return k, nil
	}
	p.in.Scenarios = append(p.in.Scenarios, network.Scenario{ID: id})
	return len(p.in.Scenarios) - 1, p.scenarios.add("scenario", id, limits.Scenarios)
}
