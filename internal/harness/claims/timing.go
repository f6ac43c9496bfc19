package claims

import (
	"context"
	"fmt"
	"time"

	"netsynth/generators"
	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

// A solveFunc returns the statistics of a verified optimum, or nil if the limit came first.
type solveFunc func(ctx context.Context, name string, in *network.Instance, limit time.Duration) (*network.Stats, error)

// timeSolve takes the fastest of up to five runs when they are short, since noise only adds time.
func timeSolve(ctx context.Context, name string, in *network.Instance, limit time.Duration) (best *network.Stats, err error) {
	for runs, spent := 0, 0.0; runs < 5 && spent < 0.2; runs++ {
		limited, cancel := context.WithTimeout(ctx, limit)
		s, err := solvers.SolveUnverified(limited, name, in, solvers.Options{})
		late := limited.Err() != nil
		cancel()
		if err != nil || late {
			return best, err
		}
		if err := verify.Solution(in, s); err != nil {
			return nil, fmt.Errorf("%s on %s: %w", name, in.Name, err)
		}
		if s.Status != network.Optimal {
			return nil, fmt.Errorf("%s on %s ended %s", name, in.Name, s.Status)
		}
		spent += s.Stats.Seconds
		if best == nil || s.Stats.Seconds < best.Seconds {
			best = &s.Stats
		}
	}
	return best, nil
}

func instance(topology string, nodes int, uncertainty string, scenarios int) (*network.Instance, error) {
	in, _, err := generators.Generate(generators.Spec{Topology: topology, Nodes: nodes, Uncertainty: uncertainty, Scenarios: scenarios, Seed: 1})
	return in, err
}

const ratioRule = "Holds if the 95% interval of the geometric mean lies above 1, fails if below; otherwise inconclusive."

func judgeRatios(ratios []float64) (Verdict, string) {
	if len(ratios) == 0 {
		return Inconclusive, "No instance was finished by both."
	}
	mean := results.GeometricMean(ratios)
	figure := fmt.Sprintf("dw-lp takes %s as long (95%% interval %s), over the %d instances that both finished.",
		table.Ratio(mean.Value), mean.Interval(table.Figure), len(ratios))
	switch {
	case mean.Low > 1:
		return Holds, figure
	case mean.High < 1:
		return Fails, figure
	}
	return Inconclusive, figure
}

func (l *Lab) pricing(ctx context.Context) ([]Finding, error) {
	t := &table.Table{Header: []string{"instance", "a flow call", "an LP call", "ratio", "dw-paper", "dw-lp", "ratio"}}
	var perCall, inAll []float64
	for _, topology := range []string{"grid", "random", "backbone"} {
		for _, size := range sized(l, [][2]int{{25, 5}, {49, 20}}, [][2]int{{25, 5}, {49, 50}, {100, 5}, {100, 50}}) {
			in, err := instance(topology, size[0], "damage", size[1])
			if err != nil {
				return nil, err
			}
			var stats [2]*network.Stats
			for i, name := range []string{"dw-paper", "dw-lp"} {
				stats[i], err = l.solve(ctx, name, in, sized(l, 3*time.Second, 30*time.Second))
				if err != nil {
					return nil, err
				}
			}
			flow, lp := stats[0], stats[1]
			if flow == nil || lp == nil {
				t.Add(in.Name, "-", "-", "-", timeOf(flow), timeOf(lp), "-")
				continue
			}
			flowCall, lpCall := flow.PricingSeconds/float64(flow.Flows), lp.PricingSeconds/float64(lp.Flows)
			perCall, inAll = append(perCall, lpCall/flowCall), append(inAll, lp.Seconds/flow.Seconds)
			t.Add(in.Name, table.Seconds(flowCall), table.Seconds(lpCall), table.Ratio(lpCall/flowCall), timeOf(flow), timeOf(lp), table.Ratio(lp.Seconds/flow.Seconds))
		}
	}
	experiment := "dw-paper against dw-lp, which differ only in how they find a short set. The LP is warm-started; the flow is not."
	call := Finding{ID: "6a", Statement: "A pricing call is faster by graph algorithms than by LP", Experiment: experiment, Rule: ratioRule}
	whole := Finding{ID: "6b", Statement: "So is the whole solve", Experiment: "The same runs.", Rule: ratioRule, Tables: []*table.Table{t}}
	call.Verdict, call.Figure = judgeRatios(perCall)
	whole.Verdict, whole.Figure = judgeRatios(inAll)
	return []Finding{call, whole}, nil
}

func timeOf(stats *network.Stats) string {
	if stats == nil {
		return "timeout"
	}
	return table.Seconds(stats.Seconds)
}
