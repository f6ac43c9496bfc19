package verify

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"netsynth/network"
)

// An inequality is Σ coefficient·variable ≥ need, with no coefficient negative. Each step that makes one rounds the
// coefficients up and the need down, so it holds exactly as it is stored.
type inequality struct {
	terms []term
	need  float64
}

type term struct {
	variable    int32
	coefficient float64
}

// A variable is how far an investment is above its floor, in modules if it has any, or else the running cost of a case.
type variable struct {
	cost  float64 // rounded down
	most  float64 // +Inf for no limit
	whole bool
}

func up(x float64) float64   { return math.Nextafter(x, math.Inf(1)) }
func down(x float64) float64 { return math.Nextafter(x, math.Inf(-1)) }

// cuts derives the inequalities of a certificate. Its first variables are the links.
type cuts struct {
	*state
	variables []variable
	floor     []float64 // by link, in the variable's unit
	enough    []float64 // by link, in its own unit
	forced    float64   // the cost of the floors
	runningOf map[string]int32
	named     []int32 // the certificate's links
	list      []inequality
	onlyInlet []int32 // by node: a link, or −1

	price, costs []float64 // by node, and by link
}

func (m *model) newCuts(named []network.Link) (*cuts, error) {
	c := &cuts{state: m.newState(), runningOf: map[string]int32{}, price: make([]float64, m.source+1), costs: make([]float64, len(m.links))}
	c.onlyInlet = m.onlyInlets()
	c.floor, _ = m.investmentRanges()
	c.enough = m.sufficient()
	for j, l := range m.links {
		v := variable{l.Cost, up(l.Limit - c.floor[j]), false}
		if l.Module > 0 {
			c.floor[j] = math.Ceil(c.floor[j] / l.Module * (1 - allowedRounding))
			v = variable{max(0, down(l.Cost*l.Module)), l.MostModules() - c.floor[j], true}
			v.most = min(v.most, max(0, math.Ceil(c.enough[j]/l.Module)-c.floor[j]))
		}
		c.variables = append(c.variables, v)
		c.forced = max(c.forced, down(c.forced+down(v.cost*c.floor[j])))
	}
	for _, name := range named {
		j, known := m.arcByID[name.Arc]
		if name.Arc == "" {
			j, known = m.supplyByID[name.Supply]
		}
		if !known || !c.variables[j].whole {
			return nil, fmt.Errorf("the link %q is unknown, or has no module", name.Arc+name.Supply)
		}
		c.named = append(c.named, int32(j))
	}
	return c, nil
}

func (c *cuts) add(cut *network.Cut) error {
	derive := c.fromCase
	if cut.Case == "" {
		derive = c.rounded
	}
	row, err := derive(cut)
	if err != nil {
		return err
	}
	for i, t := range row.terms {
		if c.variables[t.variable].whole { // one module that meets the need alone need count for no more
			row.terms[i].coefficient = min(t.coefficient, row.need)
		}
	}
	if !(row.need > 0) || !atMost(row.need, boundless) || slices.ContainsFunc(row.terms, func(t term) bool { return !atMost(t.coefficient, boundless) }) {
		row = inequality{} // which says nothing
	}
	c.list = append(c.list, row)
	return nil
}

// fromCase takes a set as the price 1 at each of its nodes, with flow free and demand that has a price left out.
func (c *cuts) fromCase(cut *network.Cut) (row inequality, err error) {
	at, err := c.findCase(cut.Case)
	if err != nil {
		return row, err
	}
	if c.isLeftOut(at) {
		return row, fmt.Errorf("the case %q is left out", cut.Case)
	}
	nodes, err := c.setPrices(cut)
	defer func() {
		for _, v := range nodes {
			c.price[v] = 0
		}
	}()
	if err != nil {
		return row, err
	}
	c.enterCase(at)
	running := len(cut.Prices) > 0
	costed := running && len(eventsOf(at)) == 0
	if costed {
		c.flowCosts(at, c.costs)
	}
	var need exactSum
	around := pockets{}
	demand, allWhole, gains := 0.0, true, map[int32]float64{}
	for _, v := range nodes {
		worth := c.price[v]
		if cost := c.in.Nodes[v].UnservedCost; cost != nil && running {
			worth = min(worth, *cost)
		} else if cost != nil {
			worth = 0
		}
		need.addProduct(worth, c.demand[v])
		demand += worth * c.demand[v]
		for e := c.first[v]; e < c.first[v+1]; e++ {
			j, rise := c.linkOf[e], exactSum{}
			if !c.feeds(e) || c.price[v] <= c.price[c.sides[e].other] {
				continue
			}
			rise.add(c.price[v])
			rise.add(-c.price[c.sides[e].other])
			if costed {
				rise.add(-c.costs[j])
			}
			if !rise.positive() {
				continue
			}
			base := c.clipped(j)
			if gate, gated := c.gateOf(c.sides[e].other); running && gated && base > 0 && !c.links[j].undirected {
				gains[gate] = up(gains[gate] + rise.rounded()*base*(1+2*leeway))
			} else {
				need.addTimes(rise, -base)
			}
			if c.gain[j] > 0 && c.links[j].Limit > 0 {
				size := c.sizeOf(j, c.sides[e].other, running, around)
				gains[j] = up(gains[j] + rise.rounded()*size*(1+2*leeway))
			}
		}
	}
	for _, j := range slices.Sorted(maps.Keys(gains)) {
		need.add(-gains[j] * c.floor[j] * (1 + leeway))
		row.terms, allWhole = append(row.terms, term{j, gains[j]}), allWhole && c.variables[j].whole
	}
	switch {
	case running:
		row.terms = append(row.terms, term{c.runningCostOf(cut.Case, at), 1})
	case allWhole:
		need.add(-forgivenWhole * demand)
	default:
		need.add(-leastShortage * demand)
	}
	row.need = need.rounded() * (1 - leeway)
	return row, nil
}

// sizeOf is the capacity that a cut counts for one unit of a link's variable.
func (c *cuts) sizeOf(j, tail int32, running bool, around pockets) float64 {
	if !c.variables[j].whole {
		return c.gain[j]
	}
	size := c.gain[j] * c.links[j].Module
	switch {
	case c.floor[j] > 0:
		return size
	case running:
		return min(size, c.gain[j]*c.enough[j])
	case tail == c.source:
		return size
	}
	return min(size, max(c.spare(around, tail), leastWorth*size))
}

// gateOf returns a node's only inlet, if that has no base in the case at hand and takes at most one module. Without that module nothing
// reaches the node, so the base of each arc out of it counts only with the module.
func (c *cuts) gateOf(v int32) (link int32, gated bool) {
	j := c.onlyInlet[v]
	return j, j >= 0 && c.base[j] == 0 && c.floor[j] == 0 && c.variables[j].whole && c.links[j].MostModules() == 1
}

func (m *model) onlyInlets() []int32 {
	inlets := slices.Repeat([]int32{-1}, int(m.source+1))
	for v := range m.source {
		count := 0
		for e := m.first[v]; e < m.first[v+1]; e++ {
			if m.feeds(e) {
				inlets[v] = m.linkOf[e]
				count++
			}
		}
		if count > 1 {
			inlets[v] = -1
		}
	}
	return inlets
}

func (c *cuts) setPrices(cut *network.Cut) (nodes []int32, err error) {
	if len(cut.Nodes) > 0 && len(cut.Prices) > 0 {
		return nil, errors.New("it has both nodes and prices")
	}
	set := func(id string, price float64) {
		v, known := c.nodeByID[id]
		if !known || !atMost(0, price) {
			err = fmt.Errorf("the price %g at node %q is negative, or the node is unknown", price, id)
		} else if c.price[v] == 0 && price >= 1e-90 {
			c.price[v], nodes = min(price, 1e100), append(nodes, int32(v))
		}
	}
	for _, id := range cut.Nodes {
		set(id, 1)
	}
	for _, id := range slices.Sorted(maps.Keys(cut.Prices)) {
		set(id, cut.Prices[id])
	}
	return nodes, err
}

func (c *cuts) runningCostOf(id string, at network.Case) int32 {
	if _, known := c.runningOf[id]; !known {
		c.runningOf[id] = int32(len(c.variables))
		c.variables = append(c.variables, variable{cost: c.in.CaseWeight(at) * (1 - leeway*float64(2+len(at.Lost))), most: math.Inf(1)})
	}
	return c.runningOf[id]
}

// checkWeights takes the least that one may be.
func (c *cuts) checkWeights(w network.Weights, least float64) error {
	if len(w.Cuts) != len(w.Values) {
		return errors.New("it has not as many weights as cuts")
	}
	for i, cut := range w.Cuts {
		if cut < 0 || int(cut) >= len(c.list) || !atMost(least, w.Values[i]) || w.Values[i] > 1e100 {
			return fmt.Errorf("the weight %g of cut %d is out of range, or there is no such cut before it", w.Values[i], cut)
		}
	}
	return nil
}

func (c *cuts) link(place int64) (int32, error) {
	if place < 0 || place >= int64(len(c.named)) {
		return 0, fmt.Errorf("there is no link %d", place)
	}
	return c.named[place], nil
}
