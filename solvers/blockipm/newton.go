package blockipm

import (
	"context"

	"netsynth/solvers/blockipm/internal/cholesky"
	"netsynth/solvers/blockipm/internal/dense"
	"netsynth/solvers/internal/problem"
)

// A newton solves for steps at one point.
//
// An arc ties its investment to its own flows and to nothing else, so both can be eliminated arc by
// arc. That leaves  Δflow = W·(rise in Δprice) + constant,  where W = diag(own) + shared·sharedᵀ/stiffness
// is K × K. The balances then give a Laplacian with W as the arcs' weights.
type newton struct {
	*lp
	factor    *cholesky.Factor
	iterative *iterative        // nil if the factor is the whole Laplacian's
	blocks    [][3]dense.Matrix // by arc: at its tail, at its head and between them; only the head's for a supply

	ratio       pairs     // dual over slack
	own, shared []float64 // by arc and scenario
	yielding    []float64 // by arc: 1/stiffness, or 0 if it has no investment

	// By how much the point misses the balances, and the dual equations of flows and investments.
	balance, flowDual, investDual []float64

	push, investPush []float64
	weights          []float64
}

func newNewton(l *lp) *newton {
	flows, arcs := len(l.base), len(l.arcs)
	return &newton{
		lp: l, blocks: make([][3]dense.Matrix, arcs), ratio: l.newPairs(),
		own: make([]float64, flows), shared: make([]float64, flows), yielding: make([]float64, arcs),
		balance: make([]float64, len(l.demand)), flowDual: make([]float64, flows), investDual: make([]float64, arcs),
		push: make([]float64, flows), investPush: make([]float64, arcs), weights: make([]float64, l.scenarios),
	}
}

// useFactor takes which arcs between two nodes are in its pattern.
func (n *newton) useFactor(factor *cholesky.Factor, has func(*arc) bool) {
	n.factor = factor
	for j := range n.arcs {
		a, blocks := &n.arcs[j], &n.blocks[j]
		*blocks = [3]dense.Matrix{1: factor.Block(a.head-1, a.head-1)}
		if a.tail != problem.Source {
			blocks[0] = factor.Block(a.tail-1, a.tail-1)
		}
		if a.tail != problem.Source && has(a) {
			blocks[2] = factor.Block(a.tail-1, a.head-1)
		}
	}
}

// measure finds the residuals.
func (n *newton) measure(z *point) {
	for i := n.scenarios; i < len(n.balance); i++ {
		n.balance[i] = -n.demand[i] - z.slack.surplus[i]
	}
	for j, a := range n.arcs {
		tail, head, earned := int(a.tail)*n.scenarios, int(a.head)*n.scenarios, 0.0
		for k := range n.scenarios {
			i := j*n.scenarios + k
			n.balance[head+k] += z.flow[i]
			n.balance[tail+k] -= z.flow[i]
			upper, lower := z.dual.upper[i], z.dual.lower[i]
			n.flowDual[i] = z.dual.surplus[head+k] - z.dual.surplus[tail+k] - n.rate[i] - upper + lower
			earned += n.gain[i] * (upper + a.against*lower)
		}
		n.investDual[j] = a.cost - earned - z.dual.floor[j] + z.dual.ceiling[j]
	}
	clear(n.of(n.balance, problem.Source))
}

// factorise builds the Laplacian at a point, and factorises it.
func (n *newton) factorise(ctx context.Context, z *point, damping float64) error {
	for i, dual := range z.dual.all {
		n.ratio.all[i] = dual / z.slack.all[i]
	}
	for j := range n.arcs {
		n.eliminate(j, damping)
	}
	if n.iterative != nil {
		n.iterative.gap, _ = z.complementarity()
		if err := n.sparsify(ctx); err != nil {
			return err
		}
	}
	if err := n.factor.Clear(ctx); err != nil {
		return err
	}
	for j := range n.arcs {
		n.addWeights(j)
	}
	for v := int32(1); int(v)*n.scenarios < len(n.demand); v++ {
		block := n.factor.Block(v-1, v-1)
		for k, ratio := range n.of(n.ratio.surplus, int(v)) {
			block.Data[k+k*block.Stride] += 1 / ratio
		}
	}
	return n.factor.Factorise(ctx)
}

func (n *newton) eliminate(j int, damping float64) {
	against, stiffness := n.arcs[j].against, n.ratio.floor[j]+n.ratio.ceiling[j]+damping
	for i := j * n.scenarios; i < (j+1)*n.scenarios; i++ {
		upper, lower, gain := n.ratio.upper[i], n.ratio.lower[i], n.gain[i]
		if upper == 0 {
			continue
		}
		n.own[i] = 1 / (upper + lower + damping)
		n.shared[i] = gain * (upper - against*lower) * n.own[i]
		// This is gain²·(upper + against·lower) − shared²/own, in a form that does not cancel.
		stiffness += gain * gain * n.own[i] * ((1+3*against)*upper*lower + damping*(upper+against*lower))
	}
	if n.ratio.floor[j] > 0 {
		n.yielding[j] = 1 / stiffness
	}
}

func (n *newton) addWeights(j int) {
	shared, blocks := n.of(n.shared, j), &n.blocks[j]
	share := 1.0
	if blocks[0].Data != nil && blocks[2].Data == nil {
		share = n.leftOutShare
	}
	for k, own := range n.of(n.own, j) {
		scale := share * shared[k] * n.yielding[j]
		for i, v := range shared {
			n.weights[i] = scale * v
		}
		n.weights[k] += share * own
		atHead := blocks[1].From(0, k).Data[:len(n.weights)]
		for i, w := range n.weights {
			atHead[i] += w
		}
		if blocks[0].Data == nil {
			continue
		}
		atTail := blocks[0].From(0, k).Data[:len(n.weights)]
		for i, w := range n.weights {
			atTail[i] += w
		}
		if blocks[2].Data == nil {
			continue
		}
		between := blocks[2].From(0, k).Data[:len(n.weights)]
		for i, w := range n.weights {
			between[i] -= w
		}
	}
}

// solve finds the step that removes the residuals, and changes each slack times its dual by wanted
// times that slack. For an inequality that does not apply, wanted is 0.
func (n *newton) solve(wanted pairs, step *point) {
	prices := step.dual.surplus
	for i := n.scenarios; i < len(prices); i++ {
		prices[i] = wanted.surplus[i]/n.ratio.surplus[i] - n.balance[i]
	}
	for j := range n.arcs {
		n.pushOn(j, wanted, prices)
	}
	clear(n.of(prices, problem.Source))
	if n.iterative != nil {
		n.conjugateGradients(prices)
	} else {
		n.factor.Solve(prices[n.scenarios:])
	}
	for i := n.scenarios; i < len(prices); i++ {
		step.slack.surplus[i] = (wanted.surplus[i] - prices[i]) / n.ratio.surplus[i]
	}
	for j := range n.arcs {
		n.recover(j, wanted, step)
	}
}

// pushOn takes from the right-hand side the flow that an arc would add if no price moved.
func (n *newton) pushOn(j int, wanted pairs, side []float64) {
	a, push, shared := &n.arcs[j], n.of(n.push, j), n.of(n.shared, j)
	upper, lower, gain, residual := n.of(wanted.upper, j), n.of(wanted.lower, j), n.of(n.gain, j), n.of(n.flowDual, j)
	invest := wanted.floor[j] - wanted.ceiling[j] - n.investDual[j]
	for k := range push {
		push[k] = residual[k] - upper[k] + lower[k]
		invest += gain[k]*(upper[k]+a.against*lower[k]) + shared[k]*push[k]
	}
	n.investPush[j] = invest
	invest *= n.yielding[j]
	tail, head := n.of(side, int(a.tail)), n.of(side, int(a.head))
	for k, own := range n.of(n.own, j) {
		flow := own*push[k] + shared[k]*invest
		head[k] -= flow
		tail[k] += flow
	}
}

// recover finds an arc's part of the step from the prices' part.
func (n *newton) recover(j int, wanted pairs, step *point) {
	a := &n.arcs[j]
	tail, head := n.of(step.dual.surplus, int(a.tail)), n.of(step.dual.surplus, int(a.head))
	invest := n.investPush[j]
	for k, shared := range n.of(n.shared, j) {
		invest += shared * (head[k] - tail[k])
	}
	invest *= n.yielding[j]
	for k := range head {
		i := j*n.scenarios + k
		flow, capacity := n.own[i]*(head[k]-tail[k]+n.push[i])+n.shared[i]*invest, n.gain[i]*invest
		upper, lower := capacity-flow, a.against*capacity+flow
		step.flow[i], step.slack.upper[i], step.slack.lower[i] = flow, upper, lower
		step.dual.upper[i] = wanted.upper[i] - n.ratio.upper[i]*upper
		step.dual.lower[i] = wanted.lower[i] - n.ratio.lower[i]*lower
	}
	step.slack.floor[j], step.dual.floor[j] = invest, wanted.floor[j]-n.ratio.floor[j]*invest
	if n.ratio.ceiling[j] > 0 {
		step.slack.ceiling[j], step.dual.ceiling[j] = -invest, wanted.ceiling[j]+n.ratio.ceiling[j]*invest
	}
}
