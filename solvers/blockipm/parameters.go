package blockipm

// parameters tune the method. They change how soon it ends, and never what it proves.
type parameters struct {
	// A first flow is firstFlow mean demands, and a first price firstPrice mean costs. Starting too large
	// costs a few iterations, and too small many.
	firstFlow, firstPrice float64
	// roomy is a multiple of a scenario's demand at which a capacity cannot bind. A larger one would only
	// put the first iterate farther from the centre.
	roomy float64
	// regularisation is a proximal term on each flow and investment, in units in which a first slack and dual
	// are near 1. Without it, arcs with room to spare get weights that swamp the others' digits.
	regularisation float64

	// toBoundary is the share of the way to the nearest bound that a step goes.
	toBoundary float64
	// A further corrector aims at steps longer by moreLength, and is kept if it wins leastGain of that. It pulls
	// each product to within the factor centred of the target.
	moreLength, leastGain, centred float64
	mostCorrectors                 float64

	// A proof is first tried at the gap firstTry, well inside what it needs, and again at each tenth of that.
	firstTry float64
	// Sound runs take 15 to 60 iterations, and gain something in every few.
	mostIterations, mostIdle int
	// An investment is on its way to zero if it is below the share vanishing of a mean demand, while its floor's
	// dual is its whole cost.
	vanishing float64

	workModel
}

// A workModel counts in nanoseconds of one machine, so that kinds of work can be added up and set against
// another method's. Only the ratios matter.
type workModel struct {
	perFlop      float64 // on two threads
	perScattered float64
	perEntry     float64 // of the factor, for clearing it and in each solve
	perWeight    float64 // K² for each arc
	perFlow      float64 // in each solve
	solves       float64 // in each iteration
	bytesPerFlow float64 // of the iterates, steps and residuals
}

func defaults() parameters {
	return parameters{
		firstFlow: 8, firstPrice: 4, roomy: 1.25, regularisation: 1e-9,
		toBoundary: 0.995, moreLength: 0.25, leastGain: 0.1, centred: 10, mostCorrectors: 4,
		firstTry: 5e-8, mostIterations: 200, mostIdle: 12, vanishing: 1e-3,
		workModel: workModel{perFlop: 0.018, perScattered: 0.6, perEntry: 1.2, perWeight: 1.5, perFlow: 22, solves: 3, bytesPerFlow: 320},
	}
}
