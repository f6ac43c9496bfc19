package repair

import (
	"fmt"
	"math"

	"netsynth/solvers/internal/problem"
)

// Check tests the invariants in the package's comment, at the cost of a pass over the network. It is
// for tests, and for whoever changes the searches.
func (r *Router) Check() error {
	slack := 1e-9 * r.ample
	excess := append([]float64(nil), r.view.Demand...)
	for j, e := range r.g.Forward {
		forward := r.g.Edges[e]
		back := r.g.Edges[forward.Back]
		width := r.capacity(j)
		if r.p.Undirected[j] {
			width *= 2
		}
		// Commit does not cut a capacity down to what is ample.
		if sum := forward.Residual + back.Residual; min(forward.Residual, back.Residual) < 0 || (math.Abs(sum-width) > slack && r.capacity(j) < r.ample) {
			return fmt.Errorf("arc %d has the residuals %g and %g, but the width %g", j, forward.Residual, back.Residual, width)
		}
		flow := r.flow(j) + r.refund[forward.Back] - r.refund[e]
		excess[back.To] -= flow
		excess[forward.To] += flow
	}
	for v := int32(problem.Source + 1); int(v) < r.p.Nodes; v++ {
		if math.Abs(excess[v]-r.g.Excess[v]) > slack || (r.g.Excess[v] > slack && !r.listed[v]) {
			return fmt.Errorf("node %d has the excess %g, but is thought to have %g (listed: %v)", v, excess[v], r.g.Excess[v], r.listed[v])
		}
		price := r.nodes[v].potential
		for e := r.g.First[v]; e < r.g.First[v+1]; e++ {
			if fall := price - r.nodes[r.g.Edges[e].To].potential; price < 0 || (!r.Hasty && r.cost(e) < fall-1e-9*(1+price)) {
				return fmt.Errorf("from node %d at the price %g, an edge that costs %g has a fall of %g", v, price, r.cost(e), fall)
			}
		}
	}
	return nil
}
