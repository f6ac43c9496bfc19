package cli

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"netsynth/internal/files/explain"
	"netsynth/internal/proofsize"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
)

func TestAnAnswerWithNoTimeToCheckIsNeverCalledVerified(t *testing.T) {
	in := testkit.Generate(t, "grid", 25, "noise", 5, 1)
	s := testkit.Must(solvers.SolveUnverified(t.Context(), "dw", in, solvers.Options{}))(t)
	spent := budget{began: time.Now().Add(-time.Hour), limit: time.Second}
	testkit.Must(verifyInTime(t.Context(), spent, in, s))(t)
	var text strings.Builder
	testkit.Must(0, explain.Write(&text, in, s, explain.Context{}, 3))(t)
	if !s.Unverified || !strings.Contains(text.String(), "UNCHECKED") || !strings.Contains(text.String(), "gap of") || strings.Contains(text.String(), "verified") {
		t.Errorf("unverified = %v, and the text is\n%s", s.Unverified, &text)
	}
}

func TestAGrowingProofStopsTheSolverEarly(t *testing.T) {
	b := budget{began: time.Now(), limit: time.Hour}
	ctx, cancel := b.forSolver(t.Context(), 0)
	defer cancel()
	proofsize.Report(ctx, 1000)
	if ctx.Err() != nil {
		t.Error("a small proof stopped it")
	}
	b.began = b.began.Add(-time.Hour + 4*time.Second)
	ctx, cancel = b.forSolver(t.Context(), 0)
	defer cancel()
	proofsize.Report(ctx, 1e10)
	<-ctx.Done()
	if !errors.Is(ctx.Err(), context.Canceled) {
		t.Errorf("a huge proof left it to the deadline: %v", ctx.Err())
	}
}

func TestALargeAnswerLeavesLessTimeToCheck(t *testing.T) {
	b, small := budget{began: time.Now(), limit: 10 * time.Second}, &network.Solution{}
	large := &network.Solution{Certificate: &network.Certificate{Cuts: []network.Cut{{Nodes: make([]string, 2_000_000)}}}}
	deadline := func(s *network.Solution) time.Time {
		ctx, cancel := b.forCheck(t.Context(), s)
		defer cancel()
		at, _ := ctx.Deadline()
		return at
	}
	if earlier := deadline(small).Sub(deadline(large)); earlier < 500*time.Millisecond {
		t.Errorf("it ends only %v earlier", earlier)
	}
}
