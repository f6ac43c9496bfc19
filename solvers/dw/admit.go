package dw

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/dual"
)

// take adds the best of a round's rows, and returns how many.
func (m *master) take(rows decomposition.Rows) int {
	m.taken = m.taken[:0]
	rows.Take(m.wants, max(m.leastEntries, min(m.roundEntries, m.heldEntries-m.entries)), func(r decomposition.Row) {
		if m.add(r) {
			m.taken = append(m.taken, r.Reason)
		}
	})
	return len(m.taken)
}

// wants a row that the plan violates. One that the master has is never taken again, so that rounding
// cannot make the method loop.
func (m *master) wants(r decomposition.Outline) bool {
	return r.Violated() && m.lacks(r.Key, r.Need-r.Allowed)
}

func (m *master) lacks(key uint64, need float64) bool {
	held, present := m.needs[key]
	return !present || need > held
}

// add takes a cut as several rows, if some components outside its set have outputs.
func (m *master) add(r decomposition.Row) (added bool) {
	set, isSet := r.Reason.(dual.Cut)
	if m.splitter == nil || !isSet || len(r.Variables) < m.longCut || set.Contingency > 0 {
		return m.addRow(column{reason: r.Reason}, r, 0)
	}
	region, components := m.splitter.split(set, &r.Row, func(c *component, bound decomposition.Row) {
		added = m.addIfNew(column{bounds: c}, bound) || added
	})
	if len(components) == 0 {
		return m.addRow(column{reason: set}, r, 0)
	}
	region.Entries += r.Entries - len(r.Variables)
	return m.addIfNew(column{reason: set, components: components}, region) || added
}

func (m *master) addIfNew(c column, r decomposition.Row) bool {
	return m.lacks(r.Key, r.Need-r.Allowed) && m.addRow(c, r, 0)
}

// addRow takes the weight that the rough master is to start from.
func (m *master) addRow(c column, r decomposition.Row, weight float64) bool {
	m.row = r.WithoutFree(m.terms.Cost[:m.p.Arcs()], m.terms.Floor, m.row)
	if len(m.row.Variables) == 0 {
		return false
	}
	c.key, c.need, c.allowed, c.entries = r.Key, r.Need, r.Allowed, r.Entries
	c.scale = math.Ldexp(1, -math.Ilogb(floats.Norm(m.row.Gains, math.Inf(1))))
	floats.Scale(c.scale, m.row.Gains)
	var id int
	if m.rough != nil {
		id = m.rough.Add(m.row.Variables, m.row.Gains, c.scale*m.row.Need, weight/c.scale)
	} else {
		id = m.exact.Add(m.row.Variables, m.row.Gains, c.scale*m.row.Need, c.scale*c.allowed)
	}
	*m.column(id) = c
	if m.lacks(c.key, c.need) {
		m.needs[c.key] = c.need
	}
	m.entries += c.entries
	return true
}
