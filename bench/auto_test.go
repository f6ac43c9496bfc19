package bench

import (
	"math"
	"math/rand/v2"
	"testing"

	"netsynth/generators"
)

// BenchmarkFew sets auto and dw against HiGHS on large networks with few scenarios.
func BenchmarkFew(b *testing.B) {
	if testing.Short() {
		b.Skip("skipped: HiGHS needs minutes for this")
	}
	for _, row := range corpusRows(b, "few") {
		c := fromCorpus(b, "few", row[0], row[1])
		c.runFor(b, "auto", 60)
		c.runFor(b, "dw", 10)
		c.runFor(b, "block-ipm", 10)
		c.runHiGHS(b, 60, "ipm", "hipo", "simplex", "lazy", "pdlp")
	}
}

// BenchmarkHunt looks for auto's losses among random shapes. A rival needs only long enough to show
// whether it comes near.
func BenchmarkHunt(b *testing.B) {
	const limit, near, negligible = 4.0, 2, 0.15
	for seed := range sized(uint64(2), 72) {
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
		c.runHiGHS(b, min(limit, max(negligible, near*ours)), "lazy", "ipm", "hipo", "simplex")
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
		Nodes: between(100, 3000), Scenarios: between(1, 100), Unbuilt: random.IntN(2) == 0, Seed: seed,
	}
	if s.Topology == "dense" { // its arcs grow as nodes²
		s.Nodes = between(100, 400)
	}
	if s.Topology == "planted" && s.Uncertainty == "outage" {
		s.Uncertainty = "demand"
	}
	return s
}
