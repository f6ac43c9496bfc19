package simplex

import (
	"cmp"
	"context"
	"slices"

	"netsynth/solvers/internal/tolerance"
)

// A Weighted is a cut's id with a dual value.
type Weighted struct {
	ID     int
	Weight float64
}

// Cross moves an LP in the slack basis from the given weights to a basis whose bound is no lower. The weights must
// not overspend an arc that has no limit.
//
// Each weight in turn is pushed in the direction that helps, until it reaches zero or takes a place
// in the basis. That is about one pivot for each basic cut, and needs no pricing.
func (lp *LP) Cross(ctx context.Context, weights []Weighted) {
	// Until it is pushed, a weight is held as a deduction from the costs.
	cost := slices.Clone(lp.cost)
	for i := range weights {
		weights[i].Weight *= 1 - 2*tolerance.Perturbation
		subtract(lp.cost, weights[i].Weight, lp.columns[weights[i].ID].entries)
	}
	for _, id := range lp.limits {
		if j := lp.columns[id].entries[0].index; lp.cost[j] < 0 {
			weights, lp.cost[j] = append(weights, Weighted{id, -lp.cost[j]}), 0
		}
	}
	copy(lp.value, lp.cost)
	// Short columns first keep the factors small for longest.
	slices.SortStableFunc(weights, func(a, b Weighted) int {
		return cmp.Compare(len(lp.columns[a.ID].entries), len(lp.columns[b.ID].entries))
	})
	for _, w := range weights {
		if ctx.Err() == nil && !lp.push(int32(w.ID), w.Weight) {
			lp.refactor()
			lp.push(int32(w.ID), w.Weight)
		}
	}
	lp.cost = cost
	lp.listAll()
	lp.refactor()
}

// push does nothing and reports false if its pivot may be only the rounding of the updates. One such pivot makes the basis singular.
func (lp *LP) push(id int32, weight float64) bool {
	c := &lp.columns[id]
	lp.findDirection(id)
	violation, sign := c.need-dot(c.entries, lp.X), 1.0
	var leaving entry
	if violation > 0 {
		leaving = lp.chooseLeaving()
	}
	if violation <= 0 || leaving.index == gone {
		sign = -1
		for i := range lp.direction {
			lp.direction[i].value *= -1
		}
		leaving = lp.chooseLeaving()
		if leaving.index == gone || lp.value[leaving.index] >= weight*leaving.value {
			subtract(lp.cost, -weight, c.entries)
			subtract(lp.value, weight, lp.direction)
			return true
		}
	}
	if leaving.value < lp.doubtfulPivot && lp.upkeep.updates > 0 {
		return false
	}
	subtract(lp.cost, -weight, c.entries)
	change, pivot := max(0, lp.value[leaving.index])/leaving.value, sign*leaving.value
	subtract(lp.value, change, lp.direction)
	lp.value[leaving.index] = weight + sign*change
	lp.factors.inverseRow(leaving.index, lp.dense)
	for j, v := range lp.dense {
		lp.X[j] += violation / pivot * v
	}
	clear(lp.dense)
	lp.exchange(id, leaving.index, pivot)
	if lp.worn() {
		lp.refactor()
	}
	return true
}
