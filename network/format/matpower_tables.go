package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"netsynth/internal/files/matlab"
	"netsynth/internal/limits"
	"netsynth/internal/text"
)

var matlabStart = regexp.MustCompile(`^([%#]|function\b|mpc\.)`)

// matpowerNames are the constants of MATPOWER's idx_ functions, in the order in which those return them. A name
// without a number has the one after the last.
var matpowerNames = matlab.Library{DefineAll: "define_constants", Functions: map[string][]matlab.Constant{
	"idx_bus": numbered("PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
	"idx_brch": numbered("F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT QT MU_SF MU_ST " +
		"ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX"),
	"idx_gen": numbered("GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX MU_QMIN " +
		"PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"),
	"idx_cost": numbered("PW_LINEAR POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST"),
}}

func numbered(names string) (constants []matlab.Constant) {
	value := 0
	for entry := range strings.FieldsSeq(names) {
		name, given, restarts := strings.Cut(entry, "=")
		value++
		if restarts {
			value, _ = strconv.Atoi(given)
		}
		constants = append(constants, matlab.Constant{Name: name, Value: float64(value)})
	}
	return constants
}

// runCase returns a case's name, and the struct that holds its tables.
func runCase(t *text.File) (string, *matlab.Value, error) {
	script, err := matlab.Run(string(t.Data), matpowerNames)
	if fault := (*matlab.Fault)(nil); errors.As(err, &fault) {
		return "", nil, notRun(t, fault.Line, fault)
	}
	names := []string{"mpc"}
	if len(script.Outputs) == 1 {
		names = script.Outputs
	}
	for _, name := range append(names, script.Variables.Names()...) {
		switch v := script.Variables.Fields[name]; {
		case v == nil:
		case v.Unknown != nil && name == names[0]:
			return "", nil, notRun(t, v.Unknown.Line, fmt.Errorf("%s %w", name, v.Unknown))
		case v.Fields["bus"] != nil || name == names[0]:
			return script.Name, v, nil
		}
	}
	return script.Name, script.Variables, nil // the first version of the format has a variable for each table
}

func notRun(t *text.File, line int, err error) error {
	if strings.Contains(err.Error(), "not run") {
		err = fmt.Errorf("%w; load the case in MATPOWER, and write it out with savecase", err)
	}
	return t.ErrorOn(line, err)
}

// eachRow reads a table, and returns it with a record of the columns that were asked for.
func eachRow(t *text.File, mpc *matlab.Value, layout matrixLayout, read func(*matrixRow)) (*caseMatrix, error) {
	name := layout.name
	value := mpc.Fields[name]
	switch {
	case value == nil || value.Fields != nil:
		return nil, t.ErrorOn(0, fmt.Errorf(`the MATPOWER case has no table "mpc.%s = [ … ];"`, name))
	case value.Unknown != nil:
		return nil, notRun(t, value.Unknown.Line, fmt.Errorf("%s %w", name, value.Unknown))
	}
	table, err := layout.arrange(value)
	if err != nil {
		return nil, t.ErrorOn(value.Heading.Line, err)
	}
	last := layout.needed[len(layout.needed)-1]
	for i := range table.Rows {
		row := matrixRow{table: table, index: i}
		if table.place(last) < 0 {
			row.err = fmt.Errorf("has %d columns, but needs at least %d", table.Columns, last+1)
		} else {
			read(&row)
		}
		if row.err != nil {
			return nil, t.ErrorOn(table.Line(i), fmt.Errorf("%s row %d: %w", name, i+1, row.err))
		}
	}
	return table, nil
}

// A matrixRow is one row of a table. Only the entries that are asked for must be numbers, and the first error sticks.
type matrixRow struct {
	table *caseMatrix
	index int
	err   error
}

func (r *matrixRow) fail(err error) { r.err = cmp.Or(r.err, err) }

// raw returns the entry in a standard column that the table has.
func (r *matrixRow) raw(column int) float64 {
	place := r.table.place(column)
	r.table.used[place] = true
	return r.table.At(r.index, place)
}

func (r *matrixRow) number(key string, column int) float64 {
	v := r.raw(column)
	if math.IsNaN(v) {
		r.fail(fmt.Errorf("%s is not a number", key))
	}
	r.fail(limits.Number(key, v))
	return v
}

// optional is for an entry that is only noted, and may be anything.
func (r *matrixRow) optional(column int) float64 {
	place := r.table.place(column)
	if place < 0 {
		return 0
	}
	if math.IsNaN(r.raw(column)) {
		r.table.garbled[place] = true
		return 0
	}
	return r.raw(column)
}

func (r *matrixRow) amountOrInf(key string, column int) float64 {
	if math.IsInf(r.raw(column), 1) {
		return unrated
	}
	return r.number(key, column)
}

func (r *matrixRow) busID(column int) string {
	v := r.number("bus number", column)
	if v != math.Trunc(v) {
		r.fail(fmt.Errorf("the bus number %g is not whole", v))
	}
	return strconv.FormatFloat(v, 'f', 0, 64)
}
