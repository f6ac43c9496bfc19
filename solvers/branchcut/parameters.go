package branchcut

// parameters tune the method. They change how soon it ends, and never what it proves.
type parameters struct {
	// Cutting ends after roundsAtRoot or roundsAtNode, or once mostStalled rounds have each closed less than the share
	// leastProgress of the gap. In a part, only every nodesPerRounding-th node is cut.
	roundsAtRoot, roundsAtNode, mostStalled, nodesPerRounding int
	leastProgress                                             float64
	// A rounding tries mostDivisors, on sums of up to mostSummed rows, each from among mostNeighbours. It wants a need with a fraction of
	// leastFraction, and a cut that is leastDepth from the point. A row that mostRank roundings have made is not rounded again.
	mostDivisors, mostSummed, mostNeighbours, mostRank int
	leastFraction, leastDepth                          float64
	// Long rows would swamp the LP, so a round makes cuts of entriesPerRound in all, and stops summing after readPerRound.
	entriesPerRound, readPerRound int
	// An LP takes rowsPerPass from the pool at once, and drops one that was slack in idleSolves.
	rowsPerPass, idleSolves int

	// A pseudo-cost is trusted after reliability trials. A node tries mostTried counts, each with probePivots.
	reliability            float64
	mostTried, probePivots int
	// The search stays with a child while its bound is within the share diveShare of the gap.
	diveShare float64

	// Every nodesPerHeuristic nodes, a dive rounds one in diveSteps of the fractional counts at a time, until it is diveSlack above
	// the best plan. After every divesPerNeighbourhood, and with leastForNeighbourhood variables, neighbourhoodNodes are searched.
	nodesPerHeuristic, diveSteps, divesPerNeighbourhood, leastForNeighbourhood, neighbourhoodNodes int
	diveSlack                                                                                      float64

	// While a plan is completed, it is pruned mostPrunings times. From then on it only grows, so that it soon serves.
	mostPrunings int

	// Each part first gets firstNodes, so that missing cuts come to light before much is proved without them.
	firstNodes int
	// The problem is searched as one, with cuts found at every node, if a part has the share dominant of all rows and a look at all
	// cases takes at most cheapLook arcs.
	dominant, cheapLook float64

	// mostEntries bounds the pool, and mostWeights the proofs, at about 16 bytes each.
	mostEntries int
	mostWeights int64
}

func defaults() parameters {
	return parameters{
		roundsAtRoot: 300, roundsAtNode: 3, mostStalled: 8, nodesPerRounding: 20, leastProgress: 2e-3,
		mostDivisors: 8, mostSummed: 5, mostNeighbours: 8, mostRank: 4, leastFraction: 1e-3, leastDepth: 1e-2,
		entriesPerRound: 30_000, readPerRound: 4 << 20,
		rowsPerPass: 100, idleSolves: 10,
		reliability: 2, mostTried: 6, probePivots: 30, diveShare: 0.3,
		nodesPerHeuristic: 100, diveSteps: 12, divesPerNeighbourhood: 4, leastForNeighbourhood: 60, neighbourhoodNodes: 150, diveSlack: 0.05,
		mostPrunings: 8, firstNodes: 30, dominant: 0.9, cheapLook: 4e5,
		mostEntries: 8 << 20, mostWeights: 8 << 20,
	}
}
