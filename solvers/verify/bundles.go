package verify

import "netsynth/network"

// leastBundle is the fewest parallel links that are counted as one.
const leastBundle = 16

// bundles let a case's prices cross thousands of parallel links in one step. They count each bundle at its nominal
// values, and then correct that for the links that the case changes.
type bundles struct {
	loose, firstLoose []int32 // the sides that feed each node and are in no bundle
	into              map[int32][]*bundle
	holds             []bool // by link

	scenario *scenario
	changed  []int // the links in bundles that it changes
	stamp    []int // by link: the last correction that had it
	stamps   int
}

// A bundle is the links that can feed one node from one other.
type bundle struct {
	from           int32
	links          []int
	base, capacity exactSum // nominal; the second under the plan
	rise           exactSum // over all cases
}

func (f *lagrangian) nominal(j int) network.Change {
	return network.Change{Index: j, Base: f.links[j].Base, Gain: f.links[j].Gain}
}

func (f *lagrangian) findBundles() *bundles {
	b := &bundles{into: map[int32][]*bundle{}, holds: make([]bool, len(f.links)), firstLoose: []int32{0}}
	parallel, open := make([]int, f.source+1), make([]*bundle, f.source+1) // by the other node
	for v := range f.source {
		sides := f.sides[f.first[v]:f.first[v+1]]
		for _, s := range sides {
			parallel[s.other]++
		}
		for e := f.first[v]; e < f.first[v+1]; e++ {
			u, j := f.sides[e].other, int(f.linkOf[e])
			switch {
			case u == v || !f.feeds(e):
			case parallel[u] < leastBundle || f.running:
				b.loose = append(b.loose, e)
			default:
				if open[u] == nil {
					open[u] = &bundle{from: u}
					b.into[v] = append(b.into[v], open[u])
				}
				open[u].links, b.holds[j] = append(open[u].links, j), true
				open[u].base.add(f.links[j].Base)
				open[u].capacity = f.exactCapacity(f.nominal(j), open[u].capacity)
			}
		}
		for _, s := range sides {
			parallel[s.other], open[s.other] = 0, nil
		}
		b.firstLoose = append(b.firstLoose, int32(len(b.loose)))
	}
	return b
}

func (b *bundles) looseInlets(v int32) []int32 { return b.loose[b.firstLoose[v]:b.firstLoose[v+1]] }

// add counts the bundles into a priced node.
func (b *bundles) add(f *lagrangian, v int32) {
	for _, one := range b.into[v] {
		if high, low := f.price[v], f.price[one.from]; high > low {
			f.value.addTimes(one.base, -high)
			f.value.addTimes(one.base, low)
			one.rise.add(high)
			one.rise.add(-low)
			f.addCapacity(v, one.from, one.capacity, 1)
		}
	}
}

// correct puts in the values of the case at hand.
func (b *bundles) correct(f *lagrangian) {
	if len(b.into) == 0 {
		return
	}
	if b.scenario != f.now {
		b.scenario, b.changed = f.now, b.changed[:0]
		for _, c := range f.now.changes {
			if b.holds[c.Index] {
				b.changed = append(b.changed, c.Index)
			}
		}
	}
	if b.stamp == nil {
		b.stamp = make([]int, len(f.links))
	}
	b.stamps++
	for _, j := range b.changed {
		b.correctLink(f, j)
	}
	for _, c := range f.replaced {
		b.correctLink(f, c.Index)
	}
}

func (b *bundles) correctLink(f *lagrangian, j int) {
	if !b.holds[j] || b.stamp[j] == b.stamps {
		return
	}
	b.stamp[j] = b.stamps
	to, from := f.links[j].to, f.links[j].from
	if f.links[j].undirected && f.price[to] < f.price[from] {
		to, from = from, to
	}
	f.addLink(to, from, f.nominal(j), -1)
	f.addLink(to, from, network.Change{Index: j, Base: f.base[j], Gain: f.gain[j]}, 1)
}

// shareOut gives each link what its bundle earned.
func (b *bundles) shareOut(f *lagrangian) {
	for _, list := range b.into {
		for _, one := range list {
			for _, j := range one.links {
				f.earned[j].addTimes(one.rise, f.links[j].Gain)
			}
		}
	}
}
