package gis

import (
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/network"
)

func (b *builder) distance(p, q model.Point) float64 { return b.at.Metric().Distance(p, q) }

// tipsOf returns a route's two ends. Its lines may come in any order and
// direction, but must join up, as they do across the 180th meridian.
func tipsOf(route draft.Route) (tips [2]model.Point, ok bool) {
	if len(route) == 1 {
		return [2]model.Point{route[0][0], route[0][len(route[0])-1]}, true
	}
	place := func(p model.Point) model.Point {
		if p.X == -180 {
			p.X = 180
		}
		return p
	}
	var loose []model.Point
	count := map[model.Point]int{}
	for _, line := range route {
		for _, p := range [2]model.Point{line[0], line[len(line)-1]} {
			loose = append(loose, p)
			count[place(p)]++
		}
	}
	if loose = slices.DeleteFunc(loose, func(p model.Point) bool { return count[place(p)] == 2 }); len(loose) != 2 {
		return tips, false
	}
	return [2]model.Point(loose), true
}

// inferSites makes the sites that links name, at the ends of their routes.
func (b *builder) inferSites(links []*network.Element) {
	b.InferNodes()
	b.madeSites = true
	index, tips := map[string]int{}, make([][2]model.Point, len(b.Nodes))
	for v, site := range b.Nodes {
		index[site.ID] = v
	}
	b.at.Points = slices.Repeat([]model.Point{nowhere}, len(b.Nodes))
	// A line may be drawn either way, so a site lies where two of its lines meet.
	neighbor := slices.Repeat([]int{-1}, len(b.Nodes))
	each := func(visit func(v, other int, own [2]model.Point)) {
		for _, e := range links {
			if ends, ok := tipsOf(e.Route); ok {
				visit(index[e.Source], index[e.Target], ends)
				visit(index[e.Target], index[e.Source], [2]model.Point{ends[1], ends[0]})
			}
		}
	}
	each(func(v, other int, own [2]model.Point) {
		if neighbor[v] < 0 {
			neighbor[v], tips[v] = other, own
		} else if neighbor[v] != other && math.IsNaN(b.at.Points[v].X) {
			gap := func(p model.Point) float64 { return min(b.distance(p, own[0]), b.distance(p, own[1])) }
			if b.at.Points[v] = tips[v][0]; gap(tips[v][1]) < gap(tips[v][0]) {
				b.at.Points[v] = tips[v][1]
			}
		}
	})
	each(func(v, other int, own [2]model.Point) {
		if math.IsNaN(b.at.Points[v].X) {
			if b.at.Points[v] = own[0]; b.distance(own[0], b.at.Points[other]) < b.distance(own[1], b.at.Points[other]) {
				b.at.Points[v] = own[1]
			}
		}
	})
}

// isAstray reports whether a route runs between other places than its sites'.
func (b *builder) isAstray(route draft.Route, sites [2]model.Point) bool {
	tips, ok := tipsOf(route)
	gap := func(first, second model.Point) float64 {
		return max(b.distance(first, sites[0]), b.distance(second, sites[1]))
	}
	return ok && min(gap(tips[0], tips[1]), gap(tips[1], tips[0])) > b.at.Length(route)/4
}

// mostAreAstray recognizes properties such as a start and an end in years.
func (b *builder) mostAreAstray(links []*network.Element, sites map[string]int) bool {
	astray := 0
	for _, e := range links {
		if b.isAstray(e.Route, [2]model.Point{b.at.Points[sites[e.Source]], b.at.Points[sites[e.Target]]}) {
			astray++
		}
	}
	return 2*astray > len(links)
}
