package solvers_test

import (
	"bytes"
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"netsynth/internal/files/links"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

// enumerable is a hostile instance with so few whole plans that all can be tried, or nil.
func enumerable(seed uint64) *network.Instance {
	numbers := []testkit.Numbers{testkit.Tenths, testkit.NearTies, testkit.Tenths}[seed%3]
	in, random, plans := testkit.HostileWith(seed, numbers, 0), rand.New(rand.NewPCG(seed, 30)), 1.0
	restrict := func(c *network.Capacity) {
		if c.Module == 0 {
			c.Module = float64(1 + random.IntN(3))
		}
		c.Limit = min(c.Limit, c.Module*[]float64{1, 2, 2, 4}[random.IntN(4)])
		plans *= 1 + c.MostModules()
	}
	for j := range in.Arcs {
		restrict(&in.Arcs[j].Capacity)
	}
	for _, v := range in.Nodes {
		if v.Supply != nil {
			restrict(v.Supply)
		}
	}
	// Enumeration takes running costs from Evaluate, which would forgive a near tie.
	if plans > 1000 || (in.HasRunningCosts() && (plans > 250 || numbers == testkit.NearTies)) {
		return nil
	}
	return in
}

// A forger climbs towards a proof of as high a bound as verify will take. It keeps each change that does not lower that.
type forger struct {
	*rand.Rand
	in      *network.Instance
	links   []links.Link
	cases   []string
	numbers []float64 // the instance's own
	s       *network.Solution
}

func oneOf[T any](f *forger, items ...T) T { return items[f.IntN(len(items))] }

func newForger(seed uint64, in *network.Instance, s *network.Solution) *forger {
	f := &forger{Rand: rand.New(rand.NewPCG(seed, 31)), in: in, links: links.Of(in), s: s, numbers: []float64{1}}
	m := newExactModel(in)
	f.cases = slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Keys(m.cuts)), slices.Collect(maps.Keys(m.omitted)), []string{"nominal"})))
	if s.Certificate == nil || len(s.Certificate.Parts) == 0 {
		s.Certificate = &network.Certificate{Premises: &network.Premises{}, Parts: [][]network.SearchNode{{{}}}}
	}
	for _, l := range f.links {
		f.numbers = append(f.numbers, l.Gain*l.Module, l.Cost*l.Module, math.Abs(l.Base), l.FlowCost)
		s.Certificate.Links = append(s.Certificate.Links, nameOf(l))
	}
	for _, v := range in.Nodes {
		f.numbers = append(f.numbers, v.Demand)
	}
	f.numbers = slices.DeleteFunc(f.numbers, func(x float64) bool { return x == 0 })
	return f
}

func nameOf(l links.Link) network.Link {
	if l.Supply {
		return network.Link{Supply: l.ID}
	}
	return network.Link{Arc: l.ID}
}

// number is one of the instance's, a quotient of two, one just beside those, or huge.
func (f *forger) number() float64 {
	x := oneOf(f, f.numbers...) / oneOf(f, 1, 1, oneOf(f, f.numbers...))
	return x * oneOf(f, 1, 1, 1, 1, 1-1e-7, 1+1e-7, 1-1e-15, 2*f.Float64(), 1e10, 1e20, 1e30)
}

func (f *forger) node() string { return oneOf(f, f.in.Nodes...).ID }

func (f *forger) set(share float64) (nodes []string) {
	for _, v := range f.in.Nodes {
		if f.Float64() < share {
			nodes = append(nodes, v.ID)
		}
	}
	return nodes
}

func (f *forger) prices() map[string]float64 {
	prices, level := map[string]float64{}, f.number()
	for _, id := range f.set(0.7) {
		prices[id] = level + oneOf(f, 0, 0, oneOf(f, f.numbers...))
	}
	return prices
}

func (f *forger) count() int64 { return int64(f.IntN(4)) }

func (f *forger) link() int64 { return int64(f.IntN(len(f.s.Certificate.Links))) }

func (f *forger) components(set []string) []network.Component {
	outside := slices.DeleteFunc(f.set(0.7), func(id string) bool { return slices.Contains(set, id) })
	return []network.Component{{Nodes: outside, Spare: oneOf(f, 0, -1.0), Share: oneOf(f, 0, 0.001)}}[:f.IntN(2)*min(1, len(set))]
}

func (f *forger) cut() network.Cut {
	earlier := len(f.s.Certificate.Cuts)
	cut := network.Cut{Case: oneOf(f, f.cases...)}
	switch kind := f.IntN(5); {
	case kind == 0:
		cut.Prices = f.prices()
	case kind <= 2 || earlier == 0:
		cut.Nodes = f.set(0.6)
		cut.Components = f.components(cut.Nodes)
	default:
		cut = network.Cut{Divisor: f.number()}
		for range 1 + f.IntN(2) {
			cut.Sum.Cuts = append(cut.Sum.Cuts, int32(f.IntN(earlier)))
			cut.Sum.Values = append(cut.Sum.Values, oneOf(f, 1, 1, f.number(), -f.Float64()))
		}
		for _, place := range f.Perm(len(f.links))[:f.IntN(3)] {
			cut.Complemented = append(cut.Complemented, int32(place))
		}
	}
	if f.IntN(8) == 0 {
		cut.Need = new(f.number())
	}
	return cut
}

func (f *forger) premise() {
	p, b := f.s.Certificate.Premises, network.Bound{Link: nameOf(oneOf(f, f.links...))}
	switch f.IntN(6) {
	case 0:
		a := oneOf(f, f.in.Arcs...)
		ends := [2]string{f.in.Nodes[a.From].ID, f.in.Nodes[a.To].ID}
		p.Leaves = append(p.Leaves, oneOf(f, ends, [2]string{ends[1], ends[0]}))
		b = network.Bound{Link: network.Link{Arc: a.ID}, Most: new(float64(f.count()))}
	case 1:
		p.Gates = append(p.Gates, f.node())
	case 2:
		b.Floor, b.Case = float64(1+f.count()), oneOf(f, f.cases...)
	case 3:
		b.Most = new(float64(f.count()))
	case 4:
		b.Size = new(f.number())
	case 5:
		b.Part = new(int32(f.IntN(2)))
	}
	p.Bounds = append(p.Bounds, b)
}

// change makes one at random.
func (f *forger) change() {
	c := f.s.Certificate
	part := f.IntN(len(c.Parts))
	at := f.IntN(len(c.Parts[part]))
	n := &c.Parts[part][at]
	switch kind := f.IntN(23); {
	case kind < 8:
		c.Cuts = append(c.Cuts, f.cut())
		if f.IntN(3) == 0 {
			n.Weights = network.Weights{}
		}
		n.Weights.Cuts, n.Weights.Values = append(n.Weights.Cuts, int32(len(c.Cuts)-1)), append(n.Weights.Values, f.number())
	case kind < 11 && len(n.Weights.Cuts) > 0:
		n.Weights.Values[f.IntN(len(n.Weights.Values))] *= oneOf(f, 0, 0.5, 1.1, 2, 1e10, -1)
	case kind < 15:
		f.premise()
	case kind == 15:
		n.Narrow = append(n.Narrow, [3]int64{f.link(), f.count() / 2, f.count()})
	case kind == 16 && n.Branch == nil:
		n.Branch = &[2]int64{f.link(), f.count() / 2}
		c.Parts[part] = slices.Insert(c.Parts[part], at+1, network.SearchNode{Weights: n.Weights}, network.SearchNode{Weights: n.Weights})
	case kind == 17:
		c.Parts = append(c.Parts[:1], oneOf(f, c.Parts[0], []network.SearchNode{{}}))
	case kind == 18:
		f.s.Prices[oneOf(f, f.cases...)] = f.prices()
	case kind == 19:
		f.s.LeftOut = nil
	case kind == 20 && len(c.Premises.Bounds) > 0:
		i := f.IntN(len(c.Premises.Bounds))
		c.Premises.Bounds = slices.Delete(c.Premises.Bounds, i, i+1)
	case kind > 20 && len(c.Cuts) > 0:
		cut := &c.Cuts[f.IntN(len(c.Cuts))]
		cut.Need, cut.Divisor, cut.Components = nil, cut.Divisor*oneOf(f, 1, 1-1e-7, 1-1e-15), f.components(cut.Nodes)
	}
}

// cloned shares only what no change writes to.
func cloned(s *network.Solution) *network.Solution {
	c := *s.Certificate
	c.Premises, c.Cuts, c.Parts = new(*c.Premises), slices.Clone(c.Cuts), slices.Clone(c.Parts)
	c.Premises.Bounds = slices.Clone(c.Premises.Bounds)
	for i := range c.Parts {
		c.Parts[i] = slices.Clone(c.Parts[i])
		for at, n := range c.Parts[i] {
			c.Parts[i][at].Weights = network.Weights{Cuts: slices.Clone(n.Weights.Cuts), Values: slices.Clone(n.Weights.Values)}
		}
	}
	s = new(*s)
	s.Certificate, s.Prices = &c, maps.Clone(s.Prices)
	return s
}

// dearest invests all that is allowed, so that its own cost hardly ever caps a bound.
func dearest(t *testing.T, in *network.Instance, leftOut *network.LeftOut) *network.Solution {
	s := &network.Solution{Status: network.Feasible, LeftOut: leftOut, Prices: map[string]map[string]float64{}}
	var most []float64
	for _, l := range links.Of(in) {
		most = append(most, l.Most())
	}
	s.Invest = testkit.Named(in, most)
	s.Cost = testkit.Must(verify.Evaluate(t.Context(), in, s.Invest, leftOut))(t).Cost
	s.LowerBound = 2*s.Cost + 1 // so that a checker names the bound that it finds
	return s
}

func TestNoForgedProofShowsMoreThanTheOptimum(t *testing.T) {
	t.Parallel()
	tried, reached, compared, differed := 0, 0, 0, 0
	for seed := range 10 * *seeds {
		in := enumerable(seed)
		if in == nil {
			continue
		}
		optimum := cheapestByEnumeration(in)
		if math.IsInf(optimum, 1) {
			continue
		}
		solved := mustSolve(t, "auto", in, solvers.Options{Threads: 1})
		start := dearest(t, in, solved.LeftOut)
		if seed%2 == 0 { // from a true proof, any step up is a forgery
			start.Certificate = solved.Certificate
		}
		f, best := newForger(seed, in, start), 0.0
		provedBy := func(check func(context.Context, *network.Instance, *network.Solution) error) float64 {
			bound := testkit.BoundNamedBy(check(t.Context(), in, f.s))
			if bound > optimum*(1+1e-7) {
				t.Fatalf("seed %d: the optimum is %.10g, but this proves %.10g:\n%s", seed, optimum, bound, textOf(t, f.s))
			}
			return bound
		}
		for step := range 250 {
			before := f.s
			f.s = cloned(before)
			f.change()
			bound := provedBy(verify.SolutionContext)
			if step%40 == 0 || bound > best {
				exact := provedBy(verify.Exactly)
				compared++
				if math.IsNaN(exact) != math.IsNaN(bound) || bound-exact > 1e-6*optimum {
					differed++
				}
			}
			if bound >= best {
				best = bound
			} else {
				f.s = before
			}
		}
		tried++
		if best > 0.9*optimum {
			reached++
		}
	}
	// The checkers may differ where a forger has aimed at a rounding, since a cut can then say something to just one of them.
	if tried < int(*seeds) || reached < tried/4 || differed > compared/8 {
		t.Errorf("of %d forgers %d came near the optimum, and of %d proofs the checkers differed on %d", tried, reached, compared, differed)
	}
}

func textOf(t *testing.T, s *network.Solution) *bytes.Buffer {
	var text bytes.Buffer
	testkit.Must(0, format.WriteSolution(&text, s))(t)
	return &text
}
