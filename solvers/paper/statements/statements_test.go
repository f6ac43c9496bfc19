package statements

import (
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/maxflow"
	"netsynth/solvers/paper/internal/pricing"
)

// lazy is a flow algorithm that never moves anything.
type lazy struct{}

func (lazy) Route(*maxflow.Graph) {}

func withIsland(seed uint64) *network.Instance {
	in := connectedNetwork(seed)
	in.Nodes = append(in.Nodes, network.Node{ID: "island"})
	return in
}

func allButTheFirstRay(g *pricing.Graph, side []bool) []pricing.Ray { return g.CutRays(side)[1:] }

func sumOfRays(g *pricing.Graph, side []bool) []pricing.Ray {
	whole := pricing.Ray{Kind: pricing.Cut, Level: 1}
	for _, ray := range g.CutRays(side) {
		whole.Side = append(whole.Side, ray.Side...)
		whole.Arcs = append(whole.Arcs, ray.Arcs...)
	}
	return slices.DeleteFunc([]pricing.Ray{whole}, func(r pricing.Ray) bool { return len(r.Side) == 0 })
}

func TestBrokenMathematicsGivesCounterExamples(t *testing.T) {
	for _, c := range []struct {
		statement int
		kind      string
		spoil     func(*mathematics)
	}{
		{1, "rank", func(m *mathematics) { m.network = withIsland }},
		{2, "feasible", func(m *mathematics) { m.newFlow = func() maxflow.Algorithm { return lazy{} } }},
		{3, "inequality", func(m *mathematics) { m.cutRays = allButTheFirstRay }},
		{3, "corrected", func(m *mathematics) { m.cutRays = allButTheFirstRay }},
		{4, "cut", func(m *mathematics) { m.cutRays = sumOfRays }},
	} {
		m := realMathematics()
		sound := testkit.Must(m.try(t.Context(), c.statement, 300))(t)[c.kind]
		c.spoil(&m)
		broken := testkit.Must(m.try(t.Context(), c.statement, 300))(t)[c.kind]
		if sound.Wrong > 0 || broken.Wrong == 0 {
			t.Errorf("%s: %+v when sound, and %+v when broken", c.kind, sound, broken)
		}
	}
}
