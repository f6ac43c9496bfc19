package format

import (
	"fmt"
	"slices"

	"netsynth/internal/files/matlab"
)

// matpowerTally counts what the model has no place for, or holds only roughly.
type matpowerTally struct {
	branches, unrated             int // in service
	candidates, unratedCandidates int
	stranded                      int // generators and lines in service at an isolated bus

	shunts, isolatedLoads                         ignoredAmounts
	loadingGenerators, dispatchable, leastOutputs ignoredAmounts

	terms               [len(costTerms)]int // generators whose cost has one
	nonConvex, negative int
}

type ignoredAmounts struct {
	count int
	total float64
}

func (a *ignoredAmounts) add(amount float64) {
	if amount != 0 {
		a.count++
		a.total += amount
	}
}

func (p *matpowerParser) notes(mpc *matlab.Value) []string {
	notes := []string{"read as a transport model: flows obey the branches' ratings, but not Kirchhoff's voltage law"}
	note := func(holds bool, format string, args ...any) {
		if holds {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	n := p.tally
	note(n.candidates == 0, "the case has no investment costs: 100 × each branch's reactance is a stand-in")
	note(n.candidates > 0 && n.branches > n.unrated, "Warning: the branches that stand can be added to as well, at a stand-in cost of 100 × their reactance, "+
		"which competes with the candidates' real costs. To build only candidates, convert the case and give those arcs a limit of 0")
	note(n.unratedCandidates > 0, "Warning: %d of the %d candidates have no rating, and so the size %g. Where any amount can be bought, "+
		"as with --relax, they cost next to nothing: give them a rateA", n.unratedCandidates, n.candidates, unrated)
	note(n.unrated == n.branches && n.branches > 0, "no branch has a rating, so none can need investment")
	note(0 < n.unrated && n.unrated < n.branches, "%d of the %d branches have no rating, and so no limit", n.unrated, n.branches)
	note(n.nonConvex > 0, "took the mean slope of %d piecewise linear costs that are not convex", n.nonConvex)
	note(n.negative > 0, "took 0 for %d negative fuel costs", n.negative)
	p.accountForTally()
	p.accountForFields(mpc)
	return append(notes, p.account.notes()...)
}

func (p *matpowerParser) accountForTally() {
	ignore := func(what string, a ignoredAmounts) {
		if a.count > 0 {
			p.account.ignore("the", what, fmt.Sprintf("%d, with %.6g MW", a.count, a.total))
		}
	}
	n := p.tally
	ignore("load of generators with a negative Pmax", n.loadingGenerators)
	ignore("dispatchable load of generators with a negative Pmin", n.dispatchable)
	ignore("minimum output of generators, Pmin", n.leastOutputs)
	ignore("load of shunts, Gs", n.shunts)
	ignore("load of isolated buses", n.isolatedLoads)
	if n.stranded > 0 {
		p.account.ignore("the", "generators and lines in service at isolated buses", fmt.Sprintf("%d given", n.stranded))
	}
	for degree, count := range n.terms {
		if count > 0 {
			p.account.meet("cost term", fmt.Sprintf("%s (%d given)", costTerms[degree], count))
		}
	}
}

// accountForFields enters every field that holds something. Those that were read are marked already.
func (p *matpowerParser) accountForFields(mpc *matlab.Value) {
	for _, name := range mpc.Names() {
		v := mpc.Fields[name]
		empty := v.Unknown == nil && len(v.Fields) == 0 && v.Rows*v.Columns == 0
		given := ""
		if v.Rows > 0 {
			given = fmt.Sprintf("; %d given", v.Rows)
		}
		switch {
		case empty || isMATPOWERConstant(name):
		case name == costLayout.name:
			p.account.ignore("field", name, "--fuel-costs reads it")
		case name == candidateLayout.name:
			p.account.ignore("field", name, "candidate lines, which --modules reads"+given)
		case name == "dcline":
			p.account.ignore("field", name, "DC lines"+given)
		default:
			p.account.meet("field", name)
		}
	}
}

// isMATPOWERConstant matters in the format's first version, where every variable is a field.
func isMATPOWERConstant(name string) bool {
	for _, constants := range matpowerNames.Functions {
		if slices.ContainsFunc(constants, func(c matlab.Constant) bool { return c.Name == name }) {
			return true
		}
	}
	return false
}
