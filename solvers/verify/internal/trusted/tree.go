package trusted

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"netsynth/network"
)

// certifiedBound returns what a certificate proves of every whole plan that costs no more than the known one.
func (m *Model) certifiedBound(ctx context.Context, certificate *network.Certificate, known float64, relied reliance) (bound float64, err error) {
	c, err := m.newCuts(certificate, relied)
	if err != nil {
		return 0, fmt.Errorf("in the certificate, %w", err)
	}
	for i := range certificate.Cuts {
		if err := cmp.Or(ctx.Err(), c.add(&certificate.Cuts[i])); err != nil {
			return 0, fmt.Errorf("cut %d of the certificate: %w", i, err)
		}
	}
	count := len(c.variables)
	t := &trees{cuts: c, owner: make([]int, count), least: make([]float64, count), earned: make([]float64, count)}
	for _, v := range c.variables {
		most := min(v.most, affordable(known, v.cost), boundless)
		if v.whole {
			most = math.Floor(most)
		}
		t.most = append(t.most, most)
		bound = addDown(bound, mulDown(v.cost, v.floor))
	}
	for i, nodes := range certificate.Parts {
		more, err := t.part(ctx, i+1, nodes)
		if err != nil {
			return 0, fmt.Errorf("part %d of the certificate: %w", i, err)
		}
		bound = addDown(bound, min(more, known))
	}
	return bound, nil
}

// trees are walked one after another. A part's cost is that of the variables that its tree speaks of.
type trees struct {
	*cuts
	owner       []int // by variable: its part, from 1
	now         int
	wholeCosts  bool // all the part's costs are whole numbers
	least, most []float64
	changes     []change // to those, on the way to the node at hand
	raised      float64  // what the variables' least values cost; +Inf if some range is empty

	earned  []float64 // by variable, from the node's weights
	earning []int
}

// A change holds what stood before it.
type change struct {
	variable            int
	least, most, raised float64
}

// An openBranch is a node's second child, which has yet to be met.
type openBranch struct {
	changes, variable int
	least, bound      float64 // the bound is its parent's
}

func (t *trees) isForeign(v int) bool {
	return t.variables[v].part != nil && int(*t.variables[v].part)+1 != t.now
}

func (t *trees) own(v int) error {
	switch {
	case t.isForeign(v):
		return fmt.Errorf("it restricts a variable of part %d", *t.variables[v].part)
	case t.owner[v] == t.now:
	case t.owner[v] == 0:
		t.owner[v] = t.now
		t.wholeCosts = t.wholeCosts && t.variables[v].whole && isExact(t.Links[v].Cost) && isExact(t.Links[v].Module) && isExact(t.variables[v].cost)
	default:
		return fmt.Errorf("it shares a variable with part %d", t.owner[v]-1)
	}
	return nil
}

// part returns the least bound of any leaf, or of anything that was narrowed away.
func (t *trees) part(ctx context.Context, part int, nodes []network.SearchNode) (float64, error) {
	t.now, t.wholeCosts = part, true
	defer t.undo(0)
	var open []openBranch
	lowest, above := math.Inf(1), 0.0
	for i := range nodes {
		bound, ruledOut, err := t.visit(&nodes[i])
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return 0, fmt.Errorf("node %d: %w", i, err)
		}
		above = max(above, bound)
		lowest = min(lowest, max(above, ruledOut))
		if branch := nodes[i].Branch; branch != nil {
			j, count, err := t.counted(branch[0], branch[1])
			if err != nil {
				return 0, fmt.Errorf("node %d: %w", i, err)
			}
			open = append(open, openBranch{len(t.changes), j, count + 1, above})
			t.restrict(j, 0, count)
			continue
		}
		lowest = min(lowest, above)
		switch {
		case len(open) == 0 && i < len(nodes)-1:
			return 0, errors.New("nodes follow the end of its tree")
		case len(open) == 0 && t.wholeCosts:
			return math.Ceil(lowest), nil
		case len(open) == 0:
			return lowest, nil
		}
		next := open[len(open)-1]
		open, above = open[:len(open)-1], next.bound
		t.undo(next.changes)
		t.restrict(next.variable, next.least, boundless)
	}
	return 0, errors.New("its tree is cut short")
}

// counted turns a count of modules into the value of its variable.
func (t *trees) counted(link, count int64) (int, float64, error) {
	j, err := t.link(link)
	if err != nil || count < 0 || count >= 1<<52 {
		return 0, 0, errors.Join(err, fmt.Errorf("it speaks of %d modules of link %d", count, link))
	}
	return j, float64(count) - t.variables[j].floor, t.own(j)
}

func (t *trees) restrict(v int, least, most float64) {
	t.changes = append(t.changes, change{v, t.least[v], t.most[v], t.raised})
	t.raised = addDown(t.raised, mulDown(max(0, least-t.least[v]), t.variables[v].cost))
	t.least[v], t.most[v] = max(t.least[v], least), min(t.most[v], most)
	if t.least[v] > t.most[v] {
		t.raised = math.Inf(1)
	}
}

func (t *trees) undo(keep int) {
	for _, c := range slices.Backward(t.changes[keep:]) {
		t.least[c.variable], t.most[c.variable], t.raised = c.least, c.most, c.raised
	}
	t.changes = t.changes[:keep]
}

// visit returns the node's bound, and that of what it narrows away.
func (t *trees) visit(n *network.SearchNode) (bound, ruledOut float64, err error) {
	bound, err = t.weigh(n.Weights)
	if err != nil {
		return 0, 0, err
	}
	ruledOut = math.Inf(1)
	for _, r := range n.Narrow {
		j, least, err := t.counted(r[0], r[1])
		_, most, mostErr := t.counted(r[0], r[2])
		if err := cmp.Or(err, mostErr); err != nil {
			return 0, 0, err
		}
		// The bound has the variable at its better end, and each module away from that adds its net cost.
		earned, cost := t.earned[j], t.variables[j].cost
		if least > t.least[j] {
			ruledOut = min(ruledOut, addDown(bound, mulDown(max(0, addDown(earned, -cost)), max(0, addDown(t.most[j], 1-least)))))
		}
		if most < t.most[j] {
			ruledOut = min(ruledOut, addDown(bound, mulDown(max(0, addDown(cost, -earned)), max(0, most+1-t.least[j]))))
		}
		t.restrict(j, least, most)
	}
	return bound, ruledOut, nil
}

// weigh is the Lagrangian function: Σ weight·need + Σ (cost − earned)·x, at the x within the node's ranges that make it least.
func (t *trees) weigh(w network.Weights) (float64, error) {
	for _, v := range t.earning {
		t.earned[v] = 0
	}
	t.earning = t.earning[:0]
	if err := t.checkWeights(w, 0); err != nil || math.IsInf(t.raised, 1) {
		return math.Inf(1), err
	}
	bound := t.raised
	for i, cut := range w.Cuts {
		weight := w.Values[i]
		if weight == 0 {
			continue
		}
		bound = addDown(bound, mulDown(weight, t.list[cut].need))
		for _, term := range t.list[cut].terms {
			if t.earned[term.variable] == 0 {
				t.earning = append(t.earning, term.variable)
				t.earned[term.variable] = 1e-300 // above all that underflow can lose
			}
			t.earned[term.variable] += weight * term.coefficient
		}
	}
	share := 1 + 0x1p-52*float64(len(w.Cuts)+1) // a sum of n positive products is right to n+1 roundings
	for _, v := range t.earning {
		cost := t.variables[v].cost
		if t.isForeign(v) {
			cost = 0
		} else if err := t.own(v); err != nil {
			return 0, err
		}
		t.earned[v] = mulUp(t.earned[v], share)
		profit := max(0, addUp(t.earned[v], -cost))
		bound = addDown(bound, -addUp(mulUp(t.earned[v], t.least[v]), mulUp(profit, addUp(t.most[v], -t.least[v]))))
	}
	if !AtMost(bound, math.MaxFloat64) {
		return 0, errors.New("its weights overflow")
	}
	return bound, nil
}
