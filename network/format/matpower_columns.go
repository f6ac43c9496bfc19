package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/files/matlab"
)

// The columns that are read, from 0, as in appendix B of MATPOWER's manual. PowerModels adds the construction cost.
const (
	busNumber, busType, busLoad, busShunt                    = 0, 1, 2, 4
	genBus, genStatus, genMost, genLeast                     = 0, 7, 8, 9
	branchFrom, branchTo, reactance, rating, branchInService = 0, 1, 3, 5, 10
	constructionCost                                         = 13
	costModel, costCount, firstCost                          = 0, 3, 4
)

// A matrixLayout is the standard form of one of a case's tables.
type matrixLayout struct {
	name    string
	columns []string // each as MATPOWER's cases name it, and then, after a "/", as its constants and PowerModels do
	needed  []int    // ascending
}

const branchColumns = "fbus tbus r/br_r x/br_x b/br_b rateA rateB rateC ratio/tap angle/shift status/br_status angmin angmax "

var (
	busLayout = matrixLayout{"bus", strings.Fields("bus_i type/bus_type Pd Qd Gs Bs area/bus_area Vm Va baseKV zone Vmax Vmin " +
		"lam_P lam_Q mu_Vmax mu_Vmin"), []int{busNumber, busType, busLoad}}
	genLayout = matrixLayout{"gen", strings.Fields("bus/gen_bus Pg Qg Qmax Qmin Vg mBase status/gen_status Pmax Pmin Pc1 Pc2 Qc1min Qc1max " +
		"Qc2min Qc2max ramp_agc ramp_10 ramp_30 ramp_q apf mu_Pmax mu_Pmin mu_Qmax mu_Qmin"), []int{genBus, genStatus, genMost}}
	branchLayout = matrixLayout{"branch", strings.Fields(branchColumns + "Pf Qf Pt Qt mu_Sf mu_St mu_angmin mu_angmax"),
		[]int{branchFrom, branchTo, reactance, rating, branchInService}}
	candidateLayout = matrixLayout{"ne_branch", strings.Fields(branchColumns + "construction_cost/cost"),
		[]int{branchFrom, branchTo, rating, branchInService, constructionCost}}
	costLayout = matrixLayout{"gencost", strings.Fields("model startup shutdown ncost/n"), []int{costModel, costCount}}
)

// A caseMatrix is a table as a case has it, which may not be in the standard order.
type caseMatrix struct {
	*matlab.Value
	layout  matrixLayout
	places  []int  // of the layout's columns, or -1
	used    []bool // by place: an entry was asked for
	garbled []bool // by place: an entry that was asked for is not a number, and was passed over
}

// arrange finds the layout's columns by the names above the table, or else by position.
func (l matrixLayout) arrange(table *matlab.Value) (*caseMatrix, error) {
	if table.Rows == 0 {
		return &caseMatrix{Value: table, layout: l}, nil
	}
	m := &caseMatrix{Value: table, layout: l, used: make([]bool, table.Columns), garbled: make([]bool, table.Columns)}
	if table.Heading == nil {
		return m, nil
	}
	names := table.Heading.Names
	if l.name == costLayout.name && min(len(names), table.Columns) >= firstCost {
		names = names[:firstCost] // what the later numbers mean differs from row to row
	} else if len(names) != table.Columns {
		return nil, fmt.Errorf("%%column_names%% has %d names, but %s has %d columns", len(names), l.name, table.Columns)
	}
	for column, spellings := range l.columns {
		matches := func(name string) bool {
			return slices.Contains(strings.Split(foldName(spellings), "/"), foldName(name))
		}
		place := slices.IndexFunc(names, matches)
		if place < 0 && slices.Contains(l.needed, column) {
			return nil, fmt.Errorf("%%column_names%% of %s lacks %s", l.name, strings.ReplaceAll(spellings, "/", " or "))
		}
		if place >= 0 && slices.ContainsFunc(names[place+1:], matches) {
			return nil, fmt.Errorf("%%column_names%% of %s has %s twice", l.name, shorten(names[place]))
		}
		m.places = append(m.places, place)
	}
	return m, nil
}

// foldName makes rateA and rate_a one name.
func foldName(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// place returns where a standard column is, or -1.
func (m *caseMatrix) place(column int) int {
	switch {
	case column < len(m.places):
		return m.places[column]
	case column < m.Columns:
		return column
	}
	return -1
}

func (m *caseMatrix) columnName(place int) string {
	switch {
	case m.Heading != nil && place < len(m.Heading.Names):
		return m.Heading.Names[place]
	case place < len(m.layout.columns):
		name, _, _ := strings.Cut(m.layout.columns[place], "/")
		return name
	}
	return strconv.Itoa(place + 1)
}

func (m *caseMatrix) holdsSomething(place int) bool {
	for row := range m.Rows {
		if m.At(row, place) != 0 {
			return true
		}
	}
	return false
}

// accountFor enters every column that is not all zeros.
func (m *caseMatrix) accountFor(a *account) {
	kind := m.layout.name + " column"
	for place, used := range m.used {
		if used && !m.garbled[place] {
			a.use(kind, m.columnName(place))
		} else if m.holdsSomething(place) {
			a.meet(kind, m.columnName(place))
		}
	}
}
