package network

import (
	"fmt"
	"strings"
)

// A reading is a way to spell the start of a case's id.
type reading struct {
	lost        int // how many arcs
	next        int // the first arc that may follow
	contingency bool
}

// A word is an event's id, which adds "+" and itself to a case's.
type word struct {
	text string
	arc  int // or −1 for a contingency
}

// An idSearch looks for two cases with one id, as Sardinas and Patterson's (1953) test does for codes: it
// follows two readings of which one is ahead, and lets the other catch up.
type idSearch struct {
	in     *Instance
	words  map[string][]word // by their text
	longer map[string][]word // by each start of their text that a "+" follows
}

// validateCaseIDs refuses ids that make two cases' ids the same, such as a contingency named after an arc
// that can be lost.
func (in *Instance) validateCaseIDs() error {
	if id := in.sharedCaseID(); id != "" {
		return fmt.Errorf(`two cases would have the id %q: rename a contingency that is named as an arc or a risk group, or an id with "+" in it`, id)
	}
	return nil
}

func (in *Instance) sharedCaseID() string {
	if !in.idsCouldClash() {
		return ""
	}
	s, all := &idSearch{in, map[string][]word{}, map[string][]word{}}, in.eventWords()
	for _, w := range all {
		s.words[w.text] = append(s.words[w.text], w)
		eachStart(w.text, func(start, _ string) { s.longer[start] = append(s.longer[start], w) })
	}
	// Two readings part at their scenarios, or at an event. Arcs that they share before it only restrict them.
	found, scenarios := "", map[string]bool{}
	for _, scenario := range in.Scenarios {
		scenarios[scenario.ID] = true
	}
	for _, scenario := range in.Scenarios {
		eachStart(scenario.ID, func(start, rest string) {
			if found == "" && scenarios[start] {
				found = s.catchUp(reading{}, reading{}, scenario.ID, rest)
			}
		})
	}
	for _, w := range all {
		id := in.Scenarios[0].ID + "+" + w.text
		if len(s.words[w.text]) > 1 {
			return id
		}
		eachStart(w.text, func(start, rest string) {
			for _, first := range s.words[start] {
				if found == "" {
					found = s.catchUp(reading{}.then(first), reading{}.then(w), id, rest)
				}
			}
		})
	}
	return found
}

// idsCouldClash spares most instances the search.
func (in *Instance) idsCouldClash() bool {
	could := in.Outages > 0 && len(in.Contingencies) > 0
	for _, s := range in.Scenarios {
		could = could || strings.Contains(s.ID, "+")
	}
	for j := 0; in.Outages > 0 && j < len(in.Arcs); j++ {
		could = could || strings.Contains(in.Arcs[j].groupName(), "+")
	}
	return could
}

func (in *Instance) eventWords() (words []word) {
	for _, c := range in.Contingencies {
		words = append(words, word{c.ID, -1})
	}
	for i, group := range in.RiskGroups() {
		words = append(words, word{group.Name, i})
	}
	return words
}

// eachStart splits a text at each "+". The rest keeps it.
func eachStart(text string, visit func(start, rest string)) {
	for end := range len(text) {
		if text[end] == '+' {
			visit(text[:end], text[end:])
		}
	}
}

func (r reading) then(w word) reading { return reading{r.lost + 1, w.arc + 1, w.arc < 0} }

func (s *idSearch) allows(r reading, w word) bool {
	if w.arc < 0 {
		return r.lost == 0
	}
	return !r.contingency && r.lost < s.in.Outages && w.arc >= r.next
}

// catchUp returns an id that both readings can be made to spell, or "". The one ahead has spelt id, and the one
// behind lacks its end, which starts with "+".
func (s *idSearch) catchUp(behind, ahead reading, id, lacking string) (found string) {
	try := func(words []word, follow func(word) string) {
		for _, w := range words {
			if found == "" && s.allows(behind, w) {
				found = follow(w)
			}
		}
	}
	text := lacking[1:]
	try(s.words[text], func(word) string { return id })
	eachStart(text, func(start, rest string) {
		try(s.words[start], func(w word) string { return s.catchUp(behind.then(w), ahead, id, rest) })
	})
	try(s.longer[text], func(w word) string {
		beyond := w.text[len(text):]
		return s.catchUp(ahead, behind.then(w), id+beyond, beyond)
	})
	return found
}
