package verify

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/verify/internal/trusted"
)

// A dispatch is a cheapest flow in one case after another, by the primal–dual method: Dijkstra's search raises prices until
// some way from a surplus to a need pays, and Dinitz's method then fills all such ways. Shedding is a supply like another.
//
// Flows are counted exactly, in the quanta of the flow that will check them.
type dispatch struct {
	*trusted.State
	plan  []float64
	band  trusted.Band
	share float64   // of each demand
	costs []float64 // by link
	// penalty is the price of demand that has none: more than any way of serving it.
	penalty float64

	// Ways come in pairs: an even one and its way back, whose room is the flow.
	ways                     []way
	out                      [][]int32 // by node
	along, against, shedding []int32   // by link, twice, and by node; −1 for none

	// By node.
	surplus  []amount
	price    []float64
	distance []float64
	via      []int32
	level    []int32
	next     []int32
	queue    []int32
	waiting  nearest
}

type way struct {
	room  amount
	cost  float64
	to    int32
	tight bool // it pays, at the present prices
}

func (m *model) newDispatch(plan []float64, b trusted.Band) *dispatch {
	nodes := m.Source + 1
	d := &dispatch{
		State: m.NewState(), plan: plan, band: b, share: 1, costs: make([]float64, len(m.Links)), out: make([][]int32, nodes),
		surplus: make([]amount, nodes), price: make([]float64, nodes), distance: make([]float64, nodes),
		via: make([]int32, nodes), level: make([]int32, nodes), next: make([]int32, nodes),
	}
	for _, l := range m.Links {
		d.along = append(d.along, d.addWay(true, l.From, l.To))
		d.against = append(d.against, d.addWay(l.Undirected, l.To, l.From))
	}
	for v, node := range m.In.Nodes {
		d.shedding = append(d.shedding, d.addWay(true, m.Source, int32(v)))
		if node.UnservedCost != nil {
			d.penalty = max(d.penalty, *node.UnservedCost)
		}
	}
	return d
}

func (d *dispatch) addWay(wanted bool, from, to int32) int32 {
	if !wanted || from == to {
		return -1
	}
	e := int32(len(d.ways))
	d.ways = append(d.ways, way{to: to}, way{to: from})
	d.out[from], d.out[to] = append(d.out[from], e), append(d.out[to], e+1)
	return e
}

func (d *dispatch) quanta(e int32) amount {
	if e < 0 {
		return amount{}
	}
	return d.ways[e+1].room
}

func (d *dispatch) carried(e int32) float64 { return d.quanta(e).Rounded() / d.band.PerQuantum }

// copyTo gives another flow the same amount on each link.
func (d *dispatch) copyTo(f *trusted.Flow) {
	for j, head := range d.HeadSide {
		more := d.quanta(d.along[j]).Minus(d.quanta(d.against[j])).Minus(f.Carried(j))
		f.Draw(head, more)
		f.Draw(d.Sides[head].Opposite, more.Negated())
	}
}

func (d *dispatch) solve(ctx context.Context, c network.Case) (b bill) {
	d.fit(c)
	for ctx.Err() == nil && d.raisePrices() {
		for d.findLevels() {
			for v := range d.surplus {
				d.drain(int32(v))
			}
		}
	}
	for j, cost := range d.costs {
		if cost > 0 {
			b.flow += cost * (d.carried(d.along[j]) + d.carried(d.against[j]))
		}
	}
	for v, node := range d.In.Nodes {
		if node.UnservedCost != nil {
			b.addShed(d.carried(d.shedding[v]), d.Demand[v], *node.UnservedCost)
		}
	}
	return b
}

// fit keeps as much of the last flow as the case and the prices allow.
func (d *dispatch) fit(c network.Case) {
	d.Enter(c)
	if d.FlowCosts(c, d.costs) == nil {
		clear(d.costs)
	}
	clear(d.surplus)
	penalty := 1 + 2*d.penalty
	for _, cost := range d.costs {
		penalty += 2 * cost
	}
	var total amount
	for v, node := range d.In.Nodes {
		demand, price := d.band.Demand(d.Demand[v], d.share), penalty
		if node.UnservedCost != nil {
			price = *node.UnservedCost
		}
		total = total.Plus(demand)
		d.surplus[v] = d.surplus[v].Minus(demand)
		d.fitWay(d.shedding[v], demand, price)
	}
	d.surplus[d.Source] = d.surplus[d.Source].Plus(total)
	for j, cost := range d.costs {
		room := trusted.Lesser(total, d.band.Capacity(d.Capacity(j, d.plan[j])))
		d.fitWay(d.along[j], room, cost)
		d.fitWay(d.against[j], room, cost)
	}
}

func (d *dispatch) fitWay(e int32, capacity amount, cost float64) {
	if e < 0 {
		return
	}
	on, back := &d.ways[e], &d.ways[e+1]
	on.cost, back.cost = cost, -cost
	flow := trusted.Lesser(back.room, capacity)
	if loss := d.loss(back.to, on); loss > 0 {
		flow = amount{}
	} else if loss < 0 {
		flow = capacity
	}
	on.room, back.room = capacity.Minus(flow), flow
	d.surplus[on.to], d.surplus[back.to] = d.surplus[on.to].Plus(flow), d.surplus[back.to].Minus(flow)
}

// loss is a way's cost less the rise in price along it, or 0 if that is only rounding.
func (d *dispatch) loss(from int32, w *way) float64 {
	const rounding = 1e-14
	loss := w.cost + d.price[from] - d.price[w.to]
	if math.Abs(loss) <= rounding*(math.Abs(d.price[from])+math.Abs(d.price[w.to])) {
		return 0
	}
	return loss
}

// raisePrices reports whether there is a need left.
func (d *dispatch) raisePrices() bool {
	needy := 0
	d.waiting, d.queue = d.waiting[:0], d.queue[:0]
	for v, surplus := range d.surplus {
		d.distance[v], d.via[v], d.level[v] = math.Inf(1), -1, 0
		if surplus.Positive() {
			d.distance[v] = 0
			d.waiting = append(d.waiting, reached{int32(v), 0})
		} else if surplus.Negative() {
			needy++
		}
	}
	if needy == 0 {
		return false
	}
	farthest := 0.0
	for head := 0; needy > 0 && len(d.waiting) > 0; {
		if r := heap.Pop(&d.waiting).(reached); d.level[r.node] == 0 {
			farthest, d.level[r.node], d.queue = r.distance, 1, append(d.queue, r.node)
		}
		for ; head < len(d.queue); head++ { // all that are as far
			if d.surplus[d.queue[head]].Negative() {
				needy--
			}
			d.reachFrom(d.queue[head])
		}
	}
	d.setPrices(farthest)
	return true
}

func (d *dispatch) reachFrom(u int32) {
	for _, e := range d.out[u] {
		w := &d.ways[e]
		if d.level[w.to] != 0 || !w.room.Positive() {
			continue
		}
		if distance := d.distance[u] + max(0, d.loss(u, w)); distance == d.distance[u] {
			d.distance[w.to], d.via[w.to], d.level[w.to], d.queue = distance, e, 1, append(d.queue, w.to)
		} else if distance < d.distance[w.to] {
			d.distance[w.to], d.via[w.to] = distance, e
			heap.Push(&d.waiting, reached{w.to, distance})
		}
	}
}

// setPrices adds costs up along the search's own ways, so that no rounding piles up from case to case.
func (d *dispatch) setPrices(farthest float64) {
	for v, searched := range d.level {
		if searched == 0 {
			d.price[v] += farthest
		}
	}
	for _, v := range d.queue {
		if e := d.via[v]; e >= 0 {
			d.price[v] = d.price[d.ways[e^1].to] + d.ways[e].cost
		}
	}
	for v := range d.price { // the source is last
		d.price[v] -= d.price[d.Source]
	}
	for e := 0; e < len(d.ways); e += 2 {
		d.ways[e].tight = d.loss(d.ways[e+1].to, &d.ways[e]) == 0
		d.ways[e+1].tight = d.ways[e].tight
	}
	for _, v := range d.queue {
		if e := d.via[v]; e >= 0 {
			d.ways[e].tight = true
		}
	}
}

// findLevels counts the tight ways from each node to a need, and reports whether a surplus has any such path.
func (d *dispatch) findLevels() (found bool) {
	clear(d.next)
	d.queue = d.queue[:0]
	for v, surplus := range d.surplus {
		d.level[v] = -1
		if surplus.Negative() {
			d.level[v], d.queue = 0, append(d.queue, int32(v))
		}
	}
	for head := 0; head < len(d.queue); head++ {
		v := d.queue[head]
		found = found || d.surplus[v].Positive()
		for _, e := range d.out[v] {
			if u, in := d.ways[e].to, &d.ways[e^1]; in.tight && d.level[u] < 0 && in.room.Positive() {
				d.level[u], d.queue = d.level[v]+1, append(d.queue, u)
			}
		}
	}
	return found
}

// drain sends a node's surplus down the levels, until it is gone or blocked.
func (d *dispatch) drain(start int32) {
	path := d.queue[:0]
	for v := start; d.surplus[start].Positive() && d.level[start] > 0; {
		if d.surplus[v].Negative() {
			path = path[:d.augment(start, v, path)]
		} else if e := d.nextDown(v); e >= 0 {
			path = append(path, e)
		} else {
			d.level[v], path = -1, path[:max(0, len(path)-1)]
		}
		v = start
		if len(path) > 0 {
			v = d.ways[path[len(path)-1]].to
		}
	}
}

func (d *dispatch) nextDown(v int32) int32 {
	for ; d.level[v] > 0 && int(d.next[v]) < len(d.out[v]); d.next[v]++ {
		e := d.out[v][d.next[v]]
		if w := &d.ways[e]; w.tight && d.level[w.to] == d.level[v]-1 && w.room.Positive() {
			return e
		}
	}
	return -1
}

// augment returns how much of the path still has room.
func (d *dispatch) augment(from, to int32, path []int32) int {
	most := trusted.Lesser(d.surplus[from], d.surplus[to].Negated())
	for _, e := range path {
		most = trusted.Lesser(most, d.ways[e].room)
	}
	for _, e := range path {
		d.ways[e].room, d.ways[e^1].room = d.ways[e].room.Minus(most), d.ways[e^1].room.Plus(most)
	}
	d.surplus[from], d.surplus[to] = d.surplus[from].Minus(most), d.surplus[to].Plus(most)
	if full := slices.IndexFunc(path, func(e int32) bool { return !d.ways[e].room.Positive() }); full >= 0 {
		return full
	}
	return len(path)
}

// nearest is a heap.Interface.
type nearest []reached

type reached struct {
	node     int32
	distance float64
}

func (n nearest) Len() int           { return len(n) }
func (n nearest) Less(i, j int) bool { return n[i].distance < n[j].distance }
func (n nearest) Swap(i, j int)      { n[i], n[j] = n[j], n[i] }
func (n *nearest) Push(r any)        { *n = append(*n, r.(reached)) }

func (n *nearest) Pop() any {
	last := (*n)[len(*n)-1]
	*n = (*n)[:len(*n)-1]
	return last
}
