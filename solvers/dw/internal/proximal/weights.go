package proximal

import "math"

// rounding is the share by which an arc may seem to earn more than it costs after being cut back.
const rounding = 1e-12

// Weights sets weights[id] for every cut, and returns the lower bound that they prove. Each is the
// method's own, cut back until no arc earns more than it costs, unless the arc is at its limit.
func (lp *LP) Weights(weights []float64) (bound float64) {
	for id := range lp.cuts {
		weights[id] = lp.cuts[id].mean
	}
	lp.earn(weights)
	lp.balance(weights)
	for j, earned := range lp.earned {
		lp.share[j] = 1
		if earned > lp.cost[j] && lp.X[j] < lp.arcs[j].upper && lp.cost[j] > 0 {
			lp.share[j] = lp.cost[j] / earned
		}
	}
	if lp.cutBack(weights, true) {
		lp.earn(weights)
	}
	for j, earned := range lp.earned {
		if lp.cost[j] == 0 && earned > 0 {
			lp.share[j] = min(1, lp.supplied[j]/earned)
		}
	}
	lp.cutBack(weights, false)
	lp.earn(weights)
	lp.balance(weights)
	for id := range lp.cuts {
		bound += weights[id] * lp.cuts[id].need
	}
	for j, earned := range lp.earned {
		if net := lp.cost[j] - earned; net < -rounding*lp.cost[j] && !math.IsInf(lp.arcs[j].upper, 1) {
			bound += net * lp.arcs[j].upper
		} else {
			bound += net * lp.arcs[j].lower
		}
	}
	return bound
}

func (c *cut) boundsOutput() bool { return len(c.arcs) > 0 && c.gains[len(c.arcs)-1] < 0 }

// cutBack takes the outputs' bounds or the other cuts, and reports whether any has weight.
func (lp *LP) cutBack(weights []float64, bounds bool) (some bool) {
	for id := range lp.cuts {
		if c, share := &lp.cuts[id], 1.0; weights[id] > 0 && c.boundsOutput() == bounds {
			for _, j := range c.arcs {
				share = min(share, lp.share[j])
			}
			weights[id] *= share
			some = true
		}
	}
	return some
}

// balance scales each output's bounds until they weigh what the cuts that use it do, and keeps the earnings current.
func (lp *LP) balance(weights []float64) {
	some := false
	for id := range lp.cuts {
		if c := &lp.cuts[id]; weights[id] > 0 && c.boundsOutput() {
			j := c.arcs[len(c.arcs)-1]
			weights[id] *= lp.earned[j] / lp.supplied[j]
			some = true
		}
	}
	if some {
		lp.earn(weights)
	}
}

// earn sums the positive entries of each variable, and apart from them the negative ones.
func (lp *LP) earn(weights []float64) {
	clear(lp.earned)
	clear(lp.supplied)
	for id := range lp.cuts {
		if w, c := weights[id], &lp.cuts[id]; w > 0 {
			for i, j := range c.arcs {
				if gain := c.gains[i]; gain > 0 {
					lp.earned[j] += w * gain
				} else {
					lp.supplied[j] -= w * gain
				}
			}
		}
	}
}
