package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"netsynth/network"
	"netsynth/solvers/verify/internal/trusted"
)

// measureReasons measures each compact reason in each of its scenarios.
func (m *model) measureReasons(ctx context.Context, set *trusted.Set, r *network.Reasons, confirm func(network.Case, proof, error) error) error {
	if err := r.Validate(); err != nil {
		return err
	}
	nodes, err := m.listedNodes(r.Nodes)
	if err != nil {
		return err
	}
	events, byScenario, listed := make([]network.Case, len(r.List)), make([][]int32, len(r.Scenarios)), 0
	finder, cases := m.newEventFinder(), m.In.CaseCount()
	for _, i := range inWalkingOrder(r.List) {
		reason := r.List[i]
		events[i], err = finder.find(reason)
		if err != nil {
			return fmt.Errorf("reason %d for leaving cases out %w", i+1, err)
		}
		for _, span := range reason.Scenarios {
			listed += span[1] - span[0]
			if float64(listed) > cases {
				return errors.New("more cases are left out than there are")
			}
			for place := span[0]; place < span[1]; place++ {
				byScenario[place] = append(byScenario[place], int32(i))
			}
		}
	}
	var ends []int
	for place, reasons := range byScenario {
		alone, err := m.FindCase(r.Scenarios[place])
		if err != nil || trusted.IsEvent(alone) {
			return fmt.Errorf("of the cases left out, the scenario %q is unknown", r.Scenarios[place])
		}
		set.MoveTo(alone.Scenario)
		var held network.Ranges
		for _, i := range reasons {
			c, reason := events[i], &r.List[i]
			c.Scenario = alone.Scenario
			ends = eachInJustOne(held, reason.Nodes, ends, func(place int) { set.Toggle(nodes[place]) })
			held = reason.Nodes
			found := set.Shortage(c)
			if reason.Arc != "" || reason.Supply != "" {
				found, err = m.measureLink(set, c, network.Link{Arc: reason.Arc, Supply: reason.Supply})
			}
			if err := cmp.Or(ctx.Err(), confirm(c, proof{c.Scenario, found, -1, int(i)}, err)); err != nil {
				return err
			}
		}
	}
	return nil
}

type eventFinder struct {
	*model
	contingencyByID map[string]int // from 1
	groupByName     map[string][]int
}

func (m *model) newEventFinder() eventFinder {
	f := eventFinder{m, map[string]int{}, make(map[string][]int, len(m.Groups))}
	for _, group := range m.Groups {
		f.groupByName[group.Name] = group.Arcs
	}
	for i, c := range m.In.Contingencies {
		f.contingencyByID[c.ID] = i + 1
	}
	return f
}

func (f eventFinder) find(r network.Reason) (c network.Case, err error) {
	c.Contingency = f.contingencyByID[r.Contingency]
	switch {
	case r.Contingency != "" && (c.Contingency == 0 || len(r.Lost) > 0):
		return c, fmt.Errorf("has the unknown contingency %q, or lost arcs as well", r.Contingency)
	case len(r.Lost) > f.In.Outages:
		return c, errors.New("loses more arcs than a case may: is --outages missing?")
	}
	for _, id := range r.Lost {
		arcs, known := f.groupByName[id]
		if !known || slices.Contains(c.Lost, arcs[0]) {
			return c, fmt.Errorf("loses the arc %q, which is unknown or lost twice", id)
		}
		c.Lost = append(c.Lost, arcs...)
	}
	slices.Sort(c.Lost)
	return c, nil
}

// inWalkingOrder sorts reasons so that each set is much like the one before: by the order of their size, and then by where they lie.
func inWalkingOrder(list []network.Reason) []int {
	order, size := make([]int, len(list)), make([]int, len(list))
	for i, reason := range list {
		order[i] = i
		for _, span := range reason.Nodes {
			size[i] += span[1] - span[0]
		}
		size[i] = bits.Len(uint(size[i]))
	}
	bySpan := func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(size[i]-size[j], slices.CompareFunc(list[i].Nodes, list[j].Nodes, bySpan))
	})
	return order
}

// eachInJustOne visits the places that are in one of two sets, and not in the other. Ends is room for the work.
func eachInJustOne(a, b network.Ranges, ends []int, visit func(place int)) []int {
	ends = ends[:0]
	for _, set := range [2]network.Ranges{a, b} {
		for _, span := range set {
			ends = append(ends, span[0], span[1])
		}
	}
	slices.Sort(ends)
	for i := 0; i < len(ends); i += 2 {
		for place := ends[i]; place < ends[i+1]; place++ {
			visit(place)
		}
	}
	return ends
}

func (m *model) listedNodes(ids []string) (nodes []int32, err error) {
	listed := make([]bool, m.Source)
	for _, id := range ids {
		v, known := m.NodeByID[id]
		if !known || listed[v] {
			return nil, fmt.Errorf("of the cases left out, the node %q is unknown or listed twice", id)
		}
		listed[v], nodes = true, append(nodes, int32(v))
	}
	return nodes, nil
}
