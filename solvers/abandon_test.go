package solvers

import (
	"context"
	"testing"

	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/control"
	"netsynth/solvers/internal/problem"
)

func TestASolverThatCannotBeInterruptedIsLeftUnheard(t *testing.T) {
	release, ended := make(chan struct{}), make(chan struct{})
	deaf := func(_ context.Context, _ *problem.Problem, s control.Settings) (*answer.Answer, error) {
		<-release
		s.Report(control.Round{})
		close(ended)
		return &answer.Answer{Plan: []float64{1}}, nil
	}
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	a, err := abandonable(deaf)(ctx, nil, control.Settings{Report: func(control.Round) { t.Error("a late round was reported") }})
	if err != nil || a.Plan != nil {
		t.Errorf("got %+v and %v", a, err)
	}
	close(release)
	<-ended
}
