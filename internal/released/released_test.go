package released

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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
	testkit.Must(0, os.WriteFile(filepath.Join(r.folder, name), edited, 0o666))(t)
}
