package released

import (
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"

	"netsynth/internal/testkit"
)

const root = "../.."

func TestExportedAPIStillServes(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: this compiles each release")
	}
	today := loadAPI(t, root)
	eachRelease(t, func(t *testing.T, r release) {
		source := checkOut(t, r.commit)
		for _, change := range breaks(loadAPI(t, source), today) {
			t.Errorf("broken since %s: %s", r.commit, change)
		}

		// The check must notice a function, a parameter and a package that are no longer there.
		for path, text := range map[string]string{
			"solvers/more.go": "package solvers\nfunc Forgotten() {}",
			"lost/lost.go":    "package lost\nconst Answer = 1",
		} {
			testkit.Must(0, os.MkdirAll(filepath.Join(source, filepath.Dir(path)), 0o777))(t)
			testkit.Must(0, os.WriteFile(filepath.Join(source, path), []byte(text), 0o666))(t)
		}
		release{folder: source}.edit(t, "solvers/solvers.go", "func Steps()", "func Steps(...int)")
		noticed := strings.Join(breaks(loadAPI(t, source), today), "\n")
		for _, want := range []string{"Forgotten: removed", "Steps: changed", "netsynth/lost: removed"} {
			if !strings.Contains(noticed, want) {
				t.Errorf("the check missed %q, and found only:\n%s", want, noticed)
			}
		}
	})
}

func checkOut(t *testing.T, commit string) string {
	folder := t.TempDir()
	archive := filepath.Join(t.TempDir(), "release.tar")
	if printed, err := exec.Command("git", "-C", root, "archive", "-o", archive, commit).CombinedOutput(); err != nil {
		if os.Getenv("CI") != "" {
			t.Fatalf("CI needs the repository's history: %s", printed)
		}
		t.Skipf("skipped: this needs the repository's history: %s", printed)
	}
	testkit.Must(0, exec.Command("tar", "-xf", archive, "-C", folder).Run())(t)
	return folder
}

// loadAPI returns the packages that another module can import.
func loadAPI(t *testing.T, folder string) *apidiff.Module {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: folder, BuildFlags: []string{"-buildvcs=false"}}
	var importable []*types.Package
	for _, p := range testkit.Must(packages.Load(config, "./..."))(t) {
		if len(p.Errors) > 0 {
			t.Fatal(p.Errors)
		}
		if p.Name != "main" && !strings.Contains(p.PkgPath+"/", "/internal/") {
			importable = append(importable, p.Types)
		}
	}
	return &apidiff.Module{Path: "netsynth", Packages: importable}
}

func breaks(before, after *apidiff.Module) (messages []string) {
	for _, change := range apidiff.ModuleChanges(before, after).Changes {
		if !change.Compatible {
			messages = append(messages, change.Message)
		}
	}
	return messages
}
