package benders

import "math"

// A region is a box about the centre, to which the master's plan is held (Linderoth and Wright, 2003). Without it the
// master answers a hundred shortages with one huge investment, since a cut does not know that each soon ends.
//
// Investments differ widely in size, so each has its own radius. It grows while the plan keeps going one way, and shrinks when it turns.
type region struct {
	parameters
	radius, way []float64
	least       float64
}

func newRegion(centre []float64, meanDemand float64, tuning parameters) *region {
	r := &region{parameters: tuning, way: make([]float64, len(centre)), least: tuning.leastRadius * meanDemand}
	for _, x := range centre {
		r.radius = append(r.radius, tuning.firstRadius*(x+meanDemand))
	}
	return r
}

// follow takes note of a step from the centre, and the share of its promise that it kept.
func (r *region) follow(centre, plan []float64, kept float64) {
	if kept < 0 {
		r.scale(1 - (1-r.shrinkage)*min(1, -kept/2))
		return
	}
	for j, x := range plan {
		step := x - centre[j]
		if math.Abs(step) < 0.99*r.radius[j] {
			continue
		}
		if step*r.way[j] > 0 {
			r.radius[j] *= r.growth
		} else if step*r.way[j] < 0 {
			r.radius[j] = max(r.least, r.radius[j]*r.shrinkage)
		}
		r.way[j] = step
	}
}

func (r *region) scale(factor float64) {
	for j := range r.radius {
		r.radius[j] = max(r.least, factor*r.radius[j])
	}
}
