package cholesky

// parameters tune the layout of a factor, and how threads share it.
type parameters struct {
	// widestPanel, in columns, keeps a panel's top in the second-level cache, and gives threads enough
	// panels to share.
	widestPanel int
	// A panel takes in the next column if that fills at most zeroShare of it with zeros. Those up to narrowPanel
	// are slow for each entry, so they may take more.
	zeroShare, narrowZeroShare float64
	narrowPanel                int
	// stripRows of a product are made at a time, so that they are still in the cache when they are added.
	stripRows int

	// Below flopsPerThread, starting threads costs more than it saves.
	flopsPerThread float64
	// With tasksPerThread, none waits long for the last.
	tasksPerThread int
	// A panel of fewer than briefFlops is over too soon to ask whether to stop.
	briefFlops float64

	// wipedOut is the share of its diagonal entry below which a pivot is only rounding.
	wipedOut float64
}

func defaults() parameters {
	return parameters{
		widestPanel: 96, zeroShare: 0.08, narrowZeroShare: 0.35, narrowPanel: 12, stripRows: 48,
		flopsPerThread: 2e6, tasksPerThread: 16, briefFlops: 1e5, wipedOut: 1e-15,
	}
}
