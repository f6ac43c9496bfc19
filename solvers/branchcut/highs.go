package branchcut

import (
	"context"
	"errors"
	"math"
	"time"

	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
)

// SolveByHiGHS has the same cuts, parts and plans as Solve, but leaves each part to HiGHS's MIP. Its bound is only claimed.
func SolveByHiGHS(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	b, err := begin(ctx, p, s)
	if b == nil {
		return &problem.Answer{}, err
	}
	d, solved := newPartition(), map[*part]claim{}
	var x []float64
	for !b.closed() && ctx.Err() == nil {
		variables, rows := b.snapshot()
		parts, bound, last := d.update(rows, x), b.base, x
		x = make([]float64, len(variables))
		for _, p := range parts {
			c, known := solved[p]
			if !known || len(mostViolated(p.held[c.rows:], padded(last, len(x)), 1)) > 0 {
				c, err = b.askHiGHS(ctx, variables, p.held)
			}
			if err != nil {
				return nil, err
			}
			c.rows = len(p.held)
			solved[p], bound = c, bound+c.bound
			for v, value := range c.values {
				x[v] = value
			}
		}
		b.bound = max(b.bound, bound)
		b.report(bound)
		if len(mostViolated(d.across, x, 1)) > 0 {
			continue
		}
		entries := b.entriesHeld()
		if len(b.judge(ctx, x, true).cuts) == 0 || entries == b.entriesHeld() {
			break
		}
		b.polish(ctx, x, b.point, b.polishRounds)
	}
	a := b.answer()
	a.Claimed, a.WholeBound = true, b.bound
	return a, nil
}

// A claim is HiGHS's answer for one part.
type claim struct {
	values map[int32]float64
	bound  float64
	rows   int // that the values are known to meet
}

func (b *solver) askHiGHS(ctx context.Context, variables []variable, rows []*row) (claim, error) {
	defer func(began time.Time) { b.stats.MasterSeconds += time.Since(began).Seconds() }(time.Now())
	var columns, filled highs.Columns
	var held, whole []int32
	place := map[int32]int{}
	unit := func(v int32) float64 {
		if variables[v].whole && b.p.IsFine(int(v)) {
			return variables[v].unit
		}
		return 1
	}
	for _, r := range rows {
		filled.Add(0, 1, math.Inf(1))
		for i, v := range r.Variables {
			if _, known := place[v]; !known {
				if variables[v].whole && !b.p.IsFine(int(v)) {
					whole = append(whole, int32(len(held)))
				}
				place[v], held = len(held), append(held, v)
				columns.Add(variables[v].cost*unit(v), 0, variables[v].most/unit(v))
			}
			filled.Put(place[v], r.Gains[i]*unit(v)/r.Need*rowScale)
		}
		filled.Lower[len(filled.Lower)-1] = rowScale
	}
	model, err := highs.Load(highs.Options{"threads": b.Threads, "small_matrix_value": 1e-12}, nil, nil, &columns)
	if err != nil {
		return claim{}, err
	}
	defer model.Close()
	if err := errors.Join(model.Insist(b.Tuning), model.AddFilledRows(&filled), model.MakeWhole(whole, b.Gap/2)); err != nil {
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
