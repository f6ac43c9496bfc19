package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"netsynth/internal/files/atomicfile"
	"netsynth/internal/files/sheet"
	"netsynth/network"
	"netsynth/network/format"
)

// loadFile opens a file, or standard input for "-", and parses it. Every failure is bad input.
func loadFile[T any](path string, parse func(r io.Reader, name string) (T, error)) (T, error) {
	if path == "-" {
		value, err := parse(os.Stdin, "standard input")
		return value, usage(err)
	}
	file, err := os.Open(path)
	if failure := (*fs.PathError)(nil); errors.As(err, &failure) {
		var none T
		return none, usagef("%s: %w", path, failure.Err)
	}
	defer file.Close()
	value, err := parse(file, path)
	return value, usage(err)
}

// loadNoting is loadFile for a reader that has notes for the user.
func loadNoting[T any](path string, parse func(r io.Reader, name string) (T, []string, error)) (T, error) {
	return loadFile(path, func(r io.Reader, name string) (T, error) {
		value, notes, err := parse(r, name)
		for _, note := range notes {
			say("%s: %s", name, note)
		}
		return value, err
	})
}

func toStdout(path string) bool { return path == "" || path == "-" }

// checkOutput refuses, before any work is done, a file that cannot be written or that is also one
// of the others that the command reads or writes.
func checkOutput(path string, others ...string) error {
	if toStdout(path) {
		return nil
	}
	if err := checkDistinct(path, others...); err != nil {
		return err
	}
	return usage(atomicfile.Check(path))
}

func checkDistinct(path string, others ...string) error {
	target, _ := os.Stat(path)
	folder, _ := os.Stat(filepath.Dir(path))
	for _, other := range others {
		if info, _ := os.Stat(other); other == path || os.SameFile(info, target) || (os.SameFile(info, folder) && isTable(path)) {
			return usagef("%s would be overwritten, but this command also uses it", path)
		}
	}
	return nil
}

// isTable reports whether a folder of tables would read a file of this name.
func isTable(path string) bool {
	tables, _ := format.Tables(&network.Instance{Scenarios: network.Nominal()}) // the smallest valid instance
	_, known := tables[strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz")]
	return known
}

// endingOf is in lower case, and without any .gz.
func endingOf(path string) string {
	return strings.ToLower(filepath.Ext(strings.TrimSuffix(path, ".gz")))
}

func outputBytes(cmd *cobra.Command, path string, content []byte) error {
	return output(cmd, path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// outputTable writes a workbook with a sheet of the given name if the path ends in .xlsx, and otherwise CSV.
// Only a workbook has room for the remarks.
func outputTable(cmd *cobra.Command, path, name string, t sheet.Table, remarks []string) error {
	if endingOf(path) != ".xlsx" {
		return outputBytes(cmd, path, t.CSV())
	}
	workbook, err := t.XLSX(name)
	if err == nil && len(remarks) > 0 {
		workbook, err = sheet.WithRemarks(workbook, "warnings", remarks)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return outputBytes(cmd, path, workbook)
}

// output writes to the named file, atomically, or else to standard output.
func output(cmd *cobra.Command, path string, fill func(io.Writer) error) error {
	if toStdout(path) {
		return fill(cmd.OutOrStdout())
	}
	return atomicfile.Write(path, fill)
}
