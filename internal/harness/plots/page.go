package plots

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

//go:embed page.html
var pageSource string

var page = template.Must(template.New("page").Funcs(template.FuncMap{"plain": table.Plain, "image": image}).Parse(pageSource))

// image embeds a figure as an <img>, in which a browser runs no script whatever the SVG holds.
func image(f *Figure) (template.URL, error) {
	var svg bytes.Buffer
	err := f.Write(&svg, "svg")
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())), err
}

type pageSection struct {
	*results.Section
	Tables    []*table.Table
	Galleries []gallery
}

type gallery struct {
	Title, Caption string
	Figures        []*Figure
}

// WritePage writes one self-contained HTML page with every section's tables and figures.
func WritePage(w io.Writer, sections []*results.Section, tableNames []string, base string, warnings []string) error {
	var content []pageSection
	for _, s := range sections {
		tables, err := s.Tables(tableNames, base)
		if err != nil {
			return err
		}
		content = append(content, pageSection{s, tables, []gallery{
			{"Who wins where", "The fastest contender, and its lead over the next, as geometric means over seeds.", Winners(s)},
			{"Performance profile", "Higher is better. A curve that ends below 100% did not finish some cases.", Profile(s)},
			{"Scaling", "Both axes are logarithmic. Each point is one instance's median; lines join the geometric means over seeds.", Scaling(s)},
			{"Master and pricing", "Shares of each finished case's wall time.", Splits(s)},
		}})
	}
	return page.Execute(w, map[string]any{"Sections": content, "Warnings": warnings})
}
