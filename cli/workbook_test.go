package cli

import (
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"netsynth/internal/testkit"
)

func TestAWorkbookCarriesTheWarningsAndTheReadersNotes(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Must(0, os.Mkdir("town", 0o777))(t)
	testkit.Must(0, os.WriteFile("town/arcs.csv", []byte("id,from,to\nline,plant,town\n"), 0o666))(t)
	const plain, coloured = "id,demand,supply_base\nplant,,100\ntown,10,\n", "id,demand,supply_base,colour\nplant,,100,red\ntown,10,,blue\n"
	for _, c := range []struct {
		nodes, flags string
		want         []string
	}{
		{plain, "", nil},
		{plain, "--outages 1", []string{"LEFT OUT: 1 of the 2 cases", "nominal+line starves town of 10"}},
		{coloured, "--json", []string{"colour"}},
		{coloured, "--outages 1 --modules", []string{"LEFT OUT", "colour"}},
	} {
		testkit.Must(0, os.WriteFile("town/nodes.csv", []byte(c.nodes), 0o666))(t)
		solve := solveCommand()
		solve.SetOut(io.Discard)
		solve.SetArgs(strings.Fields("town -o plan.xlsx --flows flows.xlsx " + c.flags))
		testkit.Must(0, solve.Execute())(t)
		for _, name := range []string{"plan", "flows"} {
			file := testkit.Must(excelize.OpenFile(name + ".xlsx"))(t)
			rows, _ := file.GetRows("warnings") // it may be absent
			text := strings.Join(slices.Concat(rows...), " ")
			lacks := func(part string) bool { return !strings.Contains(text, part) }
			if file.GetSheetName(0) != name || (text == "") != (c.want == nil) || slices.ContainsFunc(c.want, lacks) {
				t.Errorf("with %q, %s has the sheets %q, and warns %q", c.flags, name, file.GetSheetList(), text)
			}
			testkit.Must(0, file.Close())(t)
		}
	}
}
