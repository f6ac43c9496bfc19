package explain

import (
	"strconv"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/network"
)

// corridors returns, for each arc that stands beside some circuits, how many those are. It knows them as --circuits names and places them.
func corridors(in *network.Instance) (circuits map[int]int, most int) {
	circuits = map[int]int{}
	for j := 0; j < len(in.Arcs); j += 1 + circuits[j] {
		for next := j + 1; next < len(in.Arcs) && isCircuit(&in.Arcs[next]) && in.Arcs[next].ID == in.Arcs[j].ID+"#"+strconv.Itoa(next-j); next++ {
			circuits[j]++
		}
		most = max(most, circuits[j])
	}
	return circuits, most
}

func isCircuit(a *network.Arc) bool { return a.Module > 0 && a.Base == 0 && a.Limit == a.Module }

// CircuitsUsedUp returns a warning if a plan builds every circuit that --circuits offered on some arc, and otherwise "".
func CircuitsUsedUp(in *network.Instance, plan network.Plan) string {
	circuits, most := corridors(in)
	var full []string
	for j := 0; j < len(in.Arcs) && most > 0; j++ {
		built := 0
		for _, a := range in.Arcs[j+1 : j+1+circuits[j]] {
			if plan.Arcs[a.ID] > a.Module/2 {
				built++
			}
		}
		if built == most {
			full = append(full, in.Arcs[j].ID)
		}
	}
	if full == nil {
		return ""
	}
	var text strings.Builder
	say(&text, "WARNING: the plan uses all of the %s offered on %s. With a higher --circuits, it may cost less.", table.Count(most, "circuit"), some(full))
	return text.String()
}

// sayIfCircuitsHelp names the lines whose loss is left out though another circuit could stand beside them.
func sayIfCircuitsHelp(text *strings.Builder, in *network.Instance, l *network.LeftOut) {
	if in.Outages == 0 || !in.HasModules() {
		return
	}
	lost := lostInAny(in, l)
	circuits, most := corridors(in)
	var whole, tooFew []string
	for j := range in.Arcs {
		switch a := &in.Arcs[j]; {
		case a.RiskGroup != "": // its circuits would share that
		case lost[a.ID] && a.Module > 0 && a.Gain > 0 && a.Base >= 0 && (a.MostModules() > 1 || (a.MostModules() == 1 && a.Base > 0)):
			whole = append(whole, a.ID)
		case most > 0 && circuits[j] == most && (lost[a.ID] || lost[a.ID+"#1"]):
			tooFew = append(tooFew, a.ID)
		}
	}
	if whole != nil {
		say(text, "WARNING: added lines fail together with the one that stands, so they cannot cover the loss of %s. "+
			"With --circuits N each line fails alone, and a new one could serve such a case.", some(whole))
	}
	if tooFew != nil {
		say(text, "WARNING: with a higher --circuits, one more could cover the loss of %s.", some(tooFew))
	}
}

// lostInAny holds the arcs that the cases with a proof of their own lose.
func lostInAny(in *network.Instance, l *network.LeftOut) map[string]bool {
	lost, find := map[string]bool{}, in.CaseFinder()
	for _, b := range l.Cases {
		c, _ := find(b.Scenario)
		for _, j := range c.Lost {
			lost[in.Arcs[j].ID] = true
		}
	}
	for i := 0; l.Compact != nil && i < len(l.Compact.List); i++ {
		for _, id := range l.Compact.List[i].Lost {
			lost[id] = true
		}
	}
	return lost
}
