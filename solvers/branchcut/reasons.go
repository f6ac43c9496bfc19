package branchcut

import (
	"encoding/binary"
	"math/bits"

	"netsynth/network"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/strengthen"
	"netsynth/solvers/internal/tolerance"
)

// A reason is why a row holds, by one of the rules that package verify knows. Every row's numbers are worked out from its reason.
type reason interface {
	// cut puts it in the instance's ids and units.
	cut(w *writer, r *row) network.Cut
}

// A nodeSet's demand must enter it.
type nodeSet struct {
	problem.Case
	nodes      packedNodes
	components []strengthen.Component
}

// nodePrices bound a case's running cost.
type nodePrices problem.CasePrices

// A rounding is of a sum of other rows.
type rounding struct {
	sum          []weighted
	divisor      float64
	complemented []int32 // by id
	unrounded    float64 // the need of that sum
}

// setRow returns nil for a set that asks nothing.
func (m *model) setRow(maker *strengthen.RowMaker, set dual.Cut) *row {
	made, components := maker.SetRow(set)
	forgiven := tolerance.ForgivenWhole
	for i, j := range made.Variables {
		if made.Gains[i] != 0 && m.p.Module(int(j)) == 0 {
			forgiven = tolerance.ForgivenMixed
		}
	}
	r := m.overVariables(made, forgiven)
	if r != nil {
		why := nodeSet{set.Case, packed(set.Nodes), components}
		r.reason, r.extra = why, len(why.nodes)/16
	}
	return r
}

// priceRow is still without the running cost's variable. It is nil for prices that ask nothing.
func (m *model) priceRow(maker *strengthen.RowMaker, c problem.Case, prices []problem.Price) *row {
	r := m.overVariables(maker.WholeRow(c, prices, m.gates, m.sufficient), tolerance.Reading)
	if r != nil {
		r.reason, r.extra, r.running = nodePrices{Case: c, Prices: prices}, len(prices), true
	}
	return r
}

// overVariables takes a row over investments, and a share of its demand's worth off its need.
func (m *model) overVariables(made *dual.Implied, forgiven float64) *row {
	r := &row{}
	r.Need = made.Need
	for i, j := range made.Variables {
		r.Need -= made.Gains[i] * m.floor[j]
		if made.Gains[i] != 0 {
			r.Variables, r.Gains = append(r.Variables, j), append(r.Gains, made.Gains[i]*m.size(int(j)))
		}
	}
	r.Need -= forgiven * made.Worth
	if r.Need <= 1e-14*made.Worth {
		return nil
	}
	r.drift = 1e-15 * max(made.Worth, r.Need)
	return r.tighten(m.variables)
}

// packedNodes holds the steps between some nodes, at about a byte each. A cut of a few arcs may have half the network
// behind it, and only the certificate reads that.
type packedNodes []byte

func packed(nodes []int32) packedNodes {
	var bitmap []uint64 // which sorts them
	for _, v := range nodes {
		bitmap = append(bitmap, make([]uint64, max(0, int(v/64)+1-len(bitmap)))...)
		bitmap[v/64] |= 1 << (v % 64)
	}
	set, last := make(packedNodes, 0, len(nodes)), 0
	for i, word := range bitmap {
		for ; word != 0; word &= word - 1 {
			v := 64*i + bits.TrailingZeros64(word)
			set, last = binary.AppendUvarint(set, uint64(v-last)), v
		}
	}
	return set
}

func (s packedNodes) all() (nodes []int32) {
	for v := int32(0); len(s) > 0; {
		step, size := binary.Uvarint(s)
		v += int32(step)
		nodes, s = append(nodes, v), s[size:]
	}
	return nodes
}
