package statements

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"netsynth/network"
	"netsynth/solvers/maxflow"
	"netsynth/solvers/paper/internal/pricing"
)

// mathematics is what the paper's statements are about.
type mathematics struct {
	network     func(seed uint64) *network.Instance
	newFlow     func() maxflow.Algorithm
	cutRays     func(g *pricing.Graph, sourceSide []bool) []pricing.Ray
	negativeRay func(g *pricing.Graph, arc int32, demand []float64) pricing.Ray
}

func realMathematics() mathematics {
	return mathematics{connectedNetwork, defaultFlow, (*pricing.Graph).CutRays, (*pricing.Graph).NegativeRay}
}

func defaultFlow() maxflow.Algorithm {
	algorithm, _ := maxflow.New("push-relabel")
	return algorithm
}

// connectedNetwork draws a directed network as the paper has them: connected, with fixed capacities.
// It is a tree and a few more arcs, so that it has bridges, and its numbers are small and whole, so
// that demand is often met exactly.
func connectedNetwork(seed uint64) *network.Instance {
	random := rand.New(rand.NewPCG(seed, 5))
	in, nodes := &network.Instance{Scenarios: network.Nominal()}, 2+random.IntN(14)
	addArc := func(from, to int) {
		in.Arcs = append(in.Arcs, network.Arc{ID: strconv.Itoa(len(in.Arcs)), From: from, To: to, Capacity: network.Capacity{Base: float64(random.IntN(9))}})
	}
	for v := range nodes {
		in.Nodes = append(in.Nodes, network.Node{ID: strconv.Itoa(v)})
		if v == 0 || random.IntN(5) == 0 {
			in.Nodes[v].Supply = &network.Capacity{Base: float64(random.IntN(12))}
		} else if random.IntN(5) < 2 || v == nodes-1 {
			in.Nodes[v].Demand = float64(1 + random.IntN(4))
		}
		if v > 0 && random.IntN(4) == 0 {
			addArc(v, random.IntN(v))
		} else if v > 0 {
			addArc(random.IntN(v), v)
		}
	}
	for range random.IntN(2 * nodes) {
		addArc(random.IntN(nodes), random.IntN(nodes))
	}
	return in
}

// numericalRank counts singular values. The matrices hold only 0 and ±1, so the gap is wide.
func numericalRank(g *pricing.Graph, constraints []pricing.Constraint) int {
	if len(constraints) == 0 {
		return 0
	}
	matrix := mat.NewDense(len(constraints), g.Dimension(), nil)
	for i, c := range constraints {
		matrix.SetRow(i, g.Row(c))
	}
	var svd mat.SVD
	if !svd.Factorize(matrix, mat.SVDNone) {
		return -1
	}
	return svd.Rank(1e-9)
}

func inCone(g *pricing.Graph, ray pricing.Ray) bool {
	vector := g.Vector(ray)
	return !slices.ContainsFunc(g.Constraints(g.Nominal.Demand), func(c pricing.Constraint) bool { return floats.Dot(g.Row(c), vector) < 0 })
}

func tightAt(g *pricing.Graph, ray pricing.Ray, constraints []pricing.Constraint) []pricing.Constraint {
	vector := g.Vector(ray)
	return slices.DeleteFunc(slices.Clone(constraints), func(c pricing.Constraint) bool { return floats.Dot(g.Row(c), vector) != 0 })
}

func extremeByRank(g *pricing.Graph, ray pricing.Ray) bool {
	return inCone(g, ray) && numericalRank(g, tightAt(g, ray, g.Constraints(g.Nominal.Demand))) == g.Dimension()-1
}

// extremeByWitness also checks what the witness promises: that its members are tight and independent.
func extremeByWitness(g *pricing.Graph, ray pricing.Ray) bool {
	witness := g.Witness(ray, g.Nominal.Demand)
	return len(witness) == g.Dimension()-1 && numericalRank(g, tightAt(g, ray, witness)) == len(witness)
}

// cutRayAsPrinted keeps only the arcs that end at a consumer: the paper's B_q.
func cutRayAsPrinted(g *pricing.Graph, ray pricing.Ray) pricing.Ray {
	ray.Arcs = slices.DeleteFunc(slices.Clone(ray.Arcs), func(j int32) bool { return g.Nominal.Demand[g.Head(int(j))] == 0 })
	return ray
}

// bridgeRayAsPrinted has λ = 1 on the far side, whichever way the bridge points.
func bridgeRayAsPrinted(g *pricing.Graph, arc int32) pricing.Ray {
	ray := g.NegativeRay(arc, make([]float64, g.Nodes())) // with no consumers, it always names the far side
	ray.Level = 1
	return ray
}
