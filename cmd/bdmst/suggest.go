package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/internal/problem/suggest"
	"github.com/bdmst/bdmst/model"
)

// checkName reports a name that is not one of the known ones of its kind.
func checkName(kind, name string, known []string) error {
	if slices.Contains(known, name) {
		return nil
	}
	return badInput(fmt.Errorf("there is no %s %q%s\nThe choices are %s", kind, name, suggest.Nearest(name, slices.Values(known)), strings.Join(known, ", ")))
}

func findVertex(g *model.Graph, label string) (int, error) {
	v, err := suggest.Vertex(g, label)
	return v, badInput(err)
}
