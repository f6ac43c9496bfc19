package format

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"
)

// graphMLMarkup has the elements that are read, with those of their XML attributes that are read or that only help a parser.
var graphMLMarkup = map[string][]string{
	"graph": {"id", "edgedefault"}, "node": {"id"}, "edge": {"id", "source", "target", "directed"},
	"key": {"id", "for", "attr.name", "attr.type", "yfiles.type"}, "data": {"id", "key"}, "default": {}, "desc": {},
}

// accountForMarkup meets what is outside GraphML's data: ports, a program's own elements, and the likes of <edge cost="3">.
func (p *graphMLParser) accountForMarkup(token xml.StartElement, element, parent graphMLElement) {
	if parent.name == "" || parent.holdsValue() { // what encloses it is accounted for
		return
	}
	attributes, read := graphMLMarkup[element.name]
	if !read {
		p.account.meet("element", "<"+shorten(token.Name.Local)+">")
		return
	}
	for _, a := range token.Attr {
		isNamespace := a.Name.Space == "xmlns" || a.Name.Local == "xmlns"
		isRead := p.isOwn(a.Name) && slices.Contains(attributes, a.Name.Local)
		if !isNamespace && !isRead && !strings.HasPrefix(a.Name.Local, "parse.") {
			p.account.meet("XML attribute of <"+element.name+">", quoted(a.Name.Local))
		}
	}
}

// accountForData meets the values of a node or an edge. The last few are its own, and the others defaults.
func (p *graphMLParser) accountForData(owners string, data []graphMLDatum, own int, columns []string, fixed map[string]string) {
	kind := "attribute of " + owners
	last := map[string]graphMLDatum{}
	for i, datum := range data {
		column := datum.key
		if owners == "nodes" {
			column = cmp.Or(graphMLAliases[column], column)
		}
		switch {
		case !slices.Contains(columns, column):
			p.account.meet(kind, quoted(datum.key))
		case fixed[column] != "" && fixed[column] != datum.value:
			p.account.ignore(kind, quoted(datum.key), "GraphML's own id, source and target count")
		case i >= len(data)-own:
			if earlier := last[column]; earlier.value != "" && earlier.value != datum.value {
				p.account.ignore(kind, quoted(earlier.key), "where a later value stands for the same")
			}
			last[column] = datum
		}
	}
}

// accountForGraph meets what belongs to no one node or edge.
func (p *graphMLParser) accountForGraph(edgesHaveIDs bool) {
	data := p.resolver("graph")(p.graphData)
	for _, datum := range data[len(data)-len(p.graphData):] { // a default for all is that of nodes and edges too
		p.account.meet("attribute of the graph", quoted(datum.key))
	}
	isNamed := func(edge graphMLEdge) bool { return strings.Trim(edge.id, "0123456789") != "" } // networkx only counts
	if !edgesHaveIDs && slices.ContainsFunc(p.edges, isNamed) {
		p.account.ignore("XML attribute of <edge>", quoted("id"), "some are missing or repeated")
	}
	if p.graphs > 1 {
		p.account.ignore("element", "<graph>", "there are several, which are read as one")
	}
}
