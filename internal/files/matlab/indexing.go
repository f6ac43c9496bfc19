package matlab

import "math"

// A selection is the entries of a matrix that some indices pick.
type selection struct{ rows, columns []int }

// selected follows two indices, or one into a single row or column. Otherwise it gives an unknown value.
func (m *machine) selected(v *Value, indices []*Value) (s selection, unknown *Value) {
	if v == nil {
		return s, m.unknown("it is indexed before it is set")
	}
	if unknown := m.numbers(v); unknown != nil {
		return s, unknown
	}
	switch {
	case len(indices) == 1 && v.Columns == 1:
		indices = []*Value{indices[0], nil}
	case len(indices) == 1 && v.Rows == 1 && indices[0] != nil:
		indices = []*Value{nil, indices[0]}
	case len(indices) != 2:
		return s, m.unknown("a table takes two indices")
	}
	s.rows, unknown = m.places(indices[0], v.Rows)
	if unknown == nil {
		s.columns, unknown = m.places(indices[1], v.Columns)
	}
	return s, unknown
}

// places counts from 0. A nil index is all.
func (m *machine) places(index *Value, size int) (places []int, unknown *Value) {
	if index == nil {
		index = m.span(scalar(1), scalar(1), scalar(float64(size)))
	}
	if index.logical {
		index = m.find(index)
	}
	index = m.transposed(index)
	if index.Unknown != nil {
		return nil, index
	}
	for _, x := range index.data {
		if x != math.Trunc(x) || x < 1 || x > float64(size) {
			return nil, m.unknown("the index %g is not from 1 to %d", x, size)
		}
		places = append(places, int(x)-1)
	}
	return places, nil
}

func (m *machine) entries(v *Value, indices []*Value) *Value {
	s, unknown := m.selected(v, indices)
	if unknown != nil {
		return unknown
	}
	result := m.newMatrix(len(s.rows), len(s.columns))
	result.logical = v.logical
	if len(indices) == 2 && indices[1] == nil { // whole rows
		result.Heading = v.Heading
	}
	for i := range result.data {
		result.data[i] = v.At(s.rows[i/len(s.columns)], s.columns[i%len(s.columns)])
	}
	return result
}

// withEntries returns a copy of a matrix with some entries replaced. It neither grows nor shrinks one.
func (m *machine) withEntries(old *Value, indices []*Value, v *Value) *Value {
	s, unknown := m.selected(old, indices)
	if unknown == nil {
		unknown = m.numbers(v)
	}
	if unknown != nil {
		return unknown
	}
	rows, columns := len(s.rows), len(s.columns)
	vectors := min(rows, columns) == 1 && min(v.Rows, v.Columns) == 1 && len(v.data) == rows*columns
	if !v.isScalar() && !vectors && (v.Rows != rows || v.Columns != columns) {
		return m.unknown("%d × %d entries are set to %d × %d", rows, columns, v.Rows, v.Columns)
	}
	if work := m.newMatrix(rows, columns); work.Unknown != nil { // indices may repeat
		return work
	}
	result := m.newMatrix(old.Rows, old.Columns)
	if result.Unknown != nil {
		return result
	}
	copy(result.data, old.data)
	result.lines, result.logical = old.lines, old.logical && v.logical
	result.Heading = old.Heading
	for i := range rows * columns {
		result.data[s.rows[i/columns]*old.Columns+s.columns[i%columns]] = v.data[i%len(v.data)]
	}
	return result
}
