package main

import (
	"bytes"
	"os"
	"testing"

	"netsynth/internal/testkit"
)

func TestDocsMatchTheRecordedResults(t *testing.T) {
	for path, want := range testkit.Must(render("../../.."))(t) {
		if !bytes.Equal(testkit.Must(os.ReadFile(path))(t), want) {
			t.Errorf("%s is out of step with results/: run `make figures`", path)
		}
	}
}
