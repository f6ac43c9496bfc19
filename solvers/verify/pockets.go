package verify

import (
	"math"
	"slices"
)

// A pocket is a component of the network without a cut's set, of at most mostInPocket nodes. What it sends the set is at most what it
// has to spare. So one module on its border that is larger than that need count for no more.
const (
	mostInPocket = 64
	leastWorth   = 1.0 / 1024
)

// pockets holds, by node, what its component can spare beyond the bases on its border. That is +Inf where there is no pocket.
type pockets map[int32]float64

// spare is for a node outside the set at hand.
func (c *cuts) spare(known pockets, start int32) float64 {
	if amount, seen := known[start]; seen {
		return amount
	}
	component, amount := []int32{start}, math.Inf(1)
	defer func() {
		for _, v := range component {
			known[v] = amount
		}
	}()
	var sum exactSum
	for next := 0; next < len(component); next++ {
		v := component[next]
		if c.in.Nodes[v].UnservedCost == nil {
			sum.add(-c.demand[v])
		}
		for e := c.first[v]; e < c.first[v+1]; e++ {
			j, other := c.linkOf[e], c.sides[e].other
			_, elsewhere := known[other] // and so in a search that gave up
			switch {
			case c.base[j] <= 0 && c.gain[j] == 0:
			case other == c.source && c.gain[j] > 0 && c.links[j].Limit > 0:
				return amount
			case other == c.source:
				sum.add(max(0, c.clipped(j)))
			case c.price[other] > 0 && c.feeds(c.sides[e].opposite):
				sum.add(-c.clipped(j))
			case c.price[other] > 0 || slices.Contains(component, other):
			case elsewhere || len(component) == mostInPocket:
				return amount
			default:
				component = append(component, other)
			}
		}
	}
	amount = max(0, sum.rounded()*(1+leeway))
	return amount
}

// clipped is a link's base, but no more than any flow needs.
func (c *cuts) clipped(j int32) float64 { return min(c.base[j], c.now.total*(1+leeway)) }
