package gis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/quadtree"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/network"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// The gap between the end of a line and its site, as a share of the line's length.
const (
	roundingGap = 1e-4 // it comes from rounding the coordinates
	drawingGap  = 0.02 // it may come from drawing by hand
)

// clearlyNearer is how many times farther off any other site must be.
const clearlyNearer = 3

type site struct {
	at     model.Point
	vertex int
}

func (s site) Point() orb.Point { return orb.Point{s.at.X, s.at.Y} }

// snapper finds the sites at the ends of lines.
type snapper struct {
	*builder
	exact map[model.Point]int
	tree  *quadtree.Quadtree
	// makesSites is set if there were none, so that the ends of lines are the sites.
	makesSites bool
}

func (s *snapper) index(v int) {
	p := s.at.Points[v]
	if _, taken := s.exact[p]; taken {
		s.exact[p] = several
	} else if !math.IsNaN(p.X) {
		s.exact[p] = v
		_ = s.tree.Add(site{p, v}) // its bound holds every position
	}
}

// nearest returns up to a few sites, nearest first. The tree measures in a
// plane, so on the globe it only proposes them.
func (s *snapper) nearest(p model.Point) (sites []site) {
	const proposals = 8
	for _, found := range s.tree.KNearest(nil, site{at: p}.Point(), proposals) {
		sites = append(sites, found.(site))
	}
	slices.SortStableFunc(sites, func(a, b site) int { return cmp.Compare(s.distance(p, a.at), s.distance(p, b.at)) })
	return sites
}

// matchByPosition sets the ends of the links that have none yet.
func (b *builder) matchByPosition() error {
	all := orb.MultiPoint{}
	for _, p := range b.at.Points {
		if !math.IsNaN(p.X) {
			all = append(all, site{at: p}.Point())
		}
	}
	var links []*network.Element
	for i := range b.Edges {
		if e := &b.Edges[i]; e.Source == "" {
			tips, ok := tipsOf(e.Route)
			if !ok {
				return text.Errorf(e.Line, "the link's lines do not join up into one, so its ends are unknown; name them in the properties from and to, or make each line a link with ogr2ogr -explodecollections")
			}
			links, all = append(links, e), append(all, site{at: tips[0]}.Point(), site{at: tips[1]}.Point())
		}
	}
	s := snapper{builder: b, exact: map[model.Point]int{}, tree: quadtree.New(all.Bound()), makesSites: b.Nodes == nil}
	for v := range b.Nodes {
		s.index(v)
	}
	var widest gap
	for _, e := range links {
		tips, _ := tipsOf(e.Route)
		for side, end := range [2]*string{&e.Source, &e.Target} {
			found, err := s.snap(tips[side], e)
			if err != nil {
				return err
			}
			if *end = b.Nodes[found.vertex].ID; found.share > widest.share {
				widest = found
			}
		}
	}
	if widest.share > roundingGap {
		b.Doubt("took each end of a line for the site nearest to it, though the one on line %d is %s from %s", widest.line, b.spell(widest.size), text.Quote(b.Nodes[widest.vertex].ID))
	}
	s.mentionMissedSites(links)
	return nil
}

// gap lies between the end of a line and a site.
type gap struct {
	vertex, line int
	size, share  float64
}

func (s *snapper) measure(tip model.Point, to site, e *network.Element) gap {
	size := s.distance(tip, to.at)
	return gap{to.vertex, e.Line, size, size / s.at.Length(e.Route)}
}

func (s *snapper) snap(tip model.Point, e *network.Element) (gap, error) {
	if v, ok := s.exact[tip]; ok && v != several {
		return gap{vertex: v}, nil
	}
	near, nearest := s.nearest(tip), gap{share: math.Inf(1)}
	if near != nil {
		nearest = s.measure(tip, near[0], e)
	}
	place := fmt.Sprintf("the line ends at (%g, %g)", tip.X, tip.Y)
	const advice = "name its ends in the properties from and to"
	switch {
	case s.makesSites && !(nearest.share <= roundingGap/10):
		s.addSite(network.Element{ID: strconv.Itoa(len(s.Nodes) + 1), Line: e.Line}, tip)
		s.index(len(s.Nodes) - 1)
		return gap{vertex: len(s.Nodes) - 1}, nil
	case near == nil:
		return nearest, text.Errorf(e.Line, "%s, but no site has a position of that kind; %s", place, advice)
	case !(nearest.share <= drawingGap):
		return nearest, text.Errorf(e.Line, "%s, where there is no site; the nearest is %s, %s away; move the end, add a point there, or %s",
			place, text.Quote(s.Nodes[nearest.vertex].ID), s.spell(nearest.size), advice)
	case s.exact[near[0].at] == several || len(near) > 1 && s.distance(tip, near[1].at) < clearlyNearer*nearest.size:
		return nearest, text.Errorf(e.Line, "%s, where %s is not the only site; %s", place, text.Quote(s.Nodes[nearest.vertex].ID), advice)
	}
	return nearest, nil
}

// mentionMissedSites points out a line that runs through a site and, if lines
// make the sites, one that stops just short of another line's end.
func (s *snapper) mentionMissedSites(links []*network.Element) {
	degree := map[string]int{}
	for _, e := range links {
		degree[e.Source]++
		degree[e.Target]++
	}
	passed, short := false, !s.makesSites
	for _, e := range links {
		isOther := func(v int) bool { return v != several && s.Nodes[v].ID != e.Source && s.Nodes[v].ID != e.Target }
		for _, p := range slices.Concat(e.Route...) {
			if v, ok := s.exact[p]; ok && !passed && isOther(v) {
				passed = true
				s.Doubt("the link on line %d runs through the site %s, and is not joined to it; if it should be, split the line there", e.Line, text.Quote(s.Nodes[v].ID))
			}
		}
		tips, _ := tipsOf(e.Route)
		for side, end := range [2]string{e.Source, e.Target} {
			if short || degree[end] > 1 {
				continue
			}
			near := s.nearest(tips[side])
			if at := slices.IndexFunc(near, func(other site) bool { return isOther(other.vertex) }); at >= 0 {
				if missed := s.measure(tips[side], near[at], e); missed.share <= drawingGap {
					short = true
					s.Doubt("the link on line %d ends %s from the end of another, and is not joined to it; if it should be, snap the two together", e.Line, s.spell(missed.size))
				}
			}
		}
	}
}

func (b *builder) spell(distance float64) string {
	if b.at.Geographic {
		return fmt.Sprintf("%.3g km", distance)
	}
	return fmt.Sprintf("%.3g", distance)
}
