package tidy

import (
	"context"
	"slices"

	"netsynth/network"
	"netsynth/solvers/verify"
)

// ServesInFull reports whether a plan needs none of the shortfall that a proof forgives. It looks at no bound and no running cost.
func ServesInFull(ctx context.Context, in *network.Instance, s *network.Solution) bool {
	strict := withModule(firm(in))
	bare := &network.Solution{Status: network.Feasible, Invest: s.Invest, Cost: invested(in, s.Invest), LeftOut: s.LeftOut}
	found, err := verify.Check(ctx, strict, bare)
	return err == nil && found.Forgiven == nil
}

// firm is a copy with only the demand that must be served, and no cost but that of investing.
func firm(in *network.Instance) *network.Instance {
	c := *in
	c.Constant = 0
	c.Nodes, c.Arcs, c.Scenarios = slices.Clone(in.Nodes), slices.Clone(in.Arcs), slices.Clone(in.Scenarios)
	for j := range c.Arcs {
		c.Arcs[j].FlowCost = 0
	}
	for i := range c.Nodes {
		v := &c.Nodes[i]
		if v.UnservedCost != nil {
			v.Demand, v.UnservedCost = 0, nil
		}
		if v.Supply != nil {
			v.Supply = new(*v.Supply)
			v.Supply.FlowCost = 0
		}
	}
	priced := func(d network.Demand) bool { return in.Nodes[d.Node].UnservedCost != nil }
	for k := range c.Scenarios {
		s := &c.Scenarios[k]
		s.ArcFlowCosts, s.SupplyFlowCosts = nil, nil
		if slices.ContainsFunc(s.Demand, priced) {
			s.Demand = slices.DeleteFunc(slices.Clone(s.Demand), priced)
		}
	}
	return &c
}

// withModule adds an idle producer that has one, since verify reports what it forgave only where there are modules.
func withModule(in *network.Instance) *network.Instance {
	id := "idle"
	for slices.ContainsFunc(in.Nodes, func(v network.Node) bool { return v.ID == id }) {
		id += "'"
	}
	in.Nodes = append(in.Nodes, network.Node{ID: id, Supply: &network.Capacity{Module: 1}})
	return in
}
