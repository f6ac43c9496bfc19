package proximal

import (
	"math/rand/v2"
	"slices"
)

// A packing is a copy of the cuts in a random order, end to end. Shuffling only its blocks keeps a pass
// random enough, and spares it a cache miss for each cut.
type packing struct {
	order       []int32 // by place: the cut's id
	packed      []cut
	blocks      [][]cut
	packedArcs  []int32
	packedGains []float64
}

func (lp *LP) pack() {
	lp.order, lp.packed = lp.order[:0], lp.packed[:0]
	entries := 0
	for id := range lp.cuts {
		length := len(lp.cuts[id].arcs)
		if length > 0 {
			lp.order = append(lp.order, int32(id))
		}
		if length <= lp.shortCut {
			entries += length
		}
	}
	shuffle(lp.random, lp.order)
	lp.packedArcs, lp.packedGains = slices.Grow(lp.packedArcs[:0], entries), slices.Grow(lp.packedGains[:0], entries)
	for _, id := range lp.order {
		c := lp.cuts[id]
		if start := len(lp.packedArcs); len(c.arcs) <= lp.shortCut {
			lp.packedArcs, lp.packedGains = append(lp.packedArcs, c.arcs...), append(lp.packedGains, c.gains...)
			c.arcs, c.gains = lp.packedArcs[start:], lp.packedGains[start:]
		}
		lp.packed = append(lp.packed, c)
	}
	size := max(1, min(lp.blockSize, len(lp.packed)/lp.leastBlocks))
	lp.blocks = slices.AppendSeq(lp.blocks[:0], slices.Chunk(lp.packed, size))
}

func (lp *LP) unpack() {
	for place, id := range lp.order {
		c, changed := &lp.cuts[id], &lp.packed[place]
		c.weight, c.mean, c.nap = changed.weight, changed.mean, changed.nap
	}
}

func shuffle[T any](random *rand.Rand, items []T) {
	random.Shuffle(len(items), func(a, b int) { items[a], items[b] = items[b], items[a] })
}
