package cli

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"netsynth/internal/files/atomicfile"
	"netsynth/network"
	"netsynth/network/format"
)

// load opens a file, or standard input for "-", and parses it. Every failure is bad input.
func load[T any](path string, parse func(r io.Reader, name string) (T, error)) (T, error) {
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

// loadNoting is load for a reader that has notes for the user.
func loadNoting[T any](path string, parse func(r io.Reader, name string) (T, []string, error)) (T, error) {
	return load(path, func(r io.Reader, name string) (T, error) {
		value, notes, err := parse(r, name)
		for _, note := range notes {
			say("%s: %s", name, note)
		}
		return value, err
	})
}

func loadInstance(path string) (*network.Instance, error) {
	return loadNoting(path, format.ReadInstance)
}

func loadPair(instancePath, solutionPath string) (*network.Instance, *network.Solution, error) {
	if instancePath == "-" && solutionPath == "-" {
		return nil, nil, usagef("only one of the two files can be standard input")
	}
	in, err := loadInstance(instancePath)
	if err != nil {
		return nil, nil, err
	}
	s, err := load(solutionPath, format.ReadSolution)
	return in, s, err
}

func toStdout(path string) bool { return path == "" || path == "-" }

// checkOutput refuses, before any work is done, a file that cannot be written or that is also one
// of the others that the command reads or writes.
func checkOutput(path string, others ...string) error {
	if toStdout(path) {
		return nil
	}
	target, _ := os.Stat(path)
	for _, other := range others {
		if info, _ := os.Stat(other); other == path || os.SameFile(info, target) {
			return usagef("%s would be overwritten, but this command also uses it", path)
		}
	}
	return usage(atomicfile.Check(path))
}

// output writes to the named file, atomically, or else to standard output.
func output(cmd *cobra.Command, path string, fill func(io.Writer) error) error {
	if toStdout(path) {
		return fill(cmd.OutOrStdout())
	}
	return atomicfile.Write(path, fill)
}
