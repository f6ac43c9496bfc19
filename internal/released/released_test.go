package released

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"netsynth/cli"
	"netsynth/internal/testkit"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"netsynth": cli.Main}) }

// A release is a private copy of one folder of testdata.
type release struct{ commit, folder string }

func eachRelease(t *testing.T, test func(*testing.T, release)) {
	folders := testkit.Must(os.ReadDir("testdata"))(t)
	if len(folders) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) { test(t, copyRelease(t, folder.Name())) })
	}
}

func copyRelease(t *testing.T, commit string) release {
	r := release{commit, t.TempDir()}
	testkit.Must(0, os.CopyFS(r.folder, os.DirFS(filepath.Join("testdata", commit))))(t)
	return r
}

func (r release) read(name string) ([]byte, error) { return os.ReadFile(filepath.Join(r.folder, name)) }

func (r release) write(name string, text []byte) error {
	return os.WriteFile(filepath.Join(r.folder, name), text, 0o666)
}

// each visits the files that match a pattern, of which there must be some.
func (r release) each(pattern string, visit func(name string) error) error {
	names, _ := fs.Glob(os.DirFS(r.folder), pattern)
	if len(names) == 0 {
		return fmt.Errorf("no %s is recorded", pattern)
	}
	for _, name := range names {
		if err := visit(name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// instanceOf is the file that another, named INSTANCE.SOMETHING, belongs to.
func instanceOf(name string) string {
	stem, _, _ := strings.Cut(name, ".")
	return stem + ".json"
}

// run runs today's program in the release's folder, and returns its standard output.
func (r release) run(args ...string) (string, error) {
	var messages bytes.Buffer
	command := exec.Command("netsynth", args...)
	command.Dir, command.Stderr = r.folder, &messages
	printed, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("netsynth %v: %w: %s", args, err, &messages)
	}
	return string(printed), nil
}

// edit replaces the first occurrence of some text in one of the release's files.
func (r release) edit(t *testing.T, name, old, replacement string) {
	text := testkit.Must(r.read(name))(t)
	if !bytes.Contains(text, []byte(old)) {
		t.Fatalf("%s does not hold %q", name, old)
	}
	edited := bytes.Replace(text, []byte(old), []byte(replacement), 1)
	testkit.Must(0, r.write(name, edited))(t)
}
