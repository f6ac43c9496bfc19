package network_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"netsynth/network"
)

func ExampleInstance_Validate() {
	in := &network.Instance{Nodes: []network.Node{{ID: "city", Demand: -1}}, Scenarios: network.Nominal()}
	fmt.Println(in.Validate())
	// Output: node "city": demand is -1, but may not be negative
}

func TestValidate(t *testing.T) {
	for want, spoil := range map[string]func(*network.Instance){
		"defined twice":     func(in *network.Instance) { in.Nodes[1].ID = "a" },
		"has no id":         func(in *network.Instance) { in.Arcs[0].ID = "" },
		"joins nodes":       func(in *network.Instance) { in.Arcs[0].From = -1 },
		"base NaN":          func(in *network.Instance) { in.Arcs[0].Base = math.NaN() },
		"limit is -Inf":     func(in *network.Instance) { in.Nodes[0].Supply.Limit = math.Inf(-1) },
		"coordinate":        func(in *network.Instance) { in.Nodes[0].X = new(math.Inf(1)) },
		"out of range":      func(in *network.Instance) { in.Scenarios[0].Supply = []network.Change{{Index: 7}} },
		"changed twice":     func(in *network.Instance) { in.Scenarios[0].Arcs = make([]network.Change, 2) },
		"is not a producer": func(in *network.Instance) { in.Scenarios[0].Supply = []network.Change{{Index: 1}} },
		"demand is -2":      func(in *network.Instance) { in.Scenarios[0].Demand = []network.Demand{{Value: -2}} },
	} {
		in := &network.Instance{
			Nodes: []network.Node{{ID: "a", Supply: new(network.DefaultCapacity())}, {ID: "b"}},
			Arcs:  []network.Arc{{ID: "ab", To: 1}}, Scenarios: network.Nominal(),
		}
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		spoil(in)
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCaseIDs(t *testing.T) {
	in := &network.Instance{
		Nodes: []network.Node{{ID: "v"}}, Arcs: []network.Arc{{ID: "a"}, {ID: "b+"}, {ID: "c"}},
		Scenarios: []network.Scenario{{ID: "s"}, {ID: "+10%"}}, Contingencies: []network.Contingency{{ID: "storm"}}, Outages: 2,
	}
	if err := in.Validate(); err != nil || in.CaseCount() != 2*(1+1+3+3) {
		t.Fatalf("%g cases, and %v", in.CaseCount(), err)
	}
	find := in.CaseFinder()
	for id, known := range map[string]bool{
		"s": true, "+10%+storm": true, "s+b++c": true, "s+a+c": true,
		"s+c+a": false, "s+a+a": false, "s+a+b++c": false, "s+storm+a": false, "s+": false, "": false,
	} {
		if c, found := find(id); found != known || (found && in.CaseID(c) != id) {
			t.Errorf("%q: got %+v, %v", id, c, found)
		}
	}
	for _, clash := range []string{"a", "a+c"} {
		in.Contingencies[0].ID = clash
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), "two cases") {
			t.Errorf("a contingency %q: got %v", clash, err)
		}
	}
}
