package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"strconv"
	"strings"

	"netsynth/internal/limits"
)

// A dimacsScanner reads what all DIMACS problems share: comments, the problem line, and exactly
// as many arc lines as that promises.
type dimacsScanner struct {
	kind        string // "min" or "max"
	nodes, arcs int
	headerLine  int

	rounded      int
	firstRounded string
}

// A placer is a file, whole or read line by line.
type placer interface {
	ErrorOn(line int, err error) error
}

// dimacsWidest is the most fields on any line that is not a comment.
const dimacsWidest = 6

func (s *dimacsScanner) scan(t placer, lines iter.Seq[[]byte], nodeLine, arcLine func(fields []string) error) error {
	number, arcsSeen := 0, 0
	fields := make([]string, 0, dimacsWidest+1)
	for line := range lines {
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
		return errors.New("this is a maximum-flow problem: use `netsynth maxflow`, or compare or sweep it with others of its kind")
	case len(fields) > 1 && fields[1] == "min" && s.kind == "max":
		return errors.New("this is a min-cost problem: use `netsynth solve`")
	case len(fields) != 4 || fields[1] != s.kind:
		return fmt.Errorf(`the problem line must be "p %s NODES ARCS"`, s.kind)
	}
	mostNodes, mostArcs := limits.Nodes, limits.Arcs
	if s.kind == "max" {
		mostArcs = limits.FlowArcs
	}
	var nodesErr, arcsErr error
	s.arcs, arcsErr = parseCount("arcs", fields[3], mostArcs)
	if s.kind == "max" {
		mostNodes = limits.FlowNodesFor(s.arcs)
	}
	s.nodes, nodesErr = parseCount("nodes", fields[2], mostNodes)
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

// number is parseNumber, and also notes a whole number that a float cannot hold.
func (s *dimacsScanner) number(key, word string) (float64, error) {
	v, err := parseNumber(key, word)
	if err != nil || math.Abs(v) < 1<<53 {
		return v, err
	}
	if exact, whole := new(big.Int).SetString(word, 10); whole && exact.String() != strconv.FormatFloat(v, 'f', 0, 64) {
		s.rounded++
		s.firstRounded = cmp.Or(s.firstRounded, fmt.Sprintf("the %s %s was rounded to %.0f", key, shorten(word), v))
	}
	return v, nil
}

func (s *dimacsScanner) roundingNotes() []string {
	if s.rounded == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s: numbers keep 53 bits (%d rounded in all)", s.firstRounded, s.rounded)}
}

// capacity reads −1 as no limit.
func (s *dimacsScanner) capacity(word string) (float64, error) {
	v, err := s.number("capacity", word)
	if v == -1 {
		return math.Inf(1), err
	}
	return v, err
}
