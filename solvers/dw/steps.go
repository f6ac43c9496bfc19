package dw

import (
	"netsynth/internal/registry"
)

// A stepSet is a set of the accelerating steps. The solver is given the ones to leave out, so that
// what each is worth can be measured.
type stepSet uint

const (
	repairStep    stepSet = 1 << iota // price by cheapest repair, not by minimum cuts alone
	carryStep                         // price each scenario at the plan that the last one repaired
	halfwayStep                       // start a round between the master's plan and a feasible one
	dropStep                          // drop columns that stay slack
	warmStep                          // start each flow from an earlier one
	hotStep                           // in most rounds, price only scenarios that were lately short
	proximalStep                      // solve the early masters roughly
	crossoverStep                     // start the simplex method from the rough master's weights
	directStep                        // with one scenario, take the prices from the repair itself
	nearbyStep                        // look near what a case changes, before running anything over the whole network
	dominanceStep                     // drop scenarios that others make needless; see Prepare
	leavesStep                        // take off the leaves, whose investments are forced; package solvers does that
	seriesStep                        // merge arcs in series and in parallel; likewise
	coarseStep                        // price the active cases on a network with all contracted that no cut has touched
	districtsStep                     // take together the outages around each producer
	shareStep                         // copy a cut to the worst outage that it also blocks
	pocketsStep                       // give the master a variable for the output of producers that are hemmed in
	sketchStep                        // with few scenarios and long cuts, start from a rough solution of the full LP
)

// noStep is for the names of steps that never paid. They are still accepted.
const noStep stepSet = 0

var stepNames = registry.New[stepSet]("step").
	Add("repair", repairStep).Add("carry", carryStep).Add("halfway", halfwayStep).
	Add("drop", dropStep).Add("warm", warmStep).Add("hot", hotStep).
	Add("proximal", proximalStep).Add("haste", noStep).Add("crossover", crossoverStep).
	Add("direct", directStep).Add("sketch", sketchStep).Add("nearby", nearbyStep).
	Add("dominance", dominanceStep).Add("leaves", leavesStep).Add("series", seriesStep).
	Add("coarse", coarseStep).Add("districts", districtsStep).Add("share", shareStep).Add("pockets", pocketsStep)

// StepNames lists the steps.
func StepNames() []string { return stepNames.Names() }

// CheckSteps reports the first name that is not a step's.
func CheckSteps(names []string) error {
	_, err := parseSteps(names)
	return err
}

func parseSteps(names []string) (stepSet, error) {
	var steps stepSet
	for _, name := range names {
		step, err := stepNames.Get(name)
		if err != nil {
			return 0, err
		}
		steps |= step
	}
	return steps, nil
}

func (s stepSet) has(step stepSet) bool { return s&step != 0 }
