package branchcut

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"

	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// A variable is how far an investment is above its floor, in modules if it has any, or else the running cost of a case.
type variable struct {
	id        int32 // in the whole problem, where the investments come first, in their order
	cost      float64
	most      float64 // that can help
	limit     float64 // that the certificate states; +Inf for none
	unit      float64 // for the LP
	whole     bool
	wholeCost bool // or it can only be 0
}

// A row is a cut, and how it was derived. None changes once it is in a pool.
type row struct {
	dual.Row
	reason  reason
	source  *row    // in place of that: the same row in another pool, in which its variables have other numbers
	running bool    // it bounds a running cost
	rank    int     // how many roundings lie behind it
	drift   float64 // how far its numbers can be from a checker's
	extra   int     // the memory of its reason, in entries
}

type weighted struct {
	row    *row
	weight float64
}

// lacking is Violation, or else something below 0.
func (r *row) lacking(x []float64) float64 {
	left := r.Need
	for i := 0; i < len(r.Variables) && left > 0; i++ {
		left -= r.Gains[i] * x[r.Variables[i]]
	}
	return left
}

func (r *row) violatedBy(x []float64) bool { return r.lacking(x) > 4*r.Allowed }

// mostViolated returns up to some number of the rows that a point misses.
func mostViolated(rows []*row, x []float64, count int) (found []*row) {
	var missed []weighted
	for _, r := range rows {
		if left := r.lacking(x); left > 4*r.Allowed {
			missed = append(missed, weighted{r, left / r.Need})
		}
	}
	return heaviest(missed, count)
}

func heaviest(rows []weighted, count int) (found []*row) {
	slices.SortStableFunc(rows, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
	for _, w := range rows[:min(len(rows), count)] {
		found = append(found, w.row)
	}
	return found
}

// tighten lets no module count for more than the whole need.
func (r *row) tighten(variables []variable) *row {
	for i, v := range r.Variables {
		if variables[v].whole {
			r.Gains[i] = min(r.Gains[i], r.Need)
		}
	}
	r.Allowed = tolerance.RowViolation * r.Need
	return r
}

// renumbered is the row for another pool.
func (r *row) renumbered(number func(v int32) int32) *row {
	moved := &row{Row: r.Row, rank: r.rank, drift: r.drift, running: r.running, source: cmp.Or(r.source, r)}
	moved.Variables = make([]int32, len(r.Variables))
	for i, v := range r.Variables {
		moved.Variables[i] = number(v)
	}
	return moved
}

func (r *row) implies(other *row) bool {
	for i, v := range r.Variables {
		at := i
		if i >= len(other.Variables) || other.Variables[i] != v {
			at = slices.Index(other.Variables, v)
		}
		if at < 0 || r.Gains[i]/r.Need > other.Gains[at]/other.Need*(1+1e-12) {
			return false
		}
	}
	return true
}

// forLP is the row without the investments that cost nothing, or nil if that leaves it nothing to ask.
func (r *row) forLP(variables []variable) *dual.Row {
	if !slices.ContainsFunc(r.Variables, func(v int32) bool { return variables[v].cost == 0 }) {
		return &r.Row
	}
	kept := &dual.Row{Need: r.Need, Allowed: r.Allowed}
	for i, v := range r.Variables {
		if variables[v].cost == 0 {
			kept.Need -= r.Gains[i] * variables[v].most
		} else {
			kept.Variables, kept.Gains = append(kept.Variables, v), append(kept.Gains, r.Gains[i])
		}
	}
	if kept.Need <= r.Allowed || len(kept.Variables) == 0 {
		return nil
	}
	return kept
}

// A pool is the variables and rows of the whole problem, or of one part. Both only grow, and not while threads share it.
type pool struct {
	*parameters
	p *problem.Problem

	variables []variable
	rows      []*row
	known     map[uint64]*row
	entries   int

	numbers map[int32]int32 // of a part's variables, by id; nil for the whole problem
	shared  *pool           // if this holds only what one thread has found in an epoch: the pool that will take it
}

var hashSeed = maphash.MakeSeed()

// pooled puts new cuts in the pool, and returns the pool's, which are others where it had some like them.
func (l *pool) pooled(cuts []*row) []*row {
	if l.known == nil {
		l.known = map[uint64]*row{}
	}
	for place, r := range cuts {
		var key uint64
		for i, v := range r.Variables { // a sum, so that their order does not matter
			key += maphash.Comparable(hashSeed, uint64(v)<<32|uint64(math.Float32bits(float32(r.Gains[i]/r.Need))))
		}
		twin := l.known[key]
		if twin == nil && l.shared != nil {
			twin = l.shared.known[key]
		}
		if twin != nil && twin.implies(r) {
			cuts[place] = twin
			continue
		}
		l.known[key], l.rows = r, append(l.rows, r)
		l.entries += len(r.Variables) + r.extra
	}
	return cuts
}

// padded is a point with 0 for the variables that came after it.
func padded(x []float64, variables int) []float64 {
	return append(slices.Clip(x), make([]float64, max(0, variables-len(x)))...)
}
