package branchcut

import (
	"encoding/binary"
	"slices"

	"netsynth/solvers/internal/problem"
)

// A nodeSet holds the steps between its nodes, at about a byte each. A cut of a few arcs may have half the network
// behind it, and only the certificate reads that.
type nodeSet []byte

func packed(prices []problem.Price) nodeSet {
	nodes := make([]int32, len(prices))
	for i, price := range prices {
		nodes[i] = price.Node
	}
	slices.Sort(nodes)
	set, last := make(nodeSet, 0, len(nodes)), int32(0)
	for _, v := range nodes {
		set = binary.AppendUvarint(set, uint64(v-last))
		last = v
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
