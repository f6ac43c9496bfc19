package bench

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"netsynth/generators"
	"netsynth/internal/harness/record"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
)

type suiteEntry struct {
	group string
	*contest
}

func generatedEntries(group string, specs ...generators.Spec) (entries []suiteEntry) {
	for _, s := range specs {
		c := generated(s)
		c.keys = record.Key("group", group) + "/" + c.keys
		entries = append(entries, suiteEntry{group, c})
	}
	return entries
}

// suite is the reference corpus if there is one, and otherwise generated instances of the same shapes.
func suite(b *testing.B) (entries []suiteEntry) {
	if root := os.Getenv(testkit.EnvCorpus); root != "" {
		for _, row := range testkit.Rows(testkit.Must(os.ReadFile(filepath.Join(root, "suite", "expected.tsv")))(b)) {
			optimum := testkit.Must(strconv.ParseFloat(row[2], 64))(b)
			in := testkit.ReadInstance(b, filepath.Join(root, "suite", row[0]))
			entries = append(entries, suiteEntry{row[1], &contest{
				keys:     record.Key("group", row[1]) + "/" + record.Key("file", row[0]),
				instance: func() (*network.Instance, error) { return in, nil },
				answers:  []*network.Solution{{Solver: "the corpus", Status: network.Optimal, Cost: optimum, LowerBound: optimum}},
			}})
		}
		return entries
	}
	add := func(group string, specs ...generators.Spec) {
		entries = append(entries, generatedEntries(group, specs...)...)
	}
	add("few", spec("grid", 400, "noise", 1), spec("random", 400, "noise", 1), spec("grid", 100, "noise", 10),
		spec("random", 100, "damage", 10), spec("backbone", 400, "damage", 5))
	add("many", spec("grid", 100, "noise", 100), spec("grid", 100, "demand", 100), spec("grid", 100, "outage", 0),
		spec("random", 100, "damage", 100), spec("random", 100, "noise", 100), spec("layered", 100, "damage", 100),
		spec("backbone", 100, "outage", 0), spec("backbone", 200, "damage", 200))
	add("large", spec("grid", 400, "noise", 50), spec("random", 400, "damage", 50), spec("backbone", 1000, "outage", 0),
		spec("grid", 1024, "damage", 100))
	return entries
}

func BenchmarkSuite(b *testing.B) { race(b, suite(b)) }

// BenchmarkMemory is dw alone on the large group. Run it by itself, so that it reports peak memory.
func BenchmarkMemory(b *testing.B) {
	for _, entry := range suite(b) {
		if entry.group == "large" && !testing.Short() {
			entry.run(b, "solver=dw", "dw", solvers.Options{}, time.Hour)
		}
	}
}

// BenchmarkBeyond has topologies that the suite lacks, and the cases that suit dw least.
func BenchmarkBeyond(b *testing.B) {
	race(b, generatedEntries("few", spec("scale-free", 100, "noise", 10), spec("scale-free", 400, "damage", 5),
		spec("bipartite", 400, "damage", 5), spec("layered", 400, "damage", 5), spec("random", 400, "damage", 5)))
	race(b, generatedEntries("many", spec("scale-free", 100, "noise", 100)))
}

// race sets dw against the fastest HiGHS method. Only the fastest matters, so each method
// is stopped once it is slower than the best so far, or at a multiple of dw's time.
func race(b *testing.B, entries []suiteEntry) {
	if testing.Short() {
		b.Skip("skipped: HiGHS needs many minutes for this")
	}
	for _, entry := range entries {
		ours := entry.run(b, "solver=dw", "dw", solvers.Options{}, time.Hour)
		entry.run(b, "solver=dw/threads=1", "dw", solvers.Options{Threads: 1}, time.Hour)
		limit := 50.0
		switch {
		case entry.group == "many" && ours > 0:
			limit = min(limit, 300*ours)
		case entry.group == "large" && ours > 0:
			limit = max(limit, 10*ours)
		}
		for _, name := range solvers.Names() {
			if !strings.HasPrefix(name, "highs-") {
				continue
			}
			if seconds := entry.run(b, record.SolverKeys(name), name, solvers.Options{}, time.Duration(limit*1e9)); seconds > 0 {
				limit = min(limit, max(1, seconds))
			}
		}
	}
}
