package dw

import (
	"slices"

	"netsynth/internal/option"
	"netsynth/solvers/dw/internal/benders"
)

// Options lists what a user can set: a switch for each step, and some of the parameters.
func Options() []option.Option {
	var switches []option.Option
	for _, s := range stepTable {
		if s.step != noStep {
			switches = append(switches, option.Option{Name: s.name, Default: true, Doc: s.doc})
		}
	}
	tuning := defaults(^noStep)
	return slices.Concat(switches, tuning.fields().Options(), benders.Options())
}

func (p *parameters) fields() option.Fields {
	return option.Fields{
		option.Switch(&p.pricing.MultiCut, "multi_cut", "Take every violated cut that a case gives in a round, and not only the most violated."),
		option.Number(&p.centreShare, "centre_share", 0, 0.95,
			"How far from the master's plan towards the stability centre a round starts, under in-out separation."),
		option.Number(&p.centreShareUnderOutages, "outage_centre_share", 0, 0.95, "Takes the place of centre_share where the instance has outages."),
		option.Number(&p.mostPartialRounds, "partial_rounds", 1, 1000, "The most rounds over the active cases between two rounds over all cases."),
		option.Number(&p.exactIdleRounds, "idle_rounds", 1, 1000, "The exact master drops a column that has been slack for this many rounds."),
		option.Number(&p.mostPasses, "proximal_passes", 1, 10_000, "The most passes over its columns that the rough master makes in a round."),
		option.Number(&p.handoverGap, "handover_gap", 0, 1,
			"The gap at which the exact master takes over from the rough one. Networks of over 400 arcs wait for a smaller gap."),
	}
}
