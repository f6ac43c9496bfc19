package trusted

import "netsynth/network"

// leastBundle is the fewest sides of a node at which parallel links are counted as one.
const leastBundle = 16

// A bundle is parallel links that can feed one node from another, and that only outages change. It lets a case's prices cross thousands of
// them in one step.
type bundle struct {
	from           int32
	links          []int
	base, capacity Sum // the second under the plan
	rise           Sum // over all cases
}

// inlets are one node's.
type inlets struct {
	loose   []int32 // sides
	bundles []*bundle
}

func (f *lagrangian) nominal(j int) network.Change {
	return network.Change{Index: j, Base: f.raised(f.Links[j].Base), Gain: f.raised(f.Links[j].Gain)}
}

// inletsOf sorts a node's when it is first asked.
func (f *lagrangian) inletsOf(v int32) *inlets {
	if f.inlets[v] != nil {
		return f.inlets[v]
	}
	in, parallel := &inlets{}, map[int32][]int32{}
	for e := f.First[v]; e < f.First[v+1]; e++ {
		if u := f.Sides[e].Other; f.Feeds(e) && f.First[v+1]-f.First[v] >= leastBundle && !f.Running && !f.varies[f.LinkOf[e]] {
			parallel[u] = append(parallel[u], e)
		} else if f.Feeds(e) {
			in.loose = append(in.loose, e)
		}
	}
	for u, sides := range parallel {
		b := &bundle{from: u}
		for _, e := range sides {
			j := int(f.LinkOf[e])
			b.links, b.capacity, f.bundled[e] = append(b.links, j), f.planned(f.nominal(j), b.capacity), true
			b.base.Add(f.nominal(j).Base)
		}
		in.bundles = append(in.bundles, b)
	}
	f.inlets[v], f.bundles = in, append(f.bundles, in.bundles...)
	return in
}

// addBundles counts those into the priced nodes as they nominally are, and then takes out the lost arcs.
func (f *lagrangian) addBundles(lost []int) {
	for _, v := range f.priced {
		for _, b := range f.inletsOf(v).bundles {
			if high, low := f.price[v], f.price[b.from]; high > low {
				f.value.addTimes(b.base, -high)
				f.value.addTimes(b.base, low)
				b.rise.Add(high)
				b.rise.Add(-low)
				f.addCapacity(v, b.from, b.capacity, 1)
			}
		}
	}
	for _, j := range lost {
		l := &f.Links[j]
		if f.bundled[f.HeadSide[j]] {
			f.addLink(l.To, l.From, f.nominal(j), -1)
		}
		if f.bundled[f.Sides[f.HeadSide[j]].Opposite] {
			f.addLink(l.From, l.To, f.nominal(j), -1)
		}
	}
}

// shareOut gives each link what its bundle earned.
func (f *lagrangian) shareOut() {
	for _, b := range f.bundles {
		for _, j := range b.links {
			f.earned[j].addTimes(b.rise, f.nominal(j).Gain)
		}
	}
}
