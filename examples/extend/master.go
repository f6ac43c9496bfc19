package main

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"netsynth/solvers/oracle"
)

// A master is the dual simplex method with a dense inverse, for a few hundred investments. (gonum's
// simplex method gives no dual values.) Its plan is where one row for each investment is tight.
type master struct {
	bounds, cuts []oracle.Cut // the rows
	plan         []float64
	tight        []int       // places among the rows
	weight       []float64   // by tight row: its dual value
	inverse      [][]float64 // by tight row: how the plan moves as that alone is loosened
}

func newMaster(investments []oracle.Investment) *master {
	m := &master{}
	for j, v := range investments {
		m.tight, m.weight, m.plan = append(m.tight, len(m.bounds)), append(m.weight, v.Cost), append(m.plan, v.Floor)
		m.inverse = append(m.inverse, make([]float64, len(investments)))
		m.inverse[j][j] = 1
		m.bounds = append(m.bounds,
			oracle.Cut{Indices: []int{j}, Gains: []float64{1}, Need: v.Floor},
			oracle.Cut{Indices: []int{j}, Gains: []float64{-1}, Need: -v.Limit})
	}
	return m
}

// excess is row·x − need, or 0 if that is only rounding.
func excess(row oracle.Cut, x []float64, need float64) float64 {
	sum, size := -need, 0.0
	for i, j := range row.Indices {
		sum += row.Gains[i] * x[j]
		size += math.Abs(row.Gains[i] * x[j])
	}
	if math.Abs(sum) < 1e-10*size {
		return 0
	}
	return sum
}

// solve pivots on the first violated row until there is none, and reports whether the plan moved.
func (m *master) solve(ctx context.Context) (moved bool) {
	rows := append(m.bounds, m.cuts...)
	for i := 0; i < len(rows) && ctx.Err() == nil; i++ {
		if violation := -excess(rows[i], m.plan, rows[i].Need); violation > 0 && m.pivot(i, rows[i], violation) {
			moved, i = true, -1
		}
	}
	return moved
}

// pivot makes a row tight in place of the one whose weight first falls to zero. Ties go by Bland's rule.
func (m *master) pivot(place int, row oracle.Cut, violation float64) bool {
	rates, out, step := make([]float64, len(m.tight)), -1, math.Inf(1)
	for r := range rates {
		rates[r] = excess(row, m.inverse[r], 0)
		if ratio := m.weight[r] / rates[r]; rates[r] > 0 && (ratio < step || (ratio == step && m.tight[r] < m.tight[out])) {
			out, step = r, ratio
		}
	}
	if out < 0 { // some plan passes every cut, so this is rounding
		return false
	}
	floats.Scale(1/rates[out], m.inverse[out])
	addScaled(m.plan, violation, m.inverse[out])
	addScaled(m.weight, -step, rates)
	for r, rate := range rates {
		if r != out && rate != 0 {
			addScaled(m.inverse[r], -rate, m.inverse[out])
		}
	}
	m.tight[out], m.weight[out] = place, step
	return true
}

// addScaled adds factor·y to x, and leaves 0 where they cancel.
func addScaled(x []float64, factor float64, y []float64) {
	for j, before := range x {
		x[j] += factor * y[j]
		if math.Abs(x[j]) < 1e-10*math.Abs(before) {
			x[j] = 0
		}
	}
}

// weights returns the dual value of each cut.
func (m *master) weights() []float64 {
	weights := make([]float64, len(m.bounds)+len(m.cuts))
	for r, place := range m.tight {
		weights[place] = m.weight[r]
	}
	return weights[len(m.bounds):]
}
