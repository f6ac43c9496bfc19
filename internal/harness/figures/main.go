// Command figures rewrites the measured tables and pictures in the docs from the files in results/.
// Run it from the repository's root.
//
// A page marks a place with <!-- figure: NAME --> and <!-- end -->, each on a line of its own.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"netsynth/internal/files/atomicfile"
	"netsynth/internal/files/table"
	"netsynth/internal/harness/plots"
	"netsynth/internal/harness/results"
)

func main() {
	files, err := render(".")
	if err == nil {
		err = addPictures(".", files)
	}
	for path, content := range files {
		err = errors.Join(err, atomicfile.Write(path, func(w io.Writer) error {
			_, err := w.Write(content)
			return err
		}))
	}
	if err != nil {
		log.Fatal(err)
	}
}

var marked = regexp.MustCompile(`(?s)<!-- figure: ([a-z-]+) -->\n.*?<!-- end -->`)

// render returns each page as it should be.
func render(root string) (map[string][]byte, error) {
	texts, err := figures(root)
	if err != nil {
		return nil, err
	}
	paths, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	pages := map[string][]byte{}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		page, err := os.ReadFile(path)
		pages[path] = marked.ReplaceAllFunc(page, func(place []byte) []byte {
			name := string(marked.FindSubmatch(place)[1])
			if texts[name] == "" {
				err = fmt.Errorf("%s asks for the unknown figure %q", path, name)
			}
			return fmt.Appendf(nil, "<!-- figure: %s -->\n%s\n\n<!-- end -->", name, strings.TrimSpace(texts[name]))
		})
		if err != nil {
			return nil, err
		}
	}
	return pages, nil
}

func figures(root string) (map[string]string, error) {
	texts, sections := map[string]string{}, map[string]*results.Section{}
	for name, tabulate := range map[string]func(*results.Section) *table.Table{
		"suite": suiteTable, "beyond": suiteTable, "memory": memoryTable,
		"steps": stepsTable, "growth": growthTable, "gap": gapTable, "peers": peersTable, "read": readTable,
	} {
		s, err := readSection(root, name)
		if err != nil {
			return nil, err
		}
		t := tabulate(s)
		t.Notes = append(append(t.Notes, s.Conditions+"."), s.Notes...)
		sections[name], texts[name] = s, markdown(t)
	}
	texts["groups"] = markdown(groupsTable(sections["suite"]))
	return texts, addClaims(root, texts)
}

func readSection(root, name string) (*results.Section, error) {
	path := filepath.Join(root, "results", name+".txt")
	data, err := os.ReadFile(path)
	set := &results.Set{}
	if err := errors.Join(err, set.Read(bytes.NewReader(data), path)); err != nil {
		return nil, err
	}
	sections := set.Sections(results.Pooling{})
	if len(sections) != 1 || sections[0].Wrong() {
		return nil, fmt.Errorf("%s is not one sound run of one benchmark", path)
	}
	return sections[0], nil
}

func markdown(t *table.Table) string {
	var text strings.Builder
	_ = table.Write(&text, "markdown", t) // a known format, into memory
	return text.String()
}

func addPictures(root string, files map[string][]byte) error {
	s, err := readSection(root, "sweep")
	if err != nil {
		return err
	}
	var svg bytes.Buffer
	err = plots.Profile(s)[0].Write(&svg, "svg")
	files[filepath.Join(root, "docs", "profile.svg")] = svg.Bytes()
	return err
}
