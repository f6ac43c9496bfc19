package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"netsynth/internal/files/links"
	"netsynth/internal/files/table"
	"netsynth/network"
)

type investment struct {
	links.Link
	index         int // among the arcs, or for a producer among the nodes
	amount, spent float64
	floor         float64 // what negative bases force
	reasons       []reason
}

// A reason is a scenario's part in paying for an investment. At the optimum the parts sum to its cost.
type reason struct {
	scenario string
	earned   float64
}

func investments(in *network.Instance, s *network.Solution, top int) *table.Table {
	var all []investment
	for j, l := range links.Of(in) {
		if l.Supply {
			j = l.To
		}
		if x := l.Invested(s.Invest); x > 0 {
			all = append(all, investment{Link: l, index: j, amount: x, spent: x * l.Cost})
		}
	}
	if len(all) == 0 {
		return nil
	}
	slices.SortStableFunc(all, func(a, b investment) int { return cmp.Compare(b.spent, a.spent) })
	shown := all[:min(top, len(all))]
	t := &table.Table{Title: title("Investments", top, len(all)), Header: []string{"in", "where", "amount", "cost", "share", "forced by"}}
	for _, v := range shown {
		v.findReasons(in, s)
		id, where, share := v.ID, NodeName(&in.Nodes[v.To]), "-"
		switch {
		case v.Supply:
			id = "supply"
		case v.Undirected:
			where = NodeName(&in.Nodes[v.From]) + " ↔ " + where
		default:
			where = NodeName(&in.Nodes[v.From]) + " → " + where
		}
		if invested := s.Cost - in.Constant; invested > 0 {
			share = fmt.Sprintf("%.1f%%", 100*v.spent/invested)
		}
		t.Add(id, where, fmt.Sprintf("%.6g", v.amount), fmt.Sprintf("%.6g", v.spent), share, v.why())
	}
	return t
}

func (v *investment) findReasons(in *network.Instance, s *network.Solution) {
	for _, scenario := range in.Scenarios {
		changes, now := scenario.Arcs, network.Change{Base: v.Base, Gain: v.Gain}
		if v.Supply {
			changes = scenario.Supply
		}
		if at := slices.IndexFunc(changes, func(c network.Change) bool { return c.Index == v.index }); at >= 0 {
			now = changes[at]
		}
		if now.Gain > 0 {
			v.floor = max(v.floor, -now.Base/now.Gain)
		}
		prices := s.Prices[scenario.ID]
		rise := prices[in.Nodes[v.To].ID]
		if !v.Supply {
			rise -= prices[in.Nodes[v.From].ID]
		}
		if earned := math.Abs(rise) * now.Gain; (rise > 0 || v.Undirected) && earned > 1e-6*v.Cost {
			v.reasons = append(v.reasons, reason{scenario.ID, earned})
		}
	}
}

func (v *investment) why() string {
	switch {
	case v.amount <= v.floor*(1+1e-9):
		return "its negative base"
	case v.Cost == 0:
		return "(it is free)"
	case len(v.reasons) == 0:
		return "-"
	case len(v.reasons) == 1:
		return v.reasons[0].scenario
	}
	slices.SortStableFunc(v.reasons, func(a, b reason) int { return cmp.Compare(b.earned, a.earned) })
	total := 0.0
	for _, r := range v.reasons {
		total += r.earned
	}
	var parts []string
	for _, r := range v.reasons[:min(3, len(v.reasons))] {
		parts = append(parts, fmt.Sprintf("%s %.0f%%", r.scenario, 100*r.earned/total))
	}
	if more := len(v.reasons) - len(parts); more > 0 {
		parts = append(parts, fmt.Sprintf("%d more", more))
	}
	return strings.Join(parts, ", ")
}
