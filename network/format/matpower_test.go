package format_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
)

// bareCase holds nothing that is not used. A test's lines follow it, from line 5, and may replace its tables.
const bareCase = `function mpc = bare
mpc.bus = [1 3 0; 2 1 50];
mpc.gen = [1 0 0 0 0 0 0 1 200];
mpc.branch = [1 2 0 0.05 0 100 0 0 0 0 1];
`

// readBare keeps fuel costs if there are any, and reads candidates.
func readBare(more string) (*network.Instance, []string, error) {
	reader := format.Reader{FuelCosts: strings.Contains(more, "gencost"), Modules: true}
	return reader.Instance(strings.NewReader(bareCase+more), "bare.m")
}

func TestMATPOWERNamesAllThatItIgnores(t *testing.T) {
	for more, want := range map[string]string{
		"": "",
		"mpc.baseMVA = 100; mpc.a.b = 1; mpc.names = {'a'}; mpc.none = [];":      "field a, baseMVA, names",
		"mpc.dcline = [1 2 1; 2 1 1];":                                           "field dcline (DC lines; 2 given)",
		"mpc.bus = [mpc.bus [0 0 0; 4 0 NA]];":                                   "bus column Qd, Bs",
		"mpc.bus = [mpc.bus [0 2; 0 0]];":                                        "the load of shunts, Gs (1, with 2 MW)",
		"mpc.bus = [mpc.bus [0 0; 0 NA]];":                                       "bus column Gs",
		"mpc.gen = [mpc.gen zeros(1, 16) 7];":                                    "gen column 26",
		"mpc.gen = [mpc.gen 20; 1 0 0 0 0 0 0 0 90 30];":                         "the minimum output of generators, Pmin (1, with 20 MW)",
		"mpc.gen = [mpc.gen 0; 2 0 0 0 0 0 0 1 0 -50];":                          "the dispatchable load of generators with a negative Pmin (1, with 50 MW)",
		"mpc.gen = [mpc.gen 0; 2 0 0 0 0 0 0 1 -50 -50];":                        "the load of generators with a negative Pmax (1, with 50 MW)",
		"mpc.bus = [1 4 0; 2 1 0];":                                              "gen column Pmax | branch column x, rateA | the generators and lines in service at isolated buses (2 given)",
		"mpc.ne_branch = [mpc.branch 0 0 9];":                                    "ne_branch column x",
		"mpc.gencost = [2 0 0 2 10 300];":                                        "cost term constant (1 given)",
		"mpc.gencost = [2 0 0 4 0.01 0 10 0];":                                   "cost term cubic (1 given)",
		"mpc.gencost = [2 0 0 6 1 0 0 1 10 0];":                                  "cost term quadratic (1 given), above cubic (1 given)",
		"mpc.gencost = [2 5 6 2 10 0];":                                          "gencost column startup, shutdown",
		"mpc.gencost = [2 0 0 2 10 0 3];":                                        "the numbers in gencost beyond a row's ncost",
		"mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 1 0];":                             "the rows of gencost after the generators', for reactive power (1 given)",
		"mpc.gencost = [1 0 0 2 10 150 20 250];":                                 "cost term constant (1 given)",
		"mpc.gencost = [1 0 0 2 0.1 0.3 0.7 2.1];":                               "",
		"mpc.gencost = [1 0 0 3 -20 -30 -10 -20 10 20];":                         "",
		"%column_names% pd bus_i owner bus_type\nmpc.bus = [0 1 7 3; 50 2 7 1];": "bus column owner",
	} {
		_, notes, err := readBare(more)
		var ignored []string
		for _, note := range testkit.Must(notes, err)(t) {
			if what, found := strings.CutPrefix(note, "ignored: "); found {
				ignored = append(ignored, what)
			}
		}
		if got := strings.Join(ignored, " | "); got != want {
			t.Errorf("%s\nignores %q, want %q", more, got, want)
		}
	}
}

func TestMATPOWERReadsColumnsByTheirNames(t *testing.T) {
	want, _, err := readBare("mpc.gencost = [2 0 0 2 10 0];\nmpc.ne_branch = [1 2 0 0 0 60 0 0 0 0 1 0 0 5000];")
	testkit.Must(0, err)(t)
	got, _, err := readBare(`%column_names% Pd type bus_i
mpc.bus = [0 3 1; 50 1 2];
%column_names% pmax gen_status gen_bus
mpc.gen = [200 1 1];
%column_names% status rateA x tbus fbus
mpc.branch = [1 100 0.05 2 1];
%column_names% ncost model startup shutdown c1 c0
mpc.gencost = [2 2 0 0 10 0];
%column_names% construction_cost f_bus t_bus br_status rate_a
mpc.ne_branch = [5000 1 2 1 60];`)
	if !reflect.DeepEqual(testkit.Must(got, err)(t), want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestMATPOWERRefusesColumnsThatItCannotPlace(t *testing.T) {
	for more, want := range map[string]string{
		"%column_names% bus_i type\nmpc.bus = [1 3 0];":                     ":5: %column_names% has 2 names, but bus has 3 columns",
		"%column_names% bus_i type load\nmpc.bus = [1 3 0];":                ":5: %column_names% of bus lacks Pd",
		"%column_names% bus_i type pd Pd\nmpc.bus = [1 3 0 0];":             ":5: %column_names% of bus has pd twice",
		"%column_names% model startup shutdown ncost\nmpc.gencost = [2 0];": ":5: %column_names% has 4 names",
		"%column_names% model ncost\nmpc.gencost = [2 2 10 0 0 0];":         ":5: %column_names% has 2 names",
		"mpc.gen = [1 linspace(0, 1, 2) 0 0 1 100 1 200 35];":               `:5: gen comes from code that is not run: "linspace"`,
	} {
		if _, _, err := readBare(more); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %s", more, err, want)
		}
	}
}

func TestMATPOWERHoldsConvexCostsExactly(t *testing.T) {
	type piece struct{ size, cost float64 }
	for points, want := range map[string][]piece{
		"3 0 0 100 1000 200 11000":      {{100, 10}, {100, 100}},
		"3 20 200 50 500 60 700":        {{50, 10}, {150, 20}}, // the ends reach 0 and Pmax
		"4 -50 -50 0 0 300 600 400 900": {{200, 2}},
		"4 0 0 50 500 50 500 200 3500":  {{50, 10}, {150, 20}},
		"3 0 0 100 -100 200 400":        {{100, 0}, {100, 5}},
		"3 0 0 0.1 0.3 0.4 1.2":         {{200, 3}},
		"3 0 0 100 10000 200 11000":     {{200, 55}}, // not convex
		"1 50 50":                       {{200, 0}},
		"0":                             {{200, 0}},
	} {
		in, notes, err := readBare("mpc.gencost = [1 0 0 " + points + "];")
		var got []piece
		for _, v := range testkit.Must(in, err)(t).Nodes[2:] {
			got = append(got, piece{v.Supply.Base, v.Supply.FlowCost})
		}
		same := func(a, b piece) bool { return a.size == b.size && math.Abs(a.cost-b.cost) < 1e-12 }
		if noted := strings.Contains(strings.Join(notes, "\n"), "not convex"); !slices.EqualFunc(got, want, same) || noted != (want[0].cost == 55) {
			t.Errorf("%s gives %v, want %v, with the notes %q", points, got, want, notes)
		}
		for _, a := range in.Arcs[1:len(got)] {
			if a.To != in.Arcs[0].From || a.RiskGroup != in.Arcs[0].ID {
				t.Errorf("%s: %s is not lost with its generator", points, a.ID)
			}
		}
	}
}
