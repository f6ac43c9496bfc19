package trusted

import "math"

// What a plan and its figures are allowed. These are the format's, and no solver shares them.
const (
	// AllowedShortfall, of each consumer's own demand, is what an LP solver's tolerance leaves unserved.
	AllowedShortfall = 1e-7
	// AllowedGap, of the plan's cost, is ten times what that shortfall usually saves.
	AllowedGap = 1e-6
	// AllowedRounding, in the stated cost, a limit or a negative base, is that of numbers printed with ten digits.
	AllowedRounding = 1e-9
	// AllowedRunning, of the plan's cost, is how far a stated running cost may be from the one found: a tenth of the gap.
	AllowedRunning = 1e-7
	// LeastShed, of a consumer's demand, is the least that must be paid for. Less may be rounding, and its price huge.
	LeastShed = 1e-9
	// LeastShortage, of what a bottleneck needs, is what it must lack. A case that lacks under twice that is served in full.
	LeastShortage = 1e-13
)

// allowance is the only one in a lower bound. A bound is proved for the eased instance, in which each demand is lower by this share, and
// each base, gain, module and limit higher. That is more than a decimal can differ from its float, even after a factor of growth. So a
// plan that serves the instance as it was written serves the eased one, and all that follows is exact or rounded to the safe side.
//
// Costs need none: an error in them changes every plan's cost by the same small share at most.
const allowance = 5e-16

// isExact is true of the whole numbers that a float holds as they were written. They need no allowance.
func isExact(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= 1<<53 }

// An ease is the allowance, or 0.
type ease float64

func (e ease) lowered(x float64) float64 {
	if isExact(x) || e == 0 {
		return x
	}
	return x - float64(e)*math.Abs(x)
}

func (e ease) raised(x float64) float64 { return -e.lowered(-x) }

// eased is one case of the eased instance. The bounds read no other.
type eased struct{ s *State }

func (e eased) demand(v int32) float64 { return e.s.lowered(e.s.Demand[v]) }
func (e eased) gain(j int) float64     { return e.s.raised(e.s.Gain[j]) }

// base is no more than the scenario's whole demand, since a flow without cycles needs no more.
func (e eased) base(j int) float64 { return min(e.s.raised(e.s.Base[j]), e.s.now.Total) }

// unit is the investment in one of a link's variable: a module, or else 1.
func (m *Model) unit(j int) float64 {
	if m.Links[j].Module == 0 {
		return 1
	}
	return m.raised(m.Links[j].Module)
}

// limit is in that unit.
func (m *Model) limit(j int) float64 {
	l := &m.Links[j]
	if l.Module == 0 {
		return m.raised(l.Limit)
	}
	return math.Floor(divUp(m.raised(l.Limit), m.lowered(l.Module)))
}
