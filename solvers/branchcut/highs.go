package branchcut

import (
	"cmp"
	"context"
	"errors"
	"math"

	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/reduce"
)

// SolveByHiGHS has the same cuts, parts and plans as Solve, but leaves each part to HiGHS's MIP. Its bound is only claimed.
func SolveByHiGHS(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	ctx, b := newSolver(ctx, p, s)
	b.solveRoot(ctx)
	m := &mipMaster{b: b, partition: newPartition(), solved: map[*part]claim{}}
	loop := decomposition.Loop[int]{State: b.State, Subproblem: m, Master: m, Strategy: m}
	b.Query.AtOptimum = false // the root's last query says nothing of this master
	var err error
	if ctx.Err() == nil {
		err = loop.Resume(ctx, 0)
	}
	a, misuse := b.finish(ctx)
	if err := cmp.Or(misuse, err); err != nil {
		return nil, err
	}
	a.Claimed, a.WholeBound = true, b.Bound
	return a, nil
}

// A mipMaster is all three of the loop's parts. The pool takes the rows as they are found, so the loop is told only how many are new.
type mipMaster struct {
	b *solver
	*partition
	solved map[*part]claim
	x      []float64 // the parts' points, put together
}

func (m *mipMaster) Separate(ctx context.Context, q decomposition.Query) (int, decomposition.Separation) {
	b, known := m.b, len(m.b.rows)
	b.separate(ctx, q.Plan, true)
	if len(b.rows) > known {
		b.improvePlan(ctx, &Node{x: q.Plan})
	}
	return len(b.rows) - known, decomposition.Separation{Scope: q.Scope}
}

func (m *mipMaster) Add(count int) (int, error) { return count, nil }

// Solve joins parts until their points meet all the pool's rows.
func (m *mipMaster) Solve(ctx context.Context) (decomposition.Relaxation, error) {
	for {
		err := m.solveParts(ctx)
		if err != nil || ctx.Err() != nil || m.b.Closed() || len(mostViolated(m.across, m.x, 1)) == 0 {
			return m.b.Relaxation, err
		}
		m.b.Report()
	}
}

func (m *mipMaster) solveParts(ctx context.Context) (err error) {
	b := m.b
	parts, bound, last := m.update(b.rows, m.x), b.base, padded(m.x, len(b.variables))
	m.x = make([]float64, len(b.variables))
	for _, p := range parts {
		c, known := m.solved[p]
		if !known || len(mostViolated(p.held[c.rows:], last, 1)) > 0 {
			c, err = b.askHiGHS(ctx, b.variables, p.held)
		}
		if err != nil {
			return err
		}
		c.rows = len(p.held)
		m.solved[p] = c
		bound += c.bound
		for v, value := range c.values {
			m.x[v] = value
		}
	}
	b.Bound = max(b.Bound, bound)
	return nil
}

func (m *mipMaster) Observe(decomposition.Query, decomposition.Separation) {}

func (m *mipMaster) Next(ctx context.Context) (decomposition.Query, bool) {
	return decomposition.Query{Plan: m.x, Master: m.x, Scope: decomposition.EveryCase, AtOptimum: true}, ctx.Err() == nil
}

// A claim is HiGHS's answer for one part.
type claim struct {
	values map[int32]float64
	bound  float64
	rows   int // that the values are known to meet
}

func (b *solver) askHiGHS(ctx context.Context, variables []variable, rows []*row) (claim, error) {
	var columns, filled highs.Columns
	var held, whole []int32
	place := map[int32]int{}
	unit := func(v int32) float64 {
		if variables[v].whole && reduce.IsFine(b.p, int(v)) {
			return variables[v].unit
		}
		return 1
	}
	for _, r := range rows {
		filled.Add(0, 1, math.Inf(1))
		for i, v := range r.Variables {
			if _, known := place[v]; !known {
				if variables[v].whole && !reduce.IsFine(b.p, int(v)) {
					whole = append(whole, int32(len(held)))
				}
				place[v], held = len(held), append(held, v)
				columns.Add(variables[v].cost*unit(v), 0, variables[v].most/unit(v))
			}
			filled.Put(place[v], r.Gains[i]*unit(v)/r.Need*rowScale)
		}
		filled.Lower[len(filled.Lower)-1] = rowScale
	}
	model, err := highs.Load(highs.Options{"threads": b.settings.Threads, "small_matrix_value": 1e-12}, nil, nil, &columns)
	if err != nil {
		return claim{}, err
	}
	defer model.Close()
	if err := errors.Join(model.Insist(b.settings.Tuning), model.AddFilledRows(&filled), model.MakeWhole(whole, b.settings.Gap/2)); err != nil {
		return claim{}, err
	}
	outcome, c := model.Run(ctx), claim{values: map[int32]float64{}}
	if outcome != highs.Optimal && outcome != highs.Stopped {
		return c, errors.New("HiGHS failed on a part of the master")
	}
	c.bound, _ = model.WholeBound()
	values, _ := model.Solution()
	for i, v := range held {
		c.values[v] = max(0, values[i]) * unit(v)
		if unit(v) > 1 {
			c.values[v] = min(math.Ceil(c.values[v]), variables[v].most)
		} else if variables[v].whole {
			c.values[v] = math.Round(c.values[v])
		}
	}
	return c, nil
}

// rowScale is each row's need. It makes HiGHS's absolute tolerance as small a share of that as ours.
const rowScale = 16
