package main

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/bdmst/bdmst/model"
)

// suggestion returns `; did you mean "name"?` for the name nearest to typed, or
// nothing if none is near.
func suggestion(typed string, names iter.Seq[string]) string {
	typed = strings.ToLower(typed)
	// A third of the letters may be wrong, and two always, as in a swap.
	length := utf8.RuneCountInString(typed)
	best, least := "", max(2, length/3)+1
	for name := range names {
		lower := strings.ToLower(name)
		distance := least
		if length >= 3 && strings.HasPrefix(lower, typed) {
			distance = min(2, len(lower)-len(typed))
		} else if utf8.RuneCountInString(lower) < length+least {
			distance = levenshtein.ComputeDistance(typed, lower)
		}
		if distance < least {
			best, least = name, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// checkName reports a name that is not one of the known ones of its kind.
func checkName(kind, name string, known []string) error {
	if slices.Contains(known, name) {
		return nil
	}
	return badInput(fmt.Errorf("there is no %s %q%s\nThe choices are %s", kind, name, suggestion(name, slices.Values(known)), strings.Join(known, ", ")))
}

// findVertex returns the vertex with the label, or suggests the nearest label.
func findVertex(g *model.Graph, label string) (int, error) {
	for _, spelling := range []string{label, strings.TrimSpace(label)} {
		if v, ok := g.Vertex(spelling); ok {
			return v, nil
		}
	}
	labels := func(yield func(string) bool) {
		for v := range g.Order() {
			if !yield(g.Label(v)) {
				return
			}
		}
	}
	hint := suggestion(label, labels)
	if hint == "" {
		hint = fmt.Sprintf("; the first is %q", g.Label(0))
	}
	return 0, badInput(fmt.Errorf("no vertex is labelled %q%s", label, hint))
}
