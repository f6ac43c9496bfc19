// Package explain puts a solution in a planner's terms.
package explain

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"netsynth/internal/problem"
	"netsynth/internal/table"
	"netsynth/network"
	"netsynth/solvers/verify"
)

// Write describes a verified solution, listing at most top investments or nodes.
func Write(w io.Writer, in *network.Instance, s *network.Solution, top int) error {
	var text strings.Builder
	var details *table.Table
	switch s.Status {
	case network.Optimal:
		fmt.Fprintf(&text, "Optimal plan, verified. Cost: %s\n", table.Amount(s.Cost))
	case network.Feasible:
		fmt.Fprintf(&text, "Feasible plan, verified. Cost: %s\nNo plan costs less than %s, so the gap is at most %s.\n",
			table.Amount(s.Cost), table.Amount(s.LowerBound), table.Percent(s.Gap()))
	case network.Infeasible:
		details = describeBottleneck(&text, in, s.Bottleneck, top)
	case network.Stopped:
		fmt.Fprintln(&text, "Stopped before any feasible plan was found.")
	}
	fmt.Fprintf(&text, "%s, %s, %s. %s took %s (%s, %s).\n",
		table.Count(len(in.Nodes), "node"), table.Count(len(in.Arcs), "arc"), table.Count(len(in.Scenarios), "scenario"),
		s.Solver, table.Seconds(s.Stats.Seconds), table.Count(s.Stats.Rounds, "round"), table.Count(s.Stats.Columns, "column"))
	if s.HasPlan() {
		if details = investments(in, s, top); details == nil {
			fmt.Fprintln(&text, "The network needs no investment.")
		}
	}
	if details != nil {
		fmt.Fprintln(&text)
		if err := table.Write(&text, "text", details); err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// NodeName is a node's id, with its label if that adds anything.
func NodeName(v *network.Node) string {
	if v.Label == "" || v.Label == v.ID {
		return v.ID
	}
	return fmt.Sprintf("%s (%s)", v.Label, v.ID)
}

func describeBottleneck(text *strings.Builder, in *network.Instance, b *network.Bottleneck, top int) *table.Table {
	need, most, _ := verify.Shortage(in, b) // it has been verified
	fmt.Fprintf(text, "Infeasible, verified. In scenario %q, ", b.Scenario)
	if len(b.Nodes) == 0 {
		name := fmt.Sprintf("arc %q", b.Arc)
		if b.Arc == "" {
			name = fmt.Sprintf("the supply at %q", b.Supply)
		}
		fmt.Fprintf(text, "the capacity of %s cannot reach zero: it is %s at best.\n", name, table.Amount(most))
		return nil
	}
	fmt.Fprintf(text, "a set of %s lacks %s:\nit needs %s, and at most %s can enter it, whatever is invested.\n",
		table.Count(len(b.Nodes), "node"), table.Amount(need-most), table.Amount(need), table.Amount(most))
	k := slices.IndexFunc(in.Scenarios, func(s network.Scenario) bool { return s.ID == b.Scenario })
	demand, inside := problem.Unscaled(in).NewView().Enter(k).Demand[1:], map[string]bool{}
	for _, id := range b.Nodes {
		inside[id] = true
	}
	var nodes []int
	for i, v := range in.Nodes {
		if inside[v.ID] {
			nodes = append(nodes, i)
		}
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(demand[b], demand[a]) })
	t := &table.Table{Title: title("Nodes behind the bottleneck", top, len(nodes)), Header: []string{"node", "demand"}}
	for _, i := range nodes[:min(top, len(nodes))] {
		t.Add(NodeName(&in.Nodes[i]), table.Amount(demand[i]))
	}
	return t
}

func title(what string, top, all int) string {
	if top >= all {
		return what
	}
	return fmt.Sprintf("%s: the largest %d of %d (--top shows more)", what, top, all)
}

type investment struct {
	arc          int
	amount, cost float64
	reasons      []reason
}

// A reason is a scenario's part in paying for an investment. At the optimum the parts sum to its cost.
type reason struct {
	scenario string
	earned   float64
}

func investments(in *network.Instance, s *network.Solution, top int) *table.Table {
	p := problem.Unscaled(in)
	var all []investment
	for j := range p.Arcs() {
		if x := p.Invested(s.Invest, j); x > 0 {
			all = append(all, investment{arc: j, amount: x, cost: x * p.Cost[j]})
		}
	}
	if len(all) == 0 {
		return nil
	}
	slices.SortStableFunc(all, func(a, b investment) int { return cmp.Compare(b.cost, a.cost) })
	shown := all[:min(top, len(all))]
	findReasons(in, p, s, shown)
	t := &table.Table{Title: title("Investments", top, len(all)), Header: []string{"in", "where", "amount", "cost", "share", "forced by"}}
	for _, v := range shown {
		id, supply := p.ArcID(v.arc)
		where, share := NodeName(&in.Nodes[p.Head[v.arc]-1]), "-"
		switch {
		case supply:
			id = "supply"
		case p.Undirected[v.arc]:
			where = NodeName(&in.Nodes[p.Tail[v.arc]-1]) + " ↔ " + where
		default:
			where = NodeName(&in.Nodes[p.Tail[v.arc]-1]) + " → " + where
		}
		if s.Cost > 0 {
			share = fmt.Sprintf("%.1f%%", 100*v.cost/s.Cost)
		}
		t.Add(id, where, fmt.Sprintf("%.6g", v.amount), fmt.Sprintf("%.6g", v.cost), share, v.why(p))
	}
	return t
}

func findReasons(in *network.Instance, p *problem.Problem, s *network.Solution, shown []investment) {
	view := p.NewView()
	for k, scenario := range in.Scenarios {
		prices := s.Prices[scenario.ID]
		if len(prices) == 0 {
			continue
		}
		view.Enter(k)
		for i := range shown {
			j := shown[i].arc
			rise := prices[in.Nodes[p.Head[j]-1].ID]
			if p.Tail[j] != problem.Source {
				rise -= prices[in.Nodes[p.Tail[j]-1].ID]
			}
			if earned := math.Abs(rise) * view.Gain[j]; (rise > 0 || p.Undirected[j]) && earned > 1e-6*p.Cost[j] {
				shown[i].reasons = append(shown[i].reasons, reason{scenario.ID, earned})
			}
		}
	}
}

func (v *investment) why(p *problem.Problem) string {
	switch {
	case v.amount <= p.Floor[v.arc]*(1+1e-9):
		return "its negative base"
	case p.Cost[v.arc] == 0:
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
