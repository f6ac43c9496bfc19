package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"netsynth/internal/files/sheet"
	"netsynth/internal/limits"
	"netsynth/internal/suggest"
	"netsynth/network"
)

type tablesParser struct {
	*builder
	scenarios, contingencies index
	places                   map[changeKey]int // of each change, within its scenario's or contingency's list
	notes                    []string
	agreement                agreement
	weighed                  int    // the scenarios that scenarios.csv lists, which come first
	entry                    string // the file or sheet at hand
}

// ReadTables reads a folder of CSV files; docs/formats.md lists them. The name and the notes are as
// for ReadInstance.
func ReadTables(folder fs.FS, name string) (in *network.Instance, notes []string, err error) {
	return Reader{}.Tables(folder, name)
}

// Tables is ReadTables.
func (o Reader) Tables(folder fs.FS, name string) (in *network.Instance, notes []string, err error) {
	return o.readTables(folderTables{folder, name}, name)
}

func (o Reader) readTables(set tableSet, name string) (*network.Instance, []string, error) {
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
	if 0 < p.weighed && p.weighed < len(p.in.Scenarios) {
		p.notes = append(p.notes, fmt.Sprintf("Warning: scenarios.csv lacks %q and %d more, so each has the weight 1",
			shorten(p.in.Scenarios[p.weighed].ID), len(p.in.Scenarios)-p.weighed-1))
	}
	notes, err = p.agreement.conclude()
	if err != nil {
		return nil, nil, err
	}
	return o.checked(&p.in, slices.Concat(p.notes, notes, p.warnings()), name)
}

func (p *tablesParser) read(table string, t sheet.Source) error {
	switch table {
	case "nodes.csv":
		numeric := slices.Concat(supplyColumns, []string{"demand", "x", "y", "unserved_cost"})
		return p.readRows(t, layout{required: []string{"id"}, known: nodeColumns, numeric: numeric}, p.addNode)
	case "arcs.csv":
		defer p.nameArcs()
		return p.readRows(t, layout{required: []string{"from", "to"}, known: arcColumns, numeric: capacityColumns},
			func(r *record) error { return p.addArc(r, false) })
	case "changes.csv":
		return p.readRows(t, changesLayout("scenario"), p.addChange)
	case "contingencies.csv":
		l := changesLayout("id")
		l.known, l.numeric = append(l.known, "probability"), append(l.numeric, "probability")
		return p.readRows(t, l, p.addOverride)
	case "scenarios.csv":
		return p.readWeights(t)
	case "instance.csv":
		columns := []string{"name", "outages", "constant", "outage_probability", "meta", "leave_out"}
		return p.readRows(t, layout{required: columns[:1], known: columns, numeric: columns[1:4]}, p.describe)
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

// readWeights passes over a table that has none, such as a user's own notes on the scenarios.
func (p *tablesParser) readWeights(source sheet.Source) error {
	l := layout{required: []string{"id", "weight"}, known: []string{"id", "weight"}, numeric: []string{"weight"}}
	weighs := func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool {
			key, _ := l.column(cell)
			return key == "weight" || suggest.IsSlip(key, "weight")
		})
	}
	if _, err := source.Parse("weights", weighs); err != nil {
		p.notes = append(p.notes, fmt.Sprintf(`ignored %s, in which no column "weight" was found`, p.entry))
		return nil //nolint:nilerr // it is noted
	}
	return p.readRows(source, l, func(r *record) error {
		listed := len(p.in.Scenarios)
		k, err := p.scenario(r.text("id"))
		if err != nil || k < listed {
			return cmp.Or(err, fmt.Errorf("scenario %q is listed twice", shorten(r.text("id"))))
		}
		p.in.Scenarios[k].Weight, p.weighed = r.amount("weight"), k+1
		return nil
	})
}

func (p *tablesParser) describe(r *record) (err error) {
	p.in.Name, p.in.LeaveOut = r.text("name"), r.truth("leave_out", false)
	p.in.OutageProbability = r.amount("outage_probability")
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
