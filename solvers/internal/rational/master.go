package rational

import "slices"

// A row is Σ gains·x ≥ need. A bound on one variable is a row too.
type row struct {
	gains map[int]number
	need  number

	// Of a cut.
	origin  *scenario
	prices  []number
	running bool
}

func (r *row) lacking(x []number) number {
	left := r.need
	for v, gain := range r.gains {
		left = minus(left, times(gain, x[v]))
	}
	return left
}

// A master is the dual simplex method, with as many binding rows as there are variables.
type master struct {
	*model
	rows    []*row // for each link its lower bound and its upper, and then the rest
	costs   []number
	binding []int      // rows
	weights []number   // by place in those
	steps   [][]number // likewise: how x moves when that row's left side rises by one, and the others stay
}

func (lp *master) addVariable(cost number) int {
	v := len(lp.costs)
	for i := range lp.steps {
		lp.steps[i] = append(lp.steps[i], zero)
	}
	lp.costs, lp.weights, lp.binding = append(lp.costs, cost), append(lp.weights, cost), append(lp.binding, len(lp.rows))
	lp.steps = append(lp.steps, append(zeros(v), one))
	lp.rows = append(lp.rows, &row{gains: map[int]number{v: one}, need: zero})
	return v
}

func (lp *master) setRange(j int, least, most number) {
	lp.rows[2*j].need, lp.rows[2*j+1].need = least, minus(zero, most)
}

// solve takes rows that some point within the ranges meets. Bland's rule keeps it from cycling.
func (lp *master) solve() (x []number, err error) {
	x = zeros(len(lp.costs))
	for i, r := range lp.binding {
		addTimes(x, lp.steps[i], lp.rows[r].need)
	}
	for err == nil {
		entering := slices.IndexFunc(lp.rows, func(r *row) bool { return r.lacking(x).Sign() > 0 })
		if entering < 0 {
			return x, lp.spend(len(x) * (len(x) + len(lp.rows)))
		}
		lacking := lp.rows[entering].lacking(x)
		addTimes(x, lp.steps[lp.pivot(entering)], lacking)
		err = lp.spend(len(x) * (len(x) + entering))
	}
	return nil, err
}

// pivot returns the place that a row takes.
func (lp *master) pivot(entering int) int {
	rates, leaving := zeros(len(lp.steps)), -1
	var weight number
	for i, step := range lp.steps {
		rates[i] = minus(lp.rows[entering].need, lp.rows[entering].lacking(step))
		if rates[i].Sign() <= 0 {
			continue
		}
		if ratio := over(lp.weights[i], rates[i]); leaving < 0 || below(ratio, weight) || (ratio.Cmp(weight) == 0 && lp.binding[i] < lp.binding[leaving]) {
			leaving, weight = i, ratio
		}
	}
	step := zeros(len(lp.steps))
	addTimes(step, lp.steps[leaving], over(one, rates[leaving]))
	addTimes(lp.weights, rates, minus(zero, weight))
	for i := range lp.steps {
		addTimes(lp.steps[i], step, minus(zero, rates[i]))
	}
	lp.binding[leaving], lp.weights[leaving], lp.steps[leaving] = entering, weight, step
	return leaving
}

func addTimes(sum, terms []number, factor number) {
	for i := 0; i < len(terms) && factor.Sign() != 0; i++ {
		if terms[i].Sign() != 0 {
			sum[i] = plus(sum[i], times(terms[i], factor))
		}
	}
}

func dot(a, b []number) number {
	sum := zero
	for i := range min(len(a), len(b)) {
		sum = plus(sum, times(a[i], b[i]))
	}
	return sum
}
