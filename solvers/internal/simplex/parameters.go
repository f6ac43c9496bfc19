package simplex

// parameters tune the method. Its weights are checked afterwards, so they never change what is proved.
type parameters struct {
	// A pivot below smallestPivot may be rounding alone, and would make the basis nearly singular.
	smallestPivot float64
	// The crossover trusts a pivot below doubtfulPivot only from fresh factors.
	doubtfulPivot float64
	// smallestNorm keeps a norm that its updates have worn down from making an edge seem steep.
	smallestNorm float64
	// A new column's norm takes a solve, so a pivot finds it only for the freshNorms that are most violated.
	freshNorms int
	// A solve takes a few pivots for each column, so leastBudget and pivotsPerColumn more means cycling.
	leastBudget, pivotsPerColumn int

	// The factors are rebuilt when a pivot's two computations differ by more than the share pivotDrift.
	pivotDrift float64
	// maxUpdates bounds the rounding that piles up between factorisations.
	maxUpdates int
	// factorCost is roughly how many solves one factorisation is worth.
	factorCost int

	elimination
}

type elimination struct {
	// A pivot may be pivotThreshold of its column's largest entry, for the sake of sparsity, but not below singularBelow.
	pivotThreshold, singularBelow float64
	// The search for a pivot ends after pivotCandidates rows and columns have offered one.
	pivotCandidates int
}

func defaults() parameters {
	return parameters{
		smallestPivot: 1e-7, doubtfulPivot: 1e-3, smallestNorm: 1e-4, freshNorms: 4, leastBudget: 1000, pivotsPerColumn: 50,
		pivotDrift: 1e-7, maxUpdates: 400, factorCost: 20,
		elimination: elimination{pivotThreshold: 0.1, singularBelow: 1e-11, pivotCandidates: 4},
	}
}
