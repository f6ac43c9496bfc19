package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"

	"netsynth/network"
)

// measureReasons measures each compact reason in each of its scenarios, in time that goes with the links that enter
// its set, and not with the nodes in it.
func (m *model) measureReasons(ctx context.Context, r *network.Reasons, confirm func(network.Case, proof, error) error) error {
	if err := r.Validate(); err != nil {
		return err
	}
	sets, err := m.newRangeIndex(r.Nodes)
	if err != nil {
		return err
	}
	events, byScenario, listed := make([]network.Case, len(r.List)), make([][]int32, len(r.Scenarios)), 0
	finder := m.newEventFinder()
	for i, reason := range r.List {
		events[i], err = finder.find(reason)
		if err != nil {
			return fmt.Errorf("reason %d for leaving cases out %w", i+1, err)
		}
		for _, span := range reason.Scenarios {
			listed += span[1] - span[0]
			if float64(listed) > m.in.CaseCount() {
				return errors.New("more cases are left out than there are")
			}
			for place := span[0]; place < span[1]; place++ {
				byScenario[place] = append(byScenario[place], int32(i))
			}
		}
	}
	for place, reasons := range byScenario {
		alone, known := m.finder(r.Scenarios[place])
		if !known || len(eventsOf(alone)) > 0 {
			return fmt.Errorf("of the cases left out, the scenario %q is unknown", r.Scenarios[place])
		}
		if len(reasons) > 0 {
			sets.enterScenario(alone.Scenario)
		}
		for _, i := range reasons {
			c := events[i]
			c.Scenario = alone.Scenario
			found, err := sets.measure(c, &r.List[i])
			if err := confirm(c, proof{c.Scenario, found, -1, int(i)}, err); err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

type eventFinder struct {
	*model
	contingencyByID map[string]int // from 1
}

func (m *model) newEventFinder() eventFinder {
	f := eventFinder{m, map[string]int{}}
	for i, c := range m.in.Contingencies {
		f.contingencyByID[c.ID] = i + 1
	}
	return f
}

func (f eventFinder) find(r network.Reason) (c network.Case, err error) {
	c.Contingency = f.contingencyByID[r.Contingency]
	switch {
	case r.Contingency != "" && (c.Contingency == 0 || len(r.Lost) > 0):
		return c, fmt.Errorf("has the unknown contingency %q, or lost arcs as well", r.Contingency)
	case len(r.Lost) > f.in.Outages:
		return c, errors.New("loses more arcs than a case may: is --outages missing?")
	}
	for _, id := range r.Lost {
		j, known := f.arcByID[id]
		if !known || slices.Contains(c.Lost, j) {
			return c, fmt.Errorf("loses the arc %q, which is unknown or lost twice", id)
		}
		c.Lost = append(c.Lost, j)
	}
	slices.Sort(c.Lost)
	return c, nil
}

// A rangeIndex measures sets that are ranges of one list of nodes.
type rangeIndex struct {
	*state
	limits []float64
	nodes  []int32
	place  []int32 // by node, or −1

	// The sides through which listed nodes can draw on another node, by place. Over them is a segment tree of the
	// least and the greatest place that they lead to.
	inlets, firstInlet []int32
	least, greatest    []int32

	// In the scenario at hand, by place: sums over the nodes before it, and the last of those with a limit.
	demands, supplies prefixSums
	lastLimited       []int

	need, most exactSum
}

func (m *model) newRangeIndex(ids []string) (*rangeIndex, error) {
	x := &rangeIndex{state: m.newState(), limits: m.limits(), place: slices.Repeat([]int32{-1}, int(m.source)+1)}
	for _, id := range ids {
		v, known := m.nodeByID[id]
		if !known || x.place[v] >= 0 {
			return nil, fmt.Errorf("of the cases left out, the node %q is unknown or listed twice", id)
		}
		x.place[v] = int32(len(x.nodes))
		x.nodes = append(x.nodes, int32(v))
		x.firstInlet = append(x.firstInlet, int32(len(x.inlets)))
		for e := m.first[v]; e < m.first[v+1]; e++ {
			if m.feeds(e) && m.sides[e].other != m.source {
				x.inlets = append(x.inlets, e)
			}
		}
	}
	count := len(x.inlets)
	x.firstInlet = append(x.firstInlet, int32(count))
	x.least, x.greatest = make([]int32, 2*count), make([]int32, 2*count)
	for i, e := range x.inlets {
		x.least[count+i] = x.place[m.sides[e].other]
		x.greatest[count+i] = x.least[count+i]
	}
	for i := count - 1; i > 0; i-- {
		x.least[i], x.greatest[i] = min(x.least[2*i], x.least[2*i+1]), max(x.greatest[2*i], x.greatest[2*i+1])
	}
	return x, nil
}

// eachFromOutside visits the inlets of a range that lead out of it.
func (x *rangeIndex) eachFromOutside(span [2]int, visit func(side int32)) {
	count := len(x.inlets)
	for from, to := count+int(x.firstInlet[span[0]]), count+int(x.firstInlet[span[1]]); from < to; from, to = (from+1)/2, to/2 {
		if from%2 == 1 {
			x.descend(from, span, visit)
		}
		if to%2 == 1 {
			x.descend(to-1, span, visit)
		}
	}
}

func (x *rangeIndex) descend(at int, span [2]int, visit func(side int32)) {
	switch {
	case int(x.least[at]) >= span[0] && int(x.greatest[at]) < span[1]:
	case at >= len(x.inlets):
		visit(x.inlets[at-len(x.inlets)])
	default:
		x.descend(2*at, span, visit)
		x.descend(2*at+1, span, visit)
	}
}

func (x *rangeIndex) enterScenario(k int) {
	x.enter(&x.scenarios[k])
	x.demands.reset()
	x.supplies.reset()
	x.lastLimited = append(x.lastLimited[:0], -1)
	for place, v := range x.nodes {
		most, limited := 0.0, x.lastLimited[place]
		if x.in.Nodes[v].Supply != nil {
			j := x.supplyAt[v]
			most = bounded(capacity(x.base[j], x.gain[j], x.limits[j]))
			if x.gain[j] > 0 {
				limited = j
			}
		}
		x.demands.push(x.demand[v])
		x.supplies.push(most)
		x.lastLimited = append(x.lastLimited, limited)
	}
}

func (x *rangeIndex) holds(set network.Ranges, v int32) bool {
	place := int(x.place[v])
	i := sort.Search(len(set), func(i int) bool { return set[i][1] > place })
	return i < len(set) && set[i][0] <= place
}

// measure is for a case of the scenario that was entered last.
func (x *rangeIndex) measure(c network.Case, r *network.Reason) (shortage, error) {
	x.enterCase(c)
	if r.Arc != "" || r.Supply != "" {
		return x.measureLink(r.Arc, r.Supply)
	}
	found := shortage{limited: -1}
	x.need, x.most = x.need[:0], x.most[:0]
	enter := func(j int) {
		x.most.add(bounded(capacity(x.base[j], x.gain[j], x.limits[j])))
		if x.gain[j] > 0 {
			found.limited = j
		}
	}
	for _, span := range r.Nodes {
		x.demands.addRange(&x.need, span)
		x.supplies.addRange(&x.most, span)
		if j := x.lastLimited[span[1]]; j >= 0 && x.gain[j] > 0 && int(x.place[x.links[j].to]) >= span[0] {
			found.limited = j
		}
		x.eachFromOutside(span, func(side int32) {
			if !x.holds(r.Nodes, x.sides[side].other) {
				enter(int(x.linkOf[side]))
			}
		})
	}
	for _, old := range x.replaced { // a contingency may have changed a supply since the sums were made
		if j := old.Index; x.links[j].from == x.source && x.holds(r.Nodes, x.links[j].to) {
			x.most.add(-bounded(capacity(old.Base, old.Gain, x.limits[j])))
			enter(j)
		}
	}
	found.need, found.most = x.need.rounded(), x.most.rounded()
	found.size = found.need
	return found, nil
}

// prefixSums are the exact sums of the first numbers of a list, one after another.
type prefixSums struct {
	sum   exactSum
	parts []float64
	ends  []int // of each sum among the parts, after a 0 and the empty sum's
}

func (p *prefixSums) reset() {
	p.sum, p.parts, p.ends = p.sum[:0], p.parts[:0], append(p.ends[:0], 0, 0)
}

func (p *prefixSums) push(x float64) {
	p.sum.add(x)
	p.parts = append(p.parts, p.sum...)
	p.ends = append(p.ends, len(p.parts))
}

func (p *prefixSums) addRange(to *exactSum, span [2]int) {
	to.addTimes(p.parts[p.ends[span[1]]:p.ends[span[1]+1]], 1)
	to.addTimes(p.parts[p.ends[span[0]]:p.ends[span[0]+1]], -1)
}
