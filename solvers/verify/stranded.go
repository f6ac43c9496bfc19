package verify

import (
	"context"
	"slices"

	"netsynth/network"
)

// Stranded says how much demand goes with the cases that are left out. It is from their proofs, so a case may
// strand more, and so may one that loses further arcs.
type Stranded struct {
	Mean float64 // over the cases that have a proof of their own
	// Worst has the few cases that strand most, of different events if there are enough.
	Worst []Stranding
	// Limited is the same among the cases in which a limit keeps capacity out, and not the network's shape alone.
	// LimitedCount is how many of those with a proof are such.
	Limited      []Stranding
	LimitedCount int
}

// A Stranding is one case that is left out.
type Stranding struct {
	network.Bottleneck
	Lacking float64 // whatever is invested; 0 if a capacity cannot reach zero
	Demand  float64 // of the whole scenario
	Limit   string  // names an arc or a supply whose limit binds there, or is empty
}

// ConfirmLeftOut checks the record of the cases left out, as Solution does, and says what they strand. That is nil if
// there are none in this instance.
func ConfirmLeftOut(ctx context.Context, in *network.Instance, l *network.LeftOut) (*Stranded, error) {
	if err := in.Validate(); err != nil || l == nil {
		return nil, err
	}
	m := newModel(in)
	if err := m.confirmLeftOut(ctx, l); err != nil {
		return nil, err
	}
	return m.stranded(l), nil
}

// strandings sum up the proofs that have been confirmed.
type strandings struct {
	added, limited      int
	total               float64
	worst, worstLimited ranking
}

func (s *strandings) count(event int32, p proof) {
	s.added++
	s.total += p.lacking()
	s.worst.offer(event, p)
	if p.limited >= 0 {
		s.limited++
		s.worstLimited.offer(event, p)
	}
}

// A ranking keeps the few cases that lack most, worst first. It has an event twice only for want of others.
type ranking []ranked

type ranked struct {
	event int32
	proof
}

func (r *ranking) offer(event int32, p proof) {
	const most = 5
	at := len(*r)
	for at > 0 && p.lacking() > (*r)[at-1].lacking() {
		at--
	}
	*r = slices.Insert(*r, at, ranked{event, p})
	if len(*r) <= most {
		return
	}
	dropped := most
	for i, one := range *r {
		if slices.ContainsFunc((*r)[:i], func(earlier ranked) bool { return earlier.event == one.event }) {
			dropped = i
		}
	}
	*r = slices.Delete(*r, dropped, dropped+1)
}

func (m *model) stranded(l *network.LeftOut) *Stranded {
	o := &m.leftOut
	if o.added == 0 {
		return nil
	}
	s := &Stranded{Mean: o.total / float64(o.added), LimitedCount: o.limited}
	for _, r := range o.worst {
		s.Worst = append(s.Worst, m.stranding(l, r.proof))
	}
	for _, r := range o.worstLimited {
		s.Limited = append(s.Limited, m.stranding(l, r.proof))
	}
	return s
}

func (m *model) stranding(l *network.LeftOut, p proof) Stranding {
	s := Stranding{Lacking: p.lacking(), Demand: m.scenarios[p.scenario].total}
	if p.limited >= 0 {
		s.Limit = m.name(p.limited)
	}
	if p.listed >= 0 {
		s.Bottleneck = l.Cases[p.listed]
		return s
	}
	reason := l.Compact.List[p.reason]
	reason.Scenarios = network.Ranges{{0, 1}}
	alone := &network.Reasons{Nodes: l.Compact.Nodes, Scenarios: []string{m.in.Scenarios[p.scenario].ID}, List: []network.Reason{reason}}
	s.Bottleneck = (&network.LeftOut{Compact: alone}).InFull().Cases[0]
	return s
}
