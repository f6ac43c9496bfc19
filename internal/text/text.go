// Package text is the one place where input bytes become text, so that every reader accepts the
// same encodings and reports faults in the same way.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const endOfFileMark = '\x1a' // of DOS tools

var (
	errEmpty = errors.New("the file is empty")
	errNUL   = errors.New("a NUL byte: this is not a text file (of compressed files, only gzip and zip are read)")
)

// A File is a whole input file as UTF-8 with \n line ends.
type File struct {
	name string
	Data []byte
}

// Read reads a file, which may be gzipped, and may be UTF-8, UTF-16 or UTF-32.
func Read(r io.Reader, name string) (*File, error) {
	t, err := ReadLoosely(r, name)
	if err != nil {
		return nil, err
	}
	return t, t.RequireUTF8()
}

// ReadLoosely leaves bytes that are not UTF-8 alone, for formats that declare their encoding
// or have comments, where such bytes do no harm.
func ReadLoosely(r io.Reader, name string) (*File, error) {
	data, err := ReadBytes(r, name)
	if err != nil {
		return nil, err
	}
	return Decode(data, name)
}

// ReadBytes reads a file, which may be gzipped, and may be anything.
func ReadBytes(r io.Reader, name string) ([]byte, error) {
	data, err := readBytes(r)
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	return data, nil
}

// Decode is ReadLoosely for a file's bytes.
func Decode(data []byte, name string) (*File, error) {
	data, err := toUTF8(data)
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	data = bytes.TrimRight(data, string(endOfFileMark))
	t := &File{name: name, Data: data}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, &Error{File: name, Err: errEmpty}
	}
	if at := bytes.IndexByte(data, 0); at >= 0 {
		return nil, t.ErrorAt(at, errNUL)
	}
	return t, nil
}

// toUTF8 trusts a byte-order mark. Without one, the zero bytes of the first character give a
// wide encoding away, since every format here begins with ASCII.
func toUTF8(data []byte) ([]byte, error) {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	var wide encoding.Encoding
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		wide = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[2] != 0:
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(data) >= 2 && data[0] == 0 && data[1] != 0:
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	if wide != nil {
		var err error
		data, err = wide.NewDecoder().Bytes(data)
		if err != nil {
			return nil, err
		}
		if bytes.Contains(data, []byte("\ufffd")) {
			return nil, errors.New("the file starts as UTF-16 or UTF-32, but is damaged or cut short")
		}
	}
	return bytes.TrimLeft(data, "\ufeff"), nil
}

// ErrNotUTF8 is for text in a legacy code page.
var ErrNotUTF8 = errors.New("the text is not UTF-8 or UTF-16, and a code page cannot be told from its bytes: save the file as UTF-8")

// RequireUTF8 reports the first byte that is not UTF-8.
func (t *File) RequireUTF8() error {
	if utf8.Valid(t.Data) {
		return nil
	}
	for at := 0; ; {
		r, size := utf8.DecodeRune(t.Data[at:])
		if r == utf8.RuneError && size == 1 {
			return t.ErrorAt(at, ErrNotUTF8)
		}
		at += size
	}
}

// AssumeWindows1252 decodes text that is not UTF-8, and returns a word that this has changed. It refuses bytes that
// the code page lacks, and text that is partly UTF-8, which is damaged.
func (t *File) AssumeWindows1252() (example string, err error) {
	if utf8.Valid(t.Data) {
		return "", nil
	}
	whole, stray := 0, 0
	for _, r := range string(t.Data) {
		if r == utf8.RuneError {
			stray++
		} else if r >= utf8.RuneSelf {
			whole++
		}
	}
	const byChance = 10 // about one pair of accented letters in this many is also UTF-8
	decoded, err := charmap.Windows1252.NewDecoder().Bytes(t.Data)
	if err != nil || byChance*whole > stray || bytes.ContainsFunc(decoded, func(r rune) bool { return r == utf8.RuneError || (0x80 <= r && r < 0xa0) }) {
		return "", t.RequireUTF8()
	}
	t.Data = decoded
	at := bytes.IndexFunc(decoded, func(r rune) bool { return r >= utf8.RuneSelf })
	const ends = ",;|\t\n\""
	word, rest := decoded[bytes.LastIndexAny(decoded[:at], ends)+1:at], decoded[at:]
	if end := bytes.IndexAny(rest, ends); end >= 0 {
		rest = rest[:end]
	}
	return string(word) + string(rest), nil
}

// Name is what messages call the file.
func (t *File) Name() string { return t.name }

// ErrorAt places an error at a byte offset.
func (t *File) ErrorAt(offset int, err error) error {
	return t.ErrorOn(1+bytes.Count(t.Data[:min(offset, len(t.Data))], []byte("\n")), err)
}

// ErrorOn places an error on a line, or on none for 0.
func (t *File) ErrorOn(line int, err error) error {
	return &Error{File: t.name, Line: line, Err: err}
}

// An Error says what is wrong with an input file, and where.
type Error struct {
	File string
	Line int // from 1; 0 when the fault is not on one line
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }
