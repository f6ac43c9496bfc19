package verify

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"netsynth/internal/testkit"
)

func TestTheCheckersAreAsSmallAndAsSeparateAsTheManualSays(t *testing.T) {
	manual := string(testkit.Must(os.ReadFile("../../docs/method.md"))(t))
	code, ours := regexp.MustCompile(`(?m)^\s*[^\s/]`), regexp.MustCompile(`"netsynth/[^"]*"`)
	for _, c := range []struct {
		folder, said string
		most         int
	}{{"trusted", "under 2,200 lines", 2200}, {"exact", "under 1,300 lines", 1300}} {
		lines := 0
		for _, path := range testkit.Must(filepath.Glob(filepath.Join("internal", c.folder, "*.go")))(t) {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			text := string(testkit.Must(os.ReadFile(path))(t))
			lines += len(code.FindAllString(text, -1))
			for _, imported := range ours.FindAllString(text, -1) {
				if imported != `"netsynth/network"` {
					t.Errorf("%s imports %s", path, imported)
				}
			}
		}
		if lines == 0 || lines >= c.most || !strings.Contains(manual, c.said) {
			t.Errorf("%s has %d lines of code, and the manual should say %q", c.folder, lines, c.said)
		}
	}
}
