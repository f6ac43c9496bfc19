package pricing

import "netsynth/solvers/internal/problem"

// A Constraint is one inequality of the pricing cone, the paper's problem (3).
type Constraint struct {
	Type  ConstraintType
	Index int32 // an arc, or for ConsumerSign a node
}

// A ConstraintType is one of the cone's families of inequalities.
type ConstraintType int

// The families. λ is 0 at the source.
const (
	Along        ConstraintType = iota // λ(tail) − λ(head) + μ ≥ 0
	Against                            // λ(head) − λ(tail) + μ ≥ 0, for undirected arcs
	ArcSign                            // μ ≥ 0
	ConsumerSign                       // λ ≥ 0
)

// Dimension is the number of the cone's variables, n + m − 1: λ for all nodes but the source, then μ.
func (g *Graph) Dimension() int { return g.Nodes() - 1 + g.Arcs() }

// Constraints lists the whole cone.
func (g *Graph) Constraints(demand []float64) []Constraint {
	var all []Constraint
	for j := range int32(g.Arcs()) {
		all = append(all, Constraint{Along, j}, Constraint{ArcSign, j})
		if g.Undirected(int(j)) {
			all = append(all, Constraint{Against, j})
		}
	}
	for v, d := range demand {
		if d > 0 {
			all = append(all, Constraint{ConsumerSign, int32(v)})
		}
	}
	return all
}

// Row returns a constraint's coefficients.
func (g *Graph) Row(c Constraint) []float64 {
	row := make([]float64, 1+g.Dimension()) // with the source's λ, which is cut off below
	if c.Type == ConsumerSign {
		row[c.Index] = 1
		return row[1:]
	}
	row[g.Nodes()+int(c.Index)] = 1
	sign := map[ConstraintType]float64{Along: 1, Against: -1}[c.Type]
	row[g.Tail(int(c.Index))] += sign
	row[g.Head(int(c.Index))] -= sign
	return row[1:]
}

// Vector returns a ray's coordinates, in the order of Row.
func (g *Graph) Vector(r Ray) []float64 {
	vector := make([]float64, 1+g.Dimension())
	for _, v := range r.Side {
		vector[v] = r.Level
	}
	for _, j := range r.Arcs {
		vector[g.Nodes()+int(j)] = 1
	}
	return vector[1:]
}

// Witness returns constraints that are tight at a ray and independent by construction, in time
// O(n + m). The ray is extreme if there are n + m − 2 of them.
//
// They are: for each arc, one that fixes its μ; spanning trees of the parts on which λ is level;
// and, for each part at level 0 without the source, the sign of one consumer.
func (g *Graph) Witness(r Ray, demand []float64) []Constraint {
	vector := append([]float64{0}, g.Vector(r)...)
	lambda, mu := vector[:g.Nodes()], vector[g.Nodes():]
	var tight []Constraint
	for j := range int32(g.Arcs()) {
		switch rise := lambda[g.Head(int(j))] - lambda[g.Tail(int(j))]; {
		case mu[j] == 0:
			tight = append(tight, Constraint{ArcSign, j})
		case mu[j] == rise:
			tight = append(tight, Constraint{Along, j})
		case mu[j] == -rise && g.Undirected(int(j)):
			tight = append(tight, Constraint{Against, j})
		}
	}
	g.Steps += int64(g.Arcs())
	marked := make([]bool, g.Nodes())
	for start := range int32(g.Nodes()) {
		if marked[start] {
			continue
		}
		part := g.explore(start, marked, func(j, to int32) bool {
			level := mu[j] == 0 && lambda[to] == lambda[start]
			if level {
				tight = append(tight, Constraint{Along, j})
			}
			return level
		})
		for _, v := range part {
			if start != problem.Source && lambda[v] == 0 && demand[v] > 0 {
				tight = append(tight, Constraint{ConsumerSign, v})
				break
			}
		}
	}
	return tight
}
