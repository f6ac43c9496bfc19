// Package atomicfile replaces a file all at once or not at all.
package atomicfile

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"
)

// Write gives the file what fill writes, gzipped if its name ends in .gz. On any error the old
// content stays. A device or a pipe cannot be replaced, so it is written directly.
func Write(path string, fill func(io.Writer) error) error {
	if err := write(path, fill); err != nil {
		return describe(path, err)
	}
	return nil
}

// Check reports early whether Write could create the file, so that no long solve is wasted.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return describe(path, errors.New("it is a folder"))
	} else if err == nil && !info.Mode().IsRegular() {
		return nil
	}
	pending, err := begin(path)
	if err != nil {
		return describe(path, err)
	}
	return pending.Cleanup()
}

func describe(path string, err error) error {
	if inner := (*fs.PathError)(nil); errors.As(err, &inner) {
		err = inner.Err // its path is that of the temporary file
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func begin(path string) (*renameio.PendingFile, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return renameio.NewPendingFile(path,
		renameio.WithTempDir(filepath.Dir(path)), renameio.WithPermissions(0o666), renameio.WithExistingPermissions())
}

func write(path string, fill func(io.Writer) error) error {
	compress := strings.HasSuffix(path, ".gz")
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(encode(file, compress, fill), file.Close())
	}
	pending, err := begin(path)
	if err != nil {
		return err
	}
	defer pending.Cleanup() //nolint:errcheck // an earlier error says more, and after success there is nothing to do
	if err := encode(pending, compress, fill); err != nil {
		return err
	}
	return pending.CloseAtomicallyReplace()
}

func encode(w io.Writer, compress bool, fill func(io.Writer) error) error {
	buffered := bufio.NewWriter(w)
	if compress {
		zipped := gzip.NewWriter(buffered)
		if err := fill(zipped); err != nil {
			return err
		}
		if err := zipped.Close(); err != nil {
			return err
		}
	} else if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
