// Package matlab evaluates the little of MATLAB in which MATPOWER's cases are written: matrices, arithmetic, indexing,
// a few functions, and if.
//
// It never guesses. What other code assigns becomes unknown, with the line and the reason, and so does whatever is
// computed from that. So such code is an error just when the caller asks for something that it may have changed.
package matlab

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// A Fault is an error on a line.
type Fault struct {
	Line int
	Err  error
}

func (f *Fault) Error() string { return f.Err.Error() }

// A Value is a matrix of numbers, a struct, or unknown. It is never changed once it is made.
type Value struct {
	Rows, Columns int
	Fields        map[string]*Value // nil unless it is a struct
	Unknown       *Fault
	Heading       *Heading // nil unless its columns were named

	data    []float64 // row by row
	lines   []int32   // by row, if it was written out
	logical bool
	single  bool // though unknown, it fills just one column of a matrix
}

// A Heading is a comment that starts with "%column_names%", as PowerModels writes above a matrix.
type Heading struct {
	Line  int
	Names []string
}

// At returns an entry, counting from 0. One that was written as text or an unknown name is NaN.
func (v *Value) At(row, column int) float64 { return v.data[row*v.Columns+column] }

// Line returns where a row was written, or 0.
func (v *Value) Line(row int) int {
	if row >= len(v.lines) {
		return 0
	}
	return int(v.lines[row])
}

// Names lists a struct's fields.
func (v *Value) Names() []string { return slices.Sorted(maps.Keys(v.Fields)) }

func scalar(x float64) *Value { return &Value{Rows: 1, Columns: 1, data: []float64{x}} }

func (v *Value) isScalar() bool { return len(v.data) == 1 }

func (v *Value) fillsOneColumn() bool { return v.isScalar() || v.single }

// headed returns the value under a heading, if there is one.
func (v *Value) headed(heading *Heading) *Value {
	if heading == nil {
		return v
	}
	named := *v
	named.Heading = heading
	return &named
}

// A Script is what a file leaves behind.
type Script struct {
	Name      string   // of its function, if it has one
	Outputs   []string // of that
	Variables *Value   // a struct
}

// A Constant is one output of a function that takes nothing.
type Constant struct {
	Name  string
	Value float64
}

// A Library has the functions that return constants, and the name of a script that defines them all.
type Library struct {
	Functions map[string][]Constant
	DefineAll string
}

// Bounds on what a short file can ask for.
const (
	mostEntries = 1 << 26 // of one matrix that is computed
	mostWork    = 1 << 28 // entries computed in all
)

// Run evaluates a file. Its error is a *Fault.
func Run(source string, library Library) (*Script, error) {
	m := &machine{library: library, script: Script{Variables: &Value{Fields: map[string]*Value{}}}}
	m.lexer = lexer{source: source, line: 1}
	m.advance()
	m.advance()
	m.file()
	if m.failure != nil {
		return nil, m.failure
	}
	return &m.script, nil
}

// A machine parses and evaluates in one pass. After a failure it sees only the end of the file.
type machine struct {
	lexer
	now, next token
	failure   *Fault

	library  Library
	script   Script
	skipping bool // the code at hand is not run
	returned bool
	doubt    *Fault // why it may or may not be
	ends     []int  // what "end" means in each index that is open
	depth    int
	work     int
	defined  map[string]bool // the file's own functions, once they are needed
}

func (m *machine) advance() {
	if m.failure != nil {
		return
	}
	m.now, m.next = m.next, m.token()
	if m.now.kind == bad {
		m.fail(errors.New(m.now.text))
	}
}

func (m *machine) fail(err error) { m.failOn(m.now.line, err) }

func (m *machine) failOn(line int, err error) {
	if m.failure == nil {
		m.failure = &Fault{line, err}
	}
	m.now, m.next = token{kind: endOfFile}, token{kind: endOfFile}
}

func (m *machine) unexpected() {
	if m.now.kind == endOfFile || m.now.is("\n") {
		m.fail(errors.New("the statement ends too soon: is the file cut short?"))
		return
	}
	m.fail(fmt.Errorf("%.40q is not understood here", m.now.text))
}

func (m *machine) accept(symbol string) bool {
	found := m.now.is(symbol)
	if found {
		m.advance()
	}
	return found
}

func (m *machine) expect(symbol string) {
	if !m.accept(symbol) {
		m.unexpected()
	}
}

func (m *machine) name() string {
	name := m.now.text
	if m.now.kind != identifier {
		m.unexpected()
	}
	m.advance()
	return name
}

func (m *machine) unknown(format string, args ...any) *Value {
	return &Value{Unknown: &Fault{m.now.line, fmt.Errorf("comes from code that is not run: "+format, args...)}}
}

// newMatrix returns zeros, or an unknown value if that is too much.
func (m *machine) newMatrix(rows, columns int) *Value {
	size := float64(rows) * float64(columns)
	if max(size, float64(rows), float64(columns)) > mostEntries || float64(m.work)+size > mostWork {
		return m.unknown("it computes too many numbers")
	}
	m.work += rows * columns
	return &Value{Rows: rows, Columns: columns, data: make([]float64, rows*columns)}
}

// numbers returns nil if all the values are matrices, and otherwise an unknown one of no known size.
func (m *machine) numbers(values ...*Value) *Value {
	for _, v := range values {
		if v.Unknown != nil {
			return &Value{Unknown: v.Unknown}
		}
		if v.Fields != nil {
			return m.unknown("a struct is used as a number")
		}
	}
	return nil
}
