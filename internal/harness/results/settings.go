package results

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/record"
)

// Axes are the settings that a sweep can vary.
var Axes = []string{"threads", "gap", "without"}

// A Study is the contenders that differ in one setting alone.
type Study struct {
	Fixed   string   // the rest of their name
	Effects []Effect // the first is the reference: the least number, or nothing switched off
}

// An Effect is what one value of a setting does to the time.
type Effect struct {
	Value, Contender string
	Cases            []*Case  // that both it and the reference finished
	Ratio            Estimate // to the reference's time, if there are any
}

// Studies lists those of one of the Axes.
func (s *Section) Studies(axis string) (studies []Study) {
	for _, name := range s.Contenders {
		run := s.anyRun(name)
		at := slices.IndexFunc(run.Keys, func(k Key) bool { return k.Name == axis && run.isContender(k) })
		if at < 0 {
			continue
		}
		build := name[len(run.contender()):]
		fixed := label(run.Keys, func(k Key) bool { return run.isContender(k) && k.Name != axis }) + build
		study := slices.IndexFunc(studies, func(other Study) bool { return other.Fixed == fixed })
		if study < 0 {
			study, studies = len(studies), append(studies, Study{Fixed: fixed})
		}
		studies[study].Effects = append(studies[study].Effects, Effect{Value: run.Keys[at].Value, Contender: name})
	}
	studies = slices.DeleteFunc(studies, func(study Study) bool { return len(study.Effects) < 2 })
	for _, study := range studies {
		slices.SortStableFunc(study.Effects, func(a, b Effect) int { return CompareSettings(a.Value, b.Value) })
		for i := range study.Effects {
			e, reference := &study.Effects[i], study.Effects[0].Contender
			e.Cases = FinishedByAll(s.Cases, e.Contender, reference)
			if len(e.Cases) > 0 {
				e.Ratio = s.MeanRatio(e.Cases, e.Contender, reference)
			}
		}
	}
	return studies
}

// CompareSettings orders the values of one setting, from its reference on.
func CompareSettings(a, b string) int {
	rank := func(value string) float64 {
		if value == record.NoStep {
			return -1
		}
		number, _ := strconv.ParseFloat(value, 64)
		return number
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b))
}

func (s *Section) anyRun(contender string) *Run {
	c := s.Cases[slices.IndexFunc(s.Cases, func(c *Case) bool { return c.Cells[contender] != nil })]
	return c.Cells[contender].Runs[0]
}

func (s *Section) settings(string) *table.Table {
	t := &table.Table{
		Title:  "what each setting does to the time",
		Header: []string{"contender", "setting", "÷ first", "95% interval", "left out"},
		Keys:   2, Joined: []int{3}, Prose: []int{5},
		Notes: []string{"Each ratio is a geometric mean, to the setting's first value, over the cases that both finished. That flatters a value that timed out."},
	}
	t.Notes[0] += fmt.Sprintf(" In all there are %s.", table.Count(len(s.Cases), "case"))
	for _, axis := range Axes {
		for _, study := range s.Studies(axis) {
			reference := study.Effects[0].Contender
			for i, e := range study.Effects {
				ratio, interval, why := "-", "-", Unfinished(s.Cases, reference)
				if len(e.Cases) > 0 {
					ratio = table.Ratio(e.Ratio.Value)
				}
				if i > 0 {
					why = Unfinished(FinishedByAll(s.Cases, reference), e.Contender)
				}
				if i > 0 && len(e.Cases) > 0 {
					interval = e.Ratio.Interval(table.Figure)
				}
				if lacking := len(s.Cases) - len(study.Effects[0].Cases); i > 0 && lacking > 0 {
					why = strings.TrimPrefix(fmt.Sprintf("%s, the first's %d", why, lacking), ", ")
				}
				t.Add(study.Fixed, axis+"="+e.Value, ratio, interval, cmp.Or(why, "none"))
			}
		}
	}
	return t
}
