package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"netsynth/internal/text"
	"netsynth/network"
	"netsynth/solvers/maxflow"
)

// A minCost is a DIMACS min-cost problem on its way to being an instance, which has neither lower
// bounds nor negative costs.
type minCost struct {
	dimacsScanner
	supplies map[int]float64 // as given; negative for a demand
	balance  []float64       // the same by node, less what is taken as already sent
	lower    []float64       // by arc
	in       network.Instance
	notes    []string
	account  account
}

func parseMinCost(t *text.File) (*network.Instance, []string, error) {
	p := &minCost{dimacsScanner: dimacsScanner{kind: "min"}, supplies: map[int]float64{}}
	if err := p.scan(t, bytes.Lines(t.Data), p.nodeLine, p.arcLine); err != nil {
		return nil, nil, err
	}
	p.in.Nodes, p.balance = slices.Grow(p.in.Nodes, p.nodes)[:p.nodes], make([]float64, p.nodes)
	for i := range p.in.Nodes {
		p.in.Nodes[i].ID, p.balance[i] = strconv.Itoa(i+1), p.supplies[i]
	}
	bounded := slices.ContainsFunc(p.lower, func(lower float64) bool { return lower != 0 })
	negative := slices.ContainsFunc(p.in.Arcs, func(a network.Arc) bool { return a.Cost < 0 })
	p.placeSurplus(bounded || negative)
	if bounded {
		p.sendLowerBounds()
	}
	if negative {
		if err := p.removeNegativeCosts(); err != nil && p.hasFlow() {
			return nil, nil, t.ErrorOn(0, err)
		} else if err != nil {
			p.dropCosts()
		}
	}
	for i, balance := range p.balance {
		if balance > 0 {
			p.in.Nodes[i].Supply = fixedSupply(balance)
		} else if balance < 0 {
			p.in.Nodes[i].Demand = -balance
		}
	}
	p.in.Scenarios = network.Nominal()
	return &p.in, slices.Concat(p.notes, p.account.notes(), p.roundingNotes()), nil
}

func (p *minCost) nodeLine(fields []string) error {
	if len(fields) != 2 {
		return errors.New(`a node line must be "n NODE SUPPLY"`)
	}
	i, err := p.node(fields[0])
	if err != nil {
		return err
	}
	if _, repeated := p.supplies[i]; repeated {
		return fmt.Errorf("node %d is given a supply twice", i+1)
	}
	p.supplies[i], err = p.number("supply", fields[1])
	return err
}

func (p *minCost) arcLine(fields []string) error {
	if len(fields) != 5 {
		return errors.New(`an arc line must be "a FROM TO LOWER CAPACITY COST"`)
	}
	from, to, endsErr := p.ends(fields)
	lower, lowerErr := p.number("lower bound", fields[2])
	limit, limitErr := p.capacity(fields[3])
	cost, costErr := p.number("cost", fields[4])
	if err := cmp.Or(endsErr, lowerErr, limitErr, costErr); err != nil {
		return err
	}
	if limit < lower {
		return fmt.Errorf("arc %d → %d has the capacity %g, below its lower bound %g; for no limit, write -1", from+1, to+1, limit, lower)
	}
	p.lower = append(p.lower, lower)
	p.addArc("a"+strconv.Itoa(len(p.lower)), from, to, cost, limit)
	return nil
}

func (p *minCost) addArc(id string, from, to int, cost, limit float64) {
	p.in.Arcs = append(p.in.Arcs, network.Arc{ID: id, From: from, To: to, Capacity: network.Capacity{Gain: 1, Cost: cost, Limit: limit}})
}

// sumRounding is the share of its terms' size within which a sum of decimals counts as zero.
const sumRounding = 1e-13

// placeSurplus notes any supply beyond the demand. A producer may leave supply unused, but flow that
// is taken as already sent must go on. So if there will be such flow, a new consumer takes the
// surplus, and every unit is then needed.
func (p *minCost) placeSurplus(forcedFlow bool) {
	var supply, demand float64
	for _, balance := range p.balance {
		supply += max(0, balance)
		demand += max(0, -balance)
	}
	if supply-demand <= sumRounding*supply {
		return
	}
	p.notes = append(p.notes, fmt.Sprintf("supply exceeds demand by %g: each demand is met exactly, and the rest stays with the producers", supply-demand))
	if !forcedFlow {
		return
	}
	sink, surplus := len(p.in.Nodes), -demand
	for i, balance := range p.balance {
		if balance > 0 {
			p.balance[i] = min(balance, demand) // more could never be used, and would swamp the rest
			surplus += p.balance[i]
			p.addArc("surplus"+p.in.Nodes[i].ID, i, sink, 0, p.balance[i])
		}
	}
	p.in.Nodes = append(p.in.Nodes, network.Node{ID: "surplus"})
	p.balance = append(p.balance, -max(0, surplus))
}

// send takes an amount as already flowing along an arc.
func (p *minCost) send(a *network.Arc, amount float64) {
	p.in.Constant += amount * a.Cost
	if a.From != a.To {
		p.balance[a.From] = difference(p.balance[a.From], amount)
		p.balance[a.To] = difference(p.balance[a.To], -amount)
	}
}

// difference gives 0 for 0.3 − 0.1 − 0.2, where a remainder would be a consumer to serve.
func difference(a, b float64) float64 {
	if math.Abs(a-b) <= sumRounding*math.Abs(a) && (a != math.Trunc(a) || b != math.Trunc(b)) {
		return 0
	}
	return a - b
}

func (p *minCost) sendLowerBounds() {
	for j, lower := range p.lower {
		p.send(&p.in.Arcs[j], lower)
		p.in.Arcs[j].Limit -= lower
	}
	p.notes = append(p.notes, "lower bounds are taken as already sent: an arc's amount in the plan is its flow above its lower bound")
}

// removeNegativeCosts shifts cost from arcs to nodes, which changes every flow's cost by the same
// constant. An arc that is still negative is filled, and reversed to let flow be taken back.
func (p *minCost) removeNegativeCosts() error {
	potential := widestPotentials(len(p.in.Nodes), p.in.Arcs)
	if potential == nil {
		return errors.New("the cost has no minimum: a cycle of arcs without limits has a negative cost")
	}
	for v, balance := range p.balance {
		p.in.Constant -= potential[v] * balance
	}
	reversed := 0
	for j := range p.in.Arcs {
		a := &p.in.Arcs[j]
		a.Cost = reducedCost(a, potential)
		if a.Cost < 0 {
			p.send(a, a.Limit)
			a.ID, a.From, a.To, a.Cost = a.ID+"-unused", a.To, a.From, -a.Cost
			reversed++
		}
	}
	note := "negative costs are shifted into a constant, so the plan shows reduced costs"
	if reversed > 0 {
		note += fmt.Sprintf(`; for the %d arcs named "…-unused", it gives the capacity that is left unused`, reversed)
	}
	p.notes = append(p.notes, note)
	return nil
}

// hasFlow reports whether the demands can be met at all. If not, no cycle makes the cost unbounded.
func (p *minCost) hasFlow() bool {
	nodes, demand := len(p.balance), 0.0
	flow := &network.FlowProblem{Nodes: nodes + 2, Source: nodes, Sink: nodes + 1}
	for v, balance := range p.balance {
		if balance > 0 {
			flow.Arcs = append(flow.Arcs, network.FlowArc{From: flow.Source, To: v, Capacity: balance})
		} else if balance < 0 {
			flow.Arcs = append(flow.Arcs, network.FlowArc{From: v, To: flow.Sink, Capacity: -balance})
			demand -= balance
		}
	}
	for _, a := range p.in.Arcs {
		flow.Arcs = append(flow.Arcs, network.FlowArc{From: a.From, To: a.To, Capacity: min(a.Limit, demand)})
	}
	cut, err := maxflow.Solve(flow, "push-relabel")
	return err != nil || cut.Value >= demand*(1-flowRounding)
}

// flowRounding is the share of all demand by which a flow may fall short through rounding alone.
const flowRounding = 1e-11

// dropCosts leaves an instance that a solver can prove infeasible.
func (p *minCost) dropCosts() {
	for j := range p.in.Arcs {
		p.in.Arcs[j].Cost = 0
	}
	p.in.Constant = 0
	p.account.ignore("the arcs'", "costs", "no flow meets the demands, and a cycle of arcs without limits has a negative cost")
}

func fixedSupply(amount float64) *network.Capacity {
	c := network.DefaultCapacity()
	c.Base, c.Gain = amount, 0
	return &c
}
