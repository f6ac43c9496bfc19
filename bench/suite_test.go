package bench

import (
	"os"
	"strconv"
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

// withCorpus reports whether a benchmark takes the corpus's networks, which its small form never does.
func withCorpus() bool { return os.Getenv(testkit.EnvCorpus) != "" && !testing.Short() }

func corpusRows(b *testing.B, folder string) [][]string {
	return testkit.Rows(testkit.Must(os.ReadFile(testkit.Corpus(b, folder, "expected.tsv")))(b))
}

// fromCorpus holds every answer to the known optimum.
func fromCorpus(b *testing.B, folder, file, optimum string) *contest {
	cost, in := testkit.Must(strconv.ParseFloat(optimum, 64))(b), testkit.ReadInstance(b, testkit.Corpus(b, folder, file))
	return &contest{
		keys:     record.Key("file", file),
		instance: func() (*network.Instance, error) { return in, nil },
		answers:  []*network.Solution{{Solver: "the corpus", Status: network.Optimal, Cost: cost, LowerBound: cost}},
	}
}

// suite is the reference corpus if there is one, and otherwise generated instances of the same shapes.
func suite(b *testing.B) (entries []suiteEntry) {
	if withCorpus() {
		for _, row := range corpusRows(b, "suite") {
			c := fromCorpus(b, "suite", row[0], row[2])
			c.keys = record.Key("group", row[1]) + "/" + c.keys
			entries = append(entries, suiteEntry{row[1], c})
		}
		return entries
	}
	add := func(group string, specs ...generators.Spec) {
		for i := range specs {
			specs[i].Nodes /= sized(3, 1)
		}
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

// BenchmarkSuite sets auto and dw against the fastest HiGHS method. The large group is left to BenchmarkMemory.
func BenchmarkSuite(b *testing.B) {
	slow(b)
	const limit, behind = 10.0, 2
	for _, entry := range suite(b) {
		if entry.group == "large" {
			continue
		}
		ours := entry.runFor(b, "auto", 600)
		entry.runFor(b, "dw", 600)
		entry.run(b, "solver=auto/threads=1", "auto", solvers.Options{Threads: 1}, time.Hour)
		methods := []string{"lazy", "hipo", "ipm", "simplex"}
		if entry.group == "few" { // PDLP is far behind even there
			methods = append(methods, "pdlp")
		}
		entry.runHiGHS(b, max(limit, behind*ours), methods...)
	}
}

// BenchmarkMemory is dw alone on the large group. Run it by itself, so that it reports peak memory.
func BenchmarkMemory(b *testing.B) {
	slow(b)
	for _, entry := range suite(b) {
		if entry.group == "large" {
			entry.run(b, "solver=dw", "dw", solvers.Options{}, time.Hour)
		}
	}
}

// runHiGHS looks for the fastest method, so each is stopped once it is slower than the best so far.
func (c *contest) runHiGHS(b *testing.B, limit float64, methods ...string) {
	for _, method := range methods {
		if seconds := c.runFor(b, "highs-"+method, limit); seconds > 0 {
			limit = min(limit, seconds+0.1)
		}
	}
}

func (c *contest) runFor(b *testing.B, name string, seconds float64) float64 {
	return c.run(b, record.SolverKeys(name), name, solvers.Options{}, time.Duration(seconds*1e9))
}
