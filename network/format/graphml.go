package format

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"netsynth/internal/limits"
	"netsynth/internal/text"
	"netsynth/network"
)

// ReadGraphML reads a topology: an instance with nodes, labels, coordinates and arcs of default
// capacity, but no demand or supply. Nested graphs are flattened.
func ReadGraphML(r io.Reader, name string) (*network.Instance, error) {
	t, err := text.ReadLoosely(r, name)
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(bytes.NewReader(t.Data))
	decoder.CharsetReader = func(charset string, input io.Reader) (io.Reader, error) {
		if utf8.Valid(t.Data) { // already converted, by us or by an editor that kept the declaration
			return input, nil
		}
		encoding, err := htmlindex.Get(charset)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	p := &graphMLParser{nodes: index{}}
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if errors.Is(err, io.EOF) {
			return p.finish(t)
		}
		if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
			err = fmt.Errorf("bad XML: %s", shorten(syntax.Msg))
			if strings.Contains(syntax.Msg, "UTF-8") {
				err = text.ErrNotUTF8
			}
		}
		if err == nil {
			err = p.take(token, line)
		}
		if err != nil {
			return nil, t.ErrorOn(line, err)
		}
	}
}

const graphMLNamespace = "http://graphml.graphdrawing.org/xmlns"

type graphMLParser struct {
	in      network.Instance
	nodes   index
	keys    []graphMLKey
	data    [][]graphMLDatum // by node
	edges   []graphMLEdge    // resolved at the end, since an edge may precede its nodes
	space   string           // the root's namespace, which some files leave out or misspell
	open    []graphMLElement
	content []byte
}

type graphMLKey struct {
	id, domain string
	meaning    string // its attr.name, in lower case
	fallback   *graphMLDatum
}

type graphMLDatum struct {
	key, value string
	line       int
}

type graphMLEdge struct {
	source, target string
	undirected     bool
	line           int
}

type graphMLElement struct {
	name       string // empty for one that is not GraphML's own
	index      int    // of a node or a key
	key        string // for data, its key id
	undirected bool   // the default of the enclosing graph
}

func (p *graphMLParser) take(token xml.Token, line int) error {
	switch token := token.(type) {
	case xml.StartElement:
		return p.start(token, line)
	case xml.CharData:
		if len(p.open) > 0 && p.open[len(p.open)-1].holdsValue() {
			p.content = append(p.content, token...)
		}
	case xml.EndElement:
		closed := p.open[len(p.open)-1]
		p.open = p.open[:len(p.open)-1]
		if closed.holdsValue() {
			p.keep(closed, graphMLDatum{closed.key, strings.TrimSpace(string(p.content)), line})
			p.content = p.content[:0]
		}
	}
	return nil
}

func (e graphMLElement) holdsValue() bool { return e.name == "data" || e.name == "default" }

func (p *graphMLParser) keep(closed graphMLElement, datum graphMLDatum) {
	switch owner := p.open[len(p.open)-1]; {
	case closed.name == "default" && owner.name == "key":
		p.keys[owner.index].fallback = &datum
	case closed.name == "data" && owner.name == "node":
		p.data[owner.index] = append(p.data[owner.index], datum)
	}
}

func (p *graphMLParser) start(token xml.StartElement, line int) (err error) {
	attribute := func(name string) string {
		for _, a := range token.Attr {
			if a.Name.Local == name && p.isOwn(a.Name) {
				return a.Value
			}
		}
		return ""
	}
	element := graphMLElement{name: token.Name.Local}
	if len(p.open) == 0 {
		if element.name != "graphml" {
			return fmt.Errorf("this is not GraphML: the document is a <%s>", shorten(element.name))
		}
		p.space = token.Name.Space
	} else {
		parent := p.open[len(p.open)-1]
		element.undirected = parent.undirected
		if parent.name == "" || parent.holdsValue() || !p.isOwn(token.Name) { // a program's own markup
			element.name = ""
		}
	}
	switch element.name {
	case "key":
		element.index = len(p.keys)
		p.keys = append(p.keys, graphMLKey{id: attribute("id"), domain: cmp.Or(attribute("for"), "all"), meaning: strings.ToLower(attribute("attr.name"))})
		err = limits.Count("keys", len(p.keys), maxGraphMLKeys)
	case "graph":
		element.undirected = attribute("edgedefault") != "directed"
	case "data":
		element.key = attribute("key")
	case "node":
		element.index = len(p.in.Nodes)
		err = p.addNode(attribute("id"))
	case "edge":
		edge := graphMLEdge{attribute("source"), attribute("target"), element.undirected, line}
		if directed := attribute("directed"); directed != "" {
			edge.undirected = directed == "false" || directed == "0"
		}
		p.edges = append(p.edges, edge)
		err = limits.Count("edges", len(p.edges), limits.Arcs)
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	}
	p.open = append(p.open, element)
	return cmp.Or(err, limits.Count("levels of nesting", len(p.open), limits.Nesting))
}

// maxGraphMLKeys bounds the work of giving every node its defaults.
const maxGraphMLKeys = 10_000

func (p *graphMLParser) isOwn(name xml.Name) bool {
	return name.Space == "" || name.Space == p.space || name.Space == graphMLNamespace
}

func (p *graphMLParser) addNode(id string) error {
	if id == "" {
		return errors.New("a node has no id")
	}
	if err := p.nodes.add("node", id, limits.Nodes); err != nil {
		return fmt.Errorf("node %q: %w", shorten(id), err)
	}
	p.in.Nodes, p.data = append(p.in.Nodes, network.Node{ID: id}), append(p.data, nil)
	return nil
}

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

func setNodeData(v *network.Node, meaning, value string) error {
	var coordinate **float64
	switch meaning {
	case "label", "name":
		v.Label = value
	case "longitude", "lon", "x":
		coordinate = &v.X
	case "latitude", "lat", "y":
		coordinate = &v.Y
	}
	if coordinate == nil || value == "" || strings.EqualFold(value, "nan") {
		return nil
	}
	number, err := parseNumber(meaning, value)
	*coordinate = &number
	return err
}

func (p *graphMLParser) finish(t *text.File) (*network.Instance, error) {
	if len(p.in.Nodes) == 0 {
		return nil, t.ErrorOn(1, errors.New("no GraphML nodes in this file"))
	}
	valuesOf := p.resolver("node")
	for i := range p.in.Nodes {
		v := &p.in.Nodes[i]
		for _, datum := range valuesOf(p.data[i]) {
			if err := setNodeData(v, datum.key, datum.value); err != nil {
				return nil, t.ErrorOn(datum.line, fmt.Errorf("node %q: %w", shorten(v.ID), err))
			}
		}
	}
	for j, edge := range p.edges {
		from, fromErr := p.nodes.find("node", edge.source)
		to, toErr := p.nodes.find("node", edge.target)
		if err := cmp.Or(fromErr, toErr); err != nil {
			return nil, t.ErrorOn(edge.line, fmt.Errorf("edge: %w", err))
		}
		p.in.Arcs = append(p.in.Arcs, network.Arc{
			ID: "e" + strconv.Itoa(j), From: from, To: to, Undirected: edge.undirected, Capacity: network.DefaultCapacity(),
		})
	}
	p.in.Scenarios = network.Nominal()
	return &p.in, nil
}
