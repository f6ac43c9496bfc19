// Command extend is netsynth with one more flow algorithm, two more solvers, and a separator and a heuristic for branch-and-cut.
// It is a module of its own, as yours would be: copy the folder, and point the replace line in go.mod at netsynth.
package main

import (
	"netsynth/cli"
	"netsynth/solvers"
	"netsynth/solvers/branchcut"
	"netsynth/solvers/maxflow"
)

func init() {
	maxflow.Register("depth-first", func() maxflow.Algorithm { return new(depthFirst) })
	solvers.Register("kelley", solvers.Entry{Solver: kelley{}, TakesFlow: true, TakesCases: true, Options: kelleyOptions})
	solvers.Register("greedy", solvers.Entry{Solver: greedy{}, TakesCases: true, Heuristic: true})
	branchcut.RegisterSeparator(cutsetTechnique)
	branchcut.RegisterHeuristic(roundUpTechnique)
}

func main() { cli.Main() }
