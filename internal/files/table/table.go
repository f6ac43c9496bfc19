// Package table writes tables as terminal text, Markdown, CSV and LaTeX. Cells may hold names from
// users' files, so each format escapes whatever would stop them being plain text there.
package table

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"netsynth/internal/registry"
)

// A Table has as many cells in each row as in its header.
type Table struct {
	Title  string     `json:"title,omitempty"`
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
	Notes  []string   `json:"notes,omitempty"`
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// A writer leaves write errors to its bufio.Writer, which keeps the first for Flush.
var writers = registry.New[func(*bufio.Writer, *Table) error]("format").
	Add("text", writeText).Add("markdown", writeMarkdown).Add("csv", writeCSV).Add("latex", writeLaTeX)

// Formats lists the formats.
func Formats() []string { return writers.Names() }

// Write writes tables with blank lines between them.
func Write(w io.Writer, format string, tables ...*Table) error {
	write, err := writers.Get(format)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for i, t := range tables {
		if i > 0 {
			fmt.Fprintln(out)
		}
		if err := write(out, t); err != nil {
			return err
		}
	}
	return out.Flush()
}

// Plain spells out the characters that would move a cursor, colour a terminal or reverse a line.
func Plain(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xfffe || r == 0xffff {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

var numeric = regexp.MustCompile(`^[<>≥±~\[−-]? ?[0-9]`)

// Numeric says which columns are mostly figures, which read best aligned to the right.
func (t *Table) Numeric() []bool { return alignments(t, false, true) }

func (t *Table) isNumeric(column int) bool {
	balance := 0
	for _, row := range t.Rows {
		if numeric.MatchString(row[column]) {
			balance += 2
		} else if row[column] != "" && row[column] != "-" {
			balance--
		}
	}
	return balance > 0
}

func each(cells []string, escape func(string) string) []string {
	escaped := make([]string, len(cells))
	for i, cell := range cells {
		escaped[i] = escape(Plain(cell))
	}
	return escaped
}

func alignments[T any](t *Table, left, right T) []T {
	all := make([]T, len(t.Header))
	for column := range all {
		all[column] = left
		if t.isNumeric(column) {
			all[column] = right
		}
	}
	return all
}

func writeText(w *bufio.Writer, t *Table) error {
	if t.Title != "" {
		fmt.Fprintln(w, Plain(t.Title))
	}
	alignment := tw.CellAlignment{PerColumn: alignments(t, tw.AlignLeft, tw.AlignRight)}
	out := tablewriter.NewTable(w, tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(alignment), tablewriter.WithRowAlignmentConfig(alignment))
	out.Header(each(t.Header, strings.Clone))
	for _, row := range t.Rows {
		if err := out.Append(each(row, strings.Clone)); err != nil {
			return err
		}
	}
	if err := out.Render(); err != nil {
		return err
	}
	for _, note := range t.Notes {
		fmt.Fprintln(w, Plain(note))
	}
	return nil
}

// Markdown makes text literal in Markdown.
var Markdown = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`,
	"<", "&lt;", "&", "&amp;", "$", `\$`, "~", `\~`, "#", `\#`).Replace

func writeMarkdown(w *bufio.Writer, t *Table) error {
	if t.Title != "" {
		fmt.Fprintf(w, "**%s**\n\n", Markdown(Plain(t.Title)))
	}
	line := func(cells []string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }
	line(each(t.Header, Markdown))
	line(alignments(t, "---", "---:"))
	for _, row := range t.Rows {
		line(each(row, Markdown))
	}
	if len(t.Notes) > 0 {
		fmt.Fprintf(w, "\n%s\n", strings.Join(each(t.Notes, Markdown), "\n"))
	}
	return nil
}

// inert stops a spreadsheet from running a cell as a formula.
func inert(cell string) string {
	trimmed := strings.TrimSpace(cell)
	if _, err := strconv.ParseFloat(cell, 64); err != nil && len(trimmed) > 1 && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + cell
	}
	return cell
}

// writeCSV puts the title and notes in rows of their own that start with "# ".
func writeCSV(w *bufio.Writer, t *Table) error {
	var rows [][]string
	if t.Title != "" {
		rows = append(rows, []string{"# " + Plain(t.Title)})
	}
	rows = append(rows, each(t.Header, inert))
	for _, row := range t.Rows {
		rows = append(rows, each(row, inert))
	}
	for _, note := range t.Notes {
		rows = append(rows, []string{"# " + Plain(note)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

var latex = strings.NewReplacer(`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "_", `\_`, "%", `\%`,
	"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", "×", `$\times$`, "±", `$\pm$`, "≥", `$\geq$`, "≤", `$\leq$`, "µ", `$\mu$`,
	"÷", `$\div$`, "–", "--", "∞", `$\infty$`, "−", "$-$", "²", "$^2$", "√", `$\surd$`).Replace

// writeLaTeX needs the booktabs package.
func writeLaTeX(w *bufio.Writer, t *Table) error {
	line := func(cells []string) { fmt.Fprintf(w, "%s \\\\\n", strings.Join(each(cells, latex), " & ")) }
	fmt.Fprintf(w, "\\begin{table}\n\\centering\n\\caption{%s}\n\\begin{tabular}{%s}\n\\toprule\n",
		latex(Plain(t.Title)), strings.Join(alignments(t, "l", "r"), ""))
	line(t.Header)
	fmt.Fprintln(w, `\midrule`)
	for _, row := range t.Rows {
		line(row)
	}
	fmt.Fprint(w, "\\bottomrule\n\\end{tabular}\n")
	for _, note := range t.Notes {
		fmt.Fprintf(w, "\\par{\\footnotesize %s}\n", latex(Plain(note)))
	}
	fmt.Fprintln(w, `\end{table}`)
	return nil
}
