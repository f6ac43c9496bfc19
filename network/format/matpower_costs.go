package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"netsynth/network"
)

// costTerms names a polynomial's terms by degree. The last stands for all the rest.
var costTerms = [...]string{"constant", "linear", "quadratic", "cubic", "above cubic"}

// A fuelCost is what the model keeps of a row of gencost, and what it does not.
type fuelCost struct {
	pieces    []costPiece // by rising output and slope. The first reaches down to 0, and the last up to Pmax
	dropped   [len(costTerms)]bool
	nonConvex bool
}

// A costPiece gives the cost of each unit up to an output.
type costPiece struct{ until, slope float64 }

func linearCost(slope float64) []costPiece { return []costPiece{{math.Inf(1), slope}} }

func (p *matpowerParser) cost(row *matrixRow) {
	const piecewise, polynomial = 1, 2
	model, count := row.number("model", costModel), row.number("ncost", costCount)
	width := count
	if model == piecewise {
		width *= 2
	}
	if (model != piecewise && model != polynomial) || count < 0 || count != math.Trunc(count) || firstCost+width > float64(row.table.Columns) {
		row.fail(errors.New("its model must be 1 or 2, and its ncost fit its columns"))
		return
	}
	if model == piecewise {
		p.fuel = append(p.fuel, piecewiseCost(row, int(count)))
	} else {
		p.fuel = append(p.fuel, polynomialCost(row, int(count)))
	}
	for column := firstCost + int(width); column < row.table.Columns; column++ {
		if row.raw(column) != 0 {
			p.account.meet("the", "numbers in gencost beyond a row's ncost")
		}
	}
}

func polynomialCost(row *matrixRow, terms int) fuelCost {
	cost := fuelCost{pieces: linearCost(0)}
	for degree := range terms {
		column := firstCost + terms - 1 - degree
		if degree == 1 {
			cost.pieces = linearCost(row.number("cost", column))
		} else if row.raw(column) != 0 {
			cost.dropped[min(degree, len(costTerms)-1)] = true
		}
	}
	return cost
}

// costRounding is the share by which two slopes, or two costs, may differ and still be meant as one.
const costRounding = 1e-9

func sameButForRounding(a, b float64) bool { return math.Abs(a-b) <= costRounding*math.Abs(a) }

func piecewiseCost(row *matrixRow, points int) fuelCost {
	if points == 0 {
		return fuelCost{pieces: linearCost(0)}
	}
	outputs, costs := make([]float64, points), make([]float64, points)
	for i := range points {
		outputs[i] = row.number("output", firstCost+2*i)
		costs[i] = row.number("cost", firstCost+2*i+1)
	}
	pieces, convex := convexPieces(outputs, costs)
	if !convex { // a dear piece must be used before a cheap one, which no flow can be made to do
		last := points - 1
		pieces = linearCost((costs[last] - costs[0]) / cmp.Or(outputs[last]-outputs[0], math.Inf(1)))
	}
	cost := fuelCost{pieces: pieces, nonConvex: !convex}
	cost.dropped[0] = hasConstant(outputs, costs, pieces)
	return cost
}

func convexPieces(outputs, costs []float64) (pieces []costPiece, convex bool) {
	for i := 1; i < len(outputs); i++ {
		width, rise := outputs[i]-outputs[i-1], costs[i]-costs[i-1]
		slope, last := rise/width, len(pieces)-1
		switch {
		case width == 0 && rise == 0:
		case width <= 0:
			return nil, false
		case last >= 0 && sameButForRounding(pieces[last].slope, slope):
			pieces[last].until = outputs[i]
		case last >= 0 && slope < pieces[last].slope:
			return nil, false
		default:
			pieces = append(pieces, costPiece{outputs[i], slope})
		}
	}
	if len(pieces) == 0 {
		return linearCost(0), true
	}
	pieces[len(pieces)-1].until = math.Inf(1)
	return pieces, true
}

// hasConstant reports whether the curve misses the origin.
func hasConstant(outputs, costs []float64, pieces []costPiece) bool {
	from, cost := outputs[0], costs[0]
	for _, piece := range pieces {
		if piece.until >= 0 {
			return !sameButForRounding(cost, piece.slope*from)
		}
		cost += piece.slope * (piece.until - from)
		from = piece.until
	}
	return false
}

// addPlant gives each piece of a generator's cost a node of its own, since a node has only one supply and so one cost.
// The later pieces feed the first and share its risk, so an outage takes the whole generator, and only once.
func (p *matpowerParser) addPlant(row *matrixRow, bus int, most float64) {
	if row.index >= len(p.fuel) {
		row.fail(fmt.Errorf("gencost has only %d rows", len(p.fuel)))
		return
	}
	if most <= 0 {
		return
	}
	cost, id, first := p.fuel[row.index], "g"+strconv.Itoa(row.index+1), len(p.in.Nodes)
	reached, negative := 0.0, false
	for _, piece := range cost.pieces {
		until := min(piece.until, most)
		if until <= reached {
			continue
		}
		arc := network.Arc{ID: id, From: len(p.in.Nodes), To: bus, Capacity: *fixedSupply(unrated)}
		if arc.From > first {
			arc.ID = id + "_" + strconv.Itoa(arc.From-first+1)
			arc.To = first
			arc.RiskGroup = id
		}
		supply := fixedSupply(until - reached)
		supply.FlowCost = max(0, piece.slope)
		p.in.Nodes = append(p.in.Nodes, network.Node{ID: arc.ID, Supply: supply})
		p.in.Arcs = append(p.in.Arcs, arc)
		reached = until
		negative = negative || piece.slope < 0
	}
	p.tally.addCost(cost, negative)
}

func (n *matpowerTally) addCost(cost fuelCost, negative bool) {
	for degree, dropped := range cost.dropped {
		if dropped {
			n.terms[degree]++
		}
	}
	if cost.nonConvex {
		n.nonConvex++
	}
	if negative {
		n.negative++
	}
}
