package claims

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

// crossoverTable gives, for each family and size, the fewest scenarios from which the paper's method
// wins at every larger number tried.
func crossoverTable(courses []Course) *table.Table {
	t := &table.Table{Title: "The paper's method wins from this many scenarios on", Header: []string{"family"}}
	rows := map[string]int{}
	for _, c := range courses {
		if c.Real {
			continue
		}
		if _, seen := rows[c.Family]; !seen {
			rows[c.Family] = len(t.Rows)
			t.Add(c.Family)
		}
		row, heading := &t.Rows[rows[c.Family]], strconv.Itoa(c.Nodes)+" nodes"
		if !slices.Contains(t.Header, heading) {
			t.Header = append(t.Header, heading)
		}
		column := slices.Index(t.Header, heading)
		if column == len(*row) {
			*row = append(*row, "")
		}
		_, notYet := strconv.Atoi((*row)[column])
		if !c.Estimate(Speedup("dw-paper")).Wins() {
			(*row)[column] = fmt.Sprint("not at ", c.Scenarios)
		} else if notYet != nil {
			(*row)[column] = strconv.Itoa(c.Scenarios)
		}
	}
	return t
}

func raceTable(courses []Course) *table.Table {
	t := &table.Table{Title: "Median speed-ups over the fastest rival, with their intervals", Keys: 3, Joined: []int{4}}
	t.Header = append([]string{"family", "nodes", "scenarios", "rival", "its time"}, Methods...)
	for _, c := range courses {
		pace := c.Estimate(func(h Heat) Span {
			time, _ := h.rival()
			return time
		})
		_, fastest := c.Heats[0].rival()
		row := []string{c.Family, strconv.Itoa(c.Nodes), strconv.Itoa(c.Scenarios), cmp.Or(fastest, "none"), pace.Median.Text(table.Seconds)}
		for _, method := range Methods {
			row = append(row, c.Estimate(Speedup(method)).String())
		}
		t.Add(row...)
	}
	return t
}

// roundsTable fits how rounds grow with one size, within each family and at each value of the other.
func roundsTable(courses []Course) *table.Table {
	t := &table.Table{
		Title:  "Rounds grow as size^e",
		Header: []string{"solver", "size", "e", "95% interval", "points"},
		Notes:  []string{"Time-outs are left out. They are the runs with most rounds, so e for dw-paper against nodes is too low, if anything."},
	}
	for _, name := range []string{"dw-paper", "dw"} {
		for axis, size := range []string{"nodes", "scenarios"} {
			series, points := roundSeries(courses, name, axis)
			if points > len(series) {
				e := results.CommonExponent(series)
				t.Add(name, size, results.TwoDecimals(e.Value), e.Interval(results.TwoDecimals), strconv.Itoa(points))
			}
		}
	}
	return t
}

func roundSeries(courses []Course, name string, axis int) (series [][]results.Point, points int) {
	at := map[string]int{}
	for _, c := range courses {
		sizes := [2]int{c.Nodes, c.Scenarios}
		key := fmt.Sprint(c.Family, sizes[1-axis])
		for _, h := range c.Heats {
			if c.Real || h[name].Rounds == 0 {
				continue
			}
			if _, seen := at[key]; !seen {
				at[key], series = len(series), append(series, nil)
			}
			series[at[key]] = append(series[at[key]], results.Point{X: float64(sizes[axis]), Y: float64(h[name].Rounds)})
			points++
		}
	}
	return series, points
}
