package cholesky

import (
	"context"
	"math"
	"slices"
)

// An elimination finds a fill-reducing order on the quotient graph (George and Liu, 1989): the clique
// that an eliminated node leaves is kept as one element, and never written out as edges. Degrees are the
// bounds of Amestoy, Davis and Duff (1996), and the next node is the one that would add least fill by
// the estimate of Rothberg and Eisenstat (1998).
type elimination struct {
	neighbours [][]int32 // by node: those joined by an edge that no element covers
	elements   [][]int32 // by node: those that hold it
	members    [][]int32 // by element, which is named for its node; nil once absorbed
	done       []bool
	inPivot    []int32 // by node: the last pivot whose element held it, plus one
	counted    []int32 // by element: the same, for outside
	outside    []int32 // by element: its members that the pivot's element lacks
	queue      queue
	order      []int32
	flops      float64
}

// minimumFill returns the order, or nil if ctx ends or the factorisation would take more than a
// number of flops. It takes the lists of neighbours for its own.
func minimumFill(ctx context.Context, neighbours [][]int32, mostFlops float64) []int32 {
	n := len(neighbours)
	e := &elimination{
		neighbours: neighbours, elements: make([][]int32, n), members: make([][]int32, n), done: make([]bool, n),
		inPivot: make([]int32, n), counted: make([]int32, n), outside: make([]int32, n), queue: newQueue(n),
	}
	for v := range int32(n) {
		e.queue.set(v, fill(len(neighbours[v]), 0))
	}
	for len(e.order) < n {
		if pivot := e.queue.pop(); !e.done[pivot] {
			e.eliminate(pivot)
		}
		if e.flops > mostFlops || (len(e.order)%64 == 0 && ctx.Err() != nil) {
			return nil
		}
	}
	return e.order
}

// fill counts the pairs of a node's neighbours, less those of a clique that joins them already.
func fill(degree, clique int) float64 { return float64(degree*(degree-1) - clique*(clique-1)) }

func (e *elimination) retire(v int32, degree int) {
	e.done[v] = true
	e.order = append(e.order, v)
	e.flops += math.Pow(float64(degree), 2)
}

func (e *elimination) eliminate(pivot int32) {
	clique := e.gather(pivot)
	e.retire(pivot, len(clique))
	for _, v := range clique {
		for _, element := range e.elements[v] {
			if e.counted[element] != pivot+1 {
				e.counted[element], e.outside[element] = pivot+1, int32(len(e.members[element]))
			}
			e.outside[element]--
		}
	}
	// A node with no neighbour outside the clique adds no fill, and goes at once.
	left := len(clique)
	for _, v := range clique {
		e.prune(v, pivot)
		if len(e.neighbours[v])+len(e.elements[v]) == 0 {
			left--
			e.retire(v, left)
		}
	}
	clique = slices.DeleteFunc(clique, func(v int32) bool { return e.done[v] })
	e.members[pivot] = clique
	for _, v := range clique {
		degree := len(clique) - 1 + len(e.neighbours[v])
		for _, element := range e.elements[v] {
			degree += int(e.outside[element])
		}
		e.elements[v] = append(e.elements[v], pivot)
		e.queue.set(v, fill(min(degree, len(e.done)-len(e.order)-1), len(clique)-1))
	}
}

// gather returns all of the pivot's neighbours, and absorbs the elements that gave them.
func (e *elimination) gather(pivot int32) (clique []int32) {
	e.inPivot[pivot] = pivot + 1
	add := func(nodes []int32) {
		for _, v := range nodes {
			if e.inPivot[v] != pivot+1 && !e.done[v] {
				e.inPivot[v] = pivot + 1
				clique = append(clique, v)
			}
		}
	}
	add(e.neighbours[pivot])
	for _, element := range e.elements[pivot] {
		add(e.members[element])
		e.members[element] = nil
	}
	return clique
}

// prune drops from a node what the pivot's element now covers.
func (e *elimination) prune(v, pivot int32) {
	e.neighbours[v] = slices.DeleteFunc(e.neighbours[v], func(u int32) bool { return e.inPivot[u] == pivot+1 })
	e.elements[v] = slices.DeleteFunc(e.elements[v], func(element int32) bool { return e.outside[element] <= 0 })
}
