package simplex

import "math"

// markowitz is the scratch space of a factorisation: the part of the basis not yet eliminated.
// Its columns are numbered as they were given.
type markowitz struct {
	elimination
	active       [][]entry // by column
	finished     [][]entry // by column: its entries in rows already pivoted, which go to U
	pattern      [][]int32 // by row: the active columns that have it
	byColumnSize buckets
	byRowSize    buckets
	multiplier   []float64 // by row: the current column of L, or 0
	met          []bool
}

func newMarkowitz(n int, tuning elimination) markowitz {
	return markowitz{
		elimination: tuning,
		active:      make([][]entry, n), finished: make([][]entry, n), pattern: make([][]int32, n),
		byColumnSize: newBuckets(n), byRowSize: newBuckets(n),
		multiplier: make([]float64, n), met: make([]bool, n),
	}
}

// factor factorises the basis made of the slack rows' unit columns and of the given columns, by
// Gaussian elimination with Markowitz's (1957) choice of pivots. It sets pivotRow[c] for each
// given column, and reports false if the basis is singular.
func (f *lu) factor(slack []bool, columns [][]entry, pivotRow []int32) bool {
	f.lower.reset()
	f.updates.reset()
	f.order, f.size = f.order[:0], 0
	f.byColumnSize.reset()
	f.byRowSize.reset()
	for r := range slack {
		f.columns[r], f.rows[r], f.pattern[r] = f.columns[r][:0], f.rows[r][:0], f.pattern[r][:0]
		f.diagonal[r], f.place[r] = 1, gone
	}
	for c, column := range columns {
		active, finished := f.active[c][:0], f.finished[c][:0]
		for _, e := range column {
			if slack[e.index] {
				finished = append(finished, e)
			} else {
				active = append(active, e)
				f.pattern[e.index] = append(f.pattern[e.index], int32(c))
			}
		}
		f.active[c], f.finished[c] = active, finished
		f.byColumnSize.add(int32(c), len(active))
	}
	for r, isSlack := range slack {
		if !isSlack {
			f.byRowSize.add(int32(r), len(f.pattern[r]))
		}
	}
	for range columns {
		r, c := f.choosePivot(len(columns))
		if r == gone {
			return false
		}
		pivotRow[c] = r
		f.eliminate(r, c)
	}
	f.size += len(f.lower.entries)
	return true
}

// choosePivot looks through the shortest columns and rows for a sound entry that causes little fill.
func (m *markowitz) choosePivot(longest int) (row, column int32) {
	row, column = gone, gone
	least, offers := math.MaxInt, 0
	// consider tries the entries of column c: all of them, or only the one in the given row.
	consider := func(c, only int32) {
		largest := 0.0
		for _, e := range m.active[c] {
			if size := math.Abs(e.value); size > largest {
				largest = size
			}
		}
		for _, e := range m.active[c] {
			if only != gone && e.index != only {
				continue
			}
			fill := (len(m.active[c]) - 1) * (len(m.pattern[e.index]) - 1)
			if size := math.Abs(e.value); fill < least && size >= m.pivotThreshold*largest && size > m.singularBelow {
				row, column, least = e.index, c, fill
			}
		}
	}
	for size := 1; size <= longest; size++ {
		for c := m.byColumnSize.first[size]; c != gone; c = m.byColumnSize.next[c] {
			consider(c, gone)
			offers++
			if row != gone && (offers >= m.pivotCandidates || least <= (size-1)*(size-1)) {
				return row, column
			}
		}
		for r := m.byRowSize.first[size]; r != gone; r = m.byRowSize.next[r] {
			for _, c := range m.pattern[r] {
				consider(c, r)
			}
			offers++
			if row != gone && (offers >= m.pivotCandidates || least <= size*(size-1)) {
				return row, column
			}
		}
	}
	return row, column
}

func (f *lu) eliminate(r, c int32) {
	f.byColumnSize.remove(c)
	f.byRowSize.remove(r)
	pivot, rest := take(f.active[c], r)
	f.addPivot(r, pivot)
	for _, e := range f.finished[c] {
		f.addUpper(e.index, r, e.value)
	}
	f.size += len(f.finished[c])
	for i, e := range rest {
		rest[i].value /= pivot
		f.multiplier[e.index] = rest[i].value
		f.pattern[e.index] = withoutColumn(f.pattern[e.index], c)
	}
	f.lower.entries = append(f.lower.entries, rest...)
	f.lower.seal(r)

	for _, other := range f.pattern[r] {
		if other == c {
			continue
		}
		value, column := take(f.active[other], r)
		f.finished[other] = append(f.finished[other], entry{r, value})
		if len(rest) > 0 {
			column = f.subtractPivotColumn(other, column, value, rest)
		}
		f.active[other] = column
		f.byColumnSize.move(other, len(column))
	}
	for _, e := range rest {
		f.multiplier[e.index] = 0
		f.byRowSize.move(e.index, len(f.pattern[e.index]))
	}
}

// subtractPivotColumn drops what cancels. Nested cuts share most of their arcs, so much does.
func (m *markowitz) subtractPivotColumn(c int32, column []entry, times float64, pivotColumn []entry) []entry {
	kept := column[:0]
	for _, e := range column {
		if multiplier := m.multiplier[e.index]; multiplier != 0 {
			m.met[e.index] = true
			e.value -= times * multiplier
			if negligible(e.value) {
				m.pattern[e.index] = withoutColumn(m.pattern[e.index], c)
				continue
			}
		}
		kept = append(kept, e)
	}
	for _, e := range pivotColumn {
		if fill := -times * e.value; !m.met[e.index] && !negligible(fill) {
			kept = append(kept, entry{e.index, fill})
			m.pattern[e.index] = append(m.pattern[e.index], c)
		}
		m.met[e.index] = false
	}
	return kept
}

// take is without, and also returns the value removed.
func take(entries []entry, index int32) (float64, []entry) {
	i, last := 0, len(entries)-1
	for entries[i].index != index {
		i++
	}
	value := entries[i].value
	entries[i] = entries[last]
	return value, entries[:last]
}

func withoutColumn(columns []int32, c int32) []int32 {
	i, last := 0, len(columns)-1
	for columns[i] != c {
		i++
	}
	columns[i] = columns[last]
	return columns[:last]
}

// buckets keeps items in doubly linked lists by size.
type buckets struct{ first, next, previous, size []int32 }

func newBuckets(n int) buckets {
	return buckets{make([]int32, n+1), make([]int32, n), make([]int32, n), make([]int32, n)}
}

func (b *buckets) reset() {
	for i := range b.first {
		b.first[i] = gone
	}
}

func (b *buckets) add(item int32, size int) {
	next := b.first[size]
	b.next[item], b.previous[item], b.size[item], b.first[size] = next, gone, int32(size), item
	if next != gone {
		b.previous[next] = item
	}
}

func (b *buckets) remove(item int32) {
	next, previous := b.next[item], b.previous[item]
	if previous == gone {
		b.first[b.size[item]] = next
	} else {
		b.next[previous] = next
	}
	if next != gone {
		b.previous[next] = previous
	}
}

func (b *buckets) move(item int32, size int) {
	if int(b.size[item]) != size {
		b.remove(item)
		b.add(item, size)
	}
}
