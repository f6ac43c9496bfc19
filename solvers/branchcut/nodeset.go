package branchcut

import (
	"encoding/binary"
	"math/bits"

	"netsynth/solvers/internal/problem"
)

// A nodeSet holds the steps between its nodes, at about a byte each. A cut of a few arcs may have half the network
// behind it, and only the certificate reads that.
type nodeSet []byte

func packed(prices []problem.Price) nodeSet {
	var bitmap []uint64 // which sorts them
	for _, price := range prices {
		bitmap = append(bitmap, make([]uint64, max(0, int(price.Node/64)+1-len(bitmap)))...)
		bitmap[price.Node/64] |= 1 << (price.Node % 64)
	}
	set, last := make(nodeSet, 0, len(prices)), 0
	for i, word := range bitmap {
		for ; word != 0; word &= word - 1 {
			v := 64*i + bits.TrailingZeros64(word)
			set, last = binary.AppendUvarint(set, uint64(v-last)), v
		}
	}
	return set
}

func (s nodeSet) prices() (prices []problem.Price) {
	for v := int32(0); len(s) > 0; {
		step, size := binary.Uvarint(s)
		v += int32(step)
		prices, s = append(prices, problem.Price{Node: v, Value: 1}), s[size:]
	}
	return prices
}
