package branchcut

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A pseudoCost is what the bound has gained for each module that a count was moved, one way.
type pseudoCost struct{ sum, times float64 }

// A history holds, by id, the pseudo-costs of fewer modules and of more. The model's outlives the trees, and each
// searcher has one for what it learns in an epoch.
type history map[int32][2]pseudoCost

func (h history) add(id int32, more [2]pseudoCost) { h[id] = plus(h[id], more) }

func plus(a, b [2]pseudoCost) [2]pseudoCost {
	for way := range a {
		a[way].sum += b[way].sum
		a[way].times += b[way].times
	}
	return a
}

func (s *searcher) learn(r narrowing, moved, gained float64) {
	if !(moved > 1e-3) || math.IsInf(gained, 0) || math.IsNaN(gained) {
		return
	}
	lesson := [2]pseudoCost{{max(0, gained) / moved, 1}, {}}
	if r.lower > 0 {
		lesson[0], lesson[1] = lesson[1], lesson[0]
	}
	s.learned.add(s.variables[r.variable].id, lesson)
}

type candidate struct {
	variable     int32
	value, score float64
	reliable     bool
}

func score(down, up float64) float64 { return max(down, 1e-6*up, 1e-12) * max(up, 1e-6*down, 1e-12) }

func (s *searcher) candidates() (all []candidate) {
	for _, v := range s.fractional() {
		if s.x[v] < s.lower[v] || s.x[v] > s.upper[v] {
			continue
		}
		c, fraction, cost := candidate{variable: v, value: s.x[v]}, s.x[v]-math.Floor(s.x[v]), s.variables[v].cost
		h := plus(s.model.history[s.variables[v].id], s.learned[s.variables[v].id])
		rates := [2]float64{(h[0].sum + cost/100) / (h[0].times + 0.01), (h[1].sum + cost/100) / (h[1].times + 0.01)}
		c.reliable = min(h[0].times, h[1].times) >= s.reliability
		c.score = score(rates[0]*fraction, rates[1]*(1-fraction))
		all = append(all, c)
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	return all
}

// chooseBranch is reliability branching (Achterberg, Koch and Martin, 2005). It returns −1 if there is nothing to branch on.
func (s *searcher) chooseBranch(ctx context.Context, cutoff float64) (variable int32, count float64) {
	all := s.candidates()
	if len(all) == 0 {
		return s.nearlyWhole()
	}
	best, bound, tried := all[0], s.bound, 0
	s.saved = s.saved[:0]
	for _, v := range s.lp.Held() {
		s.saved = append(s.saved, s.x[v])
	}
	best.score = -1
	for _, c := range all {
		if !c.reliable && tried < s.mostTried && len(all) > 1 && s.t.proves {
			if tried == 0 {
				s.lp.Save()
			}
			tried++
			count := math.Floor(c.value)
			c.score = score(s.probe(ctx, narrowing{c.variable, 0, count}, c.value-count, bound, cutoff),
				s.probe(ctx, narrowing{c.variable, count + 1, math.Inf(1)}, count+1-c.value, bound, cutoff))
		} else if !c.reliable && best.score >= 0 {
			continue
		}
		if c.score > best.score {
			best = c
		}
	}
	for i, v := range s.lp.Held() {
		s.x[v] = s.saved[i]
	}
	return best.variable, math.Floor(best.value)
}

// probe is strong branching: a few pivots in a child, which are then taken back.
func (s *searcher) probe(ctx context.Context, r narrowing, moved, bound, cutoff float64) float64 {
	lower, upper := s.lower[r.variable], s.upper[r.variable]
	s.restrict(r)
	s.solve(ctx, s.probePivots, cutoff)
	gained := min(s.bound, cutoff, 1e30) - bound
	s.learn(r, moved, gained)
	s.setRange(r.variable, lower, upper)
	s.lp.Restore()
	return gained
}

// nearlyWhole is for a point that is whole but for rounding, and yet no plan: a count may be 1e-8 above a whole number for a reason.
func (s *searcher) nearlyWhole() (variable int32, count float64) {
	variable, farthest := -1, 0.0
	for _, v := range s.lp.Held() {
		if off := math.Abs(s.x[v] - math.Round(s.x[v])); s.variables[v].whole && s.lower[v] < s.upper[v] && off > farthest {
			variable, farthest, count = v, off, max(s.lower[v], min(math.Floor(s.x[v]), s.upper[v]-1))
		}
	}
	return variable, count
}
