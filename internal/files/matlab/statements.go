package matlab

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"netsynth/internal/limits"
)

// harmless are the commands that change no variable. Any other might be a script that does.
var harmless = []string{"disp", "display", "fprintf", "printf", "warning", "clc", "format", "tic", "toc"}

// meddling are the functions that can change their caller's variables.
var meddling = []string{"eval", "evalc", "evalin", "assignin", "feval", "load", "run"}

var (
	openers = []string{"if", "for", "parfor", "while", "switch", "try"}
	closers = []string{"end", "endif", "endfor", "endwhile", "endswitch", "endfunction", "function"}
	clauses = []string{"else", "elseif", "case", "otherwise", "catch"}
)

func (m *machine) atWord(words []string) bool {
	return m.now.kind == identifier && slices.Contains(words, m.now.text)
}

func (m *machine) skipSeparators() {
	for m.now.is("\n") || m.now.is(";") || m.now.is(",") {
		m.advance()
	}
}

// file runs the first function, or the script. Further functions run only if they are called.
func (m *machine) file() {
	m.skipSeparators()
	isFunction := m.now.isWord("function")
	if isFunction {
		m.header()
	}
	m.block()
	if isFunction && m.atWord(closers) && !m.now.isWord("function") {
		m.advance()
		m.skipSeparators()
	}
	if m.now.kind != endOfFile && (!m.now.isWord("function") || !isFunction) {
		m.unexpected()
	}
}

func (m *machine) header() {
	var names []string
	for m.advance(); m.now.kind != endOfFile && !m.now.is("\n") && !m.now.is(";"); m.advance() {
		switch {
		case m.now.is("="):
			m.script.Outputs, m.script.Name = names, m.next.text
		case m.now.kind == identifier:
			names = append(names, m.now.text)
		}
	}
}

func (m *machine) enter() {
	m.depth++
	if m.depth > limits.Nesting {
		m.fail(fmt.Errorf("the code is nested over %d levels deep", limits.Nesting))
	}
}

func (m *machine) leave() { m.depth-- }

func (m *machine) block() {
	m.enter()
	defer m.leave()
	for m.skipSeparators(); m.now.kind != endOfFile && !m.atWord(closers) && !m.atWord(clauses); m.skipSeparators() {
		m.statement()
	}
}

func (m *machine) runs() bool { return !m.skipping && !m.returned }

func (m *machine) statement() {
	switch line := m.now.line; {
	case m.atWord(openers):
		m.compound()
		return
	case m.now.isWord("return"):
		m.advance()
		m.leaveEarly(line)
	case m.now.isWord("break") || m.now.isWord("continue"): // only in a loop, which is in doubt
		m.advance()
	case m.now.is("["):
		m.assignSeveral()
	case m.now.isWord(m.library.DefineAll):
		m.advance()
		for _, constants := range m.library.Functions {
			for _, c := range constants {
				m.assign(target{path: []string{c.Name}}, scalar(c.Value))
			}
		}
	default:
		m.assignOrCommand()
	}
	if m.now.kind != endOfFile && !m.now.is("\n") && !m.now.is(";") && !m.now.is(",") && !m.atWord(closers) {
		m.unexpected()
	}
}

func (m *machine) leaveEarly(line int) {
	if m.runs() && m.doubt != nil {
		m.failOn(line, errors.New("whether this line returns cannot be told without running code"))
	}
	m.returned = m.returned || !m.skipping
}

// compound runs the branch of an if whose condition holds. In anything else, all that is assigned becomes unknown.
func (m *machine) compound() {
	skipping, doubt, opener, taken := m.skipping, m.doubt, m.now, false
	defer func() { m.skipping, m.doubt = skipping, doubt }()
	if !opener.isWord("if") {
		m.doubt = cmp.Or(m.doubt, m.unknown("it is set within %q", opener.text).Unknown)
	}
	for first := true; first || m.atWord(clauses); first = false {
		word, holds := m.now.text, true
		m.advance()
		switch word {
		case "if", "elseif":
			holds = m.condition()
		case "for", "parfor":
			m.assignOrCommand()
		case "while", "switch", "case":
			m.expression()
		}
		m.skipping = skipping || taken || !holds
		taken = taken || (holds && m.doubt == doubt && opener.isWord("if"))
		m.block()
	}
	if !m.atWord(closers) || m.now.isWord("function") {
		m.failOn(opener.line, fmt.Errorf(`this %q has no "end": is the file cut short?`, opener.text))
	}
	m.advance()
}

// condition reports whether a branch may run. If that is not known, it sets a doubt of its own.
func (m *machine) condition() bool {
	v := m.expression()
	if m.numbers(v) != nil || slices.ContainsFunc(v.data, math.IsNaN) {
		m.doubt = m.unknown("it is set under a condition that is not known").Unknown
		return true
	}
	return len(v.data) > 0 && !slices.Contains(v.data, 0)
}

// A target is a variable or a field, or some of its entries.
type target struct {
	path    []string
	indices []*Value // nil for all of it
	opaque  bool     // it is indexed in a way that is not followed
}

func (m *machine) target() target {
	t := target{path: []string{m.name()}}
	for {
		switch {
		case m.now.is(".") && m.next.is("("): // a field whose name is computed
			m.advance()
			m.arguments(nil)
			t.opaque = true
		case m.accept("."):
			if name := m.name(); t.indices == nil && !t.opaque {
				t.path = append(t.path, name)
			} else {
				t.opaque = true
			}
		case m.now.is("(") && !m.startsEntry():
			t.opaque = t.opaque || t.indices != nil
			t.indices = m.arguments(m.lookUp(t.path))
		case m.now.is("{"):
			m.skipBraces()
			t.opaque = true
		default:
			return t
		}
	}
}

func (m *machine) lookUp(path []string) *Value {
	v := m.script.Variables
	for _, name := range path {
		if v == nil || v.Unknown != nil {
			break
		}
		v = v.Fields[name]
	}
	return v
}

func (m *machine) assignOrCommand() {
	first := m.now
	t := m.target()
	if m.accept("=") {
		m.assign(t, m.expression().headed(first.heading))
		return
	}
	known := m.lookUp(t.path[:1]) != nil
	if m.runs() && !known && !slices.Contains(harmless, first.text) {
		m.failOn(first.line, fmt.Errorf("%.40q may change the case, and is not run", first.text))
	}
	for !known && m.now.kind != endOfFile && !m.now.is("\n") && !m.now.is(";") && !m.now.is(",") { // as in "format long"
		m.advance()
	}
}

// assignSeveral knows the library's functions.
func (m *machine) assignSeveral() {
	var targets []target
	for m.advance(); !m.now.is("]") && m.failure == nil; m.accept(",") {
		if m.accept("~") {
			targets = append(targets, target{path: []string{"~"}})
		} else {
			targets = append(targets, m.target())
		}
	}
	m.expect("]")
	m.expect("=")
	constants, unknown := m.library.Functions[m.now.text], m.unknown("%.40q is not known", m.now.text)
	m.expression()
	for i, t := range targets {
		if i < len(constants) {
			m.assign(t, scalar(constants[i].Value))
		} else {
			m.assign(t, unknown)
		}
	}
}

func (m *machine) assign(t target, v *Value) {
	switch {
	case !m.runs() || m.failure != nil:
		return
	case m.doubt != nil:
		v = &Value{Unknown: m.doubt}
	case t.opaque || len(t.path) > limits.Nesting:
		v, t.path = m.unknown("a part of it is set in a way that is not known"), t.path[:min(len(t.path), limits.Nesting)]
	case t.indices != nil:
		v = m.withEntries(m.lookUp(t.path), t.indices, v)
	}
	name := t.path[0]
	m.script.Variables.Fields[name] = m.withField(m.script.Variables.Fields[name], t.path[1:], v)
}

func (m *machine) withField(old *Value, path []string, v *Value) *Value {
	if len(path) == 0 {
		return v
	}
	if old != nil && old.Unknown != nil {
		return old
	}
	fields := map[string]*Value{}
	if old != nil {
		maps.Copy(fields, old.Fields)
	}
	m.work += 64 * len(fields)
	if m.work > mostWork {
		return m.unknown("it sets too many fields")
	}
	fields[path[0]] = m.withField(fields[path[0]], path[1:], v)
	return &Value{Fields: fields}
}
