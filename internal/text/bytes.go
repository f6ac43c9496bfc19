package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"

	"netsynth/internal/limits"
)

// Real instances shrink about 5 to 30 times. Judging the ratio as we go refuses a
// decompression bomb long before it reaches the limit on size.
const (
	maxExpansion       = 250
	freeExpansionBytes = 64 << 20
)

var errTooLarge = fmt.Errorf("the file is over the limit of %d MiB", limits.TextBytes>>20)

// CheckExpansion refuses a file that holds too much for its own size, or at all.
func CheckExpansion(kind string, size float64, compressed int) error {
	if size > limits.TextBytes {
		return errTooLarge
	}
	return checkRatio(kind, size, compressed)
}

func checkRatio(kind string, size float64, compressed int) error {
	if size > freeExpansionBytes && size/maxExpansion > float64(compressed) {
		return fmt.Errorf("the %s file expands over the limit of %d times; if it is genuine, decompress it first", kind, maxExpansion)
	}
	return nil
}

// unpacked reads a file as it is, or what it holds if it is gzipped.
func unpacked(r io.Reader) (io.Reader, error) {
	packed := &countingReader{r: r}
	buffered := bufio.NewReader(packed)
	magic, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		return buffered, nil
	}
	content, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, fmt.Errorf("damaged gzip file: %w", err)
	}
	return &unpacker{countingReader{r: content}, packed}, nil
}

type unpacker struct {
	content countingReader
	packed  *countingReader
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.content.Read(p)
	switch {
	case err == nil:
		return n, checkRatio("gzip", float64(u.content.count), u.packed.count)
	case errors.Is(err, io.EOF):
		return n, err
	}
	return n, fmt.Errorf("damaged or cut-short gzip file: %w", err)
}

type countingReader struct {
	r     io.Reader
	count int
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += n
	return n, err
}

func readBytes(r io.Reader) ([]byte, error) {
	source, err := unpacked(r)
	if err != nil {
		return nil, err
	}
	// Chunks, since a growing buffer would briefly need three times the limit.
	var chunks [][]byte
	for size, step := 0, 64<<10; ; step = min(2*step, 4<<20) {
		chunk, err := readUpTo(source, step)
		chunks = append(chunks, chunk)
		size += len(chunk)
		switch {
		case err != nil:
			return nil, err
		case size > limits.TextBytes:
			return nil, errTooLarge
		case len(chunk) < step:
			return bytes.Join(chunks, nil), nil
		}
	}
}

// readUpTo is io.ReadFull, but for telling the end of the input from a gzip stream that is cut short.
func readUpTo(r io.Reader, size int) ([]byte, error) {
	chunk, filled := make([]byte, size), 0
	for filled < size {
		n, err := r.Read(chunk[filled:])
		filled += n
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	return chunk[:filled], nil
}
