package separation

import "netsynth/solvers/internal/repair"

// Parameters tune an oracle. Whatever they are, its cuts are valid.
type Parameters struct {
	// Repair takes the cuts from the prices of a cheapest repair. Without it they are those of one minimum cut.
	Repair bool
	// MultiCut gives every violated cut of a case, and not only the most violated.
	MultiCut bool
	// Carry separates each scenario at the plan that the last one repaired.
	Carry bool
	// WarmStart starts each flow from an earlier one.
	WarmStart bool
	// Districts takes single outages in the order of repair.Districts.
	Districts bool
	// Coarse separates the active cases on a contraction, if that has at most CoarseShare of the arcs, and a round over every case takes
	// more than CoarsePasses over the instance, of which making the contraction takes a few. The repaired plan then serves only that.
	Coarse       bool
	CoarsePasses int
	CoarseShare  float64
	// ManyChanges: from this many changes for each arc, a scenario is nearer to its own last flow than to that
	// of the scenario before. Keeping those flows then takes no more memory than the input did.
	ManyChanges float64
	// Budget bounds the nodes, arcs and cuts that a call stores, at about 30 bytes each. Beyond it a call takes
	// no more cuts, but still finishes its plan.
	Budget int

	// ActiveRounds is how long a case stays active. One that binds comes and goes with the master's plan, and
	// must outlast a round or two without a cut.
	ActiveRounds int
	// FewActive: up to this share of all cases stay active for good. Looking at them is cheap beside finding them again.
	FewActive float64
	// Seed decides the order in which cases are taken.
	Seed uint64

	Search repair.Parameters
}

// Defaults returns the parameters that timed best on real and generated networks.
func Defaults() Parameters {
	return Parameters{
		Repair: true, MultiCut: true, Carry: true, WarmStart: true, Districts: true, ManyChanges: 0.25, Budget: 4 << 20,
		CoarsePasses: 20, CoarseShare: 0.5, ActiveRounds: 3, FewActive: 1.0 / 16,
		Search: repair.Defaults(),
	}
}
