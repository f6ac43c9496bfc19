package verify

// What a proof is allowed. These are the format's, and no solver shares them.
const (
	// allowedShortfall, of each consumer's own demand, is what an LP solver's tolerance leaves unserved.
	allowedShortfall = 1e-7
	// allowedGap, of the plan's cost, is ten times what that shortfall usually saves.
	allowedGap = 1e-6
	// allowedRounding, in the stated cost, a limit or a negative base, is that of numbers printed with ten digits.
	allowedRounding = 1e-9
	// allowedRunning, of the plan's cost, is how far a stated running cost may be from the one found here: a tenth of the gap.
	allowedRunning = 1e-7
	// leastShed, of a consumer's demand, is the least that must be paid for. Less may be rounding, and its price huge.
	leastShed = 1e-9
	// forgivenWhole, of a set's demand, is taken off a cut that only modules can meet, so that rounding forces none.
	forgivenWhole = 1e-9
	// leastShortage, of what a bottleneck needs, is more than writing its decimals as floats could cause.
	leastShortage = 1e-13
)

// leeway covers the few roundings in a figure that only has to err on the safe side.
const leeway = 1e-15
