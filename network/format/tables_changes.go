package format

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"netsynth/internal/limits"
	"netsynth/network"
)

// A target is an arc, or a producer by its node.
type target struct {
	supply bool
	index  int
}

type changeKey struct {
	target
	owner       int // a scenario, or a contingency
	contingency bool
}

// change returns a scenario's entry for a target, which it starts from the nominal values. The pointer
// holds until the next call.
func (p *tablesParser) change(k int, t target) *network.Change {
	list := &p.in.Scenarios[k].Arcs
	var nominal *network.Capacity
	if t.supply {
		list, nominal = &p.in.Scenarios[k].Supply, p.in.Nodes[t.index].Supply
	} else {
		nominal = &p.in.Arcs[t.index].Capacity
	}
	key := changeKey{target: t, owner: k}
	if _, listed := p.places[key]; !listed {
		p.places[key] = len(*list)
		*list = append(*list, network.Change{Index: t.index, Base: nominal.Base, Gain: nominal.Gain})
	}
	return &(*list)[p.places[key]]
}

func (p *tablesParser) requireProducer(i int) error {
	if p.in.Nodes[i].Supply == nil {
		return fmt.Errorf("node %q is not a producer: give it a supply_base in nodes.csv", shorten(p.in.Nodes[i].ID))
	}
	return nil
}

// changesLayout is for tables with a row for each change.
func changesLayout(owner string) layout {
	return layout{required: []string{owner}, known: []string{owner, "arc", "supply", "base", "gain"}, numeric: []string{"base", "gain"}}
}

func (p *tablesParser) target(r *record) (target, error) {
	arc, supply := r.text("arc"), r.text("supply")
	if (arc == "") == (supply == "") {
		return target{}, errors.New("the row must name either an arc or a supply")
	}
	if arc != "" {
		j, err := p.arcs.findAsSaved("arc", arc)
		return target{false, j}, err
	}
	i, err := p.nodes.findAsSaved("node", supply)
	if err != nil {
		return target{}, err
	}
	return target{true, i}, p.requireProducer(i)
}

func (p *tablesParser) addChange(r *record) error {
	k, scenarioErr := p.scenario(r.text("scenario"))
	t, err := p.target(r)
	if err := cmp.Or(scenarioErr, err); err != nil {
		return err
	}
	if _, listed := p.places[changeKey{target: t, owner: k}]; listed {
		return errors.New("the scenario changes this already")
	}
	c := p.change(k, t)
	r.fill("base", &c.Base)
	r.fill("gain", &c.Gain)
	return nil
}

// keep in place of a contingency's base or gain leaves the scenario's.
const keep = "keep"

func (p *tablesParser) addOverride(r *record) error {
	id := r.text("id")
	if id == "" {
		return errors.New("the row has no id")
	}
	if _, known := p.contingencies[id]; !known {
		p.in.Contingencies = append(p.in.Contingencies, network.Contingency{ID: id})
		r.fail(p.contingencies.add("contingency", id, limits.Scenarios))
	}
	if probability := r.amount("probability"); probability != nil {
		c := &p.in.Contingencies[p.contingencies[id]]
		if c.Probability != nil && *c.Probability != *probability {
			return fmt.Errorf("the contingency has the probability %g already", *c.Probability)
		}
		c.Probability = probability
	}
	if r.text("arc")+r.text("supply") == "" && r.text("base") == keep { // a contingency that changes nothing
		return nil
	}
	t, err := p.target(r)
	key := changeKey{t, p.contingencies[id], true}
	if _, listed := p.places[key]; err != nil || listed {
		return cmp.Or(err, errors.New("the contingency changes this already"))
	}
	p.places[key] = 0
	value := func(column string) *float64 {
		if strings.EqualFold(r.text(column), keep) {
			return nil
		}
		v := 0.0
		r.fill(column, &v)
		return &v
	}
	c, o := &p.in.Contingencies[key.owner], network.Override{Index: t.index, Base: value("base"), Gain: value("gain")}
	if t.supply {
		c.Supply = append(c.Supply, o)
	} else {
		c.Arcs = append(c.Arcs, o)
	}
	return nil
}
