package trusted

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"netsynth/network"
)

// A combination is an inequality on its way, whose coefficients may be negative.
type combination struct {
	variables    []int
	coefficients []float64 // by variable
	held         []bool    // likewise
	need         float64
}

func (s *combination) reset(variables int) {
	for _, v := range s.variables {
		s.coefficients[v], s.held[v] = 0, false
	}
	more := variables - len(s.held)
	s.coefficients, s.held = append(s.coefficients, make([]float64, more)...), append(s.held, make([]bool, more)...)
	s.variables, s.need = s.variables[:0], 0
}

func (s *combination) addTo(v int, more float64) {
	if !s.held[v] {
		s.held[v], s.variables = true, append(s.variables, v)
	}
	s.coefficients[v] = addUp(s.coefficients[v], more)
}

func (s *combination) add(row inequality, weight float64) {
	s.need = addDown(s.need, mulDown(weight, row.need))
	for _, t := range row.terms {
		s.addTo(t.variable, mulUp(weight, t.coefficient))
	}
}

// complement writes a count y as most − y′, or the other way round.
func (s *combination) complement(v int, most float64) {
	s.need = addDown(s.need, -mulUp(s.coefficients[v], most))
	s.coefficients[v] = -s.coefficients[v]
}

// byRounding is mixed-integer rounding (Nemhauser and Wolsey, 1990). If Σ a·y + Σ g·x ≥ b for whole y ≥ 0 and x ≥ 0, and b has the
// fraction f, then Σ (⌊a⌋ + min(1, (a − ⌊a⌋)/f))·y + Σ max(0, g)/f·x ≥ ⌈b⌉.
//
// A cut with a negative weight is summed as an equation, so its surplus is one more x. That gives Gomory's (1960) cuts too.
func (c *cuts) byRounding(cut *network.Cut) error {
	if err := c.checkWeights(cut.Sum, -largestWeight); err != nil {
		return err
	}
	if !(cut.Divisor > 0) || math.IsInf(cut.Divisor, 0) {
		return fmt.Errorf("it has no case, and the divisor %g", cut.Divisor)
	}
	s := &c.row
	for i, earlier := range cut.Sum.Cuts {
		s.add(c.list[earlier], cut.Sum.Values[i])
	}
	s.need = divDown(s.need, cut.Divisor)
	for _, v := range s.variables {
		s.coefficients[v] = divUp(s.coefficients[v], cut.Divisor)
	}
	var complemented []int
	for _, place := range cut.Complemented {
		j, err := c.link(int64(place))
		if err != nil || !AtMost(c.variables[j].most, 1<<40) || slices.Contains(complemented, j) {
			return cmp.Or(err, fmt.Errorf("link %d cannot be complemented", place))
		}
		complemented = append(complemented, j)
		s.complement(j, c.variables[j].most)
	}
	need := atMostStated(s.need, cut)
	fraction := addDown(need, 1-math.Ceil(need))
	if !AtMost(math.Abs(s.need), boundless) || !AtMost(math.Abs(need), 1<<50) || !(fraction > 0) {
		s.need = 0
		return nil
	}
	s.need = math.Ceil(need)
	for _, v := range s.variables {
		if a := s.coefficients[v]; c.variables[v].whole {
			s.coefficients[v] = addUp(math.Floor(a), min(1, divUp(addUp(a, -math.Floor(a)), fraction)))
		} else {
			s.coefficients[v] = max(0, divUp(a, fraction))
		}
	}
	for _, j := range complemented {
		s.complement(j, c.variables[j].most)
	}
	for i, earlier := range cut.Sum.Cuts {
		if weight := cut.Sum.Values[i]; weight < 0 {
			s.add(c.list[earlier], divUp(divUp(-weight, cut.Divisor), fraction))
		}
	}
	return nil
}

// largestWeight keeps its product with any cut's numbers finite.
const largestWeight = 1e100

// checkWeights takes the least that one may be.
func (c *cuts) checkWeights(w network.Weights, least float64) error {
	if len(w.Cuts) != len(w.Values) {
		return errors.New("it has not as many weights as cuts")
	}
	for i, cut := range w.Cuts {
		if cut < 0 || int(cut) >= len(c.list) || !AtMost(least, w.Values[i]) || w.Values[i] > largestWeight {
			return fmt.Errorf("the weight %g of cut %d is out of range, or there is no such cut before it", w.Values[i], cut)
		}
	}
	return nil
}

func (c *cuts) link(place int64) (int, error) {
	if place < 0 || place >= int64(len(c.named)) {
		return 0, fmt.Errorf("there is no link %d", place)
	}
	return c.named[place], nil
}
