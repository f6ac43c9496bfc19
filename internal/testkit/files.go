package testkit

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"netsynth/generators"
	"netsynth/network"
	"netsynth/network/format"
)

// EnvCorpus names the variable that gives the folder of reference instances, which is not part of
// this repository.
const EnvCorpus = "NETSYNTH_CORPUS"

// Corpus returns a path within the corpus, or skips the test.
func Corpus(tb testing.TB, parts ...string) string {
	tb.Helper()
	root := os.Getenv(EnvCorpus)
	if root == "" {
		tb.Skipf("skipped: this needs the reference corpus, and %s is not set", EnvCorpus)
	}
	return filepath.Join(append([]string{root}, parts...)...)
}

// Must stops the test at an error: Must(f())(t).
func Must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

// ReadInstance reads a file that must be good.
func ReadInstance(tb testing.TB, path string) *network.Instance {
	tb.Helper()
	file := Must(os.Open(path))(tb)
	defer file.Close()
	in, _, err := format.ReadInstance(file, path)
	return Must(in, err)(tb)
}

// Generate builds an instance from a spec that must be good.
func Generate(tb testing.TB, topology string, nodes int, uncertainty string, scenarios int, seed uint64) *network.Instance {
	tb.Helper()
	return Generated(tb, generators.Spec{Topology: topology, Nodes: nodes, Uncertainty: uncertainty, Scenarios: scenarios, Seed: seed}, 0)
}

// Rows splits tab-separated text, without its header.
func Rows(text []byte) [][]string {
	var rows [][]string
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

// SameCost reports whether two optima agree as closely as their proofs promise.
func SameCost(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(math.Abs(a), math.Abs(b)) }

// Generated is Generate for any spec.
func Generated(tb testing.TB, spec generators.Spec, outages int) *network.Instance {
	tb.Helper()
	in, _, err := generators.Generate(spec)
	Must(0, err)(tb)
	in.Outages = outages
	return in
}
