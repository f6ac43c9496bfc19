package cli

import (
	"strings"
	"testing"
	"time"

	"netsynth/internal/files/explain"
	"netsynth/internal/testkit"
	"netsynth/solvers"
)

func TestAnAnswerWithNoTimeToCheckIsNeverCalledVerified(t *testing.T) {
	in := testkit.Generate(t, "grid", 25, "noise", 5, 1)
	s := testkit.Must(solvers.SolveUnverified(t.Context(), "dw", in, solvers.Options{}))(t)
	spent := budget{began: time.Now().Add(-time.Hour), limit: time.Second}
	testkit.Must(verifyInTime(spent, in, s))(t)
	var text strings.Builder
	testkit.Must(0, explain.Write(&text, in, s, explain.Context{}, 3))(t)
	if !s.Unverified || !strings.Contains(text.String(), "UNCHECKED") || !strings.Contains(text.String(), "gap of") || strings.Contains(text.String(), "verified") {
		t.Errorf("unverified = %v, and the text is\n%s", s.Unverified, &text)
	}
}
