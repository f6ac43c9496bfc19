package blockipm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"netsynth/solvers/blockipm/internal/cholesky"
	"netsynth/solvers/internal/problem"
)

// An iterative solves with the Laplacian by conjugate gradients, where its own factor would be dense. The preconditioner is the factor
// for the heaviest spanning tree and the heaviest of the other arcs (Vaidya's). It takes as many of those as makes factorising
// and iterating cost about the same.
type iterative struct {
	threads int
	extra   float64 // arcs beyond the tree, for each node
	steps   int     // since the last factor
	gap     float64 // the point's; an error is judged against it

	residual, direction, image, eased []float64
}

// sparsify gives the Newton system a factor with a new pattern, and blocks between the nodes for just its arcs.
func (n *newton) sparsify(ctx context.Context) error {
	it := n.iterative
	if n.factor != nil {
		iterating, factorising := n.lastWork()
		excess := math.Log2((1 + iterating) / (n.balanceOfWork * factorising))
		it.extra = max(0, it.extra+n.moreArcs*max(-0.5, excess))
	}
	it.steps = 0
	lists := n.heaviest(int(it.extra * float64(len(n.demand)/n.scenarios)))
	pattern := cholesky.Analyse(ctx, lists, n.scenarios, math.Inf(1))
	if pattern == nil {
		return ctx.Err()
	}
	n.useFactor(pattern.NewFactor(it.threads), func(a *arc) bool { return slices.Contains(lists[a.tail-1], a.head-1) })
	return nil
}

// lastWork is that of the last iteration.
func (n *newton) lastWork() (iterating, factorising float64) {
	iterating = float64(n.iterative.steps) * (n.perEntry*n.factor.Entries + n.perProduct*float64(len(n.own)))
	return iterating, n.perFlop*n.factor.Flops + n.perScattered*n.factor.Scattered + n.perOrdered*float64(len(n.arcs))
}

// heaviest is Kruskal's method, and then some more arcs. It returns the neighbours of each node but the source.
func (n *newton) heaviest(extra int) [][]int32 {
	weights, order := make([]float64, len(n.arcs)), []int{}
	for j, a := range n.arcs {
		shared := n.of(n.shared, j)
		weights[j] = floats.Sum(n.of(n.own, j)) + floats.Dot(shared, shared)*n.yielding[j]
		if a.tail != problem.Source {
			order = append(order, j)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(weights[j], weights[i]), i-j) })
	lists := make([][]int32, len(n.demand)/n.scenarios-1)
	leader := make([]int32, len(lists))
	for v := range leader {
		leader[v] = int32(v)
	}
	find := func(v int32) int32 {
		for leader[v] != v {
			leader[v], v = leader[leader[v]], leader[v]
		}
		return v
	}
	for _, j := range order {
		u, v := n.arcs[j].tail-1, n.arcs[j].head-1
		switch {
		case find(u) != find(v):
			leader[find(u)] = find(v)
		case extra > 0 && !slices.Contains(lists[u], v):
			extra--
		default:
			continue
		}
		lists[u], lists[v] = append(lists[u], v), append(lists[v], u)
	}
	return lists
}

// conjugateGradients overwrites a right-hand side with the prices that solve it.
func (n *newton) conjugateGradients(prices []float64) {
	it, first := n.iterative, n.scenarios
	if it.residual == nil {
		for _, vector := range []*[]float64{&it.residual, &it.direction, &it.image, &it.eased} {
			*vector = make([]float64, len(prices))
		}
	}
	copy(it.residual, prices)
	clear(prices)
	clear(it.direction)
	enough := 0.0
	for step, last := 0, 1.0; step < n.mostSteps; step++ {
		copy(it.eased, it.residual)
		n.factor.Solve(it.eased[first:])
		energy := floats.Dot(it.eased, it.residual)
		if step == 0 {
			enough = min(n.relativeError*energy, n.gapError*it.gap)
		}
		if !(energy > enough) {
			return
		}
		floats.AddScaledTo(it.direction, it.eased, energy/last, it.direction)
		n.multiply(it.direction, it.image)
		length := energy / floats.Dot(it.direction, it.image)
		floats.AddScaled(prices, length, it.direction)
		floats.AddScaled(it.residual, -length, it.image)
		last = energy
		it.steps++
	}
}

// multiply applies the whole Laplacian.
func (n *newton) multiply(prices, image []float64) {
	for i := n.scenarios; i < len(prices); i++ {
		image[i] = prices[i] / n.ratio.surplus[i]
	}
	for j := range n.arcs {
		tail, head := int(n.arcs[j].tail), int(n.arcs[j].head)
		own := n.of(n.own, j)
		shared, from, to := n.of(n.shared, j)[:len(own)], n.of(prices, tail)[:len(own)], n.of(prices, head)[:len(own)]
		invest := 0.0
		for k := range own {
			invest += shared[k] * (to[k] - from[k])
		}
		invest *= n.yielding[j]
		out, in := n.of(image, tail)[:len(own)], n.of(image, head)[:len(own)]
		for k := range own {
			flow := own[k]*(to[k]-from[k]) + shared[k]*invest
			in[k] += flow
			out[k] -= flow
		}
	}
	clear(n.of(image, problem.Source))
}
