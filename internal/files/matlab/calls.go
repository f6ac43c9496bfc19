package matlab

import (
	"fmt"
	"math"
	"regexp"
	"slices"
)

// fillers give a matrix full of one number, or without a size just that number.
var fillers = map[string]float64{
	"zeros": 0, "ones": 1, "false": 0, "true": 1, "Inf": math.Inf(1), "inf": math.Inf(1), "NaN": math.NaN(), "nan": math.NaN(),
}

var elementary = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "abs": math.Abs, "exp": math.Exp, "log": math.Log, "log10": math.Log10,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"round": math.Round, "floor": math.Floor, "ceil": math.Ceil, "fix": math.Trunc,
}

// call evaluates a name that is no variable. Its arguments are nil if it has no parentheses.
func (m *machine) call(function token, arguments []*Value) *Value {
	name := function.text
	apply := m.builtIn(name)
	problem := "is not known"
	if apply != nil && !slices.Contains(arguments, nil) {
		if unknown := m.numbers(arguments...); unknown != nil {
			return unknown
		}
		if result := apply(arguments); result != nil {
			return result
		}
		problem = "is not known with these arguments"
	}
	fault := &Fault{function.line, fmt.Errorf("comes from code that is not run: %.40q %s", name, problem)}
	// A bare word that nothing defines is a placeholder, such as "NA". A call may return any number of columns.
	return &Value{Unknown: fault, single: arguments == nil && !m.defines(name)}
}

var functionHeader = regexp.MustCompile(`\bfunction\b[^=\n]*=\s*(\w+)`)

func (m *machine) defines(function string) bool {
	if m.defined == nil {
		m.defined = map[string]bool{}
		for _, match := range functionHeader.FindAllStringSubmatch(m.source, -1) {
			m.defined[match[1]] = true
		}
	}
	return m.defined[function]
}

// A builtIn takes matrices, and returns nil if they do not suit it.
type builtIn func(arguments []*Value) *Value

func (m *machine) builtIn(name string) builtIn {
	if x, found := fillers[name]; found {
		return func(size []*Value) *Value {
			filler := scalar(x)
			filler.logical = name == "true" || name == "false"
			return m.tiled(filler, size)
		}
	}
	if function := elementary[name]; function != nil {
		return ofOne(func(v *Value) *Value { return m.mapped(function, v) })
	}
	switch name {
	case "pi":
		return ofNone(scalar(math.Pi))
	case "struct":
		return ofNone(&Value{Fields: map[string]*Value{}})
	case "isinf":
		return ofOne(func(v *Value) *Value { return m.combine("==", m.mapped(math.Abs, v), scalar(math.Inf(1))) })
	case "find":
		return ofOne(func(v *Value) *Value { return m.find(m.combine("~=", v, scalar(0))) })
	case "numel":
		return ofOne(func(v *Value) *Value { return scalar(float64(len(v.data))) })
	case "length":
		return ofOne(func(v *Value) *Value { return scalar(float64(min(len(v.data), max(v.Rows, v.Columns)))) })
	case "size":
		return sizeOf
	case "eye":
		return m.identity
	case "repmat":
		return m.repeated
	}
	return nil
}

func ofNone(v *Value) builtIn {
	return func(arguments []*Value) *Value {
		if len(arguments) != 0 {
			return nil
		}
		return v
	}
}

func ofOne(function func(*Value) *Value) builtIn {
	return func(arguments []*Value) *Value {
		if len(arguments) != 1 {
			return nil
		}
		return function(arguments[0])
	}
}

func sizeOf(arguments []*Value) *Value {
	if len(arguments) == 0 {
		return nil
	}
	size := []float64{float64(arguments[0].Rows), float64(arguments[0].Columns)}
	if len(arguments) == 1 {
		return &Value{Rows: 1, Columns: 2, data: size}
	}
	if along := arguments[1]; len(arguments) == 2 && along.isScalar() && (along.data[0] == 1 || along.data[0] == 2) {
		return scalar(size[int(along.data[0])-1])
	}
	return nil
}

// dimensions reads a size that is given as (), (n), (rows, columns) or ([rows columns]).
func dimensions(arguments []*Value) (rows, columns int, ok bool) {
	var size []float64
	switch {
	case len(arguments) == 0:
		return 1, 1, true
	case len(arguments) == 1:
		size = arguments[0].data
	case len(arguments) == 2 && arguments[0].isScalar() && arguments[1].isScalar():
		size = []float64{arguments[0].data[0], arguments[1].data[0]}
	}
	unfit := func(x float64) bool { return x != math.Trunc(x) || x > mostEntries }
	if len(size) == 0 || len(size) > 2 || slices.ContainsFunc(size, unfit) {
		return 0, 0, false
	}
	return int(max(0, size[0])), int(max(0, size[len(size)-1])), true
}

func (m *machine) tiled(tile *Value, size []*Value) *Value {
	down, across, ok := dimensions(size)
	if !ok {
		return nil
	}
	result := m.newMatrix(down*tile.Rows, across*tile.Columns)
	result.logical = tile.logical
	for i := range result.data {
		result.data[i] = tile.At(i/result.Columns%tile.Rows, i%tile.Columns)
	}
	return result
}

func (m *machine) repeated(arguments []*Value) *Value {
	if len(arguments) < 2 {
		return nil
	}
	return m.tiled(arguments[0], arguments[1:])
}

func (m *machine) identity(size []*Value) *Value {
	rows, columns, ok := dimensions(size)
	if !ok {
		return nil
	}
	result := m.newMatrix(rows, columns)
	for i := range min(result.Rows, result.Columns) {
		result.data[i*columns+i] = 1
	}
	return result
}
