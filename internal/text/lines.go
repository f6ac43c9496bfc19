package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
)

// Lines is a file that is read once, line by line, and so may be of any size. It takes what ReadLoosely does.
type Lines struct {
	name    string
	scanner *bufio.Scanner
	err     error
}

const longestLine = 64 << 20

// ReadLines starts to read a file.
func ReadLines(r io.Reader, name string) (*Lines, error) {
	source, err := unpacked(r)
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	buffered := bufio.NewReader(source)
	source = buffered
	if start, _ := buffered.Peek(4); bytes.IndexByte(start, 0) >= 0 { // UTF-16 or UTF-32, which no large file is in
		whole, err := ReadLoosely(buffered, name)
		if err != nil {
			return nil, err
		}
		source = bytes.NewReader(whole.Data)
	}
	l := &Lines{name: name, scanner: bufio.NewScanner(source)}
	l.scanner.Buffer(make([]byte, 64<<10), longestLine)
	l.scanner.Split(splitLine)
	return l, nil
}

// All yields the lines without their ends, each valid until the next. Err then tells why they stopped.
func (l *Lines) All() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		empty := true
		for number := 1; l.scanner.Scan(); number++ {
			line := l.scanner.Bytes()
			if number == 1 {
				line = bytes.TrimLeft(line, "\ufeff")
			}
			for len(line) > 0 && line[len(line)-1] == endOfFileMark {
				line = line[:len(line)-1]
			}
			if bytes.IndexByte(line, 0) >= 0 {
				l.err = l.ErrorOn(number, errNUL)
				return
			}
			empty = empty && len(bytes.TrimSpace(line)) == 0
			if !yield(line) {
				return
			}
		}
		if empty {
			l.err = l.ErrorOn(0, errEmpty)
		}
	}
}

// Err is what went wrong in reading, if anything. It comes before any fault in the last line, which may be cut short.
func (l *Lines) Err() error {
	switch err := l.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return l.ErrorOn(0, fmt.Errorf("a line is over the limit of %d MiB", longestLine>>20))
	case err != nil:
		return l.ErrorOn(0, err)
	}
	return l.err
}

// ErrorOn places an error on a line, or on none for 0.
func (l *Lines) ErrorOn(line int, err error) error { return &Error{File: l.name, Line: line, Err: err} }

// splitLine is a bufio.SplitFunc for lines that end in LF, CR LF or CR.
func splitLine(data []byte, atEnd bool) (advance int, line []byte, err error) {
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\r' && i+1 == len(data) && !atEnd:
			return 0, nil, nil
		case c == '\r' && i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case c == '\r' || c == '\n':
			return i + 1, data[:i], nil
		}
	}
	if atEnd && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
