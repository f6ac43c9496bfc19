package problem

import (
	"slices"

	"netsynth/network"
)

// Data are a problem's numbers. Problems share these slices, so clone one before you change it.
type Data struct {
	// By arc: the instance's arcs in order, then one for each producer.
	Tail, Head              []int32
	Undirected              []bool
	Base, Gain, Cost, Limit []float64
	Floor                   []float64 // the investment that negative bases force
	Enough                  []float64 // the investment beyond which more never helps
	Module                  []float64 // in the instance's units; nil without modules

	Demand        []float64 // by node
	Scenarios     []Scenario
	Contingencies [][]network.Override // Index is into the arcs
}

// Data returns the problem's.
func (p *Problem) Data() Data { return p.data }

// With returns the problem with other data. Its tolerances stay as they were, so the demands may move but not change in size.
func (p *Problem) With(d Data) *Problem {
	q := *p
	q.data = d
	if len(d.Demand) != p.Nodes() || !slices.Equal(d.Tail, p.data.Tail) || !slices.Equal(d.Head, p.data.Head) {
		q.indexArcs()
	}
	return &q
}

// WithDemands returns the problem with each demand passed through a function. It keeps its units.
func (p *Problem) WithDemands(change func(v int, demand float64) float64) *Problem {
	q := *p
	q.data.Demand, q.data.Scenarios = make([]float64, p.Nodes()), slices.Clone(p.data.Scenarios)
	for v, demand := range p.data.Demand {
		q.data.Demand[v] = change(v, demand)
	}
	for k, s := range p.data.Scenarios {
		var demands []network.Demand
		for _, d := range s.Demands {
			d.Value = change(d.Node, d.Value)
			if d.Value != q.data.Demand[d.Node] {
				demands = append(demands, d)
			}
		}
		q.data.Scenarios[k].Demands = demands
	}
	q.sumDemands()
	return &q
}

// Rescaled is With, but scales the data afresh, in place. The units of the result are in terms of this problem's.
func (p *Problem) Rescaled(d Data) *Problem {
	q := p.With(d)
	q.units = units{flow: 1, cost: 1, invest: slices.Repeat([]float64{1}, p.Arcs())}
	q.scale()
	q.findEnough()
	return q
}
