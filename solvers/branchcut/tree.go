package branchcut

import (
	"container/heap"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"netsynth/solvers/internal/tolerance"
)

// A node is the plans within some ranges, and its part of the proof.
type node struct {
	parent   *node
	own      narrowing // what sets it apart from its sibling
	bound    float64
	weights  []weighted
	narrowed []narrowing // by the weights
	ruledOut float64     // the bound of what they took away
	children *[2]node    // the first has the fewer modules
	moved    float64     // how far its branch took the count from the parent's value
}

// weightsPerNode is about how many take the memory of a node itself.
const weightsPerNode = 8

type narrowing struct {
	variable     int32
	lower, upper float64
}

// A tree is the search of one part. Threads may share it.
type tree struct {
	*pool
	whole   bool    // its costs are whole multiples of unit
	unit    float64 // one of cost, as the instance has it
	counted *budget // nil for a search that proves nothing
	fixed   []narrowing
	weights atomic.Int64 // its part of the budget

	// Only for the whole problem.
	plans *incumbent
	base  float64
	gap   float64 // at which to stop, as a share of the plan's cost

	mu      sync.Mutex
	wake    *sync.Cond
	root    node
	open    openNodes
	working map[*node]float64 // with their bounds when they were taken
	closed  float64           // the least bound of the leaves
	nodes   int
	limit   int // of nodes
	best    []float64
	cost    float64
}

// A budget bounds the memory of all proofs together.
type budget struct {
	used atomic.Int64
	most int64
}

func (b *budget) spent() bool { return b != nil && b.used.Load() > b.most }

func (l *pool) newTree(counted *budget) *tree {
	t := &tree{pool: l, counted: counted, unit: 1 / l.p.CostUnit(), working: map[*node]float64{}, closed: math.Inf(1), cost: math.Inf(1)}
	t.wake, t.open = sync.NewCond(&t.mu), openNodes{&t.root}
	return t
}

// noteCosts must follow each change to the pool's variables.
func (t *tree) noteCosts() {
	t.whole = !slices.ContainsFunc(t.variables, func(v variable) bool { return !v.wholeCost })
}

// takeOver continues a search whose best point new rows have ruled out, with all that did not rest on that point's cost.
// The old tree stays as it is, since it may be part of the best proof.
func (t *tree) takeOver(old *tree) {
	cutoff := t.cutoffNow()
	t.root, t.open, t.nodes = old.root, nil, old.nodes
	for stack := []*node{&t.root}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		t.spend(len(n.weights) + weightsPerNode)
		if n.children == nil || (n.narrowed != nil && n.ruledOut < cutoff) {
			n.children, n.narrowed, t.open = nil, nil, append(t.open, n)
			continue
		}
		if n.narrowed != nil {
			t.closed = min(t.closed, n.ruledOut)
		}
		n.children = new(*n.children)
		n.children[0].parent, n.children[1].parent = n, n
		stack = append(stack, &n.children[0], &n.children[1])
	}
	heap.Init(&t.open)
}

// cutoff is the bound from which a node holds no plan worth having.
func (t *tree) cutoff() float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.cutoffNow()
}

func (t *tree) cutoffNow() float64 {
	cutoff := t.cost * (1 - tolerance.Pruning*t.p.LeastCostScale())
	if t.plans != nil {
		cutoff = t.cost - tolerance.Pruning*t.p.CostScale(t.cost+t.base)
	}
	if math.IsInf(t.cost, 1) {
		return t.cost
	}
	if t.whole {
		return min(cutoff, t.cost-t.unit+max(1e-3*t.unit, tolerance.Pruning*t.cost))
	}
	return cutoff
}

func (t *tree) offer(x []float64, cost float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if cost < t.cost {
		t.best, t.cost = x, cost
	}
}

func (t *tree) incumbent() ([]float64, float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.best, t.cost
}

// lowest is the bound that the tree proves now.
func (t *tree) lowest() float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.lowestNow()
}

func (t *tree) lowestNow() float64 {
	lowest := min(t.closed, t.cost)
	if len(t.open) > 0 {
		lowest = min(lowest, t.open[0].bound)
	}
	for _, bound := range t.working {
		lowest = min(lowest, bound)
	}
	if t.whole {
		return max(lowest, math.Ceil(lowest*(1-tolerance.Pruning/2)/t.unit-1e-4)*t.unit)
	}
	return lowest
}

// done reports whether there is nothing left to search, or no need to.
func (t *tree) done() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.doneNow()
}

func (t *tree) doneNow() bool {
	return len(t.open)+len(t.working) == 0 || (t.gap > 0 && t.cost-t.lowestNow() <= t.gap*t.p.CostScale(t.cost+t.base) && t.best != nil)
}

// next ends a thread's work on a node, and gives it another: the child that it would dive into if that is promising,
// and otherwise the one with the least bound. It returns nil when the search is to pause.
func (t *tree) next(last, dive *node, stopped bool) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	defer t.wake.Broadcast()
	if last != nil {
		delete(t.working, last)
		t.nodes++
	}
	if dive != nil && len(t.open) > 0 && dive.bound > t.open[0].bound+t.diveShare*(t.cutoffNow()-t.open[0].bound) {
		heap.Push(&t.open, dive)
		dive = nil
	}
	for {
		if dive != nil {
			t.working[dive] = dive.bound
		}
		if stopped || t.nodes >= t.limit || t.counted.spent() || t.doneNow() {
			if dive != nil {
				delete(t.working, dive)
				heap.Push(&t.open, dive)
			}
			return nil
		}
		if dive != nil {
			return dive
		}
		if len(t.open) == 0 {
			t.wake.Wait()
			continue
		}
		dive = heap.Pop(&t.open).(*node)
		if dive.bound >= t.cutoffNow() {
			t.closed, dive = min(t.closed, dive.bound), nil
		}
	}
}

func (t *tree) wantsMore() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.nodes < t.limit && !t.doneNow()
}

func (t *tree) spend(weights int) {
	if t.counted != nil {
		t.counted.used.Add(int64(weights))
		t.weights.Add(int64(weights))
	}
}

func (t *tree) push(n *node) {
	t.mu.Lock()
	defer t.mu.Unlock()
	heap.Push(&t.open, n)
}

func (t *tree) close(bound float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.closed = min(t.closed, bound)
}

// openNodes is a heap.Interface.
type openNodes []*node

func (o openNodes) Len() int           { return len(o) }
func (o openNodes) Less(i, j int) bool { return o[i].bound < o[j].bound }
func (o openNodes) Swap(i, j int)      { o[i], o[j] = o[j], o[i] }
func (o *openNodes) Push(n any)        { *o = append(*o, n.(*node)) }

func (o *openNodes) Pop() any {
	last := (*o)[len(*o)-1]
	*o = (*o)[:len(*o)-1]
	return last
}
