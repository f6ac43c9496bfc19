package sheet

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

func isTotal(cell string) bool {
	words := []string{"total", "totals", "grand total", "sum", "all", "summe", "gesamt", "totale", "somme", "suma"}
	return slices.Contains(words, strings.ToLower(strings.TrimSuffix(cell, ":")))
}

// refuseTotals finds a last row that is called a total and is one. Read as data, it would be a scenario
// or a consumer as large as all the others together.
func (s *Sheet) refuseTotals(columns []int) error {
	last := len(s.Rows) - 1
	if last < 1 || !slices.ContainsFunc(s.Rows[last].Cells, isTotal) {
		return nil
	}
	value := func(row Row, column int) float64 {
		numeral, _ := s.Numeral(row.Cells[column]) // a bad one is reported when its row is read
		v, _ := strconv.ParseFloat(numeral, 64)
		return v
	}
	for _, column := range columns {
		sum := 0.0
		for _, row := range s.Rows[:last] {
			sum += value(row, column)
		}
		if sum != 0 && math.Abs(value(s.Rows[last], column)-sum) <= 1e-3*math.Abs(sum) {
			return s.Errorf(s.Rows[last], "this row looks like the total of those above: remove it, or name it otherwise")
		}
	}
	return nil
}
