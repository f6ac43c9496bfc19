package branchcut

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// gomoryCuts rounds the rows of the tableau that give the most fractional counts (Gomory, 1960).
func (r *relaxation) gomoryCuts() []*row {
	fractional := r.fractional()
	offHalf := func(v int32) float64 { return math.Abs(r.x[v] - math.Floor(r.x[v]) - 0.5) }
	slices.SortStableFunc(fractional, func(u, v int32) int { return cmp.Compare(offHalf(u), offHalf(v)) })
	r.rounder.start(r.variables, r.x)
	var cuts []weighted
	for _, v := range fractional[:min(len(fractional), r.gomoryTried)] {
		var sum []weighted
		r.lp.Tableau(v, func(id int, multiplier float64) {
			if math.Abs(multiplier)*r.rows[id].Need > 1e-9 {
				sum = append(sum, weighted{r.rows[id], multiplier})
			}
		})
		if cut := r.rounder.gomory(sum); cut != nil {
			cuts = append(cuts, weighted{cut, cut.Violation(r.x) / floats.Norm(cut.Gains, 2)})
		}
	}
	deep := slices.DeleteFunc(cuts, func(w weighted) bool { return w.weight <= r.leastDepth })
	return r.pooled(heaviest(deep, r.gomoryKept))
}

// wholeUnit returns a number of which the row's need and every gain are whole multiples, on counts alone; or else 0.
func (r *rounder) wholeUnit(c *row) float64 {
	unit := 1.0
	if c.rank == 0 {
		unit = c.Need
	}
	for i, v := range c.Variables {
		if gain := c.Gains[i] / unit; !r.variables[v].whole || gain != math.Round(gain) {
			return 0
		}
	}
	if c.Need/unit != math.Round(c.Need/unit) {
		return 0
	}
	return unit
}

// gomory rounds a sum of rows as an equation, with a surplus in each. It returns nil where that would be unsafe, or say nothing.
func (r *rounder) gomory(sum []weighted) *row {
	defer r.clear()
	r.addReduced(sum)
	cut, need := &row{sum: slices.Clone(r.sum), divisor: 1}, r.need
	for _, w := range sum {
		if w.row.running {
			return nil
		}
		cut.rank = max(cut.rank, w.row.rank+1)
	}
	for i := range r.terms {
		if t := &r.terms[i]; r.isAtLimit(t.variable) {
			need -= t.gain * r.variables[t.variable].limit
			t.gain, t.complemented, cut.complemented = -t.gain, true, append(cut.complemented, r.variables[t.variable].id)
		}
	}
	fraction := need - math.Floor(need)
	cut.drift = r.drift(fraction * fraction)
	if min(fraction, 1-fraction) < r.gomoryFraction || cut.drift > r.mostDrift || cut.rank > r.gomoryRank || len(r.sum) > r.gomorySummed {
		return nil
	}
	cut.unrounded, r.need = need, math.Ceil(need)
	for i := range r.terms {
		t := &r.terms[i]
		t.gain = roundedGain(t.gain, fraction, r.variables[t.variable].whole)
		if t.complemented {
			t.gain = -t.gain
			r.need += t.gain * r.variables[t.variable].limit
		}
	}
	for _, w := range cut.sum {
		if w.weight < 0 { // the rounded row has its surplus, which is the row less its need
			r.add(w.row, -w.weight/fraction)
		}
	}
	const cancelled = 1e-11
	for _, t := range r.terms {
		if t.gain*r.variables[t.variable].unit > cancelled {
			cut.Variables, cut.Gains = append(cut.Variables, t.variable), append(cut.Gains, t.gain)
		}
	}
	cut.Need = r.need
	if cut.Need < r.leastFraction || len(cut.Gains) == 0 {
		return nil
	}
	return cut.tighten(r.variables)
}

// addReduced uses that a row in whole numbers has a whole surplus: only the fraction of its weight matters.
func (r *rounder) addReduced(sum []weighted) {
	need := 0.0
	for _, w := range sum {
		need += w.weight * w.row.Need
	}
	for _, w := range sum {
		unit := r.wholeUnit(w.row)
		if unit == 0 {
			r.add(w.row, w.weight)
			continue
		}
		part := w.weight*unit - math.Floor(w.weight*unit)
		if part > math.Ceil(need)-need {
			part--
		}
		if math.Abs(part) > 1e-9 {
			r.add(w.row, part/unit)
		}
	}
}
