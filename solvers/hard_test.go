package solvers_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
)

// Each makes a generated instance harder in one way that real networks are.
var hardships = map[string]func(*network.Instance, *rand.Rand){
	"ties": func(in *network.Instance, _ *rand.Rand) {
		for j := range in.Arcs {
			in.Arcs[j].Base, in.Arcs[j].Gain = 0, 1
		}
		for i := range in.Nodes {
			in.Nodes[i].Demand = min(1, in.Nodes[i].Demand)
		}
	},
	"free and limited arcs": func(in *network.Instance, random *rand.Rand) {
		for j := range in.Arcs {
			if random.IntN(10) == 0 {
				in.Arcs[j].Cost = 0
			}
			if random.IntN(4) == 0 {
				in.Arcs[j].Limit = float64(random.IntN(8))
			}
		}
	},
	"costs over seven decades": func(in *network.Instance, random *rand.Rand) {
		for j := range in.Arcs {
			in.Arcs[j].Cost = math.Pow(10, -7*random.Float64())
		}
	},
	// As from an SNDlib file: each scenario has one origin, and demands from 1 to 1e8.
	"a scenario for each origin": func(in *network.Instance, random *rand.Rand) {
		in.Scenarios = nil
		for j := range in.Arcs {
			in.Arcs[j].Undirected, in.Arcs[j].Capacity = true, network.Capacity{Gain: 1, Cost: 1e-7 * float64(1+random.IntN(3)), Limit: math.Inf(1)}
		}
		for origin := range in.Nodes {
			in.Nodes[origin].Demand, in.Nodes[origin].Supply = 0, &network.Capacity{Cost: 1, Limit: math.Inf(1)}
			s, decades := network.Scenario{ID: strconv.Itoa(origin), Supply: []network.Change{{Index: origin}}}, 8*random.Float64()
			for v := range in.Nodes {
				s.Demand = append(s.Demand, network.Demand{Node: v, Value: math.Round(math.Pow(10, decades*random.Float64()))})
				s.Supply[0].Base += s.Demand[v].Value
			}
			in.Scenarios = append(in.Scenarios, s)
		}
	},
}

// These are large enough for dw to use its rough masters and its crossover in earnest.
func TestDefaultSolverProvesHardNetworks(t *testing.T) {
	topologies := generators.Topologies()
	for name, harden := range hardships {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range *seeds / 12 {
				topology := topologies[int(seed)%len(topologies)]
				in := testkit.Generate(t, topology, sized(30, 60)+sized(5, 20)*int(seed%5), []string{"damage", "demand", "noise"}[seed%3], 2+int(seed%7), seed)
				harden(in, rand.New(rand.NewPCG(seed, 0)))
				if s := mustSolve(t, "dw", in, solvers.Options{}); s.Status != network.Optimal && s.Status != network.Infeasible {
					t.Errorf("seed %d, %s: %s with a gap of %g after %d rounds", seed, in.Name, s.Status, s.Gap(), s.Stats.Rounds)
				}
			}
		})
	}
}
