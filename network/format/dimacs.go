package format

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/limits"
	"netsynth/internal/text"
	"netsynth/network"
)

// A dimacsScanner reads what all DIMACS problems share: comments, the problem line, and exactly
// as many arc lines as that promises.
type dimacsScanner struct {
	kind        string // "min" or "max"
	nodes, arcs int
	headerLine  int
}

// dimacsWidest is the most fields on any line that is not a comment.
const dimacsWidest = 6

func (s *dimacsScanner) scan(t *text.File, nodeLine, arcLine func(fields []string) error) error {
	number, arcsSeen := 0, 0
	fields := make([]string, 0, dimacsWidest+1)
	for line := range bytes.Lines(t.Data) {
		number++
		line = bytes.TrimSpace(line)
		if len(line) == 0 || line[0] == 'c' {
			continue
		}
		fields = fields[:0]
		for field := range strings.FieldsSeq(string(line)) {
			fields = append(fields, field)
			if len(fields) > dimacsWidest {
				break
			}
		}
		var err error
		switch {
		case fields[0] == "p" && s.headerLine == 0:
			s.headerLine = number
			err = s.header(fields)
		case fields[0] == "p":
			err = fmt.Errorf("a second problem line; the first is line %d", s.headerLine)
		case s.headerLine == 0:
			err = fmt.Errorf(`expected the DIMACS problem line "p %s NODES ARCS", found %q`, s.kind, shorten(fields[0]))
		case fields[0] == "n":
			err = nodeLine(fields[1:])
		case fields[0] == "a" && arcsSeen == s.arcs:
			err = fmt.Errorf("more arcs than the %d that line %d promises", s.arcs, s.headerLine)
		case fields[0] == "a":
			arcsSeen++
			err = arcLine(fields[1:])
		default:
			err = fmt.Errorf("a line starts with %q, not with c, p, n or a", shorten(fields[0]))
		}
		if err != nil {
			return t.ErrorOn(number, err)
		}
	}
	if s.headerLine == 0 {
		return t.ErrorOn(number, fmt.Errorf(`no DIMACS problem line "p %s NODES ARCS"`, s.kind))
	}
	if arcsSeen < s.arcs {
		return t.ErrorOn(s.headerLine, fmt.Errorf("promises %d arcs, but the file has %d: is it cut short?", s.arcs, arcsSeen))
	}
	return nil
}

func (s *dimacsScanner) header(fields []string) error {
	switch {
	case len(fields) > 1 && fields[1] == "max" && s.kind == "min":
		return errors.New("this is a maximum-flow problem: use `netsynth maxflow`")
	case len(fields) > 1 && fields[1] == "min" && s.kind == "max":
		return errors.New("this is a min-cost problem: use `netsynth solve`")
	case len(fields) != 4 || fields[1] != s.kind:
		return fmt.Errorf(`the problem line must be "p %s NODES ARCS"`, s.kind)
	}
	var nodesErr, arcsErr error
	s.nodes, nodesErr = parseCount("nodes", fields[2], limits.Nodes)
	s.arcs, arcsErr = parseCount("arcs", fields[3], limits.Arcs)
	return cmp.Or(nodesErr, arcsErr)
}

func parseCount(what, word string, limit int) (int, error) {
	n, err := strconv.Atoi(word)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%s %s is over the limit of %d", shorten(word), what, limit)
	case err != nil || n < 0:
		return 0, fmt.Errorf("the number of %s, %q, is not a whole number", what, shorten(word))
	}
	return n, limits.Count(what, n, limit)
}

func (s *dimacsScanner) node(word string) (int, error) {
	id, err := strconv.Atoi(word)
	if err != nil || id < 1 || id > s.nodes {
		return 0, fmt.Errorf("node %q is not a number from 1 to %d", shorten(word), s.nodes)
	}
	return id - 1, nil
}

func (s *dimacsScanner) ends(fields []string) (from, to int, err error) {
	from, err = s.node(fields[0])
	if err == nil {
		to, err = s.node(fields[1])
	}
	return from, to, err
}

func parseMinCost(t *text.File) (*network.Instance, error) {
	s := &dimacsScanner{kind: "min"}
	in := &network.Instance{Scenarios: network.Nominal()}
	supplies := map[int]float64{}
	nodeLine := func(fields []string) error {
		if len(fields) != 2 {
			return errors.New(`a node line must be "n NODE SUPPLY"`)
		}
		i, err := s.node(fields[0])
		if err != nil {
			return err
		}
		if _, repeated := supplies[i]; repeated {
			return fmt.Errorf("node %d is given a supply twice", i+1)
		}
		supplies[i], err = parseNumber("supply", fields[1])
		return err
	}
	arcLine := func(fields []string) error {
		if len(fields) != 5 {
			return errors.New(`an arc line must be "a FROM TO LOWER CAPACITY COST"`)
		}
		from, to, endsErr := s.ends(fields)
		lower, lowerErr := parseNumber("lower bound", fields[2])
		limit, limitErr := parseAmount("capacity", fields[3])
		cost, costErr := parseNumber("cost", fields[4])
		switch err := cmp.Or(endsErr, lowerErr, limitErr, costErr); {
		case err != nil:
			return err
		case lower != 0:
			return fmt.Errorf("arc %d → %d has the lower bound %g: non-zero lower bounds are not supported", from+1, to+1, lower)
		case cost < 0:
			return fmt.Errorf("arc %d → %d has the negative cost %g: negative costs are not supported", from+1, to+1, cost)
		}
		in.Arcs = append(in.Arcs, network.Arc{
			ID: "a" + strconv.Itoa(len(in.Arcs)+1), From: from, To: to,
			Capacity: network.Capacity{Gain: 1, Cost: cost, Limit: limit},
		})
		return nil
	}
	if err := s.scan(t, nodeLine, arcLine); err != nil {
		return nil, err
	}
	in.Nodes = slices.Grow(in.Nodes, s.nodes)[:s.nodes]
	for i := range in.Nodes {
		in.Nodes[i].ID = strconv.Itoa(i + 1)
		if supply := supplies[i]; supply > 0 {
			in.Nodes[i].Supply = fixedSupply(supply)
		} else if supply < 0 {
			in.Nodes[i].Demand = -supply
		}
	}
	return in, nil
}

func fixedSupply(amount float64) *network.Capacity {
	c := network.DefaultCapacity()
	c.Base, c.Gain = amount, 0
	return &c
}

// ReadMaxFlow reads a DIMACS "p max" file. The file's node 1 is the problem's node 0.
func ReadMaxFlow(r io.Reader, name string) (*network.FlowProblem, error) {
	t, err := text.ReadLoosely(r, name)
	if err != nil {
		return nil, err
	}
	s := &dimacsScanner{kind: "max"}
	p := &network.FlowProblem{Source: -1, Sink: -1}
	nodeLine := func(fields []string) (err error) {
		if len(fields) != 2 || (fields[1] != "s" && fields[1] != "t") {
			return errors.New(`a node line must be "n NODE s" or "n NODE t"`)
		}
		terminal, role := &p.Source, "source"
		if fields[1] == "t" {
			terminal, role = &p.Sink, "sink"
		}
		if *terminal >= 0 {
			return fmt.Errorf("a second %s", role)
		}
		*terminal, err = s.node(fields[0])
		if err == nil && p.Source == p.Sink {
			return fmt.Errorf("node %d is both the source and the sink", p.Sink+1)
		}
		return err
	}
	arcLine := func(fields []string) error {
		if len(fields) != 3 {
			return errors.New(`an arc line must be "a FROM TO CAPACITY"`)
		}
		from, to, endsErr := s.ends(fields)
		capacity, err := parseAmount("capacity", fields[2])
		p.Arcs = append(p.Arcs, network.FlowArc{From: from, To: to, Capacity: capacity})
		return cmp.Or(endsErr, err)
	}
	if err := s.scan(t, nodeLine, arcLine); err != nil {
		return nil, err
	}
	if p.Source < 0 || p.Sink < 0 {
		return nil, t.ErrorOn(s.headerLine, errors.New(`the file needs a source line "n NODE s" and a sink line "n NODE t"`))
	}
	p.Nodes = s.nodes
	return p, nil
}

// WriteMaxFlow writes a DIMACS "p max" file. A two-way arc becomes two arcs.
func WriteMaxFlow(w io.Writer, p *network.FlowProblem) error {
	arcs := len(p.Arcs)
	for _, a := range p.Arcs {
		if a.Reverse > 0 {
			arcs++
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "p max %d %d\nn %d s\nn %d t\n", p.Nodes, arcs, p.Source+1, p.Sink+1)
	arc := func(from, to int, capacity float64) {
		fmt.Fprintf(out, "a %d %d %s\n", from+1, to+1, strconv.FormatFloat(capacity, 'f', -1, 64))
	}
	for _, a := range p.Arcs {
		arc(a.From, a.To, a.Capacity)
		if a.Reverse > 0 {
			arc(a.To, a.From, a.Reverse)
		}
	}
	return out.Flush()
}
