package output

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model"
)

// feature is a site or a link, as both kinds of map hold it.
type feature struct {
	name       string
	point      position
	lines      [][]position // nil for a site
	properties []property
	// style is one of those that a KML file defines.
	style string
}

type property struct {
	name  string
	value json.RawMessage
}

func newProperty[T string | int | float64 | bool](name string, value T) property {
	// A weight is finite, so it always encodes.
	encoded, _ := json.Marshal(value)
	return property{name, encoded}
}

// features returns a point for each site and used junction, and a line for each edge.
func (s Solution) features(to projection) (features []feature) {
	isPlan := s.isPlan()
	for v, depth := range s.shownDepths() {
		features = append(features, s.vertexFeature(v, depth, isPlan, to))
	}
	onPath := s.onLongestPath()
	for _, e := range s.Tree {
		f := feature{name: s.label(e.U) + " – " + s.label(e.V), lines: to.lines(s.route(e)), style: "link"}
		f.properties = []property{newProperty("u", s.label(e.U)), newProperty("v", s.label(e.V)), newProperty("weight", e.Weight), newProperty("longest_path", onPath(e))}
		kind := s.edgeKind(e)
		if kind != "" {
			f.properties = append(f.properties, newProperty("kind", kind))
		}
		if kind == dropKind {
			f.style = dropKind
		} else if onPath(e) {
			f.style = "link-marked"
		}
		features = append(features, f)
	}
	return features
}

func (s Solution) vertexFeature(v, depth int, isPlan bool, to projection) feature {
	at, _ := s.Problem.Graph.Point(v)
	f := feature{name: s.label(v), point: to.position(at), style: siteKind}
	own := []property{newProperty("label", s.label(v)), newProperty("depth", depth), newProperty("center", depth == 0)}
	if isPlan {
		own = append(own, newProperty("root", s.Problem.Rooted && depth == 0), newProperty("left_out", depth < 0))
	}
	if kind := s.vertexKind(v); kind != "" {
		own, f.style = append(own, newProperty("kind", kind)), kind
	}
	if depth < 0 {
		own[1].value, f.style = json.RawMessage("null"), "site-left-out"
	} else if depth == 0 {
		f.style = "site-marked"
	}
	f.properties = s.withSiteProperties(own, v)
	return f
}

// route returns an edge as the input draws it, or else straight.
func (s Solution) route(e model.Edge) [][]model.Point {
	if route := s.Source.Route(e.U, e.V); route != nil {
		return route
	}
	from, _ := s.Problem.Graph.Point(e.U)
	to, _ := s.Problem.Graph.Point(e.V)
	return [][]model.Point{{from, to}}
}

// PlainText returns a property's value without the quotes of a string. Null is nothing.
func PlainText(value json.RawMessage) (text string) {
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return text
}

// inEveryMap is how many of a site's properties we write for any problem.
const inEveryMap = 3

// withSiteProperties adds the input's properties of v. One that is named like
// one of ours gets a prefix, unless it is ours from an earlier run.
func (s Solution) withSiteProperties(own []property, v int) []property {
	var theirs []property
	for name, value := range s.Source.Properties(v) {
		theirs = append(theirs, property{name, value})
	}
	// A GIS takes names that differ only in case for one.
	find := func(list []property, name string) int {
		return slices.IndexFunc(list, func(p property) bool { return strings.EqualFold(p.name, name) })
	}
	rerun := !slices.ContainsFunc(own[:inEveryMap], func(p property) bool { return find(theirs, p.name) < 0 })
	all := own
	for _, p := range theirs {
		if at := find(all, p.name); at >= 0 && (rerun && at < len(own) || slices.Equal(all[at].value, p.value) && p.name == "label") {
			continue
		}
		for find(all, p.name) >= 0 {
			p.name = "input_" + p.name
		}
		all = append(all, p)
	}
	return all
}
