package branchcut

import (
	"math"
	"slices"

	"netsynth/solvers/internal/tolerance"
)

// A rounder finds mixed-integer rounding cuts that a point violates, after Marchand and Wolsey (2001): it tries each coefficient
// of a fractional count as the divisor, on one row and on sums of a few.
type rounder struct {
	*parameters
	variables []variable
	x         []float64
	read      int // entries of rows, in the search for sums

	// The sum at hand.
	sum   []weighted
	terms []term
	need  float64
	place []int32 // by variable: in terms, plus one
}

type term struct {
	variable     int32
	gain         float64
	complemented bool
}

func (r *rounder) start(variables []variable, x []float64) {
	r.variables, r.x = variables, x
	r.place = append(r.place, make([]int32, len(variables)-len(r.place))...)
}

func (r *rounder) clear() {
	for _, t := range r.terms {
		r.place[t.variable] = 0
	}
	r.sum, r.terms, r.need = r.sum[:0], r.terms[:0], 0
}

func (r *rounder) add(c *row, weight float64) {
	r.sum, r.need = append(r.sum, weighted{c, weight}), r.need+weight*c.Need
	for i, v := range c.Variables {
		if r.place[v] == 0 {
			r.terms = append(r.terms, term{variable: v})
			r.place[v] = int32(len(r.terms))
		}
		r.terms[r.place[v]-1].gain += weight * c.Gains[i]
	}
}

func (r *rounder) isFractional(v int32) bool {
	return r.variables[v].whole && math.Abs(r.x[v]-math.Round(r.x[v])) > tolerance.Integrality
}

func (r *rounder) isAtLimit(number int32) bool {
	v := &r.variables[number]
	return v.whole && v.limit == v.most && v.limit > 0 && r.x[number] > v.limit-tolerance.Integrality
}

func roundedGain(a, fraction float64, whole bool) float64 {
	if !whole {
		return max(0, a/fraction)
	}
	return math.Floor(a) + min(1, (a-math.Floor(a))/fraction)
}

// round returns the deepest cut of the sum, or nil.
func (r *rounder) round() *row {
	var divisors []float64
	for i := range r.terms {
		t := &r.terms[i]
		t.complemented = r.isAtLimit(t.variable)
		if r.isFractional(t.variable) && len(divisors) < r.mostDivisors && !slices.Contains(divisors, t.gain) {
			divisors = append(divisors, t.gain)
		}
	}
	best, deepest := 0.0, r.leastDepth
	try := func(divisor float64) {
		if depth := r.apply(divisor, nil); depth > deepest {
			best, deepest = divisor, depth
		}
	}
	for _, divisor := range divisors {
		try(divisor)
		if len(r.sum) > 1 {
			try(2 * divisor)
		}
	}
	if best == 0 {
		return nil
	}
	first := best
	try(first / 2)
	try(first / 4)
	cut := &row{sum: slices.Clone(r.sum), divisor: best}
	for _, w := range r.sum {
		cut.rank = max(cut.rank, 1+w.row.rank)
	}
	r.apply(best, cut)
	cut.drift = r.drift(best)
	return cut.tighten(r.variables)
}

// drift is that of the rounded sum. A small fraction makes it much more.
func (r *rounder) drift(divisor float64) (drift float64) {
	for _, w := range r.sum {
		drift += math.Abs(w.weight) * w.row.drift
	}
	return 10 * drift / divisor
}

// apply returns how far the point is from the rounded sum, and writes that out if it is given a row.
func (r *rounder) apply(divisor float64, cut *row) (depth float64) {
	need := r.need / divisor
	for _, t := range r.terms {
		if t.complemented {
			need -= t.gain / divisor * r.variables[t.variable].limit
		}
	}
	// Near a whole number, a checker's rounding could fall on the other side.
	fraction := need - math.Floor(need)
	if fraction < r.leastFraction || fraction > 1-r.leastFraction || math.Abs(need) > 1e4 {
		return 0
	}
	if cut != nil {
		cut.unrounded = need
	}
	need, norm, met := math.Ceil(need), 0.0, 0.0
	for _, t := range r.terms {
		a := t.gain / divisor
		if t.complemented {
			a = -a
		}
		gain := roundedGain(a, fraction, r.variables[t.variable].whole)
		if t.complemented {
			gain = -gain
			need += gain * r.variables[t.variable].limit
		}
		met += gain * r.x[t.variable]
		if r.variables[t.variable].whole && r.x[t.variable] > 0 {
			norm += gain * gain
		}
		if cut != nil && t.complemented {
			cut.complemented = append(cut.complemented, r.variables[t.variable].id)
		}
		if cut != nil && gain > 0 {
			cut.Variables, cut.Gains = append(cut.Variables, t.variable), append(cut.Gains, gain)
		}
	}
	if cut != nil {
		cut.Need = need
	}
	return (need - met) / math.Sqrt(max(1, norm))
}

// cuts rounds each of some rows that are nearly tight, and then their sums along shared fractional counts.
func (r *rounder) cuts(rows []*row, sums bool) (found []*row) {
	with := map[int32][]*row{}
	rows = slices.DeleteFunc(slices.Clone(rows), func(c *row) bool {
		return c.rank >= r.mostRank || c.drift > r.mostDrift*c.Need || !slices.ContainsFunc(c.Variables, r.isFractional)
	})
	for _, c := range rows {
		if !sums || c.running || -c.Violation(r.x) >= 0.05*c.Need {
			continue
		}
		for _, v := range c.Variables {
			if r.isFractional(v) {
				with[v] = append(with[v], c)
			}
		}
	}
	r.read = 0
	entries := 0
	for _, c := range rows {
		if entries > r.entriesPerRound {
			break
		}
		r.clear()
		r.add(c, 1)
		cut := r.round()
		for cut == nil && len(r.sum) < r.mostSummed && r.read < r.readPerRound && r.extend(with) {
			cut = r.round()
		}
		if cut != nil {
			found = append(found, cut)
			entries += len(cut.Variables)
		}
	}
	r.clear()
	return found
}

// extend adds the row that shares most fractional counts with the sum, and brings the fewest new ones. It is weighted so that a
// shared count's coefficient doubles, as in the odd cycles of a covering problem.
func (r *rounder) extend(with map[int32][]*row) bool {
	var best weighted
	top, scale := math.Inf(-1), r.sum[0].row.largestGain()
	for _, t := range r.terms {
		for _, c := range with[t.variable][:min(len(with[t.variable]), r.mostNeighbours)] {
			if slices.ContainsFunc(r.sum, func(w weighted) bool { return w.row == c }) {
				continue
			}
			r.read += len(c.Variables)
			score := 0.0
			for _, v := range c.Variables {
				switch {
				case r.x[v] == 0:
				case r.place[v] == 0:
					score -= r.x[v]
				case r.terms[r.place[v]-1].gain < 1.5*scale:
					score += r.x[v]
				default:
					score -= r.x[v]
				}
			}
			if score > top {
				best, top = weighted{c, scale / c.largestGain()}, score
			}
		}
	}
	if best.row != nil {
		r.add(best.row, best.weight)
	}
	return best.row != nil
}

func (r *row) largestGain() float64 { return slices.Max(r.Gains) }
