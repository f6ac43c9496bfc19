package verify

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"netsynth/network"
)

// A combination is an inequality on its way, whose coefficients may be negative.
type combination struct {
	coefficients map[int32]float64
	need         float64
}

func (s *combination) add(row inequality, weight float64) {
	s.need = down(s.need + down(weight*row.need))
	for _, t := range row.terms {
		s.coefficients[t.variable] = up(s.coefficients[t.variable] + up(weight*t.coefficient))
	}
}

// complement writes a count y as most − y′, or the other way round.
func (s *combination) complement(v int32, most float64) {
	s.need = down(s.need - up(s.coefficients[v]*most))
	s.coefficients[v] = -s.coefficients[v]
}

// rounded is mixed-integer rounding (Nemhauser and Wolsey, 1990). If Σ a·y + Σ g·x ≥ b for whole y ≥ 0 and x ≥ 0, and b has the
// fraction f, then Σ (⌊a⌋ + min(1, (a − ⌊a⌋)/f))·y + Σ max(0, g)/f·x ≥ ⌈b⌉.
//
// A cut with a negative weight is summed as an equation, so its surplus is one more x. That gives Gomory's (1960) cuts too.
func (c *cuts) rounded(cut *network.Cut) (row inequality, err error) {
	if err := c.checkWeights(cut.Sum, -1e100); err != nil {
		return row, err
	}
	if !(cut.Divisor > 0) || math.IsInf(cut.Divisor, 0) {
		return row, fmt.Errorf("it has no case, and the divisor %g", cut.Divisor)
	}
	s := combination{coefficients: map[int32]float64{}}
	for i, earlier := range cut.Sum.Cuts {
		s.add(c.list[earlier], cut.Sum.Values[i])
	}
	s.need = down(s.need / cut.Divisor)
	for v, coefficient := range s.coefficients {
		s.coefficients[v] = up(coefficient / cut.Divisor)
	}
	var complemented []int32
	for _, place := range cut.Complemented {
		j, err := c.link(int64(place))
		if err != nil || !c.variables[j].whole || !atMost(c.variables[j].most, 1<<40) || slices.Contains(complemented, j) {
			return row, cmp.Or(err, fmt.Errorf("link %d cannot be complemented", place))
		}
		complemented = append(complemented, j)
		s.complement(j, c.variables[j].most)
	}
	fraction := down(s.need - (math.Ceil(s.need) - 1))
	if !atMost(math.Abs(s.need), 1<<50) || !(fraction > 0) {
		return inequality{}, nil
	}
	s.need = math.Ceil(s.need)
	for v, a := range s.coefficients {
		s.coefficients[v] = roundedCoefficient(a, fraction, c.variables[v].whole)
	}
	for _, j := range complemented {
		s.complement(j, c.variables[j].most)
	}
	for i, earlier := range cut.Sum.Cuts {
		if weight := cut.Sum.Values[i]; weight < 0 {
			s.add(c.list[earlier], up(up(-weight/cut.Divisor)/fraction))
		}
	}
	for _, v := range slices.Sorted(maps.Keys(s.coefficients)) {
		if coefficient := s.coefficients[v]; !(coefficient <= 0) {
			row.terms = append(row.terms, term{v, coefficient})
		}
	}
	row.need = s.need
	return row, nil
}

func roundedCoefficient(a, fraction float64, whole bool) float64 {
	if !whole {
		return max(0, up(a/fraction))
	}
	if !atMost(math.Abs(a), 1<<50) { // adding 1 could be lost
		return up(up(a) + 1)
	}
	if part := up(up(a-math.Floor(a)) / fraction); part < 1 {
		return up(math.Floor(a) + part)
	}
	return math.Floor(a) + 1
}
