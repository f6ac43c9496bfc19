package simplex

import "slices"

// This file is for an LP in which every variable has a cost and a limit. Variable j's limit is then column len(X) + j, and the cuts follow.

// SetBounds keeps the basis, which stays feasible. Resync must come before anything else is asked.
func (lp *LP) SetBounds(j int, lower, upper float64) {
	lp.columns[j].need, lp.columns[lp.limits[j]].need = lower, -upper
}

// Resync finds X and the violations afresh from the basis.
func (lp *LP) Resync() {
	for r, id := range lp.basic {
		lp.X[r] = lp.columns[id].need
	}
	lp.factors.solveTransposed(lp.X)
	for id := range lp.columns {
		lp.violation[id] = 0
		if c := &lp.columns[id]; c.row == gone {
			lp.violation[id] = c.need - dot(c.entries, lp.X)
		}
	}
}

// Adopt gives a new LP the cuts and the basis of one that has only its first variables. Each cut's id rises by twice the number added.
func (lp *LP) Adopt(old *LP) {
	old.RestoreTolerances()
	n, before := int32(len(lp.X)), int32(len(old.X))
	moved := func(id int32) int32 { return id + (n-before)*min(2, id/max(1, before)) }
	lp.columns = append(lp.columns, old.columns[2*before:]...)
	for _, pair := range [][2]*[]float64{
		{&lp.violation, &old.violation}, {&lp.norm, &old.norm}, {&lp.tolerance, &old.tolerance}, {&lp.pivotRow, &old.pivotRow}, {&lp.overlap, &old.overlap},
	} {
		*pair[0] = append(*pair[0], (*pair[1])[2*before:]...)
	}
	for _, id := range old.unused {
		lp.unused = append(lp.unused, id+2*(n-before))
	}
	basic := slices.Clone(lp.basic)
	for r, id := range old.basic {
		basic[r] = moved(id)
	}
	lp.Pivots = old.Pivots
	lp.Restore(&Basis{basic, slices.Clone(lp.norm)})
}

// A Basis can be restored while no cut has been added or removed.
type Basis struct {
	basic []int32
	norm  []float64
}

// Save uses the memory of the basis that it is given.
func (lp *LP) Save(b *Basis) {
	b.basic, b.norm = append(b.basic[:0], lp.basic...), append(b.norm[:0], lp.norm...)
}

// Restore also does what Resync does.
func (lp *LP) Restore(b *Basis) {
	for id := range lp.columns {
		lp.columns[id].row = gone
	}
	for r, id := range b.basic {
		lp.basic[r], lp.columns[id].row = id, int32(r)
	}
	copy(lp.norm, b.norm)
	lp.listAll()
	lp.refactor()
}

// RestoreTolerances has Solve try again the cuts that it found no way to meet.
func (lp *LP) RestoreTolerances() {
	for _, e := range slices.Backward(lp.loosened) {
		lp.tolerance[e.index] = e.value
	}
	lp.loosened = lp.loosened[:0]
}

// Tableau visits the cuts in the basis with their multipliers in variable j's row of the tableau. Their sum has 1 at j, and 0 at every
// other variable that is not held at a bound.
func (lp *LP) Tableau(j int, visit func(id int, multiplier float64)) {
	lp.findDirection(int32(j))
	for _, e := range lp.direction {
		if id := int(lp.basic[e.index]); id >= 2*len(lp.X) {
			visit(id, e.value)
		}
	}
}
