package instance

import (
	"encoding/json"
	"iter"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
)

// Instance is a graph, and how it was read.
type Instance struct {
	Graph *model.Graph
	// Diameter is the limit that the file states, or 0.
	Diameter int
	// Format is one of [Formats].
	Format string
	// Description names the format and the source of the weights, in one line.
	Description string
	// Warnings say what was dropped, renamed or settled by a rule.
	Warnings []string
	// Doubts are those of the warnings by which the file may mean another graph.
	Doubts []string

	// Sites and Roots are for a [model.Problem]. They are nil until
	// [Instance.RequireOnlyTerminals] or [Instance.ReadSites] sets them.
	Sites []model.Site
	Roots []model.Root

	terminals  draft.Terminals
	properties []draft.Properties
	routes     map[model.Pair]draft.Route
}

// Properties yields, in the file's order, the name and value of each thing that
// a map or a sites file says of the vertex v.
func (in *Instance) Properties(v int) iter.Seq2[string, json.RawMessage] {
	return func(yield func(string, json.RawMessage) bool) {
		if v >= len(in.properties) {
			return
		}
		for _, p := range in.properties[v] {
			if !yield(p.Name, p.JSON()) {
				return
			}
		}
	}
}

// Route returns the lines with which a map draws the edge uv, in the direction
// that they are drawn, or nil.
func (in *Instance) Route(u, v int) (lines [][]model.Point) {
	for _, line := range in.routes[model.Pair{U: u, V: v}.Sorted()] {
		lines = append(lines, slices.Clone(line))
	}
	return lines
}
