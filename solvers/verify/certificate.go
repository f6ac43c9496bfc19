package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"netsynth/network"
)

// certifiedBound returns what a certificate proves of every whole plan, up to the cost of one that is known.
func (m *model) certifiedBound(ctx context.Context, certificate *network.Certificate, known float64) (float64, error) {
	c, err := m.newCuts(certificate.Links)
	if err != nil {
		return 0, fmt.Errorf("in the certificate, %w", err)
	}
	for i := range certificate.Cuts {
		if err := c.add(&certificate.Cuts[i]); err != nil {
			return 0, fmt.Errorf("cut %d of the certificate: %w", i, err)
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
	}
	t, bound := c.newTreeCheck(known), c.forced
	for i, nodes := range certificate.Parts {
		more, err := t.part(ctx, int32(i+1), nodes)
		if err != nil {
			return 0, fmt.Errorf("part %d of the certificate: %w", i, err)
		}
		bound = max(bound, down(bound+min(more, boundless)))
	}
	return min(bound, known), nil
}

// A treeCheck walks one search tree after another. A part's cost is that of the variables that its tree speaks of.
type treeCheck struct {
	*cuts
	owner       []int32 // by variable: its part, from 1
	now         int32
	wholeCosts  bool // all the part's costs are whole numbers
	least, most []float64
	changes     []change // to those, on the way to the node at hand

	earned  []float64 // by variable, from the node's weights
	earning []int32
	raised  float64 // what the variables' least values cost
}

type change struct {
	variable    int32
	least, most float64 // before it
	raised      float64
}

func (c *cuts) newTreeCheck(known float64) *treeCheck {
	count := len(c.variables)
	t := &treeCheck{cuts: c, owner: make([]int32, count), least: make([]float64, count), earned: make([]float64, count)}
	_, useful := c.investmentRanges()
	for j, v := range c.variables {
		most := v.most
		if v.cost > 0 { // beyond that, a plan is dearer than the known one
			most = min(most, up(known/v.cost))
		}
		if j < len(c.links) && v.whole {
			most = math.Floor(min(most, math.Ceil(up(useful[j]/c.links[j].Module))))
		} else if j < len(c.links) {
			most = min(most, useful[j])
		}
		t.most = append(t.most, min(most, boundless))
	}
	return t
}

func (t *treeCheck) own(v int32) error {
	switch t.owner[v] {
	case t.now:
	case 0:
		t.owner[v] = t.now
		t.wholeCosts = t.wholeCosts && t.variables[v].whole && isWhole(t.links[v].Cost) && isWhole(t.links[v].Module)
	default:
		return fmt.Errorf("it shares a variable with part %d", t.owner[v]-1)
	}
	return nil
}

func isWhole(x float64) bool { return x == math.Trunc(x) }

// An open branch is a node's second child, which has yet to be met.
type openBranch struct {
	changes  int
	variable int32
	least    float64
	bound    float64 // of its parent
}

// part returns the least bound of any leaf, or of anything that was narrowed away.
func (t *treeCheck) part(ctx context.Context, part int32, nodes []network.SearchNode) (float64, error) {
	t.now, t.wholeCosts = part, true
	defer t.undo(0)
	var open []openBranch
	lowest, above := math.Inf(1), 0.0
	for i := range nodes {
		bound, ruledOut, err := t.visit(&nodes[i])
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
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
		if len(open) == 0 && i < len(nodes)-1 {
			return 0, errors.New("nodes follow the end of its tree")
		} else if len(open) == 0 && t.wholeCosts {
			return math.Ceil(lowest), nil
		} else if len(open) == 0 {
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
func (t *treeCheck) counted(link, count int64) (int32, float64, error) {
	j, err := t.link(link)
	if err != nil || count < 0 || count >= 1<<52 {
		return 0, 0, errors.Join(err, fmt.Errorf("it speaks of %d modules of link %d", count, link))
	}
	return j, float64(count) - t.floor[j], t.own(j)
}

func (t *treeCheck) restrict(v int32, least, most float64) {
	t.changes = append(t.changes, change{v, t.least[v], t.most[v], t.raised})
	if least > t.least[v] {
		t.raised = max(t.raised, down(t.raised+down((least-t.least[v])*t.variables[v].cost)))
	}
	t.least[v], t.most[v] = max(t.least[v], least), min(t.most[v], most)
}

func (t *treeCheck) undo(keep int) {
	for _, c := range slices.Backward(t.changes[keep:]) {
		t.least[c.variable], t.most[c.variable], t.raised = c.least, c.most, c.raised
	}
	t.changes = t.changes[:keep]
}

// visit returns the node's bound, and that of what it narrows away.
func (t *treeCheck) visit(n *network.SearchNode) (bound, ruledOut float64, err error) {
	defer func() {
		for _, v := range t.earning {
			t.earned[v] = 0
		}
	}()
	bound, err = t.weigh(n.Weights)
	if err != nil {
		return 0, 0, err
	}
	ruledOut = math.Inf(1)
	for _, r := range n.Narrow {
		j, least, err := t.counted(r[0], r[1])
		_, most, mostErr := t.counted(r[0], r[2])
		if err := errors.Join(err, mostErr); err != nil {
			return 0, 0, err
		}
		// Each module away from the variable's best value adds this much.
		profit := t.earned[j] - t.variables[j].cost
		if least > t.least[j] {
			ruledOut = min(ruledOut, down(bound+max(0, down(down(profit)*max(0, t.most[j]-least+1)))))
		}
		if most < t.most[j] {
			ruledOut = min(ruledOut, down(bound+max(0, down(down(-profit)*max(0, most+1-t.least[j])))))
		}
		t.restrict(j, least, most)
	}
	return bound, ruledOut, nil
}

// weigh is the Lagrangian function: Σ weight·need + Σ (cost − earned)·x, at the x within the node's ranges that make it least.
func (t *treeCheck) weigh(w network.Weights) (float64, error) {
	t.earning = t.earning[:0]
	if err := t.checkWeights(w, 0); err != nil {
		return 0, err
	}
	if len(t.changes) > 0 { // a branch may leave no plan at all
		if v := t.changes[len(t.changes)-1].variable; t.least[v] > t.most[v] {
			return math.Inf(1), nil
		}
	}
	// Sums of n positive terms are right to n roundings.
	share := leeway * float64(len(w.Cuts)+1)
	gained, lost := 0.0, 0.0
	for i, cut := range w.Cuts {
		weight := w.Values[i]
		gained += weight * t.list[cut].need
		for _, term := range t.list[cut].terms {
			if t.earned[term.variable] == 0 {
				t.earning = append(t.earning, term.variable)
				t.earned[term.variable] = 1e-300 // above all that underflow can lose
			}
			t.earned[term.variable] += weight * term.coefficient
		}
	}
	for _, v := range t.earning {
		if err := t.own(v); err != nil {
			return 0, err
		}
		t.earned[v] *= 1 + share
		lost += t.earned[v]*t.least[v] + max(0, t.earned[v]-t.variables[v].cost)*max(0, t.most[v]-t.least[v])
	}
	bound := down(down(gained*(1-share)+t.raised) - lost*(1+leeway*float64(len(t.earning)+1)))
	if math.IsNaN(bound) || math.IsInf(bound, 0) {
		return 0, errors.New("its weights overflow")
	}
	return bound, nil
}
