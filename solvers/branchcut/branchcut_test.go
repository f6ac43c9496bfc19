package branchcut

import (
	"bytes"
	"encoding/json"
	"fmt"
	"testing"

	"netsynth/generators"
	"netsynth/internal/option"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/separation"
	"netsynth/solvers/verify"
)

type spec = generators.Spec

func whole(t *testing.T, s spec, outages int) *network.Instance {
	s.Unbuilt, s.Whole = true, true
	in := testkit.Generated(t, s, outages)
	if s.Running && outages > 0 {
		in.OutageProbability = new(0.01)
	}
	return in
}

func attempt(t *testing.T, in *network.Instance, threads int, tuning option.Values) (*network.Solution, error) {
	p, s := problem.New(in), problem.Settings{NewFlow: problem.FlowNamed("push-relabel"), Threads: threads, Tuning: tuning}
	p = p.LeavingOut(separation.NewSurvey(t.Context(), p.Firm(), s).Problem.LeftOut())
	a, err := Solve(t.Context(), p, s)
	if err != nil {
		return nil, err
	}
	return answer.Solution(p, a), nil
}

func proved(t *testing.T, in *network.Instance, threads int, tuning option.Values) *network.Solution {
	t.Helper()
	s := testkit.Must(attempt(t, in, threads, tuning))(t)
	if err := verify.Solution(in, s); err != nil || s.Status != network.Optimal {
		t.Fatalf("with %v: %s, with the gap %g: %v", tuning, s.Status, s.Gap(), err)
	}
	return s
}

// atFirstNode returns the best cost and the bound once the root, and a first round of one node, are done.
func atFirstNode(t *testing.T, in *network.Instance, tuning option.Values) (cost, bound float64) {
	settings := problem.Settings{NewFlow: problem.FlowNamed("push-relabel"), Threads: 1, Tuning: tuning}
	ctx, b := newSolver(t.Context(), problem.New(in), settings)
	b.solveRoot(ctx)
	one := b.newWholeTree()
	one.searchers = []*searcher{b.newSearcher(one, newSubproblem(b.model, settings))}
	one.offer(b.values(b.Best.Plan), b.Best.Cost-b.base)
	b.search(ctx, []*tree{one}, 1)
	b.improvePlan(ctx, &Node{x: b.point, between: true})
	return b.Best.Cost, b.Bound
}

// alone switches off all techniques of a kind but one.
func alone[T any](techniques []Technique[T], name string) option.Values {
	tuning := option.Values{}
	for _, technique := range techniques {
		tuning[technique.Name] = technique.Name == name
	}
	return tuning
}

func TestEachSeparatorClosesAQuarterOfTheGap(t *testing.T) {
	in := whole(t, spec{Topology: "grid", Nodes: 16, Uncertainty: "noise", Scenarios: 2, Seed: 3}, 0)
	optimum := proved(t, in, 1, nil).Cost / problem.New(in).CostUnit()
	_, without := atFirstNode(t, in, alone(separators, "none"))
	for _, name := range []string{"mir", "gomory"} {
		if _, with := atFirstNode(t, in, alone(separators, name)); with-without < (optimum-without)/4 {
			t.Errorf("%s takes the bound from %g to %g, where the optimum is %g", name, without, with, optimum)
		}
	}
}

func TestEachHeuristicSavesAPercent(t *testing.T) {
	in := whole(t, spec{Topology: "grid", Nodes: 30, Uncertainty: "noise", Scenarios: 2, Seed: 1}, 0)
	without, _ := atFirstNode(t, in, alone(heuristics, "none"))
	for _, name := range []string{"rins", "anneal"} {
		if with, _ := atFirstNode(t, in, alone(heuristics, name)); with > 0.99*without {
			t.Errorf("%s takes the cost from %g to %g", name, without, with)
		}
	}
}

// sideBySide joins networks that share nothing but their scenarios' ids.
func sideBySide(t *testing.T, count int) *network.Instance {
	all := &network.Instance{Scenarios: []network.Scenario{{ID: "first"}, {ID: "second"}}}
	for i := range count {
		in, nodes, arcs := whole(t, spec{Topology: "grid", Nodes: 9, Uncertainty: "noise", Scenarios: 2, Seed: uint64(i)}, 0), len(all.Nodes), len(all.Arcs)
		for _, v := range in.Nodes {
			v.ID += fmt.Sprint("/", i)
			all.Nodes = append(all.Nodes, v)
		}
		for _, a := range in.Arcs {
			a.ID, a.From, a.To = fmt.Sprint(a.ID, "/", i), nodes+a.From, nodes+a.To
			all.Arcs = append(all.Arcs, a)
		}
		for k, s := range in.Scenarios {
			for _, c := range s.Arcs {
				c.Index += arcs
				all.Scenarios[k].Arcs = append(all.Scenarios[k].Arcs, c)
			}
		}
	}
	return all
}

func TestPartsSaveNodes(t *testing.T) {
	in, tuning := sideBySide(t, 4), alone(separators, "none") // or little would be left to search
	with := proved(t, in, 1, tuning).Stats.Search.Nodes
	tuning["parts"] = false
	if without := proved(t, in, 1, tuning).Stats.Search.Nodes; without < 2*with {
		t.Errorf("%d nodes with them, and %d without", with, without)
	}
}

func TestStrongBranchingSavesNodes(t *testing.T) {
	in := whole(t, spec{Topology: "grid", Nodes: 16, Uncertainty: "noise", Scenarios: 2, Seed: 2}, 0)
	with, without := proved(t, in, 1, nil).Stats.Search.Nodes, proved(t, in, 1, option.Values{"strong_branching": 0}).Stats.Search.Nodes
	if 2*without < 3*with {
		t.Errorf("%d nodes with it, and %d without", with, without)
	}
}

// The searches are long enough for threads to share a tree, and with outages that cost something, to meet new variables.
func TestTheSameSeedAndThreadsGiveTheSameAnswer(t *testing.T) {
	for _, in := range []*network.Instance{
		whole(t, spec{Topology: "grid", Nodes: 16, Uncertainty: "noise", Scenarios: 2, Seed: 3}, 0),
		whole(t, spec{Topology: "grid", Nodes: 12, Uncertainty: "noise", Scenarios: 2, Seed: 3, Running: true}, 1),
	} {
		for _, threads := range []int{2, 5} {
			var first []byte
			for run := range 3 {
				s := proved(t, in, threads, option.Values{"mir": false, "root_rounds": 1})
				got := testkit.Must(json.Marshal([]any{s.Invest, s.LowerBound, s.Certificate, s.Stats.Search.Nodes}))(t)
				if run > 0 && !bytes.Equal(got, first) {
					t.Fatalf("%s on %d threads gave another answer in run %d", in.Name, threads, run)
				}
				first = got
				if s.Stats.Search.Nodes < 100 {
					t.Fatalf("%d nodes of %s are too few to show anything", s.Stats.Search.Nodes, in.Name)
				}
			}
		}
	}
}
