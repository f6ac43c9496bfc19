package verify

// What a proof is allowed. These are the format's, and no solver shares them.
const (
	// allowedShortfall, of each consumer's own demand, is what an LP solver's tolerance leaves unserved.
	allowedShortfall = 1e-7
	// allowedGap, of the plan's cost, is ten times what that shortfall usually saves.
	allowedGap = 1e-6
	// allowedRounding, in the stated cost, a limit or a negative base, is that of numbers printed with ten digits.
	allowedRounding = 1e-9
	// leastShortage, of what a bottleneck needs, is more than writing its decimals as floats could cause.
	leastShortage = 1e-13
)

// leeway covers the few roundings in a figure that only has to err on the safe side.
const leeway = 1e-15
