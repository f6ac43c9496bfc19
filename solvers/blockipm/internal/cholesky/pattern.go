// Package cholesky factorises a positive definite matrix that has a dense square block for each node
// and each edge of a graph. All symbolic work is done once, on the graph alone.
//
// The method is left-looking and supernodal (Ng and Peyton, 1993). Columns with the same rows form a
// dense panel. A panel takes the updates of earlier ones in a fixed order, so the result is the same
// on any number of threads.
package cholesky

import (
	"context"
	"slices"

	"netsynth/solvers/blockipm/internal/dense"
)

// A Pattern is where a factor's blocks are, and so what it will cost.
type Pattern struct {
	Flops   float64 // of one factorisation
	Entries float64 // of the factor
	// Scattered counts the entries that are added to a panel one by one, which is far slower than a flop.
	Scattered float64

	parameters
	block   int
	place   []int32 // by node: its number in the order of elimination
	panelOf []int32 // by place
	panels  []panel
}

type panel struct {
	first, width int32   // its own places
	rows         []int32 // those, and then the later places that it has blocks in
	updates      []update
	offset       int     // of its entries
	flops        float64 // of its updates and its own factorisation
}

// An update is from an earlier panel, whose rows from start to end are columns here.
type update struct{ source, start, end int32 }

// Analyse orders a graph's nodes, and lays out the factor for blocks of the given size. The graph has
// no loops, and each edge is once in each end's list. Analyse returns nil if ctx ends, or if the
// factorisation would take more than a number of flops.
func Analyse(ctx context.Context, neighbours [][]int32, block int, mostFlops float64) *Pattern {
	own := make([][]int32, len(neighbours))
	for v := range own {
		own[v] = slices.Clone(neighbours[v])
	}
	order := minimumFill(ctx, own, mostFlops/float64(block*block*block))
	if order == nil && len(neighbours) > 0 {
		return nil
	}
	p := &Pattern{parameters: defaults(), block: block, place: make([]int32, len(order)), panelOf: make([]int32, len(order))}
	p.number(order)
	order = postorder(order, p.parents(order, neighbours))
	p.number(order)
	p.makePanels(p.columns(order, neighbours))
	p.listUpdates()
	return p
}

func (p *Pattern) number(order []int32) {
	for place, v := range order {
		p.place[v] = int32(place)
	}
}

const none = -1

// parents is the elimination tree, by place (Liu, 1990).
func (p *Pattern) parents(order []int32, neighbours [][]int32) []int32 {
	parent, ancestor := slices.Repeat([]int32{none}, len(order)), slices.Repeat([]int32{none}, len(order))
	for j := range int32(len(order)) {
		for _, u := range neighbours[order[j]] {
			for i := p.place[u]; i != none && i < j; {
				next := ancestor[i]
				ancestor[i] = j
				if next == none {
					parent[i] = j
				}
				i = next
			}
		}
	}
	return parent
}

// postorder gives the same fill, with each subtree in one stretch.
func postorder(order, parent []int32) []int32 {
	size := make([]int32, len(order))
	for j := range order {
		size[j]++
		if parent[j] != none {
			size[parent[j]] += size[j]
		}
	}
	// Stretches are given out from the end, so a node's last child stays just before it.
	sorted, end := make([]int32, len(order)), make([]int32, len(order))
	rootsEnd := int32(len(order))
	for j := len(order) - 1; j >= 0; j-- {
		free := &rootsEnd
		if parent[j] != none {
			free = &end[parent[j]]
		}
		end[j] = *free - 1
		sorted[end[j]] = order[j]
		*free -= size[j]
	}
	return sorted
}

// columns returns, by place, the later places that its column has blocks in, in order.
func (p *Pattern) columns(order []int32, neighbours [][]int32) [][]int32 {
	columns, children := make([][]int32, len(order)), make([][]int32, len(order))
	seen := slices.Repeat([]int32{none}, len(order))
	var rows []int32
	for j := range int32(len(order)) {
		rows = rows[:0]
		add := func(i int32) {
			if i > j && seen[i] != j {
				seen[i] = j
				rows = append(rows, i)
			}
		}
		for _, child := range children[j] {
			for _, i := range columns[child] {
				add(i)
			}
		}
		for _, u := range neighbours[order[j]] {
			add(p.place[u])
		}
		slices.Sort(rows)
		columns[j] = slices.Clone(rows)
		if len(rows) > 0 {
			children[rows[0]] = append(children[rows[0]], j)
		}
	}
	return columns
}

func (p *Pattern) makePanels(columns [][]int32) {
	for first := 0; first < len(columns); {
		last, needed := first, 1+len(columns[first])
		for len(columns[last]) > 0 && int(columns[last][0]) == last+1 {
			width, below := last+2-first, len(columns[last+1])
			allowed := p.zeroShare
			if width*p.block <= p.narrowPanel {
				allowed = p.narrowZeroShare
			}
			stored := width*below + width*(width+1)/2
			if width*p.block > p.widestPanel || float64(stored-needed-1-below) > allowed*float64(stored) {
				break
			}
			last, needed = last+1, needed+1+below
		}
		// Each panel has padding of its own, or the kernel would read into one that another thread is writing.
		offset := int(p.Entries) + len(p.panels)*dense.Padding
		next := panel{first: int32(first), width: int32(last + 1 - first), offset: offset}
		for j := first; j <= last; j++ {
			p.panelOf[j] = int32(len(p.panels))
			next.rows = append(next.rows, int32(j))
		}
		next.rows = append(next.rows, columns[last]...)
		p.Entries += float64(p.height(&next)) * float64(p.breadth(&next))
		p.panels = append(p.panels, next)
		first = last + 1
	}
}

func (p *Pattern) height(of *panel) int  { return len(of.rows) * p.block }
func (p *Pattern) breadth(of *panel) int { return int(of.width) * p.block }

func (p *Pattern) listUpdates() {
	for s := range p.panels {
		source := &p.panels[s]
		depth := float64(p.breadth(source))
		source.flops += float64(p.height(source)) * depth * depth
		p.Flops += source.flops
		for start := source.width; int(start) < len(source.rows); {
			target, end := &p.panels[p.panelOf[source.rows[start]]], start
			for int(end) < len(source.rows) && source.rows[end] < target.first+target.width {
				end++
			}
			u := update{int32(s), start, end}
			target.updates = append(target.updates, u)
			entries := float64(len(source.rows)-int(start)) * float64(end-start) * float64(p.block*p.block)
			target.flops += 2 * entries * depth
			if !p.alignedWith(u, target) {
				p.Scattered += entries
			}
			start = end
		}
	}
}

// alignedWith reports whether an update's rows are all of the target's from some row on.
func (p *Pattern) alignedWith(u update, target *panel) bool {
	rows := p.panels[u.source].rows[u.start:]
	return len(rows) == len(target.rows)-int(rows[0]-target.first)
}
