package bench

import (
	"math"
	"math/rand/v2"
	"testing"

	"netsynth/generators"
)

// BenchmarkFew sets auto and dw against HiGHS on large networks with few scenarios: the corpus's, or else generated ones.
func BenchmarkFew(b *testing.B) {
	slow(b)
	for _, c := range fewScenarios(b) {
		c.runFor(b, "auto", 60)
		c.runFor(b, "dw", sized(1.0, 3))
		c.runHiGHS(b, sized(3.0, 20), "ipm", "hipo", "simplex", "lazy", "pdlp")
	}
}

func fewScenarios(b *testing.B) (contests []*contest) {
	if withCorpus() {
		for _, row := range corpusRows(b, "few") {
			contests = append(contests, fromCorpus(b, "few", row[0], row[1]))
		}
		return contests
	}
	for _, s := range []generators.Spec{
		spec("grid", 900, "demand", 3), spec("grid", 1600, "demand", 2), spec("bipartite", 1000, "damage", 3),
		spec("random", 1000, "damage", 3), spec("backbone", 3000, "demand", 4),
	} {
		s.Nodes, s.Unbuilt = s.Nodes/sized(4, 1), true
		contests = append(contests, generated(s))
	}
	return contests
}

// BenchmarkPlanted is a few scenarios on nodes that are all near each other, so that block-ipm's factor is dense.
func BenchmarkPlanted(b *testing.B) {
	slow(b)
	for seed := range sized(2, 10) {
		s := spec("planted", sized(300, 1000), "demand", 3+seed%6)
		s.Seed, s.Unbuilt = uint64(1+seed), seed%2 == 1
		c := generated(s)
		ours := c.runFor(b, "auto", 20)
		c.runHiGHS(b, max(2, 5*ours), "ipm", "pdlp", "hipo", "simplex", "lazy")
	}
}

// BenchmarkHunt looks for auto's losses among random shapes. A rival needs only long enough to show
// whether it comes near.
func BenchmarkHunt(b *testing.B) {
	const limit, near, negligible = 3.0, 2, 0.15
	slow(b)
	for seed := range sized(uint64(6), 72) {
		c := generated(randomShape(seed + 1000))
		ours := c.runFor(b, "auto", limit)
		if ours == 0 { // it timed out, or was not selected
			c.runHiGHS(b, limit, "ipm", "lazy")
			continue
		}
		c.runFor(b, "dw", ours)
		if c.fitsInteriorPoint() {
			c.runFor(b, "block-ipm", ours)
		}
		c.runHiGHS(b, min(limit, max(negligible, near*ours)), "lazy", "ipm", "pdlp", "hipo", "simplex")
	}
}

// fitsInteriorPoint is false where even a dense factor might be refused.
func (c *contest) fitsInteriorPoint() bool {
	const mostRows = 30_000
	in, err := c.instance()
	return err == nil && len(in.Nodes)*len(in.Scenarios) <= mostRows
}

// randomShape takes the topologies in turn, and sizes evenly on a log scale.
func randomShape(seed uint64) generators.Spec {
	random := rand.New(rand.NewPCG(seed, 1))
	between := func(least, most float64) int { return int(least * math.Pow(most/least, random.Float64())) }
	topologies, uncertainties := generators.Topologies(), generators.Uncertainties()
	s := generators.Spec{
		Topology: topologies[int(seed)%len(topologies)], Uncertainty: uncertainties[random.IntN(len(uncertainties))],
		Nodes: between(100, sized(500.0, 3000)), Scenarios: between(1, 100), Unbuilt: random.IntN(2) == 0, Seed: seed,
	}
	if s.Topology == "dense" { // its arcs grow as nodes²
		s.Nodes = between(100, 400)
	}
	if s.Topology == "planted" && s.Uncertainty == "outage" {
		s.Uncertainty = "demand"
	}
	return s
}
