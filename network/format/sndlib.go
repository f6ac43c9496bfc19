package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"netsynth/internal/limits"
	"netsynth/internal/suggest"
	"netsynth/internal/text"
	"netsynth/network"
)

var sndlibSections = []string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}

type sndlibParser struct {
	in                    network.Instance
	nodes, links, demands index
	scenarioOf            map[int]int    // by origin
	demandAt              map[[2]int]int // by origin and destination: the place in that scenario's list
	ignored               map[string]int // how often each unmodelled thing occurs
}

func parseSNDlib(t *text.File) (*network.Instance, []string, error) {
	p := &sndlibParser{
		nodes: index{}, links: index{}, demands: index{},
		scenarioOf: map[int]int{}, demandAt: map[[2]int]int{}, ignored: map[string]int{},
	}
	var section string
	var number, depth int
	opened := map[string]int{}
	for raw := range bytes.Lines(t.Data) {
		number++
		line, _, _ := strings.Cut(string(raw), "#")
		var err error
		line = strings.TrimSpace(line)
		switch {
		case line == "":
		case opened["?"] == 0:
			opened["?"] = number
			err = checkSNDlibHeader(line)
		case section == "":
			section, err = openSNDlibSection(line, opened)
			opened[section], depth = number, 1
		case section == "ADMISSIBLE_PATHS":
			if strings.Contains(line, "(") {
				p.ignored["admissible paths"] = 1
			}
			depth += strings.Count(line, "(") - strings.Count(line, ")")
			if depth <= 0 {
				section = ""
			}
		case line == ")":
			section = ""
		case section != "META":
			err = p.entry(section, line)
		}
		if err != nil {
			return nil, nil, t.ErrorOn(number, err)
		}
	}
	if section != "" {
		return nil, nil, t.ErrorOn(opened[section], fmt.Errorf(`section %s is never closed by ")": is the file cut short?`, section))
	}
	for _, needed := range []string{"NODES", "LINKS", "DEMANDS"} {
		if opened[needed] == 0 {
			return nil, nil, t.ErrorOn(number, fmt.Errorf("the file has no %s section: is it cut short?", needed))
		}
	}
	if len(p.in.Scenarios) == 0 {
		p.in.Scenarios = network.Nominal()
	}
	return &p.in, p.notes(), nil
}

func checkSNDlibHeader(line string) error {
	const header = "?SNDlib native format; type: network; version: 1.0"
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), "") }
	if squeeze(line) != squeeze(header) {
		return fmt.Errorf("the first line is %q, but only %q is read", shorten(line), header)
	}
	return nil
}

func openSNDlibSection(line string, opened map[string]int) (string, error) {
	name, ok := strings.CutSuffix(line, "(")
	name = strings.TrimSpace(name)
	switch {
	case !ok:
		return "", fmt.Errorf(`expected the start of a section, such as "NODES (", found %q`, shorten(line))
	case !slices.Contains(sndlibSections, name):
		return "", suggest.Unknown("section", shorten(name), sndlibSections)
	case opened[name] > 0:
		return "", fmt.Errorf("a second %s section; the first is on line %d", name, opened[name])
	case (name == "LINKS" || name == "DEMANDS") && opened["NODES"] == 0:
		return "", fmt.Errorf("section %s must come after NODES", name)
	}
	return name, nil
}

var spaceBrackets = strings.NewReplacer("(", " ( ", ")", " ) ")

func (p *sndlibParser) entry(section, line string) error {
	if !utf8.ValidString(line) {
		return text.ErrNotUTF8
	}
	words := strings.Fields(spaceBrackets.Replace(line))
	kind, read := "node", p.node
	switch section {
	case "LINKS":
		kind, read = "link", p.link
	case "DEMANDS":
		kind, read = "demand", p.demand
	}
	if err := read(words); err != nil {
		return fmt.Errorf("%s %q: %w", kind, shorten(words[0]), err)
	}
	return nil
}

func (p *sndlibParser) node(words []string) error {
	v := network.Node{ID: words[0]}
	if len(words) > 1 {
		if len(words) != 5 || words[1] != "(" || words[4] != ")" {
			return errors.New(`expected "ID" or "ID ( LONGITUDE LATITUDE )"`)
		}
		x, xErr := parseNumber("longitude", words[2])
		y, yErr := parseNumber("latitude", words[3])
		if err := cmp.Or(xErr, yErr); err != nil {
			return err
		}
		v.X, v.Y = &x, &y
	}
	p.in.Nodes = append(p.in.Nodes, v)
	return p.nodes.add("node", v.ID, limits.Nodes)
}

func (p *sndlibParser) ends(words []string) (from, to int, err error) {
	from, err = p.nodes.find("node", words[2])
	if err == nil {
		to, err = p.nodes.find("node", words[3])
	}
	return from, to, err
}

func (p *sndlibParser) link(words []string) error {
	last := len(words) - 1
	if last < 10 || last%2 != 0 || words[1] != "(" || words[4] != ")" || words[9] != "(" || words[last] != ")" {
		return errors.New(`expected "ID ( NODE NODE ) CAPACITY ITS_COST ROUTING_COST SETUP_COST ( MODULE_CAPACITY MODULE_COST ... )"`)
	}
	from, to, endsErr := p.ends(words)
	installed, err := parseAmount("installed capacity", words[5])
	if err := cmp.Or(endsErr, err); err != nil {
		return err
	}
	for i, what := range []string{"installed capacity cost", "routing cost", "setup cost"} {
		cost, err := parseNumber(what, words[6+i])
		if err != nil {
			return err
		}
		if cost != 0 {
			p.ignored[what+"s"]++
		}
	}
	capacity := network.DefaultCapacity()
	capacity.Base, capacity.Gain = installed, 0
	cheapest := math.Inf(1)
	for i := 10; i < last; i += 2 {
		size, sizeErr := parseAmount("module capacity", words[i])
		cost, costErr := parseAmount("module cost", words[i+1])
		if err := cmp.Or(sizeErr, costErr); err != nil {
			return err
		}
		if size > 0 && cost/size < cheapest {
			cheapest = cost / size
			capacity.Gain, capacity.Cost = 1, cheapest
			p.ignored["module sizes"] = 1
		}
	}
	p.in.Arcs = append(p.in.Arcs, network.Arc{ID: words[0], From: from, To: to, Undirected: true, Capacity: capacity})
	return p.links.add("link", words[0], limits.Arcs)
}

func (p *sndlibParser) demand(words []string) error {
	if len(words) != 8 || words[1] != "(" || words[4] != ")" {
		return errors.New(`expected "ID ( ORIGIN DESTINATION ) ROUTING_UNIT VALUE MAX_PATH_LENGTH"`)
	}
	origin, destination, endsErr := p.ends(words)
	_, unitErr := parseAmount("routing unit", words[5])
	value, valueErr := parseAmount("value", words[6])
	if err := cmp.Or(endsErr, unitErr, valueErr, p.demands.add("demand", words[0], limits.Changes)); err != nil {
		return err
	}
	if words[7] != "UNLIMITED" {
		if _, err := parseAmount("max path length", words[7]); err != nil {
			return fmt.Errorf("%w, or UNLIMITED", err)
		}
		p.ignored["path length limits"]++
	}
	if _, known := p.scenarioOf[origin]; !known {
		p.scenarioOf[origin] = len(p.in.Scenarios)
		p.in.Nodes[origin].Supply = fixedSupply(0)
		p.in.Scenarios = append(p.in.Scenarios, network.Scenario{ID: p.in.Nodes[origin].ID, Supply: []network.Change{{Index: origin}}})
	}
	s := &p.in.Scenarios[p.scenarioOf[origin]]
	pair := [2]int{origin, destination}
	if _, known := p.demandAt[pair]; !known {
		p.demandAt[pair] = len(s.Demand)
		s.Demand = append(s.Demand, network.Demand{Node: destination})
	}
	s.Demand[p.demandAt[pair]].Value += value
	s.Supply[0].Base += value
	return nil
}

func (p *sndlibParser) notes() []string {
	notes := []string{"each origin is a scenario of its own: different origins' demands do not compete for capacity"}
	for _, what := range []string{"setup costs", "routing costs", "installed capacity costs", "path length limits"} {
		if count := p.ignored[what]; count > 0 {
			notes = append(notes, fmt.Sprintf("ignored %s (%d given)", what, count))
		}
	}
	if p.ignored["admissible paths"] > 0 {
		notes = append(notes, "ignored admissible paths")
	}
	if p.ignored["module sizes"] > 0 {
		notes = append(notes, "ignored module sizes: capacity is bought in any amount, at the cheapest module's rate")
	}
	return notes
}
