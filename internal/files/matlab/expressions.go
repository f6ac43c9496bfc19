package matlab

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// precedence lists the binary operators, loosest first. Powers bind tighter than a sign, and are not here.
var precedence = [][]string{{"||"}, {"&&"}, {"|"}, {"&"}, {"==", "~=", "!=", "<", "<=", ">", ">="}, {":"}, {"+", "-"}, {"*", "/", ".*", "./"}}

func (m *machine) expression() *Value { return m.binary(0) }

// startsEntry reports whether white space makes the token at hand the start of a matrix's next entry, as in [a -b (c)].
func (m *machine) startsEntry() bool {
	sign := m.now.is("+") || m.now.is("-")
	return m.now.inMatrix && m.now.spaced && (m.now.is("(") || (sign && !m.next.spaced))
}

func (m *machine) binary(level int) *Value {
	if level == len(precedence) {
		return m.signed(m.power)
	}
	left := m.binary(level + 1)
	for m.now.kind == symbol && slices.Contains(precedence[level], m.now.text) && !m.startsEntry() {
		operator := m.now.text
		m.advance()
		right := m.binary(level + 1)
		switch {
		case operator != ":":
			left = m.combine(operator, left, right)
		case m.accept(":"):
			left = m.span(left, right, m.binary(level+1))
		default:
			left = m.span(left, scalar(1), right)
		}
	}
	return left
}

func (m *machine) signed(operand func() *Value) *Value {
	m.enter()
	defer m.leave()
	switch {
	case m.accept("-"):
		return m.combine("*", scalar(-1), m.signed(operand))
	case m.accept("+"):
		return m.signed(operand)
	case m.accept("~") || m.accept("!"):
		return m.combine("==", m.signed(operand), scalar(0))
	}
	return operand()
}

func (m *machine) power() *Value {
	v := m.primary()
	for {
		switch operator := m.now.text; {
		case m.accept("'") || m.accept(".'"):
			v = m.transposed(v)
		case m.accept("^") || m.accept(".^"):
			v = m.combine(operator, v, m.signed(m.primary))
		default:
			return v
		}
	}
}

func (m *machine) primary() *Value {
	switch t := m.now; {
	case t.kind == number:
		m.advance()
		return scalar(t.value)
	case t.kind == quoted:
		defer m.advance()
		text := m.unknown("it is text")
		text.single = true
		return text
	case t.isWord("end") && len(m.ends) > 0:
		m.advance()
		return scalar(float64(m.ends[len(m.ends)-1]))
	case t.kind == identifier:
		return m.named()
	case t.is("["):
		return m.matrix()
	case t.is("{"):
		defer m.skipBraces()
		return m.unknown("it is a cell array")
	case m.accept("@"):
		return m.handle()
	case m.accept("("):
		defer m.expect(")")
		return m.expression()
	}
	m.unexpected()
	return m.unknown("")
}

func (m *machine) handle() *Value {
	if m.now.is("(") {
		m.arguments(nil)
	}
	m.expression()
	return m.unknown("it is a function")
}

// named is a variable, a part of one, or a call.
func (m *machine) named() *Value {
	first := m.now
	t := m.target()
	v := m.lookUp(t.path)
	switch {
	case m.runs() && slices.Contains(meddling, first.text) && m.lookUp(t.path[:1]) == nil:
		m.failOn(first.line, fmt.Errorf("%q may change the case, and is not run", first.text))
		return m.unknown("")
	case t.opaque:
		return m.unknown("%.40q is indexed in a way that is not known", first.text)
	case v == nil && len(t.path) == 1:
		return m.call(first, t.indices)
	case v == nil:
		return m.unknown("%.40q has no field %.40q", first.text, t.path[len(t.path)-1])
	case t.indices != nil:
		return m.entries(v, t.indices)
	}
	return v
}

// arguments reads a list in parentheses, in which a bare colon is nil. It may index a value, or else that is nil.
func (m *machine) arguments(indexed *Value) []*Value {
	list := []*Value{}
	for m.advance(); !m.now.is(")") && m.failure == nil; {
		if len(list) > 0 {
			m.expect(",")
		}
		if m.now.is(":") && (m.next.is(",") || m.next.is(")")) {
			m.advance()
			list = append(list, nil)
			continue
		}
		m.ends = append(m.ends, m.endOf(indexed, len(list)))
		list = append(list, m.expression())
		m.ends = m.ends[:len(m.ends)-1]
	}
	m.expect(")")
	return list
}

// endOf is what "end" means in an argument, or 0, which is no index. In a first one, that depends on whether a second
// will follow, unless the value has one column.
func (m *machine) endOf(indexed *Value, argument int) int {
	switch {
	case indexed == nil && len(m.ends) > 0: // a call within an index
		return m.ends[len(m.ends)-1]
	case indexed == nil:
		return 0
	case argument > 0:
		return indexed.Columns
	case indexed.Columns == 1 || m.commaFollows():
		return indexed.Rows
	}
	return len(indexed.data)
}

// commaFollows looks ahead to the end of the argument at hand.
func (m *machine) commaFollows() bool {
	const farthest = 200 // tokens
	ahead := m.lexer
	ahead.open = slices.Clone(ahead.open)
	now, next := m.now, m.next
	for depth, seen := 0, 0; depth >= 0 && now.kind != endOfFile; seen++ {
		switch {
		case seen > farthest:
			m.fail(errors.New("an index is too long"))
			return false
		case now.is(",") && depth == 0:
			return true
		case now.is("(") || now.is("[") || now.is("{"):
			depth++
		case now.is(")") || now.is("]") || now.is("}"):
			depth--
		}
		now, next = next, ahead.token()
	}
	return false
}

func (m *machine) skipBraces() {
	line := m.now.line
	for depth := 0; m.failure == nil; {
		switch {
		case m.now.kind == endOfFile:
			m.failOn(line, errors.New(`this "{" is never closed: is the file cut short?`))
		case m.now.is("{"):
			depth++
		case m.now.is("}"):
			depth--
		}
		m.advance()
		if depth == 0 {
			return
		}
	}
}

// A strip is one row of a matrix as it is written. Its entries may be matrices themselves.
type strip struct {
	line    int
	plain   []float64 // while every entry is one number
	blocks  []*Value  // otherwise
	unsized *Value    // the first entry whose size is not known, and with it the place of all that follow
}

func (s *strip) add(v *Value) {
	if v.single { // which matters only if that entry is read
		v = scalar(math.NaN())
	}
	if v.isScalar() && s.blocks == nil && !v.logical {
		s.plain = append(s.plain, v.data[0])
		return
	}
	s.flush()
	if len(v.data) > 0 {
		s.blocks = append(s.blocks, v)
	}
}

func (s *strip) flush() {
	if len(s.plain) > 0 {
		s.blocks = append(s.blocks, &Value{Rows: 1, Columns: len(s.plain), data: slices.Clone(s.plain)})
		s.plain = s.plain[:0]
	}
}

func (m *machine) matrix() *Value {
	opened, whole, row := m.now.line, &Value{logical: true}, strip{}
	for m.advance(); m.failure == nil; {
		if whole.Rows == 0 && m.now.heading != nil { // just inside the bracket
			whole.Heading = m.now.heading
		}
		switch t := m.now; {
		case t.kind == endOfFile:
			m.failOn(opened, errors.New(`this table is never closed by "]": is the file cut short?`))
		case t.is(";") || t.is("\n") || t.is("]"):
			whole = m.withStrip(whole, &row)
			m.advance()
			if t.is("]") {
				return whole
			}
		case m.accept(","):
		case t.kind == number && row.blocks == nil && m.next.endsEntry(): // nearly all are such
			row.line, row.plain = t.line, append(row.plain, t.value)
			m.advance()
		default:
			row.line = t.line
			entry := m.expression()
			if !entry.single {
				row.unsized = cmp.Or(row.unsized, m.numbers(entry))
			}
			row.add(entry)
			if !m.now.spaced && m.now.kind != endOfFile && !m.now.endsEntry() {
				m.unexpected()
			}
		}
	}
	return m.unknown("")
}

func (t token) endsEntry() bool {
	return (t.kind == number && t.spaced) || t.is(";") || t.is("\n") || t.is(",") || t.is("]")
}

// withStrip adds a row to a matrix that is being read, and empties it.
func (m *machine) withStrip(whole *Value, row *strip) *Value {
	added := &Value{Rows: 1, Columns: len(row.plain), data: row.plain}
	if row.blocks != nil {
		row.flush()
		added = m.sideBySide(row.blocks)
	}
	added = cmp.Or(row.unsized, added)
	row.plain, row.blocks, row.unsized = row.plain[:0], nil, nil
	switch {
	case whole.Unknown != nil || (len(added.data) == 0 && added.Unknown == nil):
		return whole
	case added.Unknown != nil:
		return added
	case whole.Rows > 0 && added.Columns != whole.Columns:
		return &Value{Unknown: &Fault{row.line, fmt.Errorf("row %d: has %d columns, but the first has %d", whole.Rows+1, added.Columns, whole.Columns)}}
	}
	for range added.Rows {
		whole.lines = append(whole.lines, int32(row.line))
	}
	whole.Heading = cmp.Or(whole.Heading, added.Heading)
	whole.Rows, whole.Columns = whole.Rows+added.Rows, added.Columns
	whole.data, whole.logical = append(whole.data, added.data...), whole.logical && added.logical
	return whole
}
