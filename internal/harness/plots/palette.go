package plots

import (
	_ "embed"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// styles.json is the one source of contenders' looks. The notebooks read it too.
//
//go:embed styles.json
var paletteText []byte

var palette = func() (p struct {
	Markers map[string]polygon
	Named   map[string]style
	Spare   []style
}) {
	if err := json.Unmarshal(paletteText, &p); err != nil {
		panic(err) // the file is part of the program
	}
	return p
}()

// stylesOf gives each series of a plot a marker of its own, which tells it apart without colour, and a colour of its
// own while they last. A solver or a flow has the same style in every plot, unless another has taken that first.
func stylesOf(names []string) map[string]style {
	styles := map[string]style{}
	var taken []style
	take := func(name string, candidates []style, clash func(a, b style) bool) {
		if _, done := styles[name]; done {
			return
		}
		for _, s := range candidates {
			if !slices.ContainsFunc(taken, func(other style) bool { return clash(s, other) }) {
				styles[name], taken = s, append(taken, s)
				return
			}
		}
	}
	sameMarker := func(a, b style) bool { return a.Marker == b.Marker }
	alike := func(a, b style) bool { return sameMarker(a, b) || a.Colour == b.Colour }
	sameInGrey := func(a, b style) bool { return sameMarker(a, b) && slices.Equal(a.Dashes, b.Dashes) }

	for _, name := range names {
		if own, known := palette.Named[name]; known {
			take(name, []style{own}, alike)
		}
	}
	for _, name := range names {
		take(name, stylesOfParts(name, names), alike)
	}
	all := everyStyle()
	for _, name := range names {
		take(name, all, alike)
		take(name, all, sameMarker)
		take(name, all, sameInGrey)
		take(name, all[len(taken)%len(all):], func(style, style) bool { return false })
	}
	return styles
}

// stylesOfParts offers a name such as "dw/dinic" its solver's style, or its flow's where that is what varies.
func stylesOfParts(name string, names []string) (styles []style) {
	full, _, _ := strings.Cut(name, " ")
	solver, flow, _ := strings.Cut(full, "/")
	parts := []string{solver, flow}
	if slices.ContainsFunc(names, func(other string) bool { return other != name && strings.HasPrefix(other, solver+"/") }) {
		slices.Reverse(parts)
	}
	for _, part := range parts {
		if s, known := palette.Named[part]; known {
			styles = append(styles, s)
		}
	}
	return styles
}

// everyStyle is the palette's own, and then each marker with each of their lines.
func everyStyle() []style {
	own := slices.Clone(palette.Spare)
	for _, name := range slices.Sorted(maps.Keys(palette.Named)) {
		own = append(own, palette.Named[name])
	}
	all := slices.Clone(own)
	for shift := range own {
		for i, marker := range slices.Sorted(maps.Keys(palette.Markers)) {
			s := own[(i+shift)%len(own)]
			s.Marker = marker
			all = append(all, s)
		}
	}
	return all
}
