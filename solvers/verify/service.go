package verify

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"sync"
)

// checkService finds a flow for every scenario, and reports the first that has none.
func (m *model) checkService(plan []float64) error {
	incident := make([][]int, m.source+1)
	for j, l := range m.links {
		incident[l.from] = append(incident[l.from], 2*j)
		incident[l.to] = append(incident[l.to], 2*j+1)
	}
	scenarios := len(m.in.Scenarios)
	errs := make([]error, min(scenarios, runtime.GOMAXPROCS(0)))
	var workers sync.WaitGroup
	for w := range errs {
		workers.Go(func() {
			f := newFlow(m, incident)
			for k := w * scenarios / len(errs); k < (w+1)*scenarios/len(errs) && errs[w] == nil; k++ {
				errs[w] = f.serve(k, plan)
			}
		})
	}
	workers.Wait()
	return cmp.Or(errs...)
}

// A flow is judged in the end only by its amounts on the links, which are held within the
// capacities. A mistake in the search below can thus reject a good plan, but never pass a bad one.
//
// A step is a link with a direction: 2j goes along link j, and 2j+1 against it.
type flow struct {
	*state
	incident  [][]int // the steps that leave each node
	amount    []float64
	low, high []float64 // the bounds on amount
	need      []float64 // demand less net inflow
	arrival   []int     // the step by which the search reached each node
	seen      []int     // the last search that reached each node
	searches  int
	queue     []int
}

func newFlow(m *model, incident [][]int) *flow {
	links, nodes := len(m.links), m.source+1
	return &flow{
		state: m.newState(), incident: incident,
		amount: make([]float64, links), low: make([]float64, links), high: make([]float64, links),
		need: make([]float64, nodes), arrival: make([]int, nodes), seen: make([]int, nodes),
	}
}

func (f *flow) serve(k int, plan []float64) error {
	f.enter(k)
	id, total := f.model.in.Scenarios[k].ID, 0.0
	for _, demand := range f.demand {
		total += demand
	}
	for j := range f.links {
		l := &f.links[j]
		capacity := l.capacity(plan[j])
		if capacity < -allowedRounding*math.Abs(l.Base) {
			return fmt.Errorf("in scenario %q, %s has the negative capacity %g", id, f.model.name(j), capacity)
		}
		// No link needs to carry more than the total, and larger amounts would swallow small ones.
		f.high[j], f.low[j] = min(max(0, capacity), total), 0
		if l.undirected {
			f.low[j] = -f.high[j]
		}
	}
	// The last scenario's flow, cut down to fit, is most of this one's.
	f.unserved()
	dust := 1e-15 * total
	for v := range f.need {
		for progress := true; progress && f.need[v] > dust; {
			progress = f.fetch(v, dust)
		}
	}
	if missing := f.unserved(); !atMost(missing, allowedShortfall*total) {
		return fmt.Errorf("the plan leaves %g of the demand of %g unserved in scenario %q", missing, total, id)
	}
	return nil
}

// unserved forces the amounts within their bounds and recomputes every need from them.
func (f *flow) unserved() (missing float64) {
	copy(f.need, f.demand)
	for j := range f.links {
		f.amount[j] = min(max(f.amount[j], f.low[j]), f.high[j])
		f.need[f.links[j].to] -= f.amount[j]
		f.need[f.links[j].from] += f.amount[j]
	}
	f.need[f.model.source] = math.Inf(-1)
	for _, need := range f.need {
		missing += max(0, need)
	}
	return missing
}

// fetch searches outwards from a needy node, against the direction of flow, and draws on every
// surplus that it meets until the need is met. It reports whether it brought anything.
func (f *flow) fetch(target int, dust float64) (brought bool) {
	f.searches++
	f.seen[target] = f.searches
	f.queue = append(f.queue[:0], target)
	for head := 0; head < len(f.queue) && f.need[target] > dust; head++ {
		for _, step := range f.incident[f.queue[head]] {
			v := f.end(step)
			if f.seen[v] == f.searches || f.roomAgainst(step) <= dust {
				continue
			}
			f.arrival[v] = step
			if f.need[v] < -dust && f.draw(v, target) > 0 {
				brought = true
			}
			// The source stays unseen, so that each producer can offer its own way to it.
			if v != f.model.source {
				f.seen[v] = f.searches
				f.queue = append(f.queue, v)
			}
		}
	}
	return brought
}

func (f *flow) draw(from, target int) float64 {
	amount := min(f.need[target], -f.need[from])
	for v := from; v != target && amount > 0; v = f.end(f.arrival[v] ^ 1) {
		amount = min(amount, f.roomAgainst(f.arrival[v]))
	}
	if amount <= 0 {
		return 0
	}
	for v := from; v != target; v = f.end(f.arrival[v] ^ 1) {
		if step := f.arrival[v]; step%2 == 1 {
			f.amount[step/2] += amount
		} else {
			f.amount[step/2] -= amount
		}
	}
	f.need[target] -= amount
	f.need[from] += amount
	return amount
}

func (f *flow) end(step int) int {
	if step%2 == 1 {
		return f.links[step/2].from
	}
	return f.links[step/2].to
}

// roomAgainst is how much more can flow from the end of a step back to its start.
func (f *flow) roomAgainst(step int) float64 {
	j := step / 2
	if step%2 == 1 {
		return f.high[j] - f.amount[j]
	}
	return f.amount[j] - f.low[j]
}
