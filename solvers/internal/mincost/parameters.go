package mincost

// parameters tune the network simplex method. Its answer is checked, so they never change what is proved.
type parameters struct {
	// A block of √arcs, but at least leastBlock, balances the search against the pivots that a better choice saves.
	leastBlock int
	// A shortlist of mostListed saves a third of the pivots, and of the time. A longer one saves no more.
	mostListed int
	// priceRounding is the error in a difference of prices, as a share of the largest.
	priceRounding float64
	// No network needs pivotsPerArc, unless rounding has made it cycle.
	pivotsPerArc int
	// pivotsPerLook is how often the context is asked.
	pivotsPerLook int
}

func defaults() parameters {
	return parameters{leastBlock: 16, mostListed: 16, priceRounding: 1e-14, pivotsPerArc: 50, pivotsPerLook: 256}
}
