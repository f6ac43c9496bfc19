package branchcut

import (
	"cmp"
	"math"
	"slices"
)

// change returns what it costs.
func (a *annealer) change(place int32, amount float64) float64 {
	c := &a.columns[place]
	c.x += amount
	a.read += len(c.uses)
	for _, u := range c.uses {
		before := a.spare[u.place]
		a.spare[u.place] += amount * u.gain
		if a.spare[u.place] < 0 && before >= 0 {
			a.short = append(a.short, u.place)
		}
	}
	if !c.listed && c.cost > 0 {
		c.listed, a.built = true, append(a.built, place)
	}
	a.moves = append(a.moves, move{place, amount})
	return amount * c.cost
}

// step returns the change in cost.
func (a *annealer) step(heat float64) float64 {
	a.moves, a.short = a.moves[:0], a.short[:0]
	first := a.built[a.random.IntN(len(a.built))]
	saved := a.ruin(first)
	for a.random.Float64() < moreRuin && len(a.short) > 0 {
		saved += a.ruin(a.builtIn(a.short[a.random.IntN(len(a.short))]))
	}
	change := a.cover(moveNoise)
	a.columns[first].barred = false
	if !math.IsInf(change, 1) {
		change += a.prune() - saved
	}
	if change <= heat*saved*a.random.ExpFloat64() {
		return change
	}
	for _, m := range slices.Backward(a.moves) {
		a.change(m.column, -m.amount)
	}
	return 0
}

// ruin takes out a module, or all of an investment that has none, and returns what that saves. The first is not to come back.
func (a *annealer) ruin(place int32) float64 {
	if place < 0 {
		return 0
	}
	c := &a.columns[place]
	c.barred = c.barred || len(a.moves) == 0
	if c.whole {
		return -a.change(place, -min(1, c.x))
	}
	return -a.change(place, -c.x)
}

// builtIn returns one of a row's columns that has something to take out, or −1.
func (a *annealer) builtIn(row int32) int32 {
	chosen, count := int32(-1), 0
	a.read += len(a.entries[row])
	for _, e := range a.entries[row] {
		if c := &a.columns[e.place]; c.x > 0 && c.cost > 0 {
			count++
			if a.random.IntN(count) == 0 {
				chosen = e.place
			}
		}
	}
	return chosen
}

// cover is the greedy method (Chvátal, 1979) on the short rows, with noise. It returns the cost, or +Inf if it is stuck.
func (a *annealer) cover(noise float64) (cost float64) {
	for {
		a.short = slices.DeleteFunc(a.short, func(row int32) bool { return a.spare[row] >= 0 })
		if len(a.short) == 0 {
			return cost
		}
		place, amount := a.bestBuy(noise)
		if place < 0 {
			return math.Inf(1)
		}
		first, before := a.short[0], a.spare[a.short[0]]
		held := a.columns[place].x
		cost += a.change(place, amount)
		if a.spare[first] == before || a.columns[place].x == held { // the amount is lost in rounding
			return math.Inf(1)
		}
	}
}

// bestBuy takes the columns of the first short row, and weighs them on a sample of the others too.
func (a *annealer) bestBuy(noise float64) (best int32, amount float64) {
	a.random.Shuffle(len(a.short), func(i, j int) { a.short[i], a.short[j] = a.short[j], a.short[i] })
	for _, row := range a.short[:min(len(a.short), sampledRows)] {
		share := -1 / a.spare[row]
		a.read += len(a.entries[row])
		for _, e := range a.entries[row] {
			place := e.place
			c := &a.columns[place]
			if c.worth == 0 {
				a.offered = append(a.offered, place)
			}
			if worth := e.gain * share; worth < 1 || !c.whole {
				c.worth += worth
			} else {
				c.worth++
			}
		}
	}
	best, top, first := int32(-1), 0.0, a.short[0]
	for _, e := range a.entries[first] {
		place := e.place
		c := &a.columns[place]
		if c.barred || c.x >= c.most || c.worth*(1+noise) <= top*c.cost {
			continue
		}
		if rate := c.worth / c.cost * (1 + noise*a.random.Float64()); rate > top {
			best, top, amount = place, rate, (a.rows[first].Allowed-a.spare[first])/e.gain
		}
	}
	for _, place := range a.offered {
		a.columns[place].worth = 0
	}
	a.offered = a.offered[:0]
	if best < 0 {
		return -1, 0
	}
	if a.columns[best].whole { // half of many, so that others get their turn
		amount = max(1, math.Floor(amount/2))
	}
	return best, min(amount, a.columns[best].most-a.columns[best].x)
}

// prune gives back what no row needs, the dearest first, and returns the change in cost.
func (a *annealer) prune() (change float64) {
	kept, loose := a.built[:0], a.offered
	a.read += len(a.built)
	for _, place := range a.built {
		c := &a.columns[place]
		c.listed = c.x > 0
		if c.listed {
			kept = append(kept, place)
		}
		if c.listed && a.unneeded(c) > 0 {
			loose = append(loose, place)
		}
	}
	a.built = kept
	slices.SortFunc(loose, func(i, j int32) int { return cmp.Compare(a.columns[j].cost, a.columns[i].cost) })
	for _, place := range loose {
		if amount := a.unneeded(&a.columns[place]); amount > 0 {
			change += a.change(place, -amount)
		}
	}
	a.offered = loose[:0]
	return change
}

// unneeded is how much of a column every row can spare.
func (a *annealer) unneeded(c *column) float64 {
	least := 1.0
	if c.x <= c.least {
		return 0
	}
	if !c.whole {
		least = 1e-6 * c.x
	}
	if a.spare[c.witness.place] < least*c.witness.gain {
		return 0
	}
	amount := c.x - c.least
	for _, u := range c.uses {
		a.read++
		spare := a.spare[u.place]
		if !c.whole {
			spare -= a.rows[u.place].Allowed
		}
		if spare < least*u.gain {
			c.witness = u
			return 0
		}
		if spare < amount*u.gain {
			amount = spare / u.gain
		}
	}
	if c.whole {
		return math.Floor(amount)
	}
	return amount
}
