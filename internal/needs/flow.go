package needs

import (
	"math"
	"slices"

	"netsynth/network"
)

// mustBeServed is the price of demand that has none.
const mustBeServed = math.MaxFloat64

// A flow serves as much as it can of the demand at some price and above. It follows a change by searching near it, and can undo that.
type flow struct {
	*search
	price    float64
	scenario int
	dust     float64 // amounts up to this are rounding
	state    []linkState
	surplus  []float64 // by node; negative where flow is wanted
	needy    []int     // has every node that wants flow, and some that did
	log      []change
	logging  bool // not while a scenario's first flow is found, which is never undone
	paths
}

type linkState struct {
	base, gain, capacity float64
	carried              float64 // negative against the arc
}

// A change keeps what a link and its ends were before.
type change struct {
	link     int
	state    linkState
	from, to float64
}

type mark struct{ log, needy int }

func newFlow(s *search, price float64) *flow {
	f := &flow{search: s, price: price, scenario: -1, state: make([]linkState, len(s.links)), surplus: make([]float64, len(s.in.Nodes)+1)}
	f.paths = newPaths(s)
	return f
}

// enter starts afresh with a scenario.
func (f *flow) enter(k int) {
	if f.scenario == k {
		return
	}
	f.scenario = k
	s := &f.in.Scenarios[k]
	for j, l := range f.links {
		f.state[j] = f.idle(j, l.Base, l.Gain)
	}
	for _, c := range s.Arcs {
		f.state[c.Index] = f.idle(c.Index, c.Base, c.Gain)
	}
	for _, c := range s.Supply {
		j := f.linkOfNode[c.Index]
		f.state[j] = f.idle(j, c.Base, c.Gain)
	}
	f.setDemands(s)
	f.logging = false
	f.sweep()
	f.repair()
	f.logging = true
	f.needy = slices.DeleteFunc(f.needy, func(v int) bool { return f.surplus[v] >= -f.dust })
}

func (f *flow) idle(j int, base, gain float64) linkState {
	return linkState{base: base, gain: gain, capacity: max(0, base+gain*f.amount[j])}
}

func (f *flow) setDemands(s *network.Scenario) {
	// Below what a proof asks for, so that what is short here is short there too.
	const share = 1 - 1.01e-7
	for v, node := range f.in.Nodes {
		f.surplus[v] = -share * node.Demand
	}
	for _, d := range s.Demand {
		f.surplus[d.Node] = -share * d.Value
	}
	f.needy, f.dust = f.needy[:0], 0
	for v, node := range f.in.Nodes {
		if node.UnservedCost != nil && *node.UnservedCost < f.price {
			f.surplus[v] = 0
		}
		f.needy = append(f.needy, v)
		f.dust -= 1e-15 * f.surplus[v]
	}
	f.surplus[len(f.in.Nodes)] = math.Inf(1)
}

// suffer applies an event of the scenario at hand.
func (f *flow) suffer(c network.Case) {
	override := func(j int, o network.Override) {
		changed := o.Over(f.state[j].base, f.state[j].gain)
		f.resize(j, changed.Base, changed.Gain, f.amount[j])
	}
	if c.Contingency > 0 {
		event := &f.in.Contingencies[c.Contingency-1]
		for _, o := range event.Arcs {
			override(o.Index, o)
		}
		for _, o := range event.Supply {
			override(f.linkOfNode[o.Index], o)
		}
	}
	for _, j := range c.Lost {
		f.resize(j, 0, 0, 0)
	}
	f.repair()
}

func (f *flow) serves(c network.Case) bool {
	f.enter(c.Scenario)
	defer f.undo(f.mark())
	f.suffer(c)
	return !f.isShort()
}

// misses reports whether less is served with a module fewer in a link. It tells a visitor, if any, of each link that its detour changes.
func (f *flow) misses(j int, visit func(link int)) bool {
	l := f.state[j]
	if math.Abs(l.carried) <= max(0, l.base+l.gain*f.less[j]) {
		return false
	}
	before, start := f.lacking(), f.mark()
	defer f.undo(start)
	f.resize(j, l.base, l.gain, f.less[j])
	f.repair()
	for i := start.log; visit != nil && i < len(f.log); i++ {
		visit(f.log[i].link)
	}
	return f.lacking() > before+f.tolerance()
}

func (f *flow) tolerance() float64 { return 1000 * f.dust }

func (f *flow) isShort() bool { return f.lacking() > f.tolerance() }

func (f *flow) lacking() (total float64) {
	f.round++
	for _, v := range f.needy {
		if f.seen[v] != f.round {
			total += max(0, -f.surplus[v])
		}
		f.seen[v] = f.round
	}
	return total
}

// resize takes off a link what no longer fits.
func (f *flow) resize(j int, base, gain, amount float64) {
	capacity, carried := max(0, base+gain*amount), f.state[j].carried
	fits := max(-capacity, min(carried, capacity))
	f.push(j, fits-carried)
	f.state[j] = linkState{base, gain, capacity, fits}
	if fits != carried {
		f.needy = append(f.needy, f.ends[j].from, f.ends[j].to)
	}
}

func (f *flow) push(j int, amount float64) {
	ends := f.ends[j]
	if f.logging {
		f.log = append(f.log, change{j, f.state[j], f.surplus[ends.from], f.surplus[ends.to]})
	}
	f.state[j].carried += amount
	f.surplus[ends.from] -= amount
	f.surplus[ends.to] += amount
}

func (f *flow) mark() mark { return mark{len(f.log), len(f.needy)} }

func (f *flow) undo(m mark) {
	for _, c := range slices.Backward(f.log[m.log:]) {
		f.state[c.link] = c.state
		f.surplus[f.ends[c.link].from] = c.from
		f.surplus[f.ends[c.link].to] = c.to
	}
	f.log, f.needy = f.log[:m.log], f.needy[:m.needy]
}
