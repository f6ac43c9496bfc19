package dw

import "netsynth/solvers/internal/separation"

// A query is what one round prices.
type query struct {
	plan []float64
	// Only a round over every case yields a feasible plan, and only one at the master's own plan
	// can show that no column is left.
	everyCase, atMaster bool
}

// queries is what the choice of the next query rests on.
type queries struct {
	query                         query
	cases                         *separation.Selection
	centre                        []float64 // of stability: a good plan that serves at least the cases lately priced
	partialCount                  int       // rounds since every case was priced
	scansOfEvery, scansAfterEvery int       // the work of the last such round, and of all rounds up to its end
	stuck                         bool      // the last round gave no column
}

func (d *solver) everyCaseIsDue() bool {
	costly := d.oracle.Scans()-d.scansAfterEvery >= d.scansOfEvery
	return d.partialCount >= d.mostPartialRounds || (d.partialCount >= d.leastPartialRounds && costly)
}

// nextQuery begins a round.
func (d *solver) nextQuery() {
	d.answer.Stats.Rounds++
	d.stabilise()
	d.chooseCases(d.stuck || d.everyCaseIsDue() || d.closes(d.centre))
}

// stabilise is in-out separation (Ben-Ameur and Neto, 2007): the master's plan jumps about, and a
// cut that is violated halfway to the stability centre cuts deeper.
func (d *solver) stabilise() {
	d.query.atMaster = d.stuck || !d.steps.has(halfwayStep) || !d.steps.has(repairStep)
	for j, x := range d.master.plan() {
		x = max(d.terms.Floor[j], min(x, d.p.Useful(j)))
		if !d.query.atMaster {
			x += (d.centre[j] - x) / 2
		}
		d.query.plan[j] = x
	}
}

func (d *solver) chooseCases(every bool) {
	d.query.everyCase = d.cases.Choose(d.answer.Stats.Rounds, every || !d.steps.has(hotStep))
	d.partialCount++
	if d.query.everyCase {
		d.partialCount = 0
	}
}

// moveCentre takes note of the plan that pricing ended with, and of whether it serves what was priced.
func (d *solver) moveCentre(plan []float64, serves bool) {
	if d.query.everyCase || !serves {
		plan = d.answer.Plan
	}
	d.centre = append(d.centre[:0], plan...)
}
