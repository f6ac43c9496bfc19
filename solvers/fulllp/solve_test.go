package fulllp

import (
	"fmt"
	"testing"

	"netsynth/internal/option"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/verify"
)

var settings = problem.Settings{NewFlow: problem.FlowNamed("dinic"), Threads: 1}

func solved(t *testing.T, solve problem.Solver, in *network.Instance, s problem.Settings) *network.Solution {
	t.Helper()
	p := problem.New(in)
	solution := answer.Solution(p, testkit.Must(solve(t.Context(), p, s))(t))
	if err := verify.Solution(in, solution); err != nil {
		t.Fatal(err)
	}
	return solution
}

func TestEachMethodProvesAnOptimumAndABottleneck(t *testing.T) {
	blocked := testkit.Line()
	blocked.Arcs[1].Limit = 2
	for name, solve := range map[string]problem.Solver{"simplex": Simplex.Solve, "IPX": IPM.Solve, "HiPO": HiPO.Solve, "PDLP": PDLP.Solve, "lazy": SolveLazily} {
		if s := solved(t, solve, testkit.Line(), settings); s.Status != network.Optimal || !testkit.SameCost(s.Cost, 9) {
			t.Errorf("%s: %s at %g, want 9", name, s.Status, s.Cost)
		}
		if s := solved(t, solve, blocked, settings); s.Status != network.Infeasible {
			t.Errorf("%s: %s, want infeasible", name, s.Status)
		}
	}
}

func TestTheLazyLPTakesOnlyTheCaseThatBinds(t *testing.T) {
	in := testkit.Line()
	for _, demand := range []float64{1, 5, 2, 4} {
		in.Scenarios = append(in.Scenarios, network.Scenario{ID: fmt.Sprint(demand), Demand: []network.Demand{{Node: 2, Value: demand}}})
	}
	if s := solved(t, SolveLazily, in, settings); !testkit.SameCost(s.Cost, 15) || s.Stats.Columns != 1 || s.Stats.Rounds != 2 {
		t.Errorf("the cost is %g, after %+v", s.Cost, s.Stats)
	}
}

func TestLargerBatchesTakeFewerRounds(t *testing.T) {
	in, eager := testkit.Generate(t, "grid", 16, "noise", 40, 1), settings
	eager.Tuning = option.Values{"batch_share": 3.0}
	usual, other := solved(t, SolveLazily, in, settings), solved(t, SolveLazily, in, eager)
	if !testkit.SameCost(usual.Cost, other.Cost) || 2*other.Stats.Rounds > usual.Stats.Rounds {
		t.Errorf("%g in %d rounds, and %g in %d", usual.Cost, usual.Stats.Rounds, other.Cost, other.Stats.Rounds)
	}
}

func TestAWholePlansBoundIsOnlyClaimed(t *testing.T) {
	in := testkit.Line()
	in.Arcs[1].Module = 2
	for name, solve := range map[string]problem.Solver{"full": SolveMIP, "lazy": SolveLazily} {
		s := solved(t, solve, in, settings)
		if s.Status != network.Feasible || s.LowerBound != 0 || s.ClaimedBound == nil || !testkit.SameCost(*s.ClaimedBound, 11) || !testkit.SameCost(s.Cost, 11) {
			t.Errorf("%s: %+v, want 11 and no proof", name, s)
		}
	}
}
