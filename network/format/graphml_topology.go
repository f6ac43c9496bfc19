package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/text"
	"netsynth/network"
)

// resolver returns what turns an element's data into values by meaning: the defaults of its domain's
// keys, and then its own, which override them.
func (p *graphMLParser) resolver(domain string) func(data []graphMLDatum) []graphMLDatum {
	meanings := map[string]string{}
	var defaults []graphMLDatum
	for _, key := range p.keys {
		ours := key.domain == domain || key.domain == "all"
		if ours || meanings[key.id] == "" {
			meanings[key.id] = cmp.Or(key.meaning, key.id)
		}
		if ours && key.fallback != nil {
			defaults = append(defaults, graphMLDatum{meanings[key.id], key.fallback.value, key.fallback.line})
		}
	}
	return func(data []graphMLDatum) []graphMLDatum {
		values := slices.Clone(defaults)
		for _, datum := range data {
			datum.key = cmp.Or(meanings[datum.key], datum.key)
			values = append(values, datum)
		}
		return values
	}
}

// graphMLAliases are other names for a node's columns.
var graphMLAliases = map[string]string{"name": "label", "longitude": "x", "lon": "x", "latitude": "y", "lat": "y"}

func setNodeData(v *network.Node, meaning, value string) error {
	var coordinate **float64
	switch cmp.Or(graphMLAliases[meaning], meaning) {
	case "label":
		v.Label = value
	case "x":
		coordinate = &v.X
	case "y":
		coordinate = &v.Y
	}
	if coordinate == nil || value == "" || strings.EqualFold(value, "nan") {
		return nil
	}
	number, err := parseNumber(meaning, value)
	*coordinate = &number
	return err
}

func (p *graphMLParser) finish(t *text.File) error {
	if len(p.in.Nodes) == 0 {
		return t.ErrorOn(1, errors.New("no GraphML nodes in this file"))
	}
	valuesOf := p.resolver("node")
	for i := range p.in.Nodes {
		v := &p.in.Nodes[i]
		for _, datum := range valuesOf(p.data[i]) {
			if err := setNodeData(v, datum.key, datum.value); err != nil {
				return t.ErrorOn(datum.line, fmt.Errorf("node %q: %w", shorten(v.ID), err))
			}
		}
	}
	for j, edge := range p.edges {
		from, fromErr := p.nodes.find("node", edge.source)
		to, toErr := p.nodes.find("node", edge.target)
		if err := cmp.Or(fromErr, toErr); err != nil {
			return t.ErrorOn(edge.line, fmt.Errorf("edge: %w", err))
		}
		p.in.Arcs = append(p.in.Arcs, network.Arc{
			ID: "e" + strconv.Itoa(j), From: from, To: to, Undirected: edge.undirected, Capacity: network.DefaultCapacity(),
		})
	}
	p.in.Scenarios = network.Nominal()
	return nil
}
