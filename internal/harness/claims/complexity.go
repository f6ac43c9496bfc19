package claims

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"netsynth/generators"
	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
	"netsynth/network"
	"netsynth/solvers/maxflow"
	"netsynth/solvers/paper/statements"
)

// A boundedWork is an algorithm with a claimed bound on its steps.
type boundedWork struct {
	id, statement string
	bound         func(n, m float64) float64
	// prepare does what is off the clock, and returns the part to time, which returns its steps.
	prepare func(p *network.FlowProblem) func() int64
}

func boundedWorks() []boundedWork {
	return []boundedWork{
		{"5a", "Dinic takes O(n²m)", func(n, m float64) float64 { return n * n * m }, flowWork("dinic")},
		{"5b", "Edmonds–Karp takes O(nm²)", func(n, m float64) float64 { return n * m * m }, flowWork("edmonds-karp")},
		{"5c", "Highest-label push-relabel takes O(n²√m) (our claim, not the paper's)", func(n, m float64) float64 { return n * n * math.Sqrt(m) }, flowWork("push-relabel")},
		{"5d", "Components and spanning trees take O(n + m)", func(n, m float64) float64 { return n + m }, statements.TreeWork},
	}
}

func flowWork(name string) func(*network.FlowProblem) func() int64 {
	return func(p *network.FlowProblem) func() int64 {
		algorithm, _ := maxflow.New(name)
		g := maxflow.NewGraph(p.Nodes, p.Arcs)
		return func() int64 { return g.MinCut(algorithm, p.Source, p.Sink).Work.Total() }
	}
}

// A growth is a series of networks along which one size grows.
type growth struct {
	family, purpose string
	varied          string // "n" with m fixed, "m" with n fixed, or "both"
	points          []growthPoint
}

// Copies repeats every arc, which is how a family of one parameter gets a second.
type growthPoint struct{ nodes, degree, copies int }

func (l *Lab) growths() []growth {
	n, z := sized(l, 512, 2048), sized(l, 24, 48)
	series := func(point func(i int) growthPoint) (points []growthPoint) {
		for i := range 4 {
			points = append(points, point(i))
		}
		return points
	}
	doubling := func(first int) []growthPoint {
		return series(func(i int) growthPoint { return growthPoint{first << i, 0, 1} })
	}
	copied := func(nodes int) []growthPoint {
		return series(func(i int) growthPoint { return growthPoint{nodes, 0, 1 << i} })
	}
	return []growth{
		{"random", "typical", "n", series(func(i int) growthPoint { return growthPoint{n / 4 << i, 32 >> i, 1} })},
		{"random", "typical", "m", series(func(i int) growthPoint { return growthPoint{n / 2, 4 << i, 1} })},
		{"grid", "typical", "both", doubling(n / 2)},
		{"rmf", "typical", "both", doubling(n / 4)},
		{"ak", "hard for push-relabel and Dinic", "n", series(func(i int) growthPoint { return growthPoint{n / 4 << i, 0, 8 >> i} })},
		{"ak", "hard for push-relabel and Dinic", "m", copied(n / 4)},
		{"ak", "hard for push-relabel and Dinic", "both", doubling(n / 2)},
		{"zadeh", "hard for Edmonds–Karp and Dinic", "n", []growthPoint{{z, 0, 16}, {z * 3 / 2, 0, 7}, {z * 2, 0, 4}, {z * 4, 0, 1}}},
		{"zadeh", "hard for Edmonds–Karp and Dinic", "m", copied(z * 3 / 2)},
		{"zadeh", "hard for Edmonds–Karp and Dinic", "both", series(func(i int) growthPoint { return growthPoint{z * (i + 1), 0, 1} })},
	}
}

func (g growth) networks() ([]*network.FlowProblem, error) {
	seeds := 3
	if g.purpose != "typical" { // these have no randomness
		seeds = 1
	}
	var all []*network.FlowProblem
	for _, point := range g.points {
		for seed := range seeds {
			p, err := generators.GenerateFlow(generators.FlowSpec{Family: g.family, Nodes: point.nodes, Degree: point.degree, Seed: uint64(seed)})
			if err != nil {
				return nil, err
			}
			for j, a := range p.Arcs {
				if g.family == "ak" { // the same arc, written so that ties are broken the unlucky way
					p.Arcs[j] = network.FlowArc{From: a.To, To: a.From, Reverse: a.Capacity}
				}
			}
			p.Arcs = slices.Repeat(p.Arcs, point.copies)
			all = append(all, p)
		}
	}
	return all, nil
}

// generous is the constant that a bound is granted. The algorithms take a handful of steps for each
// unit of their analyses, so it leaves room without hiding a missing factor of n.
const generous = 10

const complexityRule = "Holds if the steps never exceed 10 times the bound. Fails if on some series they do, and the 95% interval " +
	"of their exponent also lies above the bound's exponent along that series; otherwise inconclusive."

const complexityCaveat = "No fit over finitely many graphs proves or refutes an asymptotic bound. \"Holds\" means not contradicted. " +
	"An exponent below the bound's shows only that the family is easy, and one above it says nothing while the steps are still " +
	"under the bound. Time is shown but not judged, since caches bend it."

func (l *Lab) complexity(ctx context.Context) ([]Finding, error) {
	var findings []Finding
	for _, subject := range l.subjects {
		f := Finding{
			ID: subject.id, Statement: subject.statement, Rule: complexityRule, Verdict: Holds,
			Experiment: "Least-squares exponents of counted steps and of time, on series that grow n at fixed m, m at fixed n, or both (fitted against n).",
		}
		t := &table.Table{Header: []string{"family", "varied", "range", "bound's exponent", "steps' exponent", "95% interval", "time's exponent", "most steps ÷ bound"}}
		closest, tightest, most := math.Inf(-1), "", 0.0
		for _, g := range l.growths() {
			networks, err := g.networks()
			if err != nil || ctx.Err() != nil {
				return nil, err
			}
			fit := subject.fit(networks, g.varied == "m")
			t.Add(g.family, g.varied, fit.span, results.TwoDecimals(fit.bound), results.TwoDecimals(fit.steps.Value),
				fit.steps.Interval(results.TwoDecimals), results.TwoDecimals(fit.time.Value), table.Figure(fit.share))
			if fit.share > generous && fit.steps.Low > fit.bound {
				f.Verdict = Fails
			} else if fit.share > generous && f.Verdict == Holds {
				f.Verdict = Inconclusive
			}
			if g.varied == "both" && fit.steps.Value-fit.bound > closest {
				closest, tightest = fit.steps.Value-fit.bound, fmt.Sprintf("%s (%s): exponent %.2f, against %.2f", g.family, g.purpose, fit.steps.Value, fit.bound)
			}
			most = max(most, fit.share)
		}
		f.Figure = fmt.Sprintf("The steps are at most %s times the bound. As n and m grow together, they come closest to its growth on %s.", table.Figure(most), tightest)
		if len(findings) == 0 {
			t.Notes = []string{complexityCaveat}
		}
		f.Tables = []*table.Table{t}
		findings = append(findings, f)
	}
	return findings, nil
}

type exponents struct {
	span        string
	bound       float64
	share       float64 // the largest ratio of steps to the bound
	steps, time results.Estimate
}

func (w boundedWork) fit(networks []*network.FlowProblem, againstArcs bool) exponents {
	var sizes, bounds, steps, seconds []float64
	share := 0.0
	for _, p := range networks {
		n, m := float64(p.Nodes), float64(len(p.Arcs))
		sizes, bounds = append(sizes, n), append(bounds, w.bound(n, m))
		if againstArcs {
			sizes[len(sizes)-1] = m
		}
		// Short runs are repeated, and the fastest taken, to keep the machine's noise out.
		count, fastest := int64(0), math.Inf(1)
		for spent := 0.0; spent < 0.01; spent += fastest + 0.002 {
			run := w.prepare(p)
			began := time.Now()
			count = run()
			fastest = min(fastest, time.Since(began).Seconds())
		}
		steps, seconds = append(steps, float64(count)), append(seconds, max(fastest, 1e-9))
		share = max(share, float64(count)/w.bound(n, m))
	}
	return exponents{
		strconv.Itoa(int(sizes[0])) + "–" + strconv.Itoa(int(sizes[len(sizes)-1])),
		results.Exponent(sizes, bounds).Value, share, results.Exponent(sizes, steps), results.Exponent(sizes, seconds),
	}
}
