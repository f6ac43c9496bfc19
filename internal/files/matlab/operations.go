package matlab

import (
	"math"
	"slices"
)

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

var arithmetic = map[string]func(a, b float64) float64{
	"+": func(a, b float64) float64 { return a + b }, "-": func(a, b float64) float64 { return a - b },
	".*": func(a, b float64) float64 { return a * b }, "./": func(a, b float64) float64 { return a / b }, ".^": math.Pow,
}

var comparisons = map[string]func(a, b float64) bool{
	"==": func(a, b float64) bool { return a == b }, "~=": func(a, b float64) bool { return a != b },
	"<": func(a, b float64) bool { return a < b }, "<=": func(a, b float64) bool { return a <= b },
	">": func(a, b float64) bool { return a > b }, ">=": func(a, b float64) bool { return a >= b },
	"&": func(a, b float64) bool { return a != 0 && b != 0 }, "|": func(a, b float64) bool { return a != 0 || b != 0 },
}

var synonyms = map[string]string{"!=": "~=", "&&": "&", "||": "|", "*": ".*", "/": "./", "^": ".^"}

// combine works entry by entry. An operation that MATLAB does otherwise is unknown.
func (m *machine) combine(operator string, a, b *Value) *Value {
	if unknown := m.numbers(a, b); unknown != nil {
		unknown.single = a.fillsOneColumn() && b.fillsOneColumn()
		return unknown
	}
	shape, entrywise := a, a.Rows == b.Rows && a.Columns == b.Columns
	switch operator {
	case "*":
		entrywise = false
	case "/":
		entrywise = b.isScalar()
	case "^", "&&", "||":
		entrywise = a.isScalar() && b.isScalar()
	}
	if !entrywise && (slices.Contains([]string{"/", "^", "&&", "||"}, operator) || (!a.isScalar() && !b.isScalar())) {
		return m.unknown("%q is used on whole matrices", operator)
	}
	if a.isScalar() {
		shape = b
	}
	if synonym, known := synonyms[operator]; known {
		operator = synonym
	}
	result, compute, compare := m.newMatrix(shape.Rows, shape.Columns), arithmetic[operator], comparisons[operator]
	result.logical, result.lines = compare != nil, shape.lines
	result.Heading = shape.Heading
	for i := range result.data {
		x, y := a.data[i%len(a.data)], b.data[i%len(b.data)]
		switch {
		case compare == nil:
			result.data[i] = compute(x, y)
		case math.IsNaN(x) || math.IsNaN(y): // which may stand for an entry that is not known
			return m.unknown("it compares what is not a number")
		default:
			result.data[i] = truth(compare(x, y))
		}
	}
	return result
}

func (m *machine) span(first, step, last *Value) *Value {
	if unknown := m.numbers(first, step, last); unknown != nil {
		return unknown
	}
	isWhole := func(v *Value) bool {
		return v.isScalar() && v.data[0] == math.Trunc(v.data[0]) && math.Abs(v.data[0]) <= mostEntries
	}
	if !isWhole(first) || !isWhole(step) || !isWhole(last) || step.data[0] == 0 {
		return m.unknown("a range is not of whole numbers")
	}
	result := m.newMatrix(1, max(0, int(math.Floor((last.data[0]-first.data[0])/step.data[0]))+1))
	for i := range result.data {
		result.data[i] = first.data[0] + float64(i)*step.data[0]
	}
	return result
}

func (m *machine) transposed(v *Value) *Value {
	if unknown := m.numbers(v); unknown != nil {
		return unknown
	}
	result := m.newMatrix(v.Columns, v.Rows)
	result.logical = v.logical
	for i := range result.data {
		result.data[i] = v.At(i%v.Rows, i/v.Rows)
	}
	return result
}

func (m *machine) sideBySide(blocks []*Value) *Value {
	columns, logical := 0, true
	for _, block := range blocks {
		if block.Rows != blocks[0].Rows {
			return m.unknown("matrices of different heights are joined")
		}
		columns, logical = columns+block.Columns, logical && block.logical
	}
	result := m.newMatrix(blocks[0].Rows, columns)
	result.data, result.logical = result.data[:0], logical
	if len(blocks) == 1 {
		result.Heading = blocks[0].Heading
	}
	for row := range result.Rows {
		for _, block := range blocks {
			result.data = append(result.data, block.data[row*block.Columns:][:block.Columns]...)
		}
	}
	return result
}

func (m *machine) mapped(function func(float64) float64, v *Value) *Value {
	result := m.newMatrix(v.Rows, v.Columns)
	for i := range result.data {
		result.data[i] = function(v.data[i])
	}
	return result
}

// find gives the places of a mask's ones, down each column in turn.
func (m *machine) find(mask *Value) *Value {
	byColumn := m.transposed(mask)
	if byColumn.Unknown != nil {
		return byColumn
	}
	found := &Value{Columns: 1}
	for i, x := range byColumn.data {
		if x != 0 {
			found.data = append(found.data, float64(i+1))
		}
	}
	found.Rows = len(found.data)
	if mask.Rows == 1 {
		found.Rows, found.Columns = 1, found.Rows
	}
	return found
}
