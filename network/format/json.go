package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"netsynth/internal/limits"
	"netsynth/internal/suggest"
	"netsynth/internal/text"
)

// A jsonReader walks one JSON value token by token, which is what lets an error name its line.
// The first error sticks: after it, every method does nothing and returns a zero value.
type jsonReader struct {
	text    *text.File
	start   int // of the value, within text
	decoder *jsontext.Decoder
	err     error
	errAt   int
}

func newJSONReader(t *text.File, start int) *jsonReader {
	return &jsonReader{text: t, start: start, decoder: jsontext.NewDecoder(bytes.NewBuffer(t.Data[start:]))}
}

// offset is the end of the last token read.
func (r *jsonReader) offset() int { return r.start + int(r.decoder.InputOffset()) }

// nextOffset is the start of the next token.
func (r *jsonReader) nextOffset() int {
	rest := r.text.Data[r.offset():]
	return len(r.text.Data) - len(bytes.TrimLeft(rest, " \t\n,:"))
}

func (r *jsonReader) failAt(offset int, err error) {
	if r.err == nil && err != nil {
		r.err, r.errAt = err, offset
	}
}

func (r *jsonReader) fail(err error) { r.failAt(r.offset(), err) }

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
	var syntax *jsontext.SyntacticError
	switch {
	case err == nil && r.decoder.StackDepth() > limits.Nesting:
		r.fail(fmt.Errorf("nesting is over the limit of %d levels", limits.Nesting))
	case err == nil:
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
	return token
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

// object calls member for each key; member must read the value.
func (r *jsonReader) object(what string, member func(key string)) {
	r.expect(what, '{')
	for r.err == nil {
		if token := r.token(); r.err == nil && token.Kind() == '"' {
			member(token.String())
		} else {
			return
		}
	}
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
	for r.token(); r.err == nil && r.decoder.StackDepth() > depth; {
		r.token()
	}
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
	token, ok := r.expect(key, '0')
	if !ok {
		return 0
	}
	numeral := token.String()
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
