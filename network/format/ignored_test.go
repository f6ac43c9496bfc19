package format_test

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"netsynth/internal/testkit"
	"netsynth/network/format"
)

// book is a workbook that holds one small table on each of some sheets, beside an empty one.
func book(t *testing.T, header, row []any, sheets ...string) string {
	f := excelize.NewFile()
	for _, name := range sheets {
		testkit.Must(f.NewSheet(name))(t)
		testkit.Must(0, f.SetSheetRow(name, "A1", &header))(t)
		testkit.Must(0, f.SetSheetRow(name, "A2", &row))(t)
	}
	return testkit.Must(f.WriteToBuffer())(t).String()
}

var twoTables = map[string]string{"nodes.csv": "id,demand,supply_base\nplant,,100\ntown,10,\n", "arcs.csv": "from,to,cost\nplant,town,5\n"}

func TestAFolderAccountsForAllThatItHolds(t *testing.T) {
	const tsv = "scenario\ttown\nwinter\t30\n"
	demand := func(sheets ...string) string {
		return book(t, []any{"scenario", "town"}, []any{"winter", 30}, sheets...)
	}
	for _, c := range []struct {
		files map[string]string
		want  string
	}{
		{map[string]string{"demand.tsv": tsv, ".DS_Store": "x", "~$demand.xlsx": "x", "Thumbs.db": "x"}, "cost 150 []"},
		{map[string]string{"Demand.XLSX": demand("Tabelle1")}, "cost 150 []"},
		{map[string]string{"demand.xlsx": demand("old", "Demand")}, `cost 150 [ignored: sheet of demand.xlsx "old"]`},
		{map[string]string{"demand.xlsx": demand("old", "new")}, `cost 50 [ignored: file "demand.xlsx" (which of its sheets`},
		{map[string]string{"demand.csv": "scenario,town\nwinter,20\n", "demand.tsv": tsv}, `cost 100 [ignored: file "demand.tsv" (demand.csv is read instead)]`},
		{map[string]string{"demand.xlsx": demand("demand"), "demand.tsv": tsv}, "demand.tsv and demand.xlsx are the same table"},
		{map[string]string{"demand.xlsx": "PK\x03\x04"}, "demand.xlsx: damaged"},
		{map[string]string{"demands.tsv": tsv}, `cost 50 [ignored: file "demands.tsv" (no table has that name: did you mean "demand.csv"?)]`},
		{map[string]string{"demand.ods": "x"}, `cost 50 [ignored: file "demand.ods" (if it is a table, save it as`},
		{map[string]string{"forecast/demand.csv": tsv}, `cost 50 [ignored: folder "forecast" (it holds demand.csv,`},
		{map[string]string{"README": "x", "loads.csv": "x", "maps/a.png": "x"}, `cost 50 [ignored: file "README", "loads.csv" ignored: folder "maps"]`},
		{map[string]string{"scenarios.csv": "id,remark\nwinter,cold\n"}, `cost 50 [ignored: file "scenarios.csv" (no column "weight"`},
		{map[string]string{"scenarios.csv": "id,weight\nwinter,1,5\n"}, "3 cells, but the header has 2"},
		{map[string]string{"scenarios.csv": "id,weight\nwinter,3000\nsummer,\n"}, `but it is missing, and so 1, for "summer"]`},
		{map[string]string{"scenarios.csv": "id,weight\nwinter,\nsummer,\n"}, "cost 50 []"},
		{map[string]string{"scenarios.csv": "id,weight\nsummer,9\n", "demand.tsv": tsv}, `scenarios.csv lacks "winter", so each has the weight 1`},
		{map[string]string{"instance.csv": "name,outages\na,1\nb,\n"}, "instance.csv:3: this table describes the whole instance"},
		{map[string]string{"arcs.csv": "Our lines\n,from,to,,cost\n0,plant,town,,5\n"}, "cost 50 []"},
		{map[string]string{"arcs.csv": "town,plant,1\nfrom,to,cost\nplant,town,5\n"}, "cost 50 [ignored: line of arcs.csv 1 (above the header)]"},
		{map[string]string{"arcs.csv": ",from,to,cost\nnorth,plant,town,5\n"}, "cost 50 [ignored: column of arcs.csv number 1]"},
		{map[string]string{"demand.csv": "town,Scenario\n30,winter\n"}, "cost 150 []"},
		{map[string]string{"demand.csv": "hour,town,Remarks\nh1,30,as in 2019\n"}, `cost 150 [ignored: column of demand.csv "Remarks"]`},
		{map[string]string{"demand.csv": "hour,town,village\nh1,30,5 MW\n"}, `unknown node "village"`},
		{map[string]string{"arcs.csv": "from,to,risk_group\nplant,town,NA\n"}, `the arcs whose risk_group is "NA" are lost together`},
		{map[string]string{"demand.csv": "index,scenario,,town\ncold,winter,,30\n"}, `cost 150 [ignored: column of demand.csv "index"]`},
	} {
		files := maps.Clone(twoTables)
		maps.Copy(files, c.files)
		if got := outcome(t, archive(t, files)); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s, want %s", slices.Sorted(maps.Keys(c.files)), got, c.want)
		}
	}
}

func TestAZipAccountsForWhatIsOutsideItsFolder(t *testing.T) {
	files := map[string]string{"grid/nodes.tsv": twoTables["nodes.csv"], "grid/arcs.csv": twoTables["arcs.csv"], "demand.csv": "x", "__MACOSX/grid/x": "x"}
	if got := outcome(t, archive(t, files)); got != `cost 50 [ignored: file of the zip "demand.csv" (not beside nodes.csv)]` {
		t.Errorf("got %s", got)
	}
}

func TestGraphMLAccountsForAllThatItHolds(t *testing.T) {
	const graph = `<graphml><key id="c" for="edge" attr.name="cost"><default>1</default></key><graph>
		<node id="a"><data key="supply_base">9</data><data key="lat">5</data></node><node id="b"><data key="demand">2</data></node>
		<edge source="a" target="b"><data key="c">3</data></edge></graph><key id="demand" for="node"/></graphml>`
	for _, c := range [][3]string{
		{"", "", ""},
		{"</edge>", `<data key="loss">1</data><data key="name">x</data><data key="demand">1</data></edge>`, `attribute of edges "loss", "name", "demand"`},
		{"</edge>", `<data key="from">b</data></edge>`, `attribute of edges "from" (GraphML's own id, source and target count)`},
		{"</node>", `<data key="y">6</data></node>`, `attribute of nodes "lat" (where a later value stands for the same)`},
		{"<graph>", `<graph><data key="outages">1</data>`, `attribute of the graph "outages"`},
		{"<edge ", `<edge limit="1" `, `XML attribute of <edge> "limit"`},
		{"</node>", `<port name="p"/><v:shape xmlns:v="v"><v:fill/></v:shape></node>`, "element <port>, <shape>"},
		{"</graph>", `<edge id="back" source="b" target="b"/></graph>`, `XML attribute of <edge> "id" (some are missing or repeated)`},
		{"</graph>", "</graph><graph/>", "element <graph> (there are several, which are read as one)"},
	} {
		want := strings.Replace("cost 6 [ignored: "+c[2]+"]", "ignored: ]", "]", 1)
		if got := outcome(t, []byte(strings.Replace(graph, c[0], c[1], 1))); got != want {
			t.Errorf("%s: got %s, want %s", c[1], got, want)
		}
	}
}

func TestSNDlibAndDIMACSAccountForWhatTheyDrop(t *testing.T) {
	if got := outcome(t, sample(t, "ring.txt")); !strings.Contains(got, "ignored: section META") {
		t.Errorf("got %s", got)
	}
	if got := outcome(t, []byte("p min 2 1\nn 2 -1\na 1 1 0 -1 -1\n")); !strings.Contains(got, "ignored: the arcs' costs") {
		t.Errorf("got %s", got)
	}
}

func TestRiskGroupsAreAColumnOfTheArcs(t *testing.T) {
	files := maps.Clone(twoTables)
	files["arcs.csv"] = "from,to,Risk Group\nplant,town,'=tower\nplant,town,\n"
	in, _, err := readTables(files)
	testkit.Must(0, err)(t)
	again, _, err := readTables(throughTables(t, in))
	if err != nil || again.Arcs[0].RiskGroup != "=tower" || again.Arcs[1].RiskGroup != "" {
		t.Errorf("got %+v and %v", again, err)
	}
	in.Arcs[0].RiskGroup = ""
	if text := throughTables(t, in)["arcs.csv"]; strings.Contains(text, "risk_group") {
		t.Errorf("an empty column was written: %s", text)
	}
	for _, data := range [][]byte{
		workbook(t, func(f *excelize.File) error { return f.SetSheetCol("arcs", "E1", &[]any{"risk_group", "the city"}) }),
		[]byte(strings.NewReplacer(`"node" attr.name="owner"`, `"edge" attr.name="risk_group"`, `id="0" />`, `id="0"><data key="d3">the city</data></edge>`).
			Replace(string(sample(t, "networkx.graphml")))),
	} {
		if in, _, err := format.ReadInstance(bytes.NewReader(data), "file"); err != nil || in.Arcs[0].RiskGroup != "the city" {
			t.Errorf("got %+v and %v", in, err)
		}
	}
}

func TestRiskGroupsAsDataFramesWriteThem(t *testing.T) {
	files := maps.Clone(twoTables)
	files["arcs.csv"] = "id,from,to,risk_group\n1,plant,town,2.0\n2,plant,town,\n"
	if in, _, err := readTables(files); err != nil || in.Arcs[0].RiskGroup != "2" {
		t.Errorf("got %+v and %v", in, err)
	}
	graph := strings.Replace(string(sample(t, "networkx.graphml")), `id="0" />`, `id="0"><data key="risk_group">nan</data></edge>`, 1)
	if in, _, err := format.ReadInstance(strings.NewReader(graph), "file"); err != nil || in.Arcs[0].RiskGroup != "" {
		t.Errorf("got %+v and %v", in, err)
	}
}
