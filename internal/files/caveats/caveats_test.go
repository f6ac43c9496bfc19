package caveats_test

import (
	"slices"
	"testing"

	"netsynth/internal/files/caveats"
)

func TestNotesAreKeptOnceBesideWhatIsThere(t *testing.T) {
	for meta, want := range map[string]string{
		``:                                 `{"conversion_notes":["a <b>"]}`,
		`{"z":1.50,"a":["\u00e9"]}`:        `{"z":1.50,"a":["\u00e9"],"conversion_notes":["a <b>"]}`,
		`{"conversion_notes":["c"],"z":1}`: `{"z":1,"conversion_notes":["c","a <b>"]}`,
		`{"conversion_notes":7}`:           `{"meta":{"conversion_notes":7},"conversion_notes":["a <b>"]}`,
		`[1]`:                              `{"meta":[1],"conversion_notes":["a <b>"]}`,
	} {
		once, err := caveats.Keep([]byte(meta), []string{"a <b>", "Warning: " + caveats.NoFuelCosts, "a <b>"})
		if err != nil || string(once) != want {
			t.Errorf("%s: got %s and %v", meta, once, err)
		}
		said := caveats.Recall(once, nil)
		if !slices.Contains(said, "when it was converted: a <b>") || slices.Contains(caveats.Recall(once, []string{"a <b>"}), "when it was converted: a <b>") {
			t.Errorf("%s: recalled %q", meta, said)
		}
		if twice, err := caveats.Keep(once, said); err != nil || string(twice) != want {
			t.Errorf("%s: the second time, got %s and %v", meta, twice, err)
		}
		if same, err := caveats.Keep([]byte(meta), nil); err != nil || string(same) != meta {
			t.Errorf("%s: without notes, got %s and %v", meta, same, err)
		}
	}
}
