package load

import (
	"slices"

	"netsynth/internal/files/links"
	"netsynth/internal/files/sheet"
	"netsynth/network"
)

// MatchIDs gives a plan the instance's own spelling of each id that pandas has turned from 1 into 1.0.
func MatchIDs(in *network.Instance, plan network.Plan) {
	arcs, supplies := map[string]bool{}, map[string]bool{}
	for _, l := range links.Of(in) {
		arcs[l.ID], supplies[l.ID] = arcs[l.ID] || !l.Supply, supplies[l.ID] || l.Supply
	}
	respell(plan.Arcs, arcs)
	respell(plan.Supply, supplies)
}

func respell(amounts map[string]float64, known map[string]bool) {
	for id, x := range amounts {
		spellings := sheet.Spellings(id)
		at := slices.IndexFunc(spellings, func(id string) bool { return known[id] })
		if _, taken := amounts[spellings[max(0, at)]]; !taken {
			amounts[spellings[at]] = x
			delete(amounts, id)
		}
	}
}
