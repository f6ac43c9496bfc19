package generators

import (
	"cmp"
	"fmt"
	"math"

	"netsynth/internal/limits"
	"netsynth/internal/registry"
	"netsynth/network"
)

// A FlowSpec says what maximum-flow problem to generate. Capacities are whole numbers.
type FlowSpec struct {
	Family string
	Nodes  int // a family rounds this to a size that it can build
	Degree int // arcs for each node, in "random" and "level"; zero takes the family's own
	Seed   uint64
}

type flowDraft struct {
	network.FlowProblem
	random
}

var flowFamilies = registry.New[func(d *flowDraft, nodes, degree int)]("flow family").
	Add("rmf", buildRMF).Add("ak", buildAK).Add("level", buildLevels).Add("grid", buildFlowGrid).
	Add("random", buildFlowRandom).Add("zadeh", buildZadeh)

// FlowFamilies lists the families of maximum-flow problems.
func FlowFamilies() []string { return flowFamilies.Names() }

// GenerateFlow builds a maximum-flow problem.
func GenerateFlow(s FlowSpec) (*network.FlowProblem, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	build, _ := flowFamilies.Get(s.Family)
	d := &flowDraft{random: newRandom(s.Seed)}
	build(d, s.Nodes, s.Degree)
	return &d.FlowProblem, nil
}

// Check reports why GenerateFlow would refuse the spec.
func (s FlowSpec) Check() error {
	if _, err := flowFamilies.Get(s.Family); err != nil {
		return err
	}
	if s.Nodes < 12 || s.Nodes > limits.Nodes/2 || s.Degree < 0 || s.Degree > s.Nodes {
		return fmt.Errorf("a flow network needs from 12 to %d nodes, and a degree no larger", limits.Nodes/2)
	}
	arcs := s.Nodes * s.Degree
	if s.Family == "zadeh" {
		arcs = s.Nodes * (s.Nodes / 12)
	}
	return limits.Count("arcs", arcs, limits.Arcs)
}

func (d *flowDraft) add(from, to, capacity int) {
	d.Arcs = append(d.Arcs, network.FlowArc{From: from, To: to, Capacity: float64(capacity)})
}

// size sets the number of nodes, the first being the source and the last the sink.
func (d *flowDraft) size(nodes int) { d.Nodes, d.Source, d.Sink = nodes, 0, nodes-1 }

const mostCapacity = 10_000

func (d *flowDraft) capacity() int { return 1 + d.below(mostCapacity) }

// addMesh joins the neighbours of a square of nodes, each way.
func (d *flowDraft) addMesh(first, width int, capacity func() int) {
	for i := range width * width {
		for _, step := range []int{1, width} {
			if next := i + step; next < width*width && (step > 1 || next%width > 0) {
				d.add(first+i, first+next, capacity())
				d.add(first+next, first+i, capacity())
			}
		}
	}
}

// buildRMF is Goldfarb and Grigoriadis's (1988) family, as a cube: square frames of wide arcs, each
// joined to the next by a random matching of narrow ones.
func buildRMF(d *flowDraft, nodes, _ int) {
	width := 2
	for (width+1)*(width+1)*(width+1) <= nodes {
		width++
	}
	area := width * width
	d.size(nodes / area * area)
	for first := 0; first < d.Nodes; first += area {
		d.addMesh(first, width, func() int { return mostCapacity * area })
		if first+area == d.Nodes {
			break
		}
		for i, next := range d.permutation(area) {
			d.add(first+i, first+area+next, d.capacity())
		}
	}
}

// buildAK is Cherkassky and Goldberg's (1997) family, on which push-relabel and Dinic both take
// quadratic time. It has two parts side by side, 4k + 6 nodes, and a maximum flow of 2k + 3.
func buildAK(d *flowDraft, nodes, _ int) {
	k := (nodes - 6) / 4
	d.size(4*k + 6)
	// A path that sheds one unit at every node, onto the start of a second path.
	shedding, gathering, joint := 1, k+2, 2*k+2
	for i := range k {
		d.add(shedding+i, shedding+i+1, k-i+1)
		d.add(shedding+i, gathering, 1)
		d.add(gathering+i, gathering+i+1, k+1)
	}
	d.add(shedding+k, joint, 1)
	d.add(shedding+k, gathering, 1)
	// A path with nested shortcuts of one unit each.
	first, last := joint+1, 4*k+4
	for v := first; v < last; v++ {
		d.add(v, v+1, k)
	}
	for i := range k {
		d.add(first+i, last-i, 1)
	}
	for _, ends := range [][2]int{{d.Source, shedding}, {d.Source, first}, {joint, d.Sink}, {last, d.Sink}} {
		d.add(ends[0], ends[1], 100*k)
	}
}

// buildLevels is the random level graph of the first DIMACS challenge: a square of levels, each
// node with arcs to a few of the next level.
func buildLevels(d *flowDraft, nodes, degree int) {
	width := int(math.Sqrt(float64(nodes - 2)))
	degree = min(cmp.Or(degree, 3), width)
	d.size(width*width + 2)
	for i := range width {
		d.add(d.Source, 1+i, degree*mostCapacity)
		d.add(d.Sink-1-i, d.Sink, degree*mostCapacity)
	}
	for i := range width * (width - 1) {
		for _, next := range distinct(degree, func() int { return d.below(width) }) {
			d.add(1+i, 1+(i/width+1)*width+next, d.capacity())
		}
	}
}

// buildFlowGrid is a square mesh with random capacities, fed along one side and drained along the other.
func buildFlowGrid(d *flowDraft, nodes, _ int) {
	width := int(math.Sqrt(float64(nodes - 2)))
	d.size(width*width + 2)
	d.addMesh(1, width, d.capacity)
	for i := range width {
		d.add(d.Source, 1+i, 3*mostCapacity)
		d.add(d.Sink-1-i, d.Sink, 3*mostCapacity)
	}
}

// buildFlowRandom has arcs at random; a tenth of the nodes are fed and another tenth drained.
func buildFlowRandom(d *flowDraft, nodes, degree int) {
	degree = cmp.Or(degree, 4)
	d.size(nodes)
	for range nodes * degree {
		d.add(1+d.below(nodes-2), 1+d.below(nodes-2), d.capacity())
	}
	for i := range nodes / 10 {
		d.add(d.Source, 1+i, degree*mostCapacity)
		d.add(d.Sink-1-i, d.Sink, degree*mostCapacity)
	}
}

// buildZadeh follows the idea of Zadeh's (1972) worst case for shortest augmenting paths. Unit arcs
// join two sets of k nodes. Two long chains offer the sets to the source and the sink in turn, each
// time the other way round and at a greater distance, so that every unit arc is filled and emptied
// once for each turn. That takes about n·m augmentations.
func buildZadeh(d *flowDraft, nodes, _ int) {
	k := nodes / 6
	turns, chain := k, 2*k-1
	d.size(2*k + 2*chain)
	left, right := chain, chain+k
	for i := range k {
		for j := range k {
			d.add(left+i, right+j, 1)
		}
	}
	for i := range chain - 1 {
		d.add(d.Source+i, d.Source+i+1, turns*k*k)
		d.add(d.Sink-i-1, d.Sink-i, turns*k*k)
	}
	for turn := range turns {
		for i := range k {
			d.add(d.Source+2*turn, left+i, k)
			d.add(right+i, d.Sink-2*turn, k)
		}
		left, right = right, left
	}
}
