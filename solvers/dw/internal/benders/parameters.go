package benders

import (
	"time"

	"netsynth/internal/option"
)

// parameters tune the method. They change how soon it ends, and never what it proves.
type parameters struct {
	// An investment's first radius is the share firstRadius of itself and a mean demand. It changes by the factors growth
	// and shrinkage, but stays above the share leastRadius of a mean demand.
	firstRadius, growth, shrinkage, leastRadius float64
	// A scenario with flow costs gives cuts for at most mostComponents in a round.
	mostComponents int
	// The bound is found at least every roundsPerBound.
	roundsPerBound int
	// Beyond mostGroups, neighbouring scenarios share a variable and a cut.
	mostGroups int
	// There are then partialRounds between two that price all groups, each of the share partialShare of the scenarios.
	partialRounds int
	partialShare  float64
	// With sampling, the first centre is the plan for at least sample scenarios, to the gap sampleGap.
	sampling  bool
	sample    int
	sampleGap float64
	// sampleWork is the most that the interior point may need for that, in nanoseconds for each arc and scenario.
	sampleWork float64
	// A cut that has not been in the basis for idleRounds goes.
	idleRounds int
	// After mostStalled rounds that leave the gap as it was, the method ends.
	mostStalled int
	// A solve that is stopped before it has costed a plan in every case has lastLook for that, or a tenth of its time so far.
	lastLook time.Duration
	// Events wait until the scenarios alone are within firstGap. All are looked at again when the gap has fallen by the factor progress.
	firstGap, progress float64
}

func defaults() parameters {
	return parameters{firstRadius: 0.1, growth: 1.5, shrinkage: 0.5, leastRadius: 1e-6, roundsPerBound: 16,
		mostComponents: 3, mostGroups: 256, partialRounds: 5, partialShare: 0.12,
		sampling: true, sample: 10, sampleGap: 1e-4, sampleWork: 200e3, idleRounds: 20, mostStalled: 300, lastLook: time.Second, firstGap: 1e-2, progress: 300}
}

// Options lists the parameters that a user can set.
func Options() []option.Option {
	tuning := defaults()
	return tuning.fields().Options()
}

func (p *parameters) fields() option.Fields {
	return option.Fields{
		option.Switch(&p.sampling, "sample", "With running costs and over 20 scenarios, start from the best plan for a sample of them."),
		option.Number(&p.firstRadius, "trust_radius", 1e-3, 100,
			"With running costs, the trust region's first radius, as a share of an investment plus a mean demand."),
		option.Number(&p.mostGroups, "scenario_groups", 8, 100_000,
			"With running costs and over twice this many scenarios, they form this many groups, each with one cut in a round."),
	}
}
