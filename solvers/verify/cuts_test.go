package verify

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"netsynth/network"
)

// sparseWhole has trees and pockets, and so few plans that all can be tried.
func sparseWhole(random *rand.Rand) *network.Instance {
	in := &network.Instance{Scenarios: network.Nominal()}
	for i := range 5 {
		v := network.Node{ID: strconv.Itoa(i), Demand: float64(random.IntN(3) * random.IntN(4))}
		if i%2 == 0 {
			v.Supply = &network.Capacity{Base: 12 * random.Float64()}
		}
		in.Nodes = append(in.Nodes, v)
	}
	for j := range 5 {
		size := 1 + 5*random.Float64()
		in.Arcs = append(in.Arcs, network.Arc{
			ID: "a" + strconv.Itoa(j), From: random.IntN(min(j+1, 4)), To: min(j+1, 4), Undirected: random.IntN(4) > 0,
			Capacity: network.Capacity{Base: float64(random.IntN(2)), Gain: 1, Cost: 1, Module: size, Limit: 2 * size},
		})
	}
	return in
}

func randomCut(random *rand.Rand, in *network.Instance, earlier int) *network.Cut {
	if earlier < 8 {
		cut := &network.Cut{Case: "nominal"}
		for _, v := range in.Nodes {
			if random.IntN(2) == 0 {
				cut.Nodes = append(cut.Nodes, v.ID)
			}
		}
		return cut
	}
	cut := &network.Cut{Divisor: 0.2 + 3*random.Float64()}
	for range 1 + random.IntN(3) {
		cut.Sum.Cuts, cut.Sum.Values = append(cut.Sum.Cuts, int32(random.IntN(earlier))), append(cut.Sum.Values, 0.5+random.NormFloat64())
	}
	for _, place := range random.Perm(len(in.Arcs))[:random.IntN(3)] {
		cut.Complemented = append(cut.Complemented, int32(place))
	}
	return cut
}

// A plan that serves still does with no more modules than a checker allows, and then meets whatever can be derived.
func TestEveryDerivedCutHoldsForEveryWholePlan(t *testing.T) {
	served, rounded := 0, 0
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 5))
		in := sparseWhole(random)
		var named []network.Link
		for _, a := range in.Arcs {
			named = append(named, network.Link{Arc: a.ID})
		}
		c, err := newModel(in).newCuts(named)
		for i := 0; i < 60 && err == nil; i++ {
			err = c.add(randomCut(random, in, i))
			if i >= 8 && err == nil && c.list[i].need > 0 {
				rounded++
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		serves := func(counts []float64) bool {
			plan := network.Plan{Arcs: map[string]float64{}}
			for j, a := range in.Arcs {
				plan.Arcs[a.ID] = counts[j] * a.Module
			}
			e, err := Evaluate(t.Context(), in, plan, nil)
			return err == nil && len(e.Short) == 0
		}
		for code := range 243 {
			counts, allowed := make([]float64, len(in.Arcs)), make([]float64, len(in.Arcs))
			for j := range counts {
				counts[j] = float64(code / int(math.Pow(3, float64(j))) % 3)
				allowed[j] = min(counts[j], c.variables[j].most)
			}
			if !serves(counts) {
				continue
			}
			served++
			if !serves(allowed) {
				t.Fatalf("seed %d: %v serves, but %v does not", seed, counts, allowed)
			}
			for i, row := range c.list {
				met := 0.0
				for _, term := range row.terms {
					met += term.coefficient * allowed[term.variable]
				}
				if met < row.need*(1-1e-14) {
					t.Fatalf("seed %d: %v serves, but gives cut %d only %g of %g", seed, allowed, i, met, row.need)
				}
			}
		}
	}
	if served < 3000 || rounded < 1000 {
		t.Errorf("only %d plans served, and %d roundings said anything", served, rounded)
	}
}
