package explain

import (
	"netsynth/internal/files/links"
	"netsynth/internal/files/sheet"
	"netsynth/network"
	"netsynth/solvers/verify"
)

func linkCells(in *network.Instance, l links.Link) (kind, id, from, to string) {
	if l.Supply {
		return "supply", sheet.Cell(l.ID), "", sheet.Cell(l.ID)
	}
	return "arc", sheet.Cell(l.ID), sheet.Cell(in.Nodes[l.From].ID), sheet.Cell(in.Nodes[l.To].ID)
}

// PlanTable returns a plan as CSV, dearest first. Capacities are the nominal ones, and forced_by is the
// case that pays most for the investment.
func PlanTable(in *network.Instance, s *network.Solution) []byte {
	rows := [][]string{{"kind", "id", "amount", "from", "to", "capacity_before", "capacity_after", "cost", "forced_by"}}
	for _, v := range investmentsOf(in, s) {
		forcedBy := ""
		if v.atFloor() {
			forcedBy = v.floor.id
		} else if len(v.reasons) > 0 {
			forcedBy = v.reasons[0].id
		}
		kind, id, from, to := linkCells(in, v.Link)
		rows = append(rows, []string{
			kind, id, sheet.Number(v.amount), from, to,
			sheet.Number(v.Base), sheet.Number(v.Base + v.Gain*v.amount), sheet.Number(v.spent), sheet.Cell(forcedBy),
		})
	}
	return sheet.Bytes(rows)
}

// FlowTable returns a flow as CSV, with a row for each arc, producer and consumer. A consumer's flow is
// what it gets, and its capacity what it asks for.
func FlowTable(in *network.Instance, f *verify.Flow) []byte {
	rows := [][]string{{"kind", "id", "from", "to", "flow", "capacity"}}
	for j, l := range links.Of(in) {
		kind, id, from, to := linkCells(in, l)
		rows = append(rows, []string{kind, id, from, to, sheet.Number(f.Amounts[j]), sheet.Number(f.Capacities[j])})
	}
	for i, demand := range f.Demands {
		if id := sheet.Cell(in.Nodes[i].ID); demand > 0 {
			rows = append(rows, []string{"demand", id, id, "", sheet.Number(demand - f.Unserved[i]), sheet.Number(demand)})
		}
	}
	return sheet.Bytes(rows)
}
