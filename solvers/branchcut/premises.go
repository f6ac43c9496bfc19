package branchcut

import (
	"math"
	"slices"
	"strings"

	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
)

// premises states what the cuts that were written take for granted.
func (w *writer) premises(trees []*tree) *network.Premises {
	p, premises, floorCases := w.p, &network.Premises{}, w.p.FloorCases()
	stated := make([]bool, p.Arcs())
	parts := partsOf(trees, len(w.variables))
	for j := range stated {
		b, v := network.Bound{Link: p.Link(j)}, &w.variables[j]
		floor, most := w.floor[j]*p.InvestUnit(j)*(1-tolerance.Reading), p.Useful(j)*p.InvestUnit(j)*(1+tolerance.Reading)
		if v.whole {
			floor = math.Round(w.floor[j] / w.size(j))
			most = math.Floor((floor + v.limit) * (1 + tolerance.Reading))
		}
		if floor > 0 {
			b.Floor, b.Case = floor, p.CaseID(floorCases[j])
		}
		if p.HasRunningCosts() && p.Module(j) > w.sufficient[j] && floor == 0 {
			b.Size = new(w.sufficient[j] * p.InvestUnit(j))
		}
		if w.used[j] || (v.cost == 0 && v.most > 0) { // nothing else bounds a free one, which rounding may put in a cut
			b.Most = &most
		}
		if w.used[j] && len(trees) > 1 {
			b.Part = &parts[j]
		}
		stated[j] = b.Floor > 0 || b.Size != nil || b.Most != nil
		if stated[j] {
			premises.Bounds = append(premises.Bounds, b)
		}
	}
	slices.SortStableFunc(premises.Bounds, func(a, b network.Bound) int { return strings.Compare(a.Case, b.Case) })
	premises.Leaves = w.leavesBelow(stated)
	for v := range int32(p.Nodes()) {
		if w.gates.Has(v) && p.HasRunningCosts() {
			premises.Gates = append(premises.Gates, p.NodeID(v))
		}
	}
	return premises
}

// partsOf returns the place of each variable's tree, or a place after the last.
func partsOf(trees []*tree, variables int) []int32 {
	parts := slices.Repeat([]int32{int32(len(trees))}, variables)
	for place, t := range trees {
		for _, v := range t.variables {
			parts[v.id] = int32(place)
		}
	}
	return parts
}

// leavesBelow keeps the trees that hang on some of the arcs.
func (w *writer) leavesBelow(arcs []bool) (leaves [][2]string) {
	needed := make([]bool, w.p.Nodes())
	for _, pair := range slices.Backward(w.leaves) {
		leaf, stem := pair[0], pair[1]
		needed[leaf] = needed[stem] || slices.ContainsFunc(w.p.Incident(leaf), func(j int32) bool { return arcs[j] && w.p.Other(j, leaf) == stem })
		if needed[leaf] {
			leaves = append(leaves, [2]string{w.p.NodeID(leaf), w.p.NodeID(stem)})
		}
	}
	slices.Reverse(leaves)
	return leaves
}
