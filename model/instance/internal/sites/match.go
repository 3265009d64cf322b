package sites

import (
	"errors"
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/problem/suggest"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// match returns the vertex of each site: by a column headed as labels, else by
// its place if the file lists the graph's own points, else by any column of labels.
func match(d *draft.Draft, g *model.Graph, names heading.Row) ([]int, error) {
	headed := names.FindNames(heading.Label)
	if chosen := names.Named(d.LabelColumn); chosen >= 0 {
		headed = slices.Insert(headed, 0, names.Names[chosen])
	}
	others := slices.DeleteFunc(slices.Clone(names.Names), func(name string) bool { return heading.SiteFacts.Has(name) || slices.Contains(headed, name) })
	// A few wrong labels are mistakes to report, and no reason to take another column.
	holdsLabels := func(name string) bool {
		known := slices.DeleteFunc(labels(d.Sites, name), func(label string) bool { _, ok := g.Vertex(label); return !ok })
		return 2*len(known) >= len(d.Sites)
	}
	at := slices.IndexFunc(headed, holdsLabels)
	if at >= 0 {
		if vertices, err := byLabel(d.Sites, g, headed[at]); err == nil || !arePointsOf(d.Sites, g) {
			return vertices, err
		}
	}
	if arePointsOf(d.Sites, g) {
		vertices := make([]int, g.Order())
		for v := range vertices {
			vertices[v] = v
		}
		return vertices, nil
	}
	if at = slices.IndexFunc(others, holdsLabels); at >= 0 {
		vertices, err := byLabel(d.Sites, g, others[at])
		if others[at] != names.Names[0] || headed != nil {
			d.Doubt(`took the column %s for the labels; if another holds them, head that "name"`, text.Quote(others[at]))
		}
		if err == nil || headed == nil {
			return vertices, err
		}
	}
	if all := slices.Concat(headed, others); len(all) > 0 {
		return byLabel(d.Sites, g, all[0])
	}
	return nil, errors.New(`no column holds the sites' labels; head one "name"`)
}

func labels(sites []draft.Site, name string) []string {
	labels := make([]string, len(sites))
	for i, s := range sites {
		value, _ := s.Get(name)
		labels[i] = draft.Label(value)
	}
	return labels
}

// byLabel numbers the bearers of a repeated label as the graph's reader did.
func byLabel(sites []draft.Site, g *model.Graph, name string) ([]int, error) {
	written := labels(sites, name)
	distinct := slices.Clone(written)
	new(draft.Draft).Distinguish(distinct)
	vertices := make([]int, len(sites))
	for i, s := range sites {
		if written[i] == "" {
			return nil, text.Errorf(s.Line, "the site has no label under %s", text.Quote(name))
		}
		v, err := suggest.Vertex(g, distinct[i])
		if first := slices.Index(written, written[i]); err != nil && first < i {
			return nil, text.Errorf(s.Line, "%s is already listed on line %d", text.Quote(written[i]), sites[first].Line)
		} else if err != nil {
			return nil, text.Errorf(s.Line, "%w", err)
		}
		vertices[i] = v
	}
	return vertices, nil
}

func arePointsOf(sites []draft.Site, g *model.Graph) bool {
	placed := false
	for v := 0; v < len(sites) && len(sites) == g.Order(); v++ {
		p, ok := g.Point(v)
		if ok && p != sites[v].At || !ok && !math.IsNaN(sites[v].At.X) {
			return false
		}
		placed = placed || ok
	}
	return placed
}
