// Package explain puts a solution in a planner's terms.
package explain

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/network"
	"netsynth/solvers/verify"
)

// Write describes a solution, listing at most top investments or nodes. It calls the solution verified
// unless that is marked otherwise. The instance is nil if there was no time to read it.
func Write(w io.Writer, in *network.Instance, s *network.Solution, top int) error {
	var text strings.Builder
	var details *table.Table
	switch {
	case s.Unverified && s.HasPlan():
		fmt.Fprintf(&text, "A plan, UNCHECKED: the time limit came first. Its solver claims a cost of %s.\n", table.Amount(s.Cost))
	case s.Unverified:
		fmt.Fprintln(&text, "UNCHECKED: the time limit came first. The solver claims that no plan exists.")
	case s.Status == network.Optimal:
		fmt.Fprintf(&text, "Optimal plan, verified. Cost: %s\n", table.Amount(s.Cost))
	case s.Status == network.Feasible:
		fmt.Fprintf(&text, "Feasible plan, verified. Cost: %s\nNo plan costs less than %s, so the gap is at most %s.\n",
			table.Amount(s.Cost), table.Amount(s.LowerBound), table.Percent(s.Gap()))
	case s.Status == network.Infeasible:
		details = describeBottleneck(&text, in, s.Bottleneck, top)
	default:
		fmt.Fprintln(&text, "Stopped before any feasible plan was found.")
	}
	if in != nil {
		describeRun(&text, in, s)
	}
	if s.HasPlan() {
		details = investmentTable(in, s, top)
		if details == nil {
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

func describeRun(text *strings.Builder, in *network.Instance, s *network.Solution) {
	if in.Constant != 0 && s.HasPlan() {
		fmt.Fprintf(text, "That is %s of investment, and the instance's constant of %s.\n", table.Amount(s.Cost-in.Constant), table.Amount(in.Constant))
	}
	text.WriteString(LeftOut(in, s.LeftOut))
	cases := table.Count(len(in.Scenarios), "scenario")
	if in.HasEvents() {
		cases += fmt.Sprintf(" in %.0f cases", in.CaseCount())
	}
	fmt.Fprintf(text, "%s, %s, %s. %s took %s (%s, %s).\n",
		table.Count(len(in.Nodes), "node"), table.Count(len(in.Arcs), "arc"), cases,
		s.Solver, table.Seconds(s.Stats.Seconds), table.Count(s.Stats.Rounds, "round"), table.Count(s.Stats.Columns, "column"))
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
	c, _ := in.CaseFinder()(b.Scenario)
	demand, inside := make([]float64, len(in.Nodes)), map[string]bool{}
	for i, v := range in.Nodes {
		demand[i] = v.Demand
	}
	for _, d := range in.Scenarios[c.Scenario].Demand {
		demand[d.Node] = d.Value
	}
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
