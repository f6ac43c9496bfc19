// Package proximal solves the decomposition's master problem roughly, and far faster than the
// simplex method while the cuts still change much from round to round.
//
// It is the proximal point method (Rockafellar, 1976), which repeatedly minimises
//
//	c·x + Σ (x_j − centre_j)² / 2·stride_j
//
// over the cuts and moves the centre to the result. Each such problem gets just one pass of
// Hildreth's (1957) coordinate ascent on the cuts' weights, at the cost of one look at each cut.
package proximal

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// parameters tune the method. Its weights prove a bound whatever they are.
type parameters struct {
	// napPasses is how long a cut without weight is left alone after it was seen to hold. Most
	// cuts are such, and the plan moves little in a few passes.
	napPasses int
	// orderWork is what shuffling and visiting a cut costs, in entries.
	orderWork int
}

func defaults() parameters { return parameters{napPasses: 8, orderWork: 8} }

// An LP is a master problem with its current plan and weights.
type LP struct {
	X    []float64 // the plan, which meets the cuts only roughly; changed by Improve
	Work int       // entries that passes have read or written

	parameters
	cost   []float64
	arcs   []arc
	centre []float64
	cuts   []cut
	unused []int
	order  []int32
	moving []int32 // the arcs that have been above their lower bound, or in a cut
	random *rand.Rand

	awake  []bool
	earned []float64
}

type arc struct {
	free         float64 // x before it is held within its bounds
	stride       float64
	lower, upper float64
}

// bounded compares bits, which order as the numbers do since the bounds are not negative. That needs no
// branch, which would be mispredicted, and none of the care that min and max take for NaN and −0.
func (a *arc) bounded() float64 {
	bits := func(x float64) int64 { return int64(math.Float64bits(x)) }
	return math.Float64frombits(uint64(min(max(bits(a.free), bits(a.lower)), bits(a.upper))))
}

type cut struct {
	arcs      []int32 // empty once removed
	gains     []float64
	need      float64
	curvature float64
	weight    float64
	nap       int // passes to sit out
}

// New returns the master with no cuts. Reach is about how far an investment should move in a pass.
// Variables that cost nothing stay at their lower bound, and no cut may use them.
func New(cost, lower, upper, start []float64, reach float64) *LP {
	lp := &LP{
		parameters: defaults(), X: slices.Clone(start), cost: cost, arcs: make([]arc, len(cost)), centre: slices.Clone(start),
		random: rand.New(rand.NewPCG(1, 3)), awake: make([]bool, len(cost)), earned: make([]float64, len(cost)),
	}
	for j, c := range cost {
		lp.arcs[j] = (arc{free: start[j] - reach, lower: lower[j], upper: upper[j]})
		if c > 0 {
			lp.arcs[j].stride = reach / c
		}
		if start[j] > lower[j] {
			lp.wake(int32(j))
		}
	}
	return lp
}

func (lp *LP) wake(j int32) {
	if !lp.awake[j] {
		lp.awake[j] = true
		lp.moving = append(lp.moving, j)
	}
}

// Add adds the cut Σ gains[i]·x[arcs[i]] ≥ need, with a first weight, and returns its id.
func (lp *LP) Add(arcs []int32, gains []float64, need, weight float64) int {
	if len(lp.unused) == 0 {
		lp.unused, lp.cuts = append(lp.unused, len(lp.cuts)), append(lp.cuts, cut{})
	}
	id := lp.unused[len(lp.unused)-1]
	lp.unused = lp.unused[:len(lp.unused)-1]
	c := &lp.cuts[id]
	*c = cut{arcs: append(c.arcs[:0], arcs...), gains: append(c.gains[:0], gains...), need: need, weight: weight}
	for i, j := range arcs {
		lp.wake(j)
		c.curvature += lp.arcs[j].stride * gains[i] * gains[i]
		lp.arcs[j].free += lp.arcs[j].stride * gains[i] * weight
	}
	return id
}

// Cut returns what Add was given. The slices belong to the LP.
func (lp *LP) Cut(id int) (arcs []int32, gains []float64, need float64) {
	return lp.cuts[id].arcs, lp.cuts[id].gains, lp.cuts[id].need
}

// Remove deletes cuts, which must not be binding. Their ids will be used again.
func (lp *LP) Remove(ids []int) {
	for _, id := range ids {
		lp.cuts[id].arcs = lp.cuts[id].arcs[:0]
	}
	lp.unused = append(lp.unused, ids...)
}

// Binding reports whether a cut has any weight.
func (lp *LP) Binding(id int) bool { return lp.cuts[id].weight > 0 }

// Improve makes some passes over the cuts.
func (lp *LP) Improve(ctx context.Context, passes int) error {
	lp.order = lp.order[:0]
	for id := range lp.cuts {
		if len(lp.cuts[id].arcs) > 0 {
			lp.order = append(lp.order, int32(id))
		}
	}
	slices.Sort(lp.moving)
	for _, j := range lp.moving {
		lp.X[j] = lp.arcs[j].bounded()
	}
	for pass := 0; pass < passes && ctx.Err() == nil; pass++ {
		lp.Work += len(lp.moving) + lp.orderWork*len(lp.order)
		lp.random.Shuffle(len(lp.order), func(a, b int) { lp.order[a], lp.order[b] = lp.order[b], lp.order[a] })
		for _, id := range lp.order {
			lp.ascend(&lp.cuts[id])
		}
		for _, j := range lp.moving {
			lp.arcs[j].free += lp.X[j] - lp.centre[j]
			lp.centre[j], lp.X[j] = lp.X[j], lp.arcs[j].bounded()
		}
	}
	copy(lp.X, lp.centre)
	return ctx.Err()
}

func (lp *LP) ascend(c *cut) {
	if c.nap > 0 {
		c.nap--
		return
	}
	x, arcs, gains := lp.X, lp.arcs, c.gains[:len(c.arcs)]
	lp.Work += len(c.arcs)
	violation := c.need
	for i, j := range c.arcs {
		violation -= gains[i] * x[j]
	}
	if c.weight == 0 && violation <= 0 {
		c.nap = lp.napPasses
		return
	}
	change := max(-c.weight, violation/c.curvature)
	lp.Work += len(c.arcs)
	c.weight += change
	for i, j := range c.arcs {
		a := &arcs[j]
		a.free += change * gains[i] * a.stride
		x[j] = a.bounded()
	}
}

// rounding is the share by which an arc may seem to earn more than it costs after being cut back.
const rounding = 1e-12

// Weights sets weights[id] for every cut, and returns the lower bound that they prove. Each is the
// method's own, cut back until no arc earns more than it costs, unless the arc is at its limit.
func (lp *LP) Weights(weights []float64) (bound float64) {
	lp.earn(func(id int) float64 { return lp.cuts[id].weight })
	for j, earned := range lp.earned {
		lp.earned[j] = 1
		if earned > lp.cost[j] && lp.X[j] < lp.arcs[j].upper {
			lp.earned[j] = lp.cost[j] / earned
		}
	}
	for id := range lp.cuts {
		c, share := &lp.cuts[id], 1.0
		weights[id] = 0
		if c.weight == 0 {
			continue
		}
		for _, j := range c.arcs {
			share = min(share, lp.earned[j])
		}
		weights[id] = share * c.weight
		bound += weights[id] * c.need
	}
	lp.earn(func(id int) float64 { return weights[id] })
	for j, earned := range lp.earned {
		if net := lp.cost[j] - earned; net < -rounding*lp.cost[j] && !math.IsInf(lp.arcs[j].upper, 1) {
			bound += net * lp.arcs[j].upper
		} else {
			bound += net * lp.arcs[j].lower
		}
	}
	return bound
}

func (lp *LP) earn(weight func(id int) float64) {
	clear(lp.earned)
	for id := range lp.cuts {
		if w, c := weight(id), &lp.cuts[id]; w > 0 {
			for i, j := range c.arcs {
				lp.earned[j] += w * c.gains[i]
			}
		}
	}
}
