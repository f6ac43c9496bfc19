package format

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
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
	p := &graphMLParser{nodes: index{}, meaning: map[string]string{}}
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

type graphMLParser struct {
	in      network.Instance
	nodes   index
	meaning map[string]string // the lower-case attr.name of each key id
	edges   []graphMLEdge     // resolved at the end, since an edge may precede its nodes
	open    []graphMLElement
	content []byte
}

type graphMLEdge struct {
	source, target string
	undirected     bool
	line           int
}

type graphMLElement struct {
	name       string
	node       int    // for a node, its index
	key        string // for data, its key id
	undirected bool   // the default of the enclosing graph
}

func (p *graphMLParser) take(token xml.Token, line int) error {
	switch token := token.(type) {
	case xml.StartElement:
		p.content = p.content[:0]
		return p.start(token, line)
	case xml.CharData:
		p.content = append(p.content, token...)
	case xml.EndElement:
		closed := p.open[len(p.open)-1]
		p.open = p.open[:len(p.open)-1]
		if closed.name == "data" && p.open[len(p.open)-1].name == "node" {
			v := &p.in.Nodes[p.open[len(p.open)-1].node]
			if err := setNodeData(v, cmp.Or(p.meaning[closed.key], closed.key), strings.TrimSpace(string(p.content))); err != nil {
				return fmt.Errorf("node %q: %w", shorten(v.ID), err)
			}
		}
	}
	return nil
}

func (p *graphMLParser) start(token xml.StartElement, line int) (err error) {
	attribute := func(name string) string {
		for _, a := range token.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}
	element := graphMLElement{name: token.Name.Local}
	if len(p.open) > 0 {
		element.undirected = p.open[len(p.open)-1].undirected
	} else if element.name != "graphml" {
		return fmt.Errorf("this is not GraphML: the document is a <%s>", shorten(element.name))
	}
	switch element.name {
	case "key":
		p.meaning[attribute("id")] = strings.ToLower(attribute("attr.name"))
	case "graph":
		element.undirected = attribute("edgedefault") != "directed"
	case "data":
		element.key = attribute("key")
	case "node":
		id := attribute("id")
		if id == "" {
			return errors.New("a node has no id")
		}
		if err := p.nodes.add("node", id, limits.Nodes); err != nil {
			return fmt.Errorf("node %q: %w", shorten(id), err)
		}
		element.node = len(p.in.Nodes)
		p.in.Nodes = append(p.in.Nodes, network.Node{ID: id})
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
