package problem

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
)

func TestScalingLosesNoBit(t *testing.T) {
	for seed := range uint64(50) {
		in := testkit.Mixed(seed)
		plain, scaled := Unscaled(in), New(in)
		for k := range in.Scenarios {
			want, got := plain.NewView().Enter(k), scaled.NewView().Enter(k)
			for j, unit := range scaled.investUnit {
				if got.Base[j]*scaled.flowUnit != want.Base[j] || got.Gain[j]*scaled.flowUnit/unit != want.Gain[j] ||
					(want.Gain[j] > 0 && scaled.costUnit*scaled.cost[j]/unit != plain.cost[j]) {
					t.Fatalf("seed %d: arc %d of scenario %d was changed by scaling", seed, j, k)
				}
			}
			for v, demand := range got.Demand {
				if demand*scaled.flowUnit != want.Demand[v] {
					t.Fatalf("seed %d: node %d of scenario %d was changed by scaling", seed, v, k)
				}
			}
		}
	}
}

func TestAViewKeepsNothingOfEarlierScenarios(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for seed := range uint64(30) {
		p := New(testkit.Awkward(seed))
		view := p.NewView()
		for range 20 {
			k := random.IntN(len(p.scenarios))
			if !reflect.DeepEqual(view.Enter(k), p.NewView().Enter(k)) {
				t.Fatalf("seed %d: scenario %d depends on the way there", seed, k)
			}
		}
	}
}

// line is a supply at cost 1, a free link and a link at cost 2, to a demand of 3. Its optimum is 9.
func line() *network.Instance {
	free, dear := network.DefaultCapacity(), network.DefaultCapacity()
	free.Cost, dear.Cost = 0, 2
	return &network.Instance{
		Nodes:     []network.Node{{ID: "a", Supply: new(network.DefaultCapacity())}, {ID: "b"}, {ID: "c", Demand: 3}},
		Arcs:      []network.Arc{{ID: "ab", To: 1, Capacity: free}, {ID: "bc", From: 1, To: 2, Capacity: dear}},
		Scenarios: network.Nominal(),
	}
}

func TestProveMendsNoiseAndTidiesOnce(t *testing.T) {
	p := Unscaled(line())
	a := &Answer{Plan: []float64{3, 3, 3}, Prices: []CasePrices{{Prices: []Price{{1, 1}, {2, 1 + 1e-8}, {3, 3 + 2e-8}}}}}
	bound := p.Prove(a)
	if bound > 9 || bound < 9*(1-1e-7) || a.Prices[0].Prices[0].Value != a.Prices[0].Prices[1].Value {
		t.Errorf("the bound is %.12g, from %v", bound, a.Prices)
	}
	tidy := slices.Clone(a.Prices[0].Prices)
	if s := p.Solution(a); s.Status != network.Optimal || s.LowerBound != bound || !slices.Equal(a.Prices[0].Prices, tidy) {
		t.Errorf("a second look changed %v to %v, and gave %+v", tidy, a.Prices[0].Prices, s)
	}
}

func TestStatusFollowsThePrices(t *testing.T) {
	a := &Answer{Plan: []float64{3, 3, 3}, Prices: []CasePrices{{Prices: []Price{{3, 2}}}}}
	if s := Unscaled(line()).Solution(a); s.Status != network.Feasible || math.Abs(s.LowerBound-6) > 1e-8 {
		t.Errorf("got %+v, want a feasible plan and the bound 6", s)
	}
}

func TestFloorsComeOnlyFromValuesThatSomeScenarioHas(t *testing.T) {
	in := line()
	in.Arcs[1].Base, in.Arcs[1].Limit = -8, 5
	in.Scenarios = []network.Scenario{{ID: "mild", Arcs: []network.Change{{Index: 1, Base: -1, Gain: 0.5}}}}
	if p := Unscaled(in); p.floor[1] != 2 || p.stuck != nil {
		t.Errorf("the floor is %g, and stuck is %v", p.floor[1], p.stuck)
	}
	in.Scenarios = append(in.Scenarios, network.Nominal()...)
	if p := Unscaled(in); !reflect.DeepEqual(p.stuck, &Bottleneck{Case: Case{Scenario: 1}, Arc: 1}) {
		t.Errorf("stuck is %v", p.stuck)
	}
}

func TestOnlyDominatedScenariosAreDropped(t *testing.T) {
	in := line()
	in.Scenarios = []network.Scenario{
		{ID: "mild", Demand: []network.Demand{{Node: 2, Value: 1}}},
		{ID: "usual"},
		{ID: "weak", Arcs: []network.Change{{Index: 1, Gain: 0.5}}},
		{ID: "weak again", Arcs: []network.Change{{Index: 1, Gain: 0.5}}},
		{ID: "elsewhere", Demand: []network.Demand{{Node: 1, Value: 1}, {Node: 2, Value: 0}}},
		{ID: "crossing", Arcs: []network.Change{{Index: 1, Base: 1, Gain: 0.25}}},
	}
	p := New(in).WithoutDominated()
	var kept []string
	for k := range p.scenarios {
		kept = append(kept, p.CaseID(Case{Scenario: k}))
	}
	if want := []string{"weak", "elsewhere", "crossing"}; !slices.Equal(kept, want) {
		t.Errorf("kept %q, want %q", kept, want)
	}
}
