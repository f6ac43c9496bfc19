package reduce

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

func (c *core) postsolve(a *problem.Answer) {
	if a.Bottleneck != nil {
		for _, v := range a.Bottleneck.Nodes {
			a.Bottleneck.Nodes = append(a.Bottleneck.Nodes, c.order[c.hanging[v][0]:c.hanging[v][1]]...)
		}
		return
	}
	// The core's prices are tidied there, and its floors are what the leaves' cuts prove. Going through the
	// cases again would cost a bundle's size for each of its outages.
	if !c.bundled || a.Plan == nil {
		a.Prices, a.Proof.Done = c.widePrices(a.Prices), false
		return
	}
	a.Proof.Bound = (answer.Prove(c.reduced, a) - c.slack) * (1 - 2*tolerance.PriceMargin)
	for i := range c.cuts {
		c.cuts[i].weight *= 1 - tolerance.PriceMargin
	}
	a.Prices = c.widePrices(a.Prices)
}

func (c *core) widePrices(inner []problem.CasePrices) (whole []problem.CasePrices) {
	cuts := slices.DeleteFunc(c.cuts, func(cut leafCut) bool { return cut.weight <= 0 })
	slices.SortFunc(cuts, func(a, b leafCut) int {
		return cmp.Or(a.Compare(b.Case), int(c.leaves[a.leaf].place-c.leaves[b.leaf].place))
	})
	w := widener{core: c, price: make([]float64, c.p.Nodes()), rise: make([]float64, c.p.Nodes())}
	for len(inner) > 0 || len(cuts) > 0 {
		var next problem.CasePrices
		if len(cuts) == 0 || (len(inner) > 0 && inner[0].Compare(cuts[0].Case) <= 0) {
			next, inner = inner[0], inner[1:]
		} else {
			next.Case = cuts[0].Case
		}
		count := 0
		for count < len(cuts) && cuts[count].Case == next.Case {
			count++
		}
		whole = append(whole, problem.CasePrices{Case: next.Case, Prices: w.widen(next.Prices, cuts[:count])})
		cuts = cuts[count:]
	}
	return whole
}

// A widener gives each leaf its parent's price, and the weight of its own cut. Its vectors are zero between cases.
type widener struct {
	*core
	price, rise []float64 // by node
	found       []problem.Price
}

func (w *widener) widen(inner []problem.Price, cuts []leafCut) []problem.Price {
	w.found = nil
	for _, cut := range cuts {
		w.rise[w.leaves[cut.leaf].node] = cut.weight
	}
	for _, entry := range inner {
		if v := entry.Node; w.leafAt[v] == none { // any other is cut off in the core, so its price means nothing
			w.price[v] = entry.Value
			w.found = append(w.found, entry)
			w.passDown(w.order[w.hanging[v][0]:w.hanging[v][1]])
		}
	}
	for _, cut := range cuts {
		if l := &w.leaves[cut.leaf]; w.price[l.node] == 0 {
			w.passDown(w.subtree(l))
		}
	}
	for _, entry := range w.found {
		w.price[entry.Node], w.rise[entry.Node] = 0, 0
	}
	return w.found
}

func (w *widener) passDown(nodes []int32) {
	for _, v := range nodes {
		above := w.price[w.leaves[w.leafAt[v]].parent]
		w.price[v] = above + w.rise[v]
		if w.price[v]-above > w.rise[v] { // so that no arc earns more than it costs
			w.price[v] = math.Nextafter(w.price[v], 0)
		}
		w.found = append(w.found, problem.Price{Node: v, Value: w.price[v]})
	}
}
