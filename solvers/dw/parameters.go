package dw

import (
	"netsynth/solvers/internal/separation"
)

// parameters tune the method. They change how soon it ends, and never what it proves: those numbers are
// in package tolerance.
type parameters struct {
	pricing separation.Parameters

	// Partial rounds price only the active cases. They go on until together they have cost as much as a round
	// over every case. But a few always pay, and too many would let the other cases drift far from served, and
	// leave the best feasible plan stale.
	leastPartialRounds, mostPartialRounds int

	// A round over every case is also due once the gap on the coarse network is only this share of the whole.
	coarseGapShare float64

	// A round starts at this share of the way from the master's plan to the stability centre. Nearer the centre there are
	// more rounds and smaller repairs, which pays where each of many outages needs one.
	centreShare, centreShareUnderOutages float64

	// A first round that has lasted slowFirstRound seconds, or slowShare of the time limit, may not end in time.
	slowFirstRound, slowShare float64

	columnParameters
	scheduleParameters
	sketchParameters
}

type columnParameters struct {
	// The master holds its cuts written out, at up to 32 bytes for an arc and 4 for a node. These bound the arcs
	// of all columns and of one round's. A full master still takes leastEntries, and so moves on and drops others.
	heldEntries, roundEntries, leastEntries int
	// A column is dropped after this many idle rounds. Fewer, and the same cuts keep coming back.
	roughIdleRounds, exactIdleRounds int
	// realRise is the share by which the bound must rise for that to be more than rounding.
	realRise float64
	// A pivot reads one in entriesPerRead of the entries: those of the rows whose plan it moves. From fillingAt
	// binding columns, the factors' fill takes over.
	entriesPerRead int
	fillingAt      float64
	// Outputs pay with at least nodesPerProducer nodes for each producer and scenario, and in cuts of at least longCut
	// arcs. Producers that share a component have one output, so there are up to outputsPerProducer.
	nodesPerProducer, longCut, outputsPerProducer int
}

type scheduleParameters struct {
	// The rough master's error falls about as 1/passes², so passes grow as 1/√gap. Fewer than the
	// least leave new cuts unmet, and more than the most are better spent on new cuts.
	passesAtUnitGap         float64
	leastPasses, mostPasses int
	// finishingPasses is for when the plan is good enough, and only the weights lag.
	finishingPasses int

	// Up to smallArcs, pivots are cheap enough to take over at handoverGap. They grow dear with size
	// much faster than passes do, so a larger network waits for a gap that is smaller by size².
	smallArcs, handoverGap float64

	// entriesPerScan is how many of the master's entries take as long as pricing does for one edge.
	entriesPerScan float64
	// Below leastRoughWork, a few milliseconds' worth, there is nothing to win. The margin is for the
	// pivots that later columns will need.
	leastRoughWork, exactMargin float64

	// A round makes headway if it brings the gap below this share of the best. The gap is noisy, so
	// the rough master is given up only after many rounds without, and more on a larger network.
	headway                   float64
	patience, patiencePerSize float64
}

type sketchParameters struct {
	// A sketch is tried with at most fewScenarios. At 100, it costs more than it saves.
	fewScenarios int
	// It pays once the first cuts have longCuts entries for each flow of the full LP, since rounds
	// are then dear beside passes over that LP.
	longCuts int
	// News crosses the network one arc in each iteration, so a larger one needs more, up to the
	// point where the master makes better use of the time.
	iterationsPerArc float64
	mostIterations   int
	// A requested gap from looseGap up is reached sooner from a sketch that is looseShortcut times shorter.
	looseGap      float64
	looseShortcut int
	// Rounding prices to 1/priceLevels merges levels that differ only by the sketch's error. Costs
	// are scaled to near 1.
	priceLevels float64
	// The rough master's steps, in mean investments of the first feasible plan: long from the least
	// plan, and short from a sketch, which is near the optimum already.
	boldSteps, carefulSteps float64
}

// defaults returns the parameters that timed best on real and generated networks, for a set of steps.
func defaults(steps stepSet) parameters {
	pricing := separation.Defaults()
	pricing.Repair = steps.has(repairStep)
	pricing.Carry = steps.has(carryStep)
	pricing.Districts = steps.has(districtsStep)
	pricing.Coarse = steps.has(coarseStep) && steps.has(repairStep)
	pricing.WarmStart = steps.has(warmStep)
	pricing.Search.Nearby = steps.has(nearbyStep)
	return parameters{
		pricing:            pricing,
		leastPartialRounds: 4, mostPartialRounds: 30,
		coarseGapShare: 0.05,
		centreShare:    0.5, centreShareUnderOutages: 0.7,
		slowFirstRound: 2, slowShare: 0.2,
		columnParameters: columnParameters{
			heldEntries: 24 << 20, roundEntries: 4 << 20, leastEntries: 1 << 18,
			roughIdleRounds: 5, exactIdleRounds: 3, realRise: 1e-12,
			entriesPerRead: 4, fillingAt: 100,
			nodesPerProducer: 16, longCut: 16, outputsPerProducer: 4,
		},
		scheduleParameters: scheduleParameters{
			passesAtUnitGap: 1.5, leastPasses: 20, mostPasses: 200, finishingPasses: 150,
			smallArcs: 400, handoverGap: 3e-3,
			entriesPerScan: 1.5, leastRoughWork: 4e6, exactMargin: 1.5,
			headway: 0.9, patience: 15, patiencePerSize: 2,
		},
		sketchParameters: sketchParameters{
			fewScenarios: 20, longCuts: 4, iterationsPerArc: 2.5, mostIterations: 4000,
			looseGap: 1e-3, looseShortcut: 3, priceLevels: 512, boldSteps: 1.5, carefulSteps: 0.3,
		},
	}
}
