package problem

import (
	"math/rand/v2"
	"reflect"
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
			for j, unit := range scaled.units.invest {
				if got.Base[j]*scaled.units.flow != want.Base[j] || got.Gain[j]*scaled.units.flow/unit != want.Gain[j] ||
					(want.Gain[j] > 0 && scaled.units.cost*scaled.data.Cost[j]/unit != plain.data.Cost[j]) {
					t.Fatalf("seed %d: arc %d of scenario %d was changed by scaling", seed, j, k)
				}
			}
			for v, demand := range got.Demand {
				if demand*scaled.units.flow != want.Demand[v] {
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
			k := random.IntN(len(p.data.Scenarios))
			if !reflect.DeepEqual(view.Enter(k), p.NewView().Enter(k)) {
				t.Fatalf("seed %d: scenario %d depends on the way there", seed, k)
			}
		}
	}
}

func TestFloorsComeOnlyFromValuesThatSomeScenarioHas(t *testing.T) {
	in := testkit.Line()
	in.Arcs[1].Base, in.Arcs[1].Limit = -8, 5
	in.Scenarios = []network.Scenario{{ID: "mild", Arcs: []network.Change{{Index: 1, Base: -1, Gain: 0.5}}}}
	if p := Unscaled(in); p.data.Floor[1] != 2 || p.stuck != nil {
		t.Errorf("the floor is %g, and stuck is %v", p.data.Floor[1], p.stuck)
	}
	in.Scenarios = append(in.Scenarios, network.Nominal()...)
	if p := Unscaled(in); !reflect.DeepEqual(p.stuck, &Bottleneck{Case: Case{Scenario: 1}, Arc: 1}) {
		t.Errorf("stuck is %v", p.stuck)
	}
}
