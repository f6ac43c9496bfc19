package matlab

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

type kind int

const (
	endOfFile kind = iota
	number
	identifier
	quoted
	symbol // an operator, a bracket or "\n"
	bad    // its text is the reason
)

type token struct {
	kind     kind
	text     string
	value    float64
	line     int
	spaced   bool     // white space comes before it
	inMatrix bool     // where that may part two entries
	heading  *Heading // if only comments and line ends lie between one and the token
}

func (t token) is(text string) bool { return t.kind == symbol && t.text == text }

func (t token) isWord(text string) bool { return t.kind == identifier && t.text == text }

type lexer struct {
	source   string
	at, line int
	open     []byte   // brackets
	operand  bool     // the last token ended one
	heading  *Heading // that waits for its token
}

func (l *lexer) inMatrix() bool { return len(l.open) > 0 && l.open[len(l.open)-1] != '(' }

func (l *lexer) peek(ahead int) byte {
	if l.at+ahead >= len(l.source) {
		return 0
	}
	return l.source[l.at+ahead]
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return c == '_' || ('a' <= c|0x20 && c|0x20 <= 'z') }

func (l *lexer) token() token {
	t := token{spaced: l.skipSpace(), inMatrix: l.inMatrix()}
	t.line = l.line
	start, c := l.at, l.peek(0)
	if c != '\n' {
		t.heading, l.heading = l.heading, nil
	}
	starts := !l.operand || (t.spaced && l.inMatrix()) // an operand, that is
	switch {
	case l.at >= len(l.source):
		return t
	case l.numeral(starts && l.inMatrix()):
		t.kind, t.value = number, parse(l.source[start:l.at])
	case isLetter(c):
		for isLetter(l.peek(0)) || isDigit(l.peek(0)) {
			l.at++
		}
		t.kind = identifier
	case c == '"' || (c == '\'' && starts):
		t.kind = quoted
		if !l.quote(c) {
			return token{kind: bad, text: "a quote is never closed", line: t.line}
		}
	default:
		t.kind = symbol
		l.symbol()
	}
	t.text = l.source[start:l.at]
	l.operand = t.kind != symbol || strings.IndexByte(")]}'", t.text[len(t.text)-1]) >= 0
	return t
}

func parse(numeral string) float64 {
	v, err := strconv.ParseFloat(numeral, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// noBreakSpace comes with text that was copied from a page.
const noBreakSpace = "\u00a0"

// skipSpace also passes comments, which in Octave may start with "#", and the ends of lines that go on.
func (l *lexer) skipSpace() (skipped bool) {
	for start := l.at; ; {
		switch c := l.peek(0); {
		case c == ' ' || c == '\t':
			l.at++
		case strings.HasPrefix(l.source[l.at:], noBreakSpace):
			l.at += len(noBreakSpace)
		case c == '%' || c == '#':
			l.comment()
		case c == '.' && strings.HasPrefix(l.source[l.at:], "..."):
			l.restOfLine()
			for l.nextLine(); l.peek(0) == '\n'; { // as where line ends have been doubled
				l.nextLine()
			}
		default:
			return l.at > start
		}
	}
}

func (l *lexer) restOfLine() string {
	rest, _, _ := strings.Cut(l.source[l.at:], "\n")
	l.at += len(rest)
	return strings.TrimSpace(rest)
}

func (l *lexer) nextLine() {
	if l.at < len(l.source) {
		l.at++
		l.line++
	}
}

func (l *lexer) comment() {
	before := l.source[strings.LastIndexByte(l.source[:l.at], '\n')+1 : l.at]
	text := l.restOfLine()
	if names, found := strings.CutPrefix(text, "%column_names%"); found {
		names, _, _ = strings.Cut(names, "%")
		l.heading = &Heading{l.line, strings.Fields(strings.ReplaceAll(names, ",", " "))}
	}
	if text[1:] != "{" || strings.TrimSpace(before) != "" {
		return
	}
	for blocks := 1; blocks > 0 && l.at < len(l.source); {
		l.nextLine()
		switch l.restOfLine() {
		case "%{", "#{":
			blocks++
		case "%}", "#}":
			blocks--
		}
	}
}

// numeral passes one, if one comes. A sign belongs to it only where that starts a matrix's entry, and no power follows.
func (l *lexer) numeral(signed bool) bool {
	start := l.at
	signed = signed && (l.peek(0) == '-' || l.peek(0) == '+')
	if signed {
		l.at++
	}
	if !isDigit(l.peek(0)) && (l.peek(0) != '.' || !isDigit(l.peek(1))) {
		l.at = start
		return false
	}
	l.digits()
	if l.peek(0) == '.' && strings.IndexByte("*/^'", l.peek(1)) < 0 && !strings.HasPrefix(l.source[l.at:], "...") {
		l.at++
		l.digits()
	}
	if sign := l.peek(1) == '-' || l.peek(1) == '+'; l.peek(0)|0x20 == 'e' && (isDigit(l.peek(1)) || (sign && isDigit(l.peek(2)))) {
		l.at += 2
		l.digits()
	}
	if signed && strings.HasPrefix(strings.TrimLeft(l.source[l.at:], " \t."), "^") {
		l.at = start
	}
	return l.at > start
}

func (l *lexer) digits() {
	for isDigit(l.peek(0)) {
		l.at++
	}
}

func (l *lexer) quote(mark byte) (closed bool) {
	for l.at++; l.at < len(l.source) && l.peek(0) != '\n'; l.at++ {
		if l.peek(0) != mark {
			continue
		}
		l.at++
		if l.peek(0) != mark { // two stand for one
			return true
		}
	}
	return false
}

func (l *lexer) symbol() {
	c := l.peek(0)
	switch l.source[l.at:min(l.at+2, len(l.source))] {
	case ".*", "./", ".^", ".'", "==", "~=", "!=", "<=", ">=", "&&", "||":
		l.at++
	}
	_, size := utf8.DecodeRuneInString(l.source[l.at:])
	l.at += size
	switch c {
	case '\n':
		l.line++
	case '(', '[', '{':
		l.open = append(l.open, c)
	case ')', ']', '}':
		l.open = l.open[:max(0, len(l.open)-1)]
	}
}
