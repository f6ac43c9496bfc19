package format

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"netsynth/internal/limits"
	"netsynth/internal/text"
	"netsynth/network"
)

// ReadMaxFlow reads a DIMACS "p max" file. The file's node 1 is the problem's node 0. A
// capacity of −1 means no limit, and becomes one that no flow can fill.
func ReadMaxFlow(r io.Reader, name string) (*network.FlowProblem, error) {
	p, _, err := ReadMaxFlowNoting(r, name)
	return p, err
}

// ReadMaxFlowNoting is ReadMaxFlow with notes for the user, on whatever was not taken exactly.
func ReadMaxFlowNoting(r io.Reader, name string) (*network.FlowProblem, []string, error) {
	t, err := text.ReadLines(r, name)
	if err != nil {
		return nil, nil, err
	}
	s := &dimacsScanner{kind: "max"}
	p, err := s.parseMaxFlow(t)
	if err := cmp.Or(t.Err(), err); err != nil {
		return nil, nil, err
	}
	if err := limitUnlimited(p); err != nil {
		return nil, nil, t.ErrorOn(0, err)
	}
	return p, s.roundingNotes(), nil
}

// limitUnlimited gives the arcs without a limit more capacity than some cut has, so that they are
// in no minimum cut.
func limitUnlimited(p *network.FlowProblem) error {
	unlimited := map[int][]int{}
	for _, a := range p.Arcs {
		if math.IsInf(a.Capacity, 1) {
			unlimited[a.From] = append(unlimited[a.From], a.To)
		}
	}
	if len(unlimited) == 0 {
		return nil
	}
	reached := map[int]bool{p.Source: true}
	for queue := []int{p.Source}; len(queue) > 0; queue = queue[1:] {
		for _, v := range unlimited[queue[0]] {
			if !reached[v] {
				reached[v] = true
				queue = append(queue, v)
			}
		}
	}
	if reached[p.Sink] {
		return errors.New("the flow is unbounded: arcs without limits lead from the source to the sink")
	}
	cut := 0.0
	for _, a := range p.Arcs {
		if reached[a.From] && !reached[a.To] {
			cut += a.Capacity
		}
	}
	for j, a := range p.Arcs {
		if math.IsInf(a.Capacity, 1) {
			p.Arcs[j].Capacity = 2*cut + 1
		}
	}
	return limits.Amount("the capacity that stands for no limit", 2*cut+1)
}

func (s *dimacsScanner) parseMaxFlow(t *text.Lines) (*network.FlowProblem, error) {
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
		capacity, err := s.capacity(fields[2])
		if err == nil && capacity < 0 {
			err = fmt.Errorf("capacity is %g, but may not be negative; for no limit, write -1", capacity)
		}
		if len(p.Arcs) == cap(p.Arcs) { // the promise is believed a step at a time, and met exactly
			p.Arcs = append(make([]network.FlowArc, 0, nextRoom(len(p.Arcs), s.arcs)), p.Arcs...)
		}
		p.Arcs = append(p.Arcs, network.FlowArc{From: from, To: to, Capacity: capacity})
		return cmp.Or(endsErr, err)
	}
	if err := s.scan(t, t.All(), nodeLine, arcLine); err != nil {
		return nil, err
	}
	if p.Source < 0 || p.Sink < 0 {
		return nil, t.ErrorOn(s.headerLine, errors.New(`the file needs a source line "n NODE s" and a sink line "n NODE t"`))
	}
	p.Nodes = s.nodes
	return p, nil
}

// nextRoom is the smallest of total, total/8, total/64 and so on that is above what is filled.
func nextRoom(filled, total int) int {
	for total/8 > filled {
		total /= 8
	}
	return total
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
		line := append(out.AvailableBuffer(), "a "...)
		line = append(strconv.AppendInt(line, int64(from+1), 10), ' ')
		line = append(strconv.AppendInt(line, int64(to+1), 10), ' ')
		line = append(strconv.AppendFloat(line, capacity, 'f', -1, 64), '\n')
		_, _ = out.Write(line) // Flush reports it
	}
	for _, a := range p.Arcs {
		arc(a.From, a.To, a.Capacity)
		if a.Reverse > 0 {
			arc(a.To, a.From, a.Reverse)
		}
	}
	return out.Flush()
}
