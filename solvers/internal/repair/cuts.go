package repair

import (
	"slices"

	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
)

// A Cut says that the arcs entering a node set must carry its demand: Σ gains·x[arcs] ≥ Need. It does
// not hold those arcs; Cuts.Expand finds them.
type Cut struct {
	Need      float64 // the demand, less the entering arcs' bases
	Violation float64 // by Cuts.Against
	Weight    float64 // set only by Decompose
	Length    int     // the number of arcs
	Key       uint64  // equal for equal arcs and gains
	Scenario  int
	Chosen    bool // for Expand; true at first

	shortage    float64 // under the flow's plan
	parent      int32   // the next cut around it, or outside
	joined      int32   // how many of its case's priced nodes had joined when it was found
	start, size int32   // its nodes, among its family's
}

// Size is the number of the cut's nodes.
func (c *Cut) Size() int { return int(c.size) }

// Cuts holds the cuts of many cases in linear space. Those of one case, a family, are nested or
// disjoint. So each cut's nodes are a range of one list, and each arc enters a chain of ever larger
// cuts and is stored once. Reset keeps the memory.
type Cuts struct {
	Against []float64    // only cuts that this plan violates are kept
	Budget  int          // of nodes, arcs and cuts to store; 0 for no limit
	Classes dual.Classes // if the flow is in a contraction
	List    []Cut

	families []family
	nodes    []int32
	members  []member

	chosenAt, filled []int32
	arcs             []int32
	gains            []float64
	setNodes         [][]int32
}

type family struct {
	problem.Case
	cuts, nodes, members span
}

type span struct{ start, end int }

// A member is an arc that enters the cut first and those around it, until its tail joins them.
type member struct {
	arc, first, tailJoins int32
	gain                  float64
}

// Reset empties the list.
func (c *Cuts) Reset() {
	c.List, c.families = c.List[:0], c.families[:0]
	c.nodes, c.members = c.nodes[:0], c.members[:0]
}

// Full reports whether the budget is spent. One family may exceed it.
func (c *Cuts) Full() bool {
	return c.Budget > 0 && len(c.List)+len(c.nodes)+len(c.members) >= c.Budget
}

// An Expanded is a cut written out. Its nodes are the taker's to keep, and are shared with the other
// cuts of its family. Its arcs and gains hold only during the call.
type Expanded struct {
	*Cut
	Set   dual.Cut
	Arcs  []int32
	Gains []float64
}

// Expand writes out the cuts that are still chosen, in time linear in their families and their lengths.
func (c *Cuts) Expand(take func(Expanded)) {
	for _, f := range c.families {
		cuts := c.List[f.cuts.start:f.cuts.end]
		if !c.fill(cuts, c.members[f.members.start:f.members.end]) {
			continue
		}
		c.shareNodes(cuts, c.nodes[f.nodes.start:f.nodes.end])
		for i := range cuts {
			if cut, end := &cuts[i], int(c.filled[i]); cut.Chosen {
				take(Expanded{cut, dual.Cut{Case: f.Case, Nodes: c.setNodes[i], Classes: c.Classes}, c.arcs[end-cut.Length : end], c.gains[end-cut.Length : end]})
			}
		}
	}
}

// shareNodes copies the nodes of each outermost chosen cut, and gives those within it their parts.
func (c *Cuts) shareNodes(cuts []Cut, nodes []int32) {
	for i, cut := range slices.Backward(cuts) {
		switch around := c.chosenAround(cut.parent); {
		case !cut.Chosen:
		case around == outside:
			c.setNodes[i] = slices.Clone(nodes[cut.start:][:cut.size])
		default:
			c.setNodes[i] = c.setNodes[around][cut.start-cuts[around].start:][:cut.size]
		}
	}
}

// fill writes the chosen cuts' arcs one after another, and reports whether any cut is chosen.
func (c *Cuts) fill(cuts []Cut, members []member) bool {
	c.chosenAt, c.filled, c.setNodes = resized(c.chosenAt, len(cuts)), resized(c.filled, len(cuts)), resized(c.setNodes, len(cuts))
	total := 0
	for i, cut := range slices.Backward(cuts) {
		c.chosenAt[i] = c.chosenAround(cut.parent)
		if cut.Chosen {
			c.chosenAt[i], c.filled[i] = int32(i), int32(total)
			total += cut.Length
		}
	}
	if total == 0 {
		return false
	}
	c.arcs, c.gains = resized(c.arcs, total), resized(c.gains, total)
	for _, m := range members {
		for i := c.chosenAt[m.first]; i != outside && cuts[i].joined <= m.tailJoins; i = c.chosenAround(cuts[i].parent) {
			c.arcs[c.filled[i]], c.gains[c.filled[i]] = m.arc, m.gain
			c.filled[i]++
		}
	}
	return true
}

func (c *Cuts) chosenAround(parent int32) int32 {
	if parent == outside {
		return outside
	}
	return c.chosenAt[parent]
}

func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// Families visits the cuts of each case.
func (c *Cuts) Families(visit func(cuts []Cut)) {
	for _, f := range c.families {
		visit(c.List[f.cuts.start:f.cuts.end])
	}
}
