package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"netsynth/internal/limits"
	"netsynth/internal/suggest"
	"netsynth/internal/text"
)

// A jsonReader walks one JSON value token by token, which is what lets an error name its line.
// The first error sticks: after it, every method does nothing and returns a zero value.
type jsonReader struct {
	text    *text.File
	source  string // the whole text; keys are parts of it, which saves a copy of each
	start   int    // of the value, within text
	decoder *jsontext.Decoder
	keys    []string // seen so far in the objects that are open
	err     error
	errAt   int
}

// A repeats says who looks for repeated keys. The decoder's check is general, and takes most of the
// time on a large object; a reader that looks each key up anyway can tell for free.
type repeats bool

const (
	decoderChecks repeats = false
	readerChecks  repeats = true
)

func newJSONReader(t *text.File, source string, start int, who repeats) *jsonReader {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(t.Data[start:]), jsontext.AllowDuplicateNames(bool(who)))
	return &jsonReader{text: t, source: source, start: start, decoder: decoder}
}

// offset is the end of the last token read.
func (r *jsonReader) offset() int { return r.start + int(r.decoder.InputOffset()) }

// nextOffset is the start of the next token.
func (r *jsonReader) nextOffset() int {
	at := r.offset()
	for at < len(r.source) && (r.source[at] == ' ' || r.source[at] == ',' || r.source[at] == ':' || r.source[at] == '\n' || r.source[at] == '\t') {
		at++
	}
	return at
}

func (r *jsonReader) failAt(offset int, err error) {
	if r.err == nil && err != nil {
		r.err, r.errAt = err, offset
	}
}

func (r *jsonReader) fail(err error) {
	if err != nil {
		r.failAt(r.offset(), err)
	}
}

func (r *jsonReader) repeated(key string) { r.fail(fmt.Errorf("key %q is repeated", shorten(key))) }

func (r *jsonReader) result() error {
	if r.err == nil {
		return nil
	}
	return r.text.ErrorAt(r.errAt, r.err)
}

func (r *jsonReader) token() jsontext.Token {
	if r.err != nil {
		return jsontext.Token{}
	}
	token, err := r.decoder.ReadToken()
	if err != nil {
		r.failInDecoder(err)
	}
	return token
}

func (r *jsonReader) failInDecoder(err error) {
	var syntax *jsontext.SyntacticError
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		r.failAt(len(bytes.TrimRight(r.text.Data, " \t\n")), errors.New("the file ends in the middle of the JSON: is it cut short?"))
	case errors.As(err, &syntax) && errors.Is(err, jsontext.ErrDuplicateName):
		r.failAt(r.start+int(syntax.ByteOffset), fmt.Errorf("key %q is repeated", shorten(syntax.JSONPointer.LastToken())))
	case errors.As(err, &syntax):
		at := r.start + int(syntax.ByteOffset)
		r.failAt(at, fmt.Errorf("bad JSON: %w%s", syntax.Err, syntaxHint(r.text.Data[min(at, len(r.text.Data)):])))
	default:
		r.fail(err)
	}
}

func syntaxHint(rest []byte) string {
	for _, habit := range [][2]string{
		{"/", "JSON has no comments"}, {"#", "JSON has no comments"},
		{"'", "use straight double quotes"}, {"“", "use straight double quotes"},
		{",", "is this comma one too many?"},
		{"NaN", "JSON has no NaN"}, {"Infinity", `for no limit, leave "limit" out`},
	} {
		if bytes.HasPrefix(rest, []byte(habit[0])) {
			return " (" + habit[1] + ")"
		}
	}
	return ""
}

var kindNames = map[jsontext.Kind]string{
	'n': "null", 't': "true", 'f': "false", '"': "a string", '0': "a number", '{': "an object", '[': "a list",
}

// expect reads one token, and reports whether it is of the wanted kind.
func (r *jsonReader) expect(what string, kind jsontext.Kind) (jsontext.Token, bool) {
	token := r.token()
	if r.err == nil && token.Kind() != kind {
		r.fail(fmt.Errorf("%s must be %s, not %s", shorten(what), kindNames[kind], kindNames[token.Kind()]))
	}
	return token, r.err == nil
}

// object calls member for each key that is not null; member must read the value. It is for objects with a few keys.
func (r *jsonReader) object(what string, member func(key string)) {
	outer := len(r.keys)
	r.members(what, func(key string) {
		if slices.Contains(r.keys[outer:], key) {
			r.repeated(key)
		}
		r.keys = append(r.keys, key)
		r.fail(limits.Count("keys", len(r.keys)-outer, maxKeys))
		if !r.null() {
			member(key)
		}
	})
	r.keys = r.keys[:outer]
}

// maxKeys is far above what any version of a format has in one object.
const maxKeys = 100

// members is object for any number of keys. It leaves nulls and repeated keys to member.
func (r *jsonReader) members(what string, member func(key string)) {
	r.expect(what, '{')
	for r.err == nil {
		start := r.nextOffset()
		token := r.token()
		if r.err != nil || token.Kind() != '"' {
			return
		}
		member(r.unquoted(token, start))
	}
}

// unquoted returns the text of the string just read, if it can as a part of the source.
func (r *jsonReader) unquoted(token jsontext.Token, start int) string {
	if inner := r.source[start+1 : r.offset()-1]; strings.IndexByte(inner, '\\') < 0 {
		return inner
	}
	return token.String()
}

// list calls element for each element; element must read it.
func (r *jsonReader) list(what string, element func()) {
	r.expect(what, '[')
	for r.err == nil && r.decoder.PeekKind() != ']' {
		element()
	}
	r.token()
}

func (r *jsonReader) skip() {
	depth := r.decoder.StackDepth()
	for r.token(); r.err == nil && r.decoder.StackDepth() > depth; r.token() {
		if r.decoder.StackDepth() > limits.Nesting {
			r.fail(fmt.Errorf("nesting is over the limit of %d levels", limits.Nesting))
		}
	}
}

// skipFast checks only the syntax, for a value that will be read later.
func (r *jsonReader) skipFast() {
	if r.err != nil {
		return
	}
	start := r.nextOffset()
	if _, err := r.decoder.ReadValue(); err != nil {
		if start < len(r.source) && r.decoder.PeekKind() != 0 { // token by token, a fault is named better
			again := newJSONReader(r.text, r.source, start, readerChecks)
			again.skip()
			r.failAt(again.errAt, again.err)
		}
		r.failInDecoder(err)
	}
}

// null reads a null if one comes next. It stands for a key left out, as pandas writes a missing value.
func (r *jsonReader) null() bool {
	if at := r.nextOffset(); r.err != nil || at == len(r.source) || r.source[at] != 'n' {
		return false
	}
	r.token()
	return true
}

// id reads a string, which may be a part of the source, or a number. 7 and 7.0 are both "7".
func (r *jsonReader) id(key string) string {
	start := r.nextOffset()
	switch token := r.token(); {
	case r.err != nil:
	case token.Kind() == '"':
		return r.unquoted(token, start)
	case token.Kind() == '0':
		return strings.TrimSuffix(r.source[start:r.offset()], ".0")
	default:
		r.fail(fmt.Errorf("%s must be a string or a number, not %s", key, kindNames[token.Kind()]))
	}
	return ""
}

func (r *jsonReader) string(key string) string {
	if token, ok := r.expect(key, '"'); ok {
		return token.String()
	}
	return ""
}

func (r *jsonReader) bool(key string) bool {
	token := r.token()
	if r.err == nil && token.Kind() != 't' && token.Kind() != 'f' {
		r.fail(fmt.Errorf("%s must be true or false, not %s", key, kindNames[token.Kind()]))
	}
	return r.err == nil && token.Kind() == 't'
}

// float reads any finite number.
func (r *jsonReader) float(key string) float64 {
	start := r.nextOffset()
	if _, ok := r.expect(key, '0'); !ok {
		return 0
	}
	numeral := r.source[start:r.offset()]
	v, err := strconv.ParseFloat(numeral, 64)
	if err != nil || (v == 0 && underflows(numeral)) {
		r.fail(fmt.Errorf("%s %s is out of range", shorten(key), shorten(numeral)))
	}
	return v
}

func (r *jsonReader) number(key string) float64 {
	v := r.float(key)
	r.fail(limits.Number(key, v))
	return v
}

func (r *jsonReader) amount(key string) float64 {
	v := r.float(key)
	r.fail(limits.Amount(key, v))
	return v
}

func (r *jsonReader) unknownKey(key string, known ...string) {
	r.fail(suggest.Unknown("key", shorten(key), known))
}

// within runs read, and prefixes any error that it causes with what it was reading.
func (r *jsonReader) within(kind, id string, read func()) {
	if r.err != nil {
		return
	}
	read()
	if r.err != nil {
		r.err = fmt.Errorf("%s %q: %w", kind, shorten(id), r.err)
	}
}
