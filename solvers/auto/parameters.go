package auto

// parameters tune the choice of method, and never what is proved.
type parameters struct {
	// dw's work for each edge scanned and each entry read by a master, in the unit of blockipm's. These and the
	// prediction are least-squares fits to about 200 generated instances of every topology, with 100 to 3,000 nodes
	// and 2 to 60 scenarios.
	perScan, perRough, perExact float64
	// The prediction is typically off by a factor of 1.7; but the two methods' times part so fast that this seldom matters.
	predictionScale, investedPower, entriesPower float64
	// With a gap of looseGap or more, dw needs no exact master, and gains looseGain times what an interior point does.
	looseGap, looseGain float64
	// overrun: dw is given up once it has taken this many times what the interior point would.
	overrun float64
	// Below negligible work there is nothing to win, and dw's answer, a vertex, has the plainer amounts and reasons.
	negligible float64

	// Scenarios are alike if each changes at most one number for arcsPerChange arcs, as an outage does.
	arcsPerChange int
	// No factor with blocks wider than mostAlike is worth a look.
	mostAlike int
	// With more than the share mostHeld of the scenarios held, too little is saved to risk solving again.
	mostHeld float64
	// mostSolves: detours seldom cross another scenario's change, so a second solve is nearly always the last.
	mostSolves int
	// firstHeld is how many scenarios block-ipm starts with, where it has more than mostAlike.
	firstHeld int
}

func defaults() parameters {
	return parameters{
		perScan: 7.7, perRough: 3.1, perExact: 0.64,
		predictionScale: 820, investedPower: 0.56, entriesPower: 0.86,
		looseGap: 1e-3, looseGain: 3, overrun: 1.2, negligible: 3e5,
		arcsPerChange: 50, mostAlike: 200, mostHeld: 0.65, mostSolves: 4, firstHeld: 4,
	}
}
