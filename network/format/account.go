package format

import (
	"fmt"
	"slices"
	"strings"
)

// An account keeps what a reader has met in its input, so that nothing is dropped in silence. Whatever it meets and never
// uses is reported as ignored. The zero value has met nothing.
type account struct {
	items []item
	place map[itemName]int
}

// An itemName is a kind, such as "file" or "column of bus", and a name among those of that kind.
type itemName struct{ kind, name string }

type item struct {
	itemName
	used bool
	why  string
}

func (a *account) at(kind, name string) *item {
	key := itemName{kind, name}
	if _, met := a.place[key]; !met {
		if a.place == nil {
			a.place = map[itemName]int{}
		}
		a.place[key], a.items = len(a.items), append(a.items, item{itemName: key})
	}
	return &a.items[a.place[key]]
}

func (a *account) meet(kind, name string) { a.at(kind, name) }

func (a *account) use(kind, name string) { a.at(kind, name).used = true }

// ignore meets something, and keeps a reason or a remedy for its note.
func (a *account) ignore(kind, name, why string) { a.at(kind, name).why = why }

// ignoredPrefix starts every note of an account.
const ignoredPrefix = "ignored: "

// notes has one for each kind and reason, in the order in which they were met.
func (a *account) notes() (notes []string) {
	const mostNamed = 12
	var groups []item
	names := map[item][]string{}
	for _, it := range a.items {
		group := item{itemName: itemName{kind: it.kind}, why: it.why}
		if it.used {
			continue
		}
		if !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
		names[group] = append(names[group], shorten(it.name))
	}
	for _, group := range groups {
		all := names[group]
		note := ignoredPrefix + group.kind + " " + strings.Join(all[:min(len(all), mostNamed)], ", ")
		if len(all) > mostNamed {
			note += fmt.Sprintf(" and %d more", len(all)-mostNamed)
		}
		if group.why != "" {
			note += " (" + group.why + ")"
		}
		notes = append(notes, note)
	}
	return notes
}
