package dw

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
	anchor                        []float64 // a good plan that serves at least the cases lately priced
	partialCount                  int       // rounds since every case was priced
	scansOfEvery, scansAfterEvery int       // the work of the last such round, and of all rounds up to its end
	stuck                         bool      // the last round gave no column
}

// Partial rounds price only the cases lately short. They go on until together they have cost as much as
// a round over every case. But a few always pay, and too many would let the other cases drift far
// from served, and leave the best feasible plan stale.
const (
	leastPartialRounds = 4
	mostPartialRounds  = 30
)

func (d *solver) everyCaseIsDue() bool {
	costly := d.pricer.scans()-d.scansAfterEvery >= d.scansOfEvery
	return d.partialCount >= mostPartialRounds || (d.partialCount >= leastPartialRounds && costly)
}

// nextQuery begins a round.
func (d *solver) nextQuery() {
	d.answer.Stats.Rounds++
	d.stabilise()
	d.chooseCases(d.stuck || d.everyCaseIsDue() || d.closes(d.anchor))
}

// stabilise is in-out separation (Ben-Ameur and Neto, 2007): the master's plan jumps about, and a
// cut that is violated halfway to a feasible plan cuts deeper.
func (d *solver) stabilise() {
	d.query.atMaster = d.stuck || !d.steps.has(halfwayStep) || !d.steps.has(repairStep)
	for j, x := range d.master.plan() {
		x = max(d.floor[j], min(x, d.p.Useful(j)))
		if !d.query.atMaster {
			x += (d.anchor[j] - x) / 2
		}
		d.query.plan[j] = x
	}
}

func (d *solver) chooseCases(every bool) {
	d.query.everyCase = d.pricer.choose(d.answer.Stats.Rounds, every)
	d.partialCount++
	if d.query.everyCase {
		d.partialCount = 0
	}
}

// moveAnchor takes note of the plan that pricing ended with, and of whether it serves what was priced.
func (d *solver) moveAnchor(plan []float64, serves bool) {
	if d.query.everyCase || !serves {
		plan = d.answer.Plan
	}
	d.anchor = append(d.anchor[:0], plan...)
}
