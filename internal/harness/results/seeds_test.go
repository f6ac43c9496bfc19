package results_test

import (
	"slices"
	"strings"
	"testing"

	"netsynth/internal/harness/results"
	"netsynth/internal/testkit"
)

func TestSeedsAreSamplesAndWhatIsLeftOutIsSaid(t *testing.T) {
	set := &results.Set{}
	testkit.Must(0, set.Read(strings.NewReader(`
BenchmarkS/nodes=1/seed=1/solver=a 1 1000 ns/op 1 verified
BenchmarkS/nodes=1/seed=2/solver=a 1 4000 ns/op 1 verified
BenchmarkS/nodes=1/seed=1/solver=b 1 2000 ns/op 1 verified
BenchmarkS/nodes=1/seed=2/solver=b 1 8000 ns/op 1 verified
BenchmarkS/nodes=2/seed=1/solver=a 1 1000 ns/op 1 verified
BenchmarkS/nodes=2/seed=2/solver=a 1 1000 ns/op 1 verified
BenchmarkS/nodes=2/seed=1/solver=b 1 1 limit-sec 1 timeout
`), "file"))(t)
	tables := testkit.Must(set.Sections(results.Pooling{Seeds: true})[0].Tables([]string{"times", "summary"}, "a"))(t)
	first, second := tables[0].Rows[0], tables[0].Rows[1]
	// The seeds differ fourfold, but paired by seed the ratio is certain.
	if !strings.HasPrefix(first[2], "2.00 µs [") || first[4] != "2.00× [2.00, 2.00]" {
		t.Errorf("the first shape is %q", first)
	}
	if !slices.Equal(second[3:], []string{"timeout on 1, not run on 1 of 2", "-"}) {
		t.Errorf("the second shape is %q", second)
	}
	if note := tables[1].Notes[0]; !strings.Contains(note, "leave out 2 (b: timeout on 1, not run on 1)") {
		t.Errorf("the summary says %q", note)
	}
}
