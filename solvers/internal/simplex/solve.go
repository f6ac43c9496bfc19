package simplex

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

// ErrStalled means that rounding keeps the method from finishing. The weights are still a bound.
var ErrStalled = errors.New("the master problem stalled")

// scratch is reused by every pivot. The dense vectors are zero between pivots.
type scratch struct {
	dense     []float64
	direction []entry   // B⁻¹ times the entering column: how the weights change
	step      []entry   // the leaving row of B⁻¹: how X changes
	pivotRow  []float64 // by column: step times that column
	overlap   []float64 // by column: its own direction times direction, over the cuts' rows

	unweighed []int32 // violated columns whose norm is not known

	isSlack  []bool
	kernel   [][]entry
	kernelID []int32
	kernelAt []int32
}

func newScratch(n int) scratch {
	return scratch{dense: make([]float64, n), isSlack: make([]bool, n), kernelAt: make([]int32, n)}
}

// Solve pivots until X meets every cut, or ctx ends.
func (lp *LP) Solve(ctx context.Context) error { return lp.SolveUpTo(ctx, math.MaxInt, math.Inf(1)) }

// SolveUpTo also ends once the Bound reaches a cutoff, or with ErrStalled after some pivots.
func (lp *LP) SolveUpTo(ctx context.Context, pivots int, cutoff float64) error {
	for budget := min(pivots, lp.leastBudget+lp.pivotsPerColumn*len(lp.columns)); budget > 0; budget-- {
		if !math.IsInf(cutoff, 1) && lp.Bound() >= cutoff {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		entering := lp.chooseEntering()
		if entering == gone {
			return nil
		}
		lp.findDirection(entering)
		leaving := lp.chooseLeaving()
		if leaving.index == gone {
			// No plan meets this cut. Pricing has shown that one meets them all, so it is rounding.
			lp.loosened = append(lp.loosened, entry{entering, lp.tolerance[entering]})
			lp.tolerance[entering] = 2 * lp.violation[entering]
			continue
		}
		lp.findStep(leaving.index)
		// The pivot is now known both from its column and from its row.
		if math.Abs(lp.pivotRow[entering]-leaving.value) > lp.pivotDrift*leaving.value && lp.upkeep.updates > 0 {
			clear(lp.pivotRow)
			lp.refresh(ctx)
			continue
		}
		lp.pivot(entering, leaving)
		if lp.worn() {
			lp.refresh(ctx)
		}
	}
	return ErrStalled
}

// chooseEntering takes the steepest edge (Forrest and Goldfarb, 1992). Lengths are measured in the
// cuts' weights alone, which costs no more pivots and leaves the slack rows out of their upkeep.
func (lp *LP) chooseEntering() int32 {
	best, steepest := int32(gone), 0.0
	norm, tolerance := lp.norm[:len(lp.violation)], lp.tolerance[:len(lp.violation)]
	lp.unweighed = lp.unweighed[:0]
	for id, v := range lp.violation {
		switch {
		case v*math.Abs(v) <= steepest*norm[id] || v <= tolerance[id]:
		case norm[id] == 0:
			lp.unweighed = append(lp.unweighed, int32(id))
		default:
			best, steepest = int32(id), v*v/norm[id]
		}
	}
	if len(lp.unweighed) > lp.freshNorms {
		slices.SortFunc(lp.unweighed, func(a, b int32) int { return cmp.Or(cmp.Compare(lp.violation[b], lp.violation[a]), int(a-b)) })
	}
	for _, id := range lp.unweighed[:min(len(lp.unweighed), lp.freshNorms)] {
		lp.findDirection(id)
		norm[id] = lp.directionNorm(id)
		if slope := lp.violation[id] * lp.violation[id] / norm[id]; slope > steepest {
			best, steepest = id, slope
		}
	}
	return best
}

func (lp *LP) isCut(id int32) bool { return int(id) >= len(lp.X) }

func (lp *LP) directionNorm(entering int32) (norm float64) {
	if lp.isCut(entering) {
		norm = 1
	}
	for _, e := range lp.direction {
		if lp.isCut(lp.basic[e.index]) {
			norm += e.value * e.value
		}
	}
	return max(norm, lp.smallestNorm)
}

func (lp *LP) findDirection(entering int32) {
	subtract(lp.dense, -1, lp.columns[entering].entries)
	lp.factors.solve(lp.dense)
	lp.direction = gather(lp.direction[:0], lp.dense)
	clear(lp.dense)
}

// chooseLeaving is Harris's (1973) ratio test: of the weights that reach zero about first, it
// takes the one with the largest pivot.
func (lp *LP) chooseLeaving() entry {
	reach := math.Inf(1)
	for _, e := range lp.direction {
		if e.value > lp.smallestPivot && lp.value[e.index] < reach*e.value {
			reach = min(reach, (max(0, lp.value[e.index])+lp.columns[lp.basic[e.index]].slack)/e.value)
		}
	}
	leaving := entry{gone, lp.smallestPivot}
	for _, e := range lp.direction {
		if e.value > leaving.value && lp.value[e.index] <= reach*e.value*(1+1e-15) {
			leaving = e
		}
	}
	return leaving
}

func (lp *LP) findStep(row int32) {
	lp.factors.inverseRow(row, lp.dense)
	lp.step = gather(lp.step[:0], lp.dense)
	clear(lp.dense)
	for _, e := range lp.step {
		subtract(lp.pivotRow, -e.value, lp.nonbasic[e.index])
	}
}

func (lp *LP) findOverlap() {
	for _, e := range lp.direction {
		if lp.isCut(lp.basic[e.index]) {
			lp.dense[e.index] = e.value
		}
	}
	lp.factors.solveTransposed(lp.dense)
	for j, v := range lp.dense {
		if !negligible(v) {
			subtract(lp.overlap, -v, lp.nonbasic[j])
		}
	}
	clear(lp.dense)
}

func (lp *LP) pivot(entering int32, leaving entry) {
	row, pivot := leaving.index, leaving.value
	weight, length := max(0, lp.value[row])/pivot, lp.violation[entering]/pivot
	subtract(lp.value, weight, lp.direction)
	lp.value[row] = weight
	subtract(lp.X, -length, lp.step)

	norm := lp.directionNorm(entering)
	lp.findOverlap()
	for id, rate := range lp.pivotRow {
		lp.violation[id] -= length * rate
		if ratio := rate / pivot; lp.norm[id] > 0 {
			lp.norm[id] = max(lp.norm[id]+ratio*(ratio*norm-2*lp.overlap[id]), lp.smallestNorm)
		}
	}
	clear(lp.pivotRow)
	clear(lp.overlap)

	left := lp.basic[row]
	lp.violation[entering], lp.violation[left] = 0, -length
	lp.norm[left] = max(norm/(pivot*pivot), lp.smallestNorm)
	lp.unlist(entering)
	lp.list(left)
	lp.exchange(entering, row, pivot)
}
