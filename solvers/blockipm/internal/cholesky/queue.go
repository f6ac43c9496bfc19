package cholesky

import "container/heap"

// A queue gives the node with the least score. Of equal ones it gives the longest unchanged, which
// spreads the eliminations over the graph, as multiple minimum degree does.
type queue struct {
	nodes, places []int32
	scores        []float64
	ages          []int
	clock         int
}

func newQueue(n int) queue {
	q := queue{nodes: make([]int32, n), places: make([]int32, n), scores: make([]float64, n), ages: make([]int, n)}
	for v := range int32(n) {
		q.nodes[v], q.places[v] = v, v
	}
	return q
}

func (q *queue) set(v int32, score float64) {
	q.clock++
	q.scores[v], q.ages[v] = score, q.clock
	heap.Fix(q, int(q.places[v]))
}

func (q *queue) pop() int32 {
	first := q.nodes[0]
	heap.Pop(q)
	return first
}

func (q *queue) Len() int { return len(q.nodes) }

func (q *queue) Less(i, j int) bool {
	u, v := q.nodes[i], q.nodes[j]
	return q.scores[u] < q.scores[v] || (q.scores[u] == q.scores[v] && q.ages[u] < q.ages[v])
}

func (q *queue) Swap(i, j int) {
	q.nodes[i], q.nodes[j] = q.nodes[j], q.nodes[i]
	q.places[q.nodes[i]], q.places[q.nodes[j]] = int32(i), int32(j)
}

func (q *queue) Push(any) { panic("every node is there from the start") }

func (q *queue) Pop() any {
	q.nodes = q.nodes[:len(q.nodes)-1]
	return nil
}
