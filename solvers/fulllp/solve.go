// Package fulllp gives the full LP, with a flow for every arc in every scenario, to HiGHS or to a file.
//
// Programs run its methods through package solvers, as "highs-simplex" and the like.
package fulllp

import (
	"context"
	"errors"
	"maps"
	"math"
	"sync"
	"time"

	"netsynth/network"
	"netsynth/solvers/internal/formulation"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/maxflow"
)

// A Method is one of HiGHS's LP algorithms, with the options that suit this LP best.
// docs/method.md says how they were chosen.
type Method struct {
	options highs.Options
	// surplus lets a node receive more than its demand. The optimum is the same; the slack
	// helps the simplex method and hinders the interior-point ones.
	surplus bool
}

// The interior-point methods skip crossover: a proof does not need a vertex.
var (
	Simplex = Method{highs.Options{"solver": "simplex", "simplex_dual_edge_weight_strategy": 1}, true} // Devex
	IPM     = Method{highs.Options{"solver": "ipx", "run_crossover": "off"}, false}
	HiPO    = Method{highs.Options{"solver": "hipo", "run_crossover": "off", "parallel": "on"}, false}
	PDLP    = Method{highs.Options{"solver": "pdlp"}, true}
)

// knowsIPX is asked once, by Check, so that no solve pays for it. Before HiPO, IPX was just "ipm".
var knowsIPX = sync.OnceValue(func() bool { return highs.Takes(highs.Options{"solver": "ipx"}) })

// settings gives the options as the library in use knows them.
func (method Method) settings() highs.Options {
	options := maps.Clone(method.options)
	if options["solver"] == "ipx" && !knowsIPX() {
		options["solver"] = "ipm"
	}
	return options
}

// careful is for a second run, when the first one's answer falls short of a proof.
var careful = highs.Options{
	"run_crossover": "on", "presolve": "off",
	"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10,
}

// Check reports why the method cannot run here, if it cannot. It solves a tiny instance, which also
// brings HiGHS's code into memory before any clock starts.
func (method Method) Check() error {
	in := &network.Instance{Scenarios: []network.Scenario{{}, {Arcs: []network.Change{{Gain: 0.5}}}}}
	for v := range 4 {
		in.Nodes = append(in.Nodes, network.Node{Demand: float64(v)})
		in.Arcs = append(in.Arcs, network.Arc{From: v, To: (v + 1) % 4, Undirected: true, Capacity: network.DefaultCapacity()})
	}
	in.Nodes[0].Supply = new(network.DefaultCapacity())
	flow, err := maxflow.New("dinic")
	if err == nil {
		_, err = method.solve(context.Background(), problem.New(in), problem.Settings{Threads: 1, NewFlow: func() maxflow.Algorithm { return flow }})
	}
	return err
}

// Solve gives the full LP to HiGHS.
//
// Presolve and PDLP cannot be interrupted. If ctx is cancelled and HiGHS does not return soon, Solve
// returns without it, and the run goes on in the background until it ends or the program does.
func (method Method) Solve(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	var answer *problem.Answer
	done := make(chan error, 1)
	go func() {
		var err error
		answer, err = method.solve(ctx, p, s)
		done <- err
	}()
	var patience <-chan time.Time
	for ended := ctx.Done(); ; ended = nil {
		select {
		case err := <-done:
			return answer, err
		case <-patience:
			return &problem.Answer{}, nil
		case <-ended:
			if errors.Is(ctx.Err(), context.Canceled) { // HiGHS knows of a deadline by itself
				patience = time.After(time.Second)
			}
		}
	}
}

func (method Method) solve(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	if p.Stuck != nil {
		return &problem.Answer{Bottleneck: p.Stuck}, nil
	}
	lp, err := formulation.Build(p)
	if err != nil {
		return nil, err
	}
	for row := 0; method.surplus && row < lp.BalanceRow(len(p.Scenarios), 1); row++ {
		lp.RowUpper[row] = math.Inf(1)
	}
	options := method.settings()
	model, err := highs.Load(highs.Options{
		"threads": s.Threads, "small_matrix_value": 1e-12,
		// On hard numbers these methods can circle for ever. Sound runs stay far below the limits.
		"ipm_iteration_limit": 1000, "pdlp_iteration_limit": 100_000 + 20*len(lp.Cost),
	}, lp.RowLower, lp.RowUpper, &lp.Columns)
	if err != nil {
		return nil, err
	}
	defer model.Close()
	best, bestGap := &problem.Answer{}, 2.0
	for _, options := range []highs.Options{options, careful} {
		if err := model.Set(options); err != nil {
			return nil, err
		}
		start := time.Now()
		outcome := model.Run(ctx)
		best.Stats.MasterSeconds += time.Since(start).Seconds()
		best.Stats.Iterations = model.Iterations()
		best.Stats.Rounds++
		if outcome == highs.Stopped {
			return best, nil
		}
		a := answer(p, lp, model, outcome, s)
		a.Stats = best.Stats
		if a.Bottleneck != nil {
			return a, nil
		}
		if gap := p.Gap(a); gap <= problem.OptimalGap {
			return a, nil
		} else if gap < bestGap {
			best, bestGap = a, gap
		}
		model.Forget()
	}
	return best, nil
}

// answer reads a run's plan and prices. If HiGHS found none, completing the empty plan finds the
// bottleneck, which HiGHS does not give in terms of the network.
func answer(p *problem.Problem, lp *formulation.LP, model *highs.Model, outcome highs.Outcome, s problem.Settings) *problem.Answer {
	a := &problem.Answer{}
	if outcome == highs.Optimal {
		values, duals := model.Solution()
		a.Plan, a.Prices = values[:p.Arcs()], make([][]problem.Price, len(p.Scenarios))
		for j, x := range a.Plan {
			if x < 1e-10*p.MaxDemand { // an interior point invests a speck in every arc
				a.Plan[j] = 0
			}
		}
		price := make([]float64, p.Nodes)
		for k := range a.Prices {
			copy(price[1:], duals[lp.BalanceRow(k, 1):])
			a.Prices[k] = problem.Sparse(price)
		}
	}
	a.Plan, a.Bottleneck = repair.Complete(p, a.Plan, s.NewFlow())
	return a
}
