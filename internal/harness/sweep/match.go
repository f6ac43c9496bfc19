package sweep

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// match returns the files of a pattern as the spec would name them. A name that exists is taken as
// it is, even if it has brackets or stars.
func (s *Spec) match(pattern string) ([]string, error) {
	if _, err := os.Stat(s.resolve(pattern)); err == nil {
		return []string{pattern}, nil
	}
	glob := s.glob
	if strings.Contains(pattern, "**") {
		glob = s.globAtAnyDepth
	}
	paths, err := glob(pattern)
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %q", s.resolve(pattern))
	}
	return paths, nil
}

func (s *Spec) glob(pattern string) ([]string, error) {
	paths, err := filepath.Glob(s.resolve(pattern))
	for i, path := range paths {
		if relative, err := filepath.Rel(s.folder, path); err == nil && !filepath.IsAbs(pattern) {
			paths[i] = relative
		}
	}
	return paths, err
}

// globAtAnyDepth takes a folder of tables as one instance, and passes over other folders and over the
// evidence that sweeps leave. It does not follow links to folders, which may form a loop.
func (s *Spec) globAtAnyDepth(pattern string) (paths []string, err error) {
	base, rest := doublestar.SplitPattern(filepath.Clean(pattern))
	found, err := doublestar.Glob(os.DirFS(s.resolve(base)), rest, doublestar.WithNoFollow())
	for _, path := range found {
		path = filepath.Join(base, path)
		entries, notFolder := os.ReadDir(s.resolve(path))
		isInstance := notFolder != nil && !isTable(path)
		isInstance = isInstance || slices.ContainsFunc(entries, func(e os.DirEntry) bool { return isTable(e.Name()) })
		if isInstance && !strings.HasSuffix(filepath.Dir(path), evidenceEnding) {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return paths, err
}

func isTable(name string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".csv")
}
