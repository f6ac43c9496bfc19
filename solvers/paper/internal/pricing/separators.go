package pricing

import (
	"context"
	"errors"
	"math"

	"netsynth/network"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// A Separator finds the source side of a minimum cut between the producers and the demand.
// Capacities are not negative.
type Separator interface {
	SourceSide(ctx context.Context, demand, capacity []float64) ([]bool, error)
}

// A FlowSeparator is the paper's: join every consumer to a sink, and find a maximum flow from nothing.
type FlowSeparator struct {
	Flow float64 // the value of the last one

	p         *problem.Problem
	g         *maxflow.Graph
	consumers []int
	algorithm maxflow.Algorithm
}

// NewFlowSeparator builds the graph, once for all scenarios.
func NewFlowSeparator(p *problem.Problem, algorithm maxflow.Algorithm) *FlowSeparator {
	s := &FlowSeparator{p: p, algorithm: algorithm}
	var arcs []network.FlowArc
	for j := range p.Arcs() {
		arcs = append(arcs, network.FlowArc{From: int(p.Tail(j)), To: int(p.Head(j))})
	}
	consumes := make([]bool, p.Nodes())
	for k := range p.Scenarios() {
		for _, d := range p.Scenario(k).Demands {
			consumes[d.Node] = true
		}
	}
	for v := range p.Nodes() {
		if p.Demand(v) > 0 || consumes[v] {
			s.consumers, arcs = append(s.consumers, v), append(arcs, network.FlowArc{From: v, To: p.Nodes()})
		}
	}
	s.g = maxflow.NewGraph(p.Nodes()+1, arcs)
	return s
}

// SourceSide returns what the source reaches in the residual graph. That choice keeps the rest of
// the graph connected around each component of the sink side, as an extreme ray needs.
func (s *FlowSeparator) SourceSide(_ context.Context, demand, capacity []float64) ([]bool, error) {
	for j, e := range s.g.Forward {
		forward := &s.g.Edges[e]
		back := &s.g.Edges[forward.Back]
		back.Residual = 0
		if j >= len(capacity) {
			forward.Residual = demand[s.consumers[j-len(capacity)]]
			continue
		}
		forward.Residual = capacity[j]
		if s.p.Undirected(j) {
			back.Residual = capacity[j]
		}
	}
	cut := s.g.MinCut(s.algorithm, problem.Source, s.p.Nodes())
	s.Flow = cut.Value
	return cut.SourceSide, nil
}

// An LPSeparator solves the pricing problem as an LP, with λ held in [0, 1] to make it bounded. Its
// matrix is totally unimodular, so a vertex marks a node set. Only the costs change from call to
// call, so each starts from the last basis.
type LPSeparator struct {
	p     *problem.Problem
	model *highs.Model
	costs []float64
}

// NewLPSeparator builds the LP, once for all scenarios. Close it when done.
func NewLPSeparator(p *problem.Problem) (*LPSeparator, error) {
	var lower, upper []float64
	rows := make([][]int, p.Arcs())
	type term struct {
		row  int
		sign float64
	}
	terms := make([][]term, p.Nodes())
	addRow := func(j int, from, to int32) {
		row := len(lower)
		lower, upper, rows[j] = append(lower, 0), append(upper, math.Inf(1)), append(rows[j], row)
		terms[from], terms[to] = append(terms[from], term{row, 1}), append(terms[to], term{row, -1})
	}
	for j := range rows {
		if p.Tail(j) == p.Head(j) {
			continue
		}
		addRow(j, p.Tail(j), p.Head(j))
		if p.Undirected(j) {
			addRow(j, p.Head(j), p.Tail(j))
		}
	}
	var columns highs.Columns
	for v := range terms {
		columns.Add(0, 0, min(1, float64(v))) // the source's λ is 0
		for _, t := range terms[v] {
			columns.Put(t.row, t.sign)
		}
	}
	for j := range rows {
		columns.Add(0, 0, 1)
		for _, row := range rows[j] {
			columns.Put(row, 1)
		}
	}
	model, err := NewModel(lower, upper, &columns)
	if err != nil {
		return nil, err
	}
	return &LPSeparator{p, model, columns.Cost}, nil
}

// Close frees the LP.
func (s *LPSeparator) Close() { s.model.Close() }

// SourceSide returns the nodes with λ = 0.
func (s *LPSeparator) SourceSide(ctx context.Context, demand, capacity []float64) ([]bool, error) {
	// HiGHS's tolerances are absolute, so each scenario is scaled by its own demand.
	total := 0.0
	for _, d := range demand {
		total += d
	}
	scale := math.Ldexp(1, 10-math.Ilogb(max(total, 1e-300)))
	for v, d := range demand {
		s.costs[v] = -d * scale
	}
	for j, c := range capacity {
		s.costs[len(demand)+j] = c * scale
	}
	if err := s.model.SetCosts(s.costs); err != nil {
		return nil, err
	}
	if s.model.RunOrRestart(ctx) != highs.Optimal {
		return nil, errors.New("HiGHS could not solve a pricing problem")
	}
	values, _ := s.model.Solution()
	side := make([]bool, s.p.Nodes())
	for v := range side {
		side[v] = values[v] < 0.5
	}
	return side, nil
}

// NewModel returns an LP that is solved again and again from its last basis.
func NewModel(rowLower, rowUpper []float64, columns *highs.Columns) (*highs.Model, error) {
	return highs.Load(highs.Options{
		// The primal method, since new columns and new costs both leave the last basis feasible.
		"solver": "simplex", "simplex_strategy": 4, "threads": 1, "small_matrix_value": 1e-12,
		"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9,
	}, rowLower, rowUpper, columns)
}
