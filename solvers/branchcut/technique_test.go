package branchcut

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsynth/internal/option"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/verify"
)

// A script is a separator and a heuristic.
type script func(ctx context.Context, n *Node) []Row

func (s script) Separate(ctx context.Context, n *Node) []Row { return s(ctx, n) }
func (s script) Improve(ctx context.Context, n *Node)        { s(ctx, n) }

// plugIn registers scripts for the length of a test. Each thread gets its own.
func plugIn(t *testing.T, separator, heuristic func() script) {
	s, h := slices.Clip(separators), slices.Clip(heuristics)
	t.Cleanup(func() { separators, heuristics = s, h })
	RegisterSeparator(Technique[Separator]{Name: "theirs", Doc: "A test's.", New: func(map[string]any) Separator { return separator() }})
	RegisterHeuristic(Technique[Heuristic]{Name: "their_plans", Doc: "A test's.", New: func(map[string]any) Heuristic { return heuristic() }})
}

func idle() script { return func(context.Context, *Node) []Row { return nil } }

// wildRows cuts any set in any case, and rounds any sum of those and of the known rows.
func wildRows() script {
	random := rand.New(rand.NewPCG(1, 1))
	return func(_ context.Context, n *Node) (rows []Row) {
		in, known := n.Instance(), n.Rows()
		for range 40 {
			c := network.Case{Scenario: random.IntN(len(in.Scenarios))}
			if in.Outages > 0 && random.IntN(2) == 0 {
				c.Lost = []int{random.IntN(len(in.Arcs))}
			}
			sum := []Row{n.Cut(c, random.Perm(len(in.Nodes))[:1+random.IntN(len(in.Nodes))])}
			if len(known) > 0 {
				sum = append(sum, known[random.IntN(len(known))])[random.IntN(2):]
			}
			var weights []float64
			for _, r := range sum {
				weights = append(weights, (0.1+3*random.Float64())/max(r.Need(), 1e-9))
			}
			rows = append(rows, sum[0], n.Round(sum, weights))
		}
		return rows
	}
}

func wildPlans() script {
	random := rand.New(rand.NewPCG(2, 1))
	return func(ctx context.Context, n *Node) []Row {
		var x []float64
		for _, v := range n.Variables() {
			x = append(x, v.Value+[]float64{0, 0, 0, 0.3, -2}[random.IntN(5)])
		}
		n.Try(ctx, x)
		return nil
	}
}

func TestNoTechniqueCanSpoilTheProof(t *testing.T) {
	var instances []*network.Instance
	var optima []float64
	for seed := range uint64(16) {
		in := whole(t, spec{Topology: "backbone", Nodes: 7, Uncertainty: "noise", Scenarios: 2, Seed: seed, Running: seed%4 == 0}, int(seed%3)/2)
		instances, optima = append(instances, in), append(optima, proved(t, in, 1, nil).Cost)
	}
	plugIn(t, wildRows, wildPlans)
	rows, plans := 0, 0
	for i, in := range instances {
		s := proved(t, in, 1+i%2, option.Values{"mir": i%8 < 2, "anneal": false})
		if err := verify.Exactly(t.Context(), in, s); err != nil || !testkit.SameCost(s.Cost, optima[i]) {
			t.Errorf("%s: the cost is %g, not %g: %v", in.Name, s.Cost, optima[i], err)
		}
		rows += s.Stats.Search.Separators["theirs"].Finds
		plans += s.Stats.Search.Heuristics["their_plans"].Finds
	}
	if rows < 100 || plans == 0 {
		t.Errorf("they found only %d rows and %d plans", rows, plans)
	}
}

func TestAMisusedNodeEndsTheSolveWithAnError(t *testing.T) {
	in := whole(t, spec{Topology: "grid", Nodes: 16, Uncertainty: "noise", Scenarios: 2, Seed: 3}, 0)
	var kept []Row
	for want, misuse := range map[string]func(context.Context, *Node){
		"there is no node 16":    func(_ context.Context, n *Node) { n.Cut(network.Case{}, []int{16}) },
		"there is no case":       func(_ context.Context, n *Node) { n.Cut(network.Case{Lost: []int{0}}, []int{1}) },
		"a row has the weight":   func(_ context.Context, n *Node) { n.Round(n.Rows()[:1], []float64{-1}) },
		"there are 0 weights":    func(_ context.Context, n *Node) { n.Round(n.Rows()[:1], nil) },
		"a plan needs":           func(ctx context.Context, n *Node) { n.Try(ctx, nil) },
		"a separator cannot try": func(ctx context.Context, n *Node) { n.Try(ctx, make([]float64, len(n.Variables()))) },
		"a row was kept": func(_ context.Context, n *Node) {
			kept = append(kept, n.Rows()[0])
			n.Round(kept[:1], []float64{1})
		},
	} {
		t.Run(want, func(t *testing.T) {
			plugIn(t, func() script {
				return func(ctx context.Context, n *Node) []Row {
					misuse(ctx, n)
					return nil
				}
			}, idle)
			if _, err := attempt(t, in, 1, nil); err == nil || !strings.Contains(err.Error(), `in "theirs", `+want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestATechniqueGetsItsOptionsAndIsCalledOnlyInItsPlaces(t *testing.T) {
	plugIn(t, idle, idle)
	places, sizes := Place(0), map[any]bool{}
	RegisterSeparator(Technique[Separator]{
		Name: "picky", Doc: "A test's.", Places: AtRoots, Options: []Option{{Name: "picky_size", Default: 3, Max: 9, Doc: "How large."}},
		New: func(options map[string]any) Separator {
			sizes[options["picky_size"]] = true
			return script(func(_ context.Context, n *Node) []Row {
				places |= n.place
				return nil
			})
		},
	})
	in := whole(t, spec{Topology: "grid", Nodes: 16, Uncertainty: "noise", Scenarios: 2, Seed: 3}, 0)
	proved(t, in, 1, nil)
	stats := proved(t, in, 1, option.Values{"picky_size": 0, "theirs": false}).Stats.Search.Separators
	if _, ran := stats["theirs"]; ran || stats["picky"].Calls == 0 || places != AtRoots || !maps.Equal(sizes, map[any]bool{3: true, 0: true}) {
		t.Errorf("the places were %b, the sizes %v and the counts %v", places, sizes, stats)
	}
}

func TestATechniqueCannotChangeTheInstance(t *testing.T) {
	in := testkit.WithRunningCosts(testkit.WithEvents(1), 1)
	if !reflect.DeepEqual(copyOf(in), in) {
		t.Error("the copy differs")
	}
	in = whole(t, spec{Topology: "grid", Nodes: 9, Uncertainty: "noise", Scenarios: 2, Seed: 3}, 0)
	want := proved(t, in, 1, nil).Cost
	plugIn(t, func() script {
		return func(_ context.Context, n *Node) []Row {
			for j := range n.Instance().Arcs {
				n.Instance().Arcs[j].Cost = 0
			}
			return nil
		}
	}, idle)
	if got := proved(t, in, 1, nil).Cost; got != want {
		t.Errorf("the cost is %g, not %g", got, want)
	}
	RegisterSeparator(Technique[Separator]{Name: "absent", Doc: "A test's.", New: func(map[string]any) Separator { return nil }})
	if _, err := attempt(t, in, 1, nil); err == nil || !strings.Contains(err.Error(), `in "absent", New returned nil`) {
		t.Errorf("got %v", err)
	}
}

func TestABadTechniqueIsRefused(t *testing.T) {
	good := func(map[string]any) Heuristic { return idle() }
	for want, technique := range map[string]Technique[Heuristic]{
		"an option mir already":  {Name: "mir", Doc: "Again.", New: good},
		"an option warm already": {Name: "warm", Doc: "A step of dw's.", New: good},
		"a sentence":             {Name: "quiet", New: good},
		"a place":                {Name: "nowhere", Doc: "Lost.", Places: 8, New: good},
		"no New":                 {Name: "empty", Doc: "Nothing."},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %s, want a panic with %q", got, want)
				}
			}()
			RegisterHeuristic(technique)
		}()
	}
}
