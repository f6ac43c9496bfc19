package simplex

// An entry is one nonzero of a sparse row or column.
type entry struct {
	index int32
	value float64
}

// tiny is the size below which a computed entry is taken to be cancellation.
const tiny = 1e-14

// An lu is a factorisation of the basis, B = L·U, kept current by the update of Forrest and
// Tomlin (1972). A basis column is known by the row that it is pivoted in, so no permutation is
// ever applied. Slack columns need no work, and are left out of order.
type lu struct {
	lower   etas // column operations, from the factorisation
	updates etas // row operations, one for each update since

	columns, rows [][]entry // U without its diagonal, both ways
	diagonal      []float64
	order         []int32 // the pivots that make U triangular; gone where one has moved to the end
	place         []int32 // each pivot's index in order, or gone for a slack

	spike []entry // the last entering column, with L and the updates applied
	row   []entry // the last leaving row of U⁻¹
	size  int     // entries in all, which a solve's cost follows

	markowitz
}

const gone = -1

// etas is a sequence of elementary matrices, stored end to end.
type etas struct {
	pivots  []int32
	starts  []int32
	entries []entry
}

func (e *etas) reset() {
	e.pivots, e.starts, e.entries = e.pivots[:0], append(e.starts[:0], 0), e.entries[:0]
}

// seal makes one matrix of the entries appended since the last.
func (e *etas) seal(pivot int32) {
	if len(e.entries) > int(e.starts[len(e.pivots)]) {
		e.pivots, e.starts = append(e.pivots, pivot), append(e.starts, int32(len(e.entries)))
	}
}

func (e *etas) at(i int) []entry { return e.entries[e.starts[i]:e.starts[i+1]] }

func dot(entries []entry, x []float64) (sum float64) {
	for _, e := range entries {
		sum += e.value * x[e.index]
	}
	return sum
}

func subtract(x []float64, factor float64, entries []entry) {
	for _, e := range entries {
		x[e.index] -= factor * e.value
	}
}

func negligible(v float64) bool { return v*v < tiny*tiny }

func newLU(n int, tuning elimination) *lu {
	return &lu{
		columns: make([][]entry, n), rows: make([][]entry, n),
		diagonal: make([]float64, n), place: make([]int32, n),
		markowitz: newMarkowitz(n, tuning),
	}
}

// solve overwrites x with B⁻¹x, and remembers what update needs if x is to enter.
func (f *lu) solve(x []float64) {
	for i, pivot := range f.lower.pivots {
		if v := x[pivot]; !negligible(v) {
			subtract(x, v, f.lower.at(i))
		}
	}
	for i, pivot := range f.updates.pivots {
		x[pivot] += dot(f.updates.at(i), x)
	}
	f.spike = gather(f.spike[:0], x)
	for i := len(f.order) - 1; i >= 0; i-- {
		if r := f.order[i]; r != gone && !negligible(x[r]) {
			x[r] /= f.diagonal[r]
			subtract(x, x[r], f.columns[r])
		}
	}
}

// gather appends the nonzeros of x.
func gather(entries []entry, x []float64) []entry {
	for i, v := range x {
		if !negligible(v) {
			entries = append(entries, entry{int32(i), v})
		}
	}
	return entries
}

// inverseRow sets x, which must be zero, to row r of B⁻¹, and remembers what update needs.
func (f *lu) inverseRow(r int32, x []float64) {
	x[r] = 1 / f.diagonal[r]
	subtract(x, x[r], f.rows[r])
	f.row = f.row[:0]
	for _, i := range f.order[f.place[r]+1:] {
		if i != gone && !negligible(x[i]) {
			x[i] /= f.diagonal[i]
			f.row = append(f.row, entry{i, x[i]})
			subtract(x, x[i], f.rows[i])
		}
	}
	f.finishTransposed(x)
}

// solveTransposed overwrites x with B⁻ᵀx.
func (f *lu) solveTransposed(x []float64) {
	for r, place := range f.place {
		if place == gone && x[r] != 0 {
			subtract(x, x[r], f.rows[r])
		}
	}
	for _, r := range f.order {
		if r != gone && !negligible(x[r]) {
			x[r] /= f.diagonal[r]
			subtract(x, x[r], f.rows[r])
		}
	}
	f.finishTransposed(x)
}

func (f *lu) finishTransposed(x []float64) {
	for i := len(f.updates.pivots) - 1; i >= 0; i-- {
		if v := x[f.updates.pivots[i]]; !negligible(v) {
			subtract(x, -v, f.updates.at(i))
		}
	}
	for i := len(f.lower.pivots) - 1; i >= 0; i-- {
		x[f.lower.pivots[i]] -= dot(f.lower.at(i), x)
	}
}

// update puts the column last given to solve in place of the one last given to inverseRow, r.
// The pivot is entry r of that solve's result.
func (f *lu) update(r int32, pivot float64) {
	for _, e := range f.columns[r] {
		f.rows[e.index] = without(f.rows[e.index], r)
	}
	for _, e := range f.rows[r] {
		f.columns[e.index] = without(f.columns[e.index], r)
	}
	f.size += len(f.spike) + len(f.row) - len(f.columns[r]) - len(f.rows[r])
	f.columns[r], f.rows[r] = f.columns[r][:0], f.rows[r][:0]
	for _, e := range f.spike {
		if e.index != r {
			f.addUpper(e.index, r, e.value)
		}
	}
	for _, e := range f.row {
		f.updates.entries = append(f.updates.entries, entry{e.index, e.value * f.diagonal[r]})
	}
	f.updates.seal(r)
	if f.place[r] != gone {
		f.order[f.place[r]] = gone
	}
	f.addPivot(r, f.diagonal[r]*pivot)
}

func (f *lu) addUpper(row, column int32, value float64) {
	f.columns[column] = append(f.columns[column], entry{row, value})
	f.rows[row] = append(f.rows[row], entry{column, value})
}

func (f *lu) addPivot(r int32, value float64) {
	f.diagonal[r], f.place[r] = value, int32(len(f.order))
	f.order = append(f.order, r)
}

// without removes the entry of an index that is known to be there, not keeping the order.
func without(entries []entry, index int32) []entry {
	last := len(entries) - 1
	i := last
	for entries[i].index != index {
		i--
	}
	entries[i] = entries[last]
	return entries[:last]
}
