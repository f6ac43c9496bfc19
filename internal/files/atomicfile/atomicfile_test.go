package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestAFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link)); err != nil {
		t.Fatal(err)
	}
	fresh := strings.Repeat("new", 1e5)
	for _, c := range []struct {
		failure error
		want    string
	}{{syscall.ENOSPC, "old"}, {nil, fresh}} {
		err := Write(link, func(w io.Writer) error {
			_, err := io.WriteString(w, fresh)
			return errors.Join(err, c.failure)
		})
		content, _ := os.ReadFile(target)
		entries, _ := os.ReadDir(folder)
		info, _ := os.Stat(target)
		if !errors.Is(err, c.failure) || string(content) != c.want || len(entries) != 2 || info.Mode().Perm() != 0o600 {
			t.Errorf("after %v: error %v, %d bytes, %d files, mode %v", c.failure, err, len(content), len(entries), info.Mode())
		}
	}
}
