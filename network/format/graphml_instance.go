package format

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"netsynth/internal/suggest"
	"netsynth/internal/text"
	"netsynth/network"
)

// parseGraphMLInstance reads attributes that are named as the columns of nodes.csv and arcs.csv.
func parseGraphMLInstance(t *text.File) (*network.Instance, []string, error) {
	p, err := parseGraphML(t)
	if err != nil {
		return nil, nil, err
	}
	if err := p.checkKeys(t); err != nil {
		return nil, nil, err
	}
	b, nodeValues, edgeValues := newBuilder(), p.resolver("node"), p.resolver("edge")
	for i, v := range p.in.Nodes {
		data, fixed := nodeValues(p.data[i]), map[string]string{"id": v.ID}
		p.accountForData("nodes", data, len(p.data[i]), nodeColumns, fixed)
		if err := b.addNode(graphMLRecord(data, fixed, nil)); err != nil {
			return nil, nil, t.ErrorOn(p.nodeLines[i], err)
		}
		// The topology's reading also knows "name" and "longitude" for these.
		added := &b.in.Nodes[i]
		added.Label, added.X, added.Y = v.Label, v.X, v.Y
	}
	named := p.edgesHaveIDs()
	for _, edge := range p.edges {
		usual := map[string]string{}
		if named {
			usual["id"] = edge.id
		}
		data, fixed := edgeValues(edge.data), map[string]string{"from": edge.source, "to": edge.target}
		p.accountForData("edges", data, len(edge.data), arcColumns, fixed)
		if err := b.addArc(graphMLRecord(data, fixed, usual), edge.undirected); err != nil {
			return nil, nil, t.ErrorOn(edge.line, err)
		}
	}
	b.nameArcs()
	b.matchRiskGroups()
	b.in.Scenarios = network.Nominal()
	p.accountForGraph(named)
	return &b.in, append(p.account.notes(), b.warnings()...), nil
}

// graphMLRecord takes the fixed values first, then the element's data, and then the usual ones.
func graphMLRecord(data []graphMLDatum, fixed, usual map[string]string) *record {
	return &record{
		text: func(column string) string {
			given := ""
			for _, datum := range data {
				if datum.key == column {
					given = datum.value
				}
			}
			if column == "risk_group" && given == "nan" { // as networkx writes a gap among names
				return ""
			}
			return cmp.Or(fixed[column], given, usual[column])
		},
		numeral: func(text string) (string, error) {
			if strings.EqualFold(text, "nan") { // a gap in a data frame
				return "", nil
			}
			return text, nil
		},
	}
}

// edgesHaveIDs is false for a multigraph from networkx, whose ids count from 0 for each pair of nodes.
func (p *graphMLParser) edgesHaveIDs() bool {
	seen := map[string]bool{"": true}
	for _, edge := range p.edges {
		if seen[edge.id] {
			return false
		}
		seen[edge.id] = true
	}
	return true
}

// checkKeys refuses a file with no demand or supply, and a key that looks like a slip.
func (p *graphMLParser) checkKeys(t *text.File) (err error) {
	consumes := false
	for _, key := range p.keys {
		name := cmp.Or(key.meaning, key.id)
		known := map[string][]string{"node": nodeColumns, "edge": arcColumns, "all": slices.Concat(nodeColumns, arcColumns)}[key.domain]
		switch {
		case slices.Contains(known, name):
			consumes = consumes || name == "demand" || slices.Contains(supplyColumns, name)
		case known == nil || graphMLAliases[name] != "":
		case slices.ContainsFunc(known, func(column string) bool { return suggest.IsSlip(name, column) }) && err == nil:
			err = t.ErrorOn(key.line, suggest.Unknown("attribute", shorten(name), known))
		}
	}
	if !consumes {
		return t.ErrorOn(1, errors.New(`no node has the attribute "demand" or "supply_base": for a bare topology, use `+"`netsynth generate --topology FILE`"))
	}
	return err
}
