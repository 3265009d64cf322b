package instance

import (
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/internal/base/crs"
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

	// CRS names the coordinate system of the positions, if it is known. That of any
	// longitudes and latitudes is "EPSG:4326".
	CRS string

	// Sites and Roots are for a [model.Problem]. They are nil until
	// [Instance.RequireOnlyTerminals] or [Instance.ReadSites] sets them, but a map
	// with junctions has Sites from the start: its junctions are optional.
	Sites []model.Site
	Roots []model.Root

	terminals  draft.Terminals
	properties []draft.Properties
	drawing    draft.Drawing
	additions  draft.Additions
	options    Options
	used       draft.OptionGroups
}

// take adopts a reader's graph. That may replace an earlier drawing of the same map.
func (in *Instance) take(d *draft.Draft) {
	isOutdated := func(warning string) bool { return slices.Contains(in.drawing.Warnings, warning) }
	in.Warnings = append(slices.DeleteFunc(slices.Clone(in.Warnings), isOutdated), d.Warnings...)
	in.Doubts = append(slices.DeleteFunc(slices.Clone(in.Doubts), isOutdated), d.Doubts...)
	in.noteUsed(d.Used)
	sites := in.Sites[:min(len(in.Sites), in.siteCount())]
	in.Graph, in.Description, in.CRS, in.properties, in.drawing = d.Graph, d.Description, d.CRS, d.Properties, d.Drawing
	if in.Graph.Geographic() {
		in.CRS = crs.Degrees
	}
	if len(sites) > 0 || in.drawing.Junctions > 0 {
		in.Sites = make([]model.Site, in.Graph.Order())
		copy(in.Sites, sites)
		for v := in.siteCount(); v < len(in.Sites); v++ {
			in.Sites[v].Optional = true
		}
	}
}

// noteUsed keeps the warning of unused options true, as a sites file may use more of them.
func (in *Instance) noteUsed(groups draft.OptionGroups) {
	warning := func() string {
		return fmt.Sprintf("ignored %s, for which this file of the format %s has no use", strings.Join(in.options.unused(in.used), " and "), in.Format)
	}
	earlier := warning()
	in.Warnings = slices.DeleteFunc(slices.Clone(in.Warnings), func(w string) bool { return w == earlier })
	if in.used |= groups; in.options.unused(in.used) != nil {
		in.Warnings = append(in.Warnings, warning())
	}
}

// siteCount returns the number of vertices before the junctions.
func (in *Instance) siteCount() int {
	if in.Graph == nil {
		return 0
	}
	return in.Graph.Order() - in.drawing.Junctions
}

// HasStreets reports whether the graph comes from a map whose lines are streets.
// Its edges are then stretches of street, and drops.
func (in *Instance) HasStreets() bool { return in.drawing.IsStreets }

// IsJunction reports whether the vertex v is no site, but a place where streets
// meet or end, or where a drop leaves one.
func (in *Instance) IsJunction(v int) bool { return in.drawing.Junctions > 0 && v >= in.siteCount() }

// IsDrop reports whether the edge uv leads from a site beside the streets to the nearest one.
func (in *Instance) IsDrop(u, v int) bool {
	return in.drawing.Edges[model.Pair{U: u, V: v}.Sorted()].IsDrop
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
	for _, line := range in.drawing.Edges[model.Pair{U: u, V: v}.Sorted()].Route {
		lines = append(lines, slices.Clone(line))
	}
	return lines
}
