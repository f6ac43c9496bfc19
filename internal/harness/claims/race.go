package claims

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
	"netsynth/network"
	"netsynth/solvers"
)

// A heat is one instance's results. A nil entry reached the time limit.
type heat struct {
	family           string
	nodes, scenarios int
	highs            *network.Stats
	method           string // HiGHS's fastest
	stats            map[string]*network.Stats
}

// decisive is the factor beyond which one run on a noisy machine can be trusted to rank two solvers.
const decisive = 1.5

const raceRule = "A time-out counts as the limit. Fails if HiGHS is at least 1.5 times faster on some instance. " +
	"Holds if the method is at least 1.5 times faster on every instance that either finished; otherwise inconclusive."

func (l *Lab) race(ctx context.Context) ([]Finding, error) {
	limit := sized(l, 2*time.Second, 4*time.Second)
	var heats []heat
	for _, family := range sized(l, [][2]string{{"grid", "noise"}}, [][2]string{{"grid", "noise"}, {"bipartite", "damage"}}) {
		for _, nodes := range sized(l, []int{16, 49, 144}, []int{16, 49, 144, 400}) {
			for _, scenarios := range sized(l, []int{1, 8, 64}, []int{1, 5, 25, 125}) {
				in, err := instance(family[0], nodes, family[1], scenarios)
				if err != nil {
					return nil, err
				}
				h := heat{family: family[0] + " " + family[1], nodes: nodes, scenarios: scenarios}
				if err := l.runHeat(ctx, &h, in, limit); err != nil {
					return nil, err
				}
				heats = append(heats, h)
			}
		}
	}
	experiment := fmt.Sprintf("Against the fastest of HiGHS's simplex and interior-point methods on the full LP, on %d instances, with a limit of %v.", len(heats), limit)
	paper := Finding{ID: "7a", Statement: "The paper's method beats general LP solvers", Experiment: experiment, Rule: raceRule}
	ours := Finding{ID: "7b", Statement: "dw beats general LP solvers (our claim, not the paper's)", Experiment: "The same runs.", Rule: raceRule}
	paper.Verdict, paper.Figure = judgeRace(heats, "dw-paper", limit.Seconds())
	ours.Verdict, ours.Figure = judgeRace(heats, "dw", limit.Seconds())
	ours.Tables = []*table.Table{raceTable(heats, limit.Seconds()), roundsTable(heats)}
	return []Finding{paper, ours}, nil
}

func (l *Lab) runHeat(ctx context.Context, h *heat, in *network.Instance, limit time.Duration) (err error) {
	h.stats = map[string]*network.Stats{}
	for _, name := range []string{"dw-paper", "dw"} {
		h.stats[name], err = l.solve(ctx, name, in, limit)
		if err != nil {
			return err
		}
	}
	for _, name := range []string{"highs-simplex", "highs-ipm", "highs-hipo"} {
		if name == "highs-hipo" && solvers.Available(name) != nil {
			continue
		}
		stats, err := l.solve(ctx, name, in, limit)
		if err != nil {
			return err
		}
		if stats != nil && (h.highs == nil || stats.Seconds < h.highs.Seconds) {
			// Only the fastest matters, so the next need not run much longer.
			h.highs, h.method, limit = stats, name, min(limit, time.Duration(stats.Seconds*1e9)+200*time.Millisecond)
		}
	}
	return nil
}

func secondsOr(stats *network.Stats, limit float64) float64 {
	if stats == nil {
		return limit
	}
	return stats.Seconds
}

// speedup is how many times faster than HiGHS a solver was, with a time-out counted as the limit.
func (h heat) speedup(name string, limit float64) float64 {
	return secondsOr(h.highs, limit) / secondsOr(h.stats[name], limit)
}

func (h heat) speedupText(name string, limit float64) string {
	switch ratio := table.Ratio(h.speedup(name, limit)); {
	case h.highs == nil && h.stats[name] == nil:
		return "-"
	case h.highs == nil:
		return "> " + ratio
	case h.stats[name] == nil:
		return "< " + ratio
	default:
		return ratio
	}
}

func judgeRace(heats []heat, name string, limit float64) (Verdict, string) {
	heats = slices.DeleteFunc(slices.Clone(heats), func(h heat) bool { return h.highs == nil && h.stats[name] == nil })
	if len(heats) == 0 {
		return Inconclusive, "Neither finished any instance."
	}
	wins, losses, best, worst := 0, 0, heats[0], heats[0]
	for _, h := range heats {
		ratio := h.speedup(name, limit)
		if ratio >= decisive {
			wins++
		} else if ratio <= 1/decisive {
			losses++
		}
		if ratio > best.speedup(name, limit) {
			best = h
		} else if ratio < worst.speedup(name, limit) {
			worst = h
		}
	}
	where := func(h heat) string {
		return fmt.Sprintf("%s (%s, %d nodes, %s)", h.speedupText(name, limit), h.family, h.nodes, table.Count(h.scenarios, "scenario"))
	}
	figure := fmt.Sprintf("%s wins %d, loses %d and is within the margin on %d of the %d instances that either finished. Its speed over HiGHS's ranges from %s to %s.",
		name, wins, losses, len(heats)-wins-losses, len(heats), where(worst), where(best))
	switch {
	case losses > 0:
		return Fails, figure
	case wins == len(heats):
		return Holds, figure
	}
	return Inconclusive, figure
}

func raceTable(heats []heat, limit float64) *table.Table {
	t := &table.Table{
		Title:  "Who wins where",
		Header: []string{"family", "nodes", "scenarios", "HiGHS", "by", "dw-paper speed-up", "dw-paper rounds", "dw speed-up", "dw rounds", "fastest"},
	}
	for _, h := range heats {
		row, fastest, least := []string{h.family, strconv.Itoa(h.nodes), strconv.Itoa(h.scenarios), timeOf(h.highs), h.method}, "none", limit
		if h.highs != nil {
			fastest, least = "HiGHS", h.highs.Seconds
		}
		for _, name := range []string{"dw-paper", "dw"} {
			rounds := "-"
			if stats := h.stats[name]; stats != nil {
				rounds = strconv.Itoa(stats.Rounds)
				if stats.Seconds < least {
					fastest, least = name, stats.Seconds
				}
			}
			row = append(row, h.speedupText(name, limit), rounds)
		}
		t.Add(append(row, fastest)...)
	}
	return t
}

// roundsTable fits how rounds grow with one size, within each family and at each value of the other.
func roundsTable(heats []heat) *table.Table {
	t := &table.Table{
		Title:  "Rounds grow as size^e",
		Header: []string{"solver", "size", "e", "95% interval", "points"},
		Notes:  []string{"Time-outs are left out. They are the runs with most rounds, so e for dw-paper against nodes is too low, if anything."},
	}
	for _, name := range []string{"dw-paper", "dw"} {
		for axis, size := range []string{"nodes", "scenarios"} {
			var series [][]results.Point
			at, points := map[string]int{}, 0
			for _, h := range heats {
				if sizes := [2]int{h.nodes, h.scenarios}; h.stats[name] != nil {
					key := fmt.Sprint(h.family, sizes[1-axis])
					if _, seen := at[key]; !seen {
						at[key], series = len(series), append(series, nil)
					}
					series[at[key]] = append(series[at[key]], results.Point{X: float64(sizes[axis]), Y: float64(h.stats[name].Rounds)})
					points++
				}
			}
			if points > len(series) {
				e := results.CommonExponent(series)
				t.Add(name, size, results.TwoDecimals(e.Value), e.Interval(results.TwoDecimals), strconv.Itoa(points))
			}
		}
	}
	return t
}
