package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/perf/benchmath"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/record"
	"netsynth/internal/registry"
)

// A tabulator makes one kind of table. Ratios are to the base contender.
type tabulator func(s *Section, base string) *table.Table

var tabulators = registry.New[tabulator]("table").
	Add("times", (*Section).times).Add("summary", (*Section).summary).
	Add("settings", (*Section).settings).Add("operations", (*Section).operations).
	Add("correctness", (*Section).correctness).Add("scaling", (*Section).scaling).Add("cells", (*Section).cells)

// TableNames lists the kinds of table.
func TableNames() []string { return tabulators.Names() }

// Tables returns the named tables, without those that the section has no data for. If the section
// lacks the base contender, its first is the base.
func (s *Section) Tables(names []string, base string) ([]*table.Table, error) {
	if !slices.Contains(s.Contenders, base) {
		base = s.Contenders[0]
	}
	var tables []*table.Table
	for _, name := range names {
		tabulate, err := tabulators.Get(name)
		if err != nil {
			return nil, err
		}
		if t := tabulate(s, base); len(t.Rows) > 0 {
			t.Title = fmt.Sprintf("%s: %s (%s)", s.Family, t.Title, s.Conditions)
			tables = append(tables, t)
			if note := s.ClaimNote(); note != "" {
				t.Notes = append(t.Notes, note)
			}
			if len(tables) == 1 {
				t.Notes = append(t.Notes, s.Notes...)
			}
		}
	}
	return tables, nil
}

// Text gives the median time and its interval, or else what went wrong.
func (c *Cell) Text() string {
	switch {
	case c == nil:
		return "-"
	case c.Limit() > 0:
		return "timeout > " + table.Seconds(c.Limit())
	case !c.Finished():
		return c.Trouble()
	}
	text := timeText(c.Summary("sec/op"))
	if c.Gap() > exactGap {
		text += ", gap " + table.Percent(c.Gap())
	}
	if c.claimed() {
		text += ", claimed"
	}
	return text
}

func (c *Cell) claimed() bool { return c.has(record.Claimed) }

func (c *Cell) has(outcome record.Outcome) bool {
	return c != nil && slices.ContainsFunc(c.Runs, func(r *Run) bool { return r.Outcome == outcome })
}

// withOutcome lists the contenders that had it.
func (s *Section) withOutcome(outcome record.Outcome) []string {
	return slices.DeleteFunc(slices.Clone(s.Contenders), func(name string) bool {
		return !slices.ContainsFunc(s.Cases, func(c *Case) bool { return c.Cells[name].has(outcome) })
	})
}

// ClaimNote says whose bounds are not proved, or is "".
func (s *Section) ClaimNote() string {
	if names := s.withOutcome(record.Claimed); len(names) > 0 {
		return "The bounds of " + strings.Join(names, ", ") + " are claimed, not proved."
	}
	return ""
}

// timeText gives a wide interval by its ends, since it is far from even about the median.
func timeText(s benchmath.Summary) string {
	const wide = 0.5
	switch spread := max(s.Hi/s.Center-1, 1-s.Lo/s.Center); {
	case math.IsInf(s.Hi, 0):
		return table.Seconds(s.Center)
	case spread > wide:
		return fmt.Sprintf("%s [%s, %s]", table.Seconds(s.Center), table.Seconds(s.Lo), table.Seconds(s.Hi))
	}
	return table.Seconds(s.Center) + " ±" + s.PctRangeString()
}

func (s *Section) times(base string) *table.Table {
	t := &table.Table{Title: "median time", Header: []string{"case", base}}
	others := slices.DeleteFunc(slices.Clone(s.Contenders), func(name string) bool { return name == base })
	if s.PoolSeeds {
		return s.pooledTimes(base, others)
	}
	for _, name := range others {
		t.Header = append(t.Header, name, "÷ "+base)
		t.Joined = append(t.Joined, len(t.Header)-1)
	}
	few := false
	for _, c := range s.Cases {
		row := []string{c.Label, c.Cells[base].Text()}
		for _, name := range others {
			row = append(row, c.Cells[name].Text(), compareCells(c.Cells[name], c.Cells[base]))
		}
		for _, cell := range c.Cells {
			few = few || (cell.Finished() && len(cell.Runs) < 6)
		}
		t.Add(row...)
	}
	t.Notes = []string{"± or [ ] is the 95% confidence interval of the median. p is from the Mann–Whitney test; n.s. marks p > 0.05."}
	if few {
		t.Notes = append(t.Notes, "An interval needs 6 runs of a cell, and p ≤ 0.05 needs 4; some cells have fewer than 6.")
	}
	return t
}

// leastForTest is the fewest runs with which p can reach 0.05.
const leastForTest = 4

// Ratio gives a cell's time over the base's, or after a time-out the bound on that.
func Ratio(cell, base *Cell) string {
	switch {
	case cell.Finished() && base.Finished():
		return table.Ratio(cell.Seconds() / base.Seconds())
	case cell.Limit() > 0 && base.Finished():
		return "> " + table.Ratio(cell.Limit()/base.Seconds())
	case cell.Finished() && base.Limit() > 0:
		return "< " + table.Ratio(cell.Seconds()/base.Limit())
	}
	return "-"
}

func compareCells(cell, base *Cell) string {
	if !cell.Finished() || !base.Finished() || min(len(cell.Runs), len(base.Runs)) < leastForTest {
		return Ratio(cell, base)
	}
	comparison := benchmath.AssumeNothing.Compare(base.Sample("sec/op"), cell.Sample("sec/op"))
	mark := ""
	if comparison.P > comparison.Alpha {
		mark = "n.s., "
	}
	return fmt.Sprintf("%s (%sp=%.3f)", table.Ratio(cell.Seconds()/base.Seconds()), mark, comparison.P)
}

// Interval formats an estimate's interval.
func (e Estimate) Interval(format func(float64) string) string {
	if math.IsInf(e.High, 0) || math.IsNaN(e.High) {
		return "-"
	}
	return "[" + format(e.Low) + ", " + format(e.High) + "]"
}

func (s *Section) correctness(string) *table.Table {
	t := &table.Table{Title: "outcome of each run", Header: []string{"contender"}}
	outcomes := append(slices.Clone(record.Outcomes), Failed, Unchecked)
	outcomes = slices.DeleteFunc(outcomes, func(o record.Outcome) bool {
		return (o == record.Claimed || o == record.Refused) && len(s.withOutcome(o)) == 0
	})
	for _, outcome := range outcomes {
		t.Header = append(t.Header, string(outcome))
	}
	t.Header = append(t.Header, "cases in dispute")
	for _, name := range s.Contenders {
		counts, disputes := map[record.Outcome]int{}, 0
		for _, c := range s.Cases {
			for _, run := range cmp.Or(c.Cells[name], &Cell{}).Runs {
				counts[run.Outcome]++
			}
			if err := c.Disagreement(name); err != nil {
				disputes++
				if note := fmt.Sprintf("DISAGREEMENT on %s: %v.", c.Label, err); !slices.Contains(t.Notes, note) {
					t.Notes = append(t.Notes, note)
				}
			}
		}
		row := []string{name}
		for _, outcome := range outcomes {
			row = append(row, strconv.Itoa(counts[outcome]))
		}
		t.Add(append(row, strconv.Itoa(disputes))...)
	}
	return t
}

// Wrong reports whether any answer was rejected, failed its benchmark or contradicts another.
func (s *Section) Wrong() bool {
	for _, c := range s.Cases {
		for name, cell := range c.Cells {
			if c.Disagreement(name) != nil || slices.ContainsFunc(cell.Runs, func(r *Run) bool { return r.Outcome == record.Rejected || r.Outcome == Failed }) {
				return true
			}
		}
	}
	return false
}

func (s *Section) scaling(string) *table.Table {
	t := &table.Table{
		Title:  "fitted exponent e, where time grows as size^e",
		Header: []string{"size", "at", "contender", "e", "95% interval", "points", "left out"},
		Keys:   3,
		Joined: []int{4},
		Prose:  []int{6},
		Notes:  []string{"Each point is one instance. Unfinished instances are left out, which makes e too low. A fit describes only the sizes measured."},
	}
	for _, series := range s.Series(3) {
		for _, name := range s.Contenders {
			sizes, seconds, _ := series.Points(name)
			if len(slices.Compact(slices.Clone(sizes))) >= 3 {
				e := Exponent(sizes, seconds)
				t.Add(series.Axis, series.Fixed, name, TwoDecimals(e.Value), e.Interval(TwoDecimals), strconv.Itoa(len(sizes)), cmp.Or(Unfinished(series.Cases, name), "none"))
			}
		}
	}
	return t
}

// TwoDecimals formats an exponent.
func TwoDecimals(v float64) string { return strconv.FormatFloat(v, 'f', 2, 64) }

// cells is for programs: one row for each cell, with plain numbers.
func (s *Section) cells(string) *table.Table {
	t := &table.Table{Title: "every cell"}
	for _, c := range s.Cases {
		for _, k := range c.Keys {
			if !slices.Contains(t.Header, k.Name) {
				t.Header = append(t.Header, k.Name)
			}
		}
	}
	keys := slices.Clone(t.Header)
	units := []string{"master-sec/op", "pricing-sec/op", "cpu-sec/op", "rounds/op", "columns/op", "flows/op", "steps/op", "peak-bytes", "limit-sec",
		"scans/op", "pushes/op", "relabels/op"}
	t.Header = slices.Concat(keys, []string{"contender", "runs", "outcome", "sec/op", "low", "high"}, units)
	number := func(v float64) string {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return ""
		}
		return strconv.FormatFloat(v, 'g', 6, 64)
	}
	for _, c := range s.Cases {
		for _, name := range s.Contenders {
			cell := c.Cells[name]
			if cell == nil {
				continue
			}
			var row []string
			for _, key := range keys {
				row = append(row, c.Value(key))
			}
			row = append(row, name, strconv.Itoa(len(cell.Runs)), cmp.Or(cell.Trouble(), string(cell.Runs[0].Outcome)), "", "", "")
			if summary := cell.Summary("sec/op"); cell.Finished() {
				copy(row[len(row)-3:], []string{number(summary.Center), number(summary.Lo), number(summary.Hi)})
			}
			for _, unit := range units {
				row = append(row, number(cell.Median(unit)))
			}
			t.Add(row...)
		}
	}
	return t
}
