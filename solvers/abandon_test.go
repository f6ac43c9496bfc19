package solvers

import (
	"context"
	"testing"

	"netsynth/solvers/internal/problem"
)

func TestASolverThatCannotBeInterruptedIsLeftUnheard(t *testing.T) {
	release, ended := make(chan struct{}), make(chan struct{})
	deaf := func(_ context.Context, _ *problem.Problem, s problem.Settings) (*problem.Answer, error) {
		<-release
		s.Report(problem.Round{})
		close(ended)
		return &problem.Answer{Plan: []float64{1}}, nil
	}
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	a, err := abandonable(deaf)(ctx, nil, problem.Settings{Report: func(problem.Round) { t.Error("a late round was reported") }})
	if err != nil || a.Plan != nil {
		t.Errorf("got %+v and %v", a, err)
	}
	close(release)
	<-ended
}
