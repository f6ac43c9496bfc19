package format

import (
	"fmt"
	"math"

	"netsynth/internal/limits"
	"netsynth/network"
)

func (p *instanceParser) readContingencies(r *jsonReader) {
	p.makeKeyrings()
	ids := index{}
	readItems(r, "contingency", "contingencies", func(r *jsonReader) string {
		var c network.Contingency
		r.object("a contingency", func(key string) {
			switch key {
			case "id":
				c.ID = readID(r, ids, "contingency", limits.Scenarios)
			case "arcs":
				p.arcKeys.each(r, key, func(id string, j int) { c.Arcs = append(c.Arcs, readOverride(r, "arc", id, j)) })
			case "supply":
				p.eachProducer(r, func(id string, i int) { c.Supply = append(c.Supply, readOverride(r, "supply", id, i)) })
			case "probability":
				c.Probability = new(r.amount(key))
			default:
				r.unknownKey(key, "id", "arcs", "supply", "probability")
			}
		})
		p.in.Contingencies = append(p.in.Contingencies, c)
		return c.ID
	})
}

func readOverride(r *jsonReader, kind, id string, index int) network.Override {
	unset := math.NaN()
	c := readChange(r, kind, id, index, &network.Capacity{Base: unset, Gain: unset}, nil)
	return network.Override{Index: index, Base: unlessNaN(c.Base), Gain: unlessNaN(c.Gain)}
}

func unlessNaN(v float64) *float64 {
	if math.IsNaN(v) {
		return nil
	}
	return &v
}

func outageCount(v float64) (int, error) {
	if v < 0 || v > limits.Arcs || v != math.Trunc(v) {
		return 0, fmt.Errorf("outages is %g, but must be a whole number from 0 to %d", v, limits.Arcs)
	}
	return int(v), nil
}

func (p *instanceParser) readOutages(r *jsonReader) {
	var err error
	p.in.Outages, err = outageCount(r.float("outages"))
	r.fail(err)
}

func (o *jsonWriter) contingency(in *network.Instance, c *network.Contingency) {
	o.string("id", c.ID)
	o.numberIfAny("probability", c.Probability)
	o.overrides("arcs", c.Arcs, func(j int) string { return in.Arcs[j].ID })
	o.overrides("supply", c.Supply, func(i int) string { return in.Nodes[i].ID })
}

func (o *jsonWriter) overrides(key string, overrides []network.Override, id func(int) string) {
	if len(overrides) == 0 {
		return
	}
	o.object(key, func() {
		for _, c := range overrides {
			o.object(id(c.Index), func() {
				o.numberIfAny("base", c.Base)
				o.numberIfAny("gain", c.Gain)
			})
		}
	})
}
