// Package heuristic finds good trees by simulated annealing on levels.
//
// Give the center level 0 and every other vertex a level up to the depth limit.
// Hanging each vertex on its nearest neighbor of lower level gives the lightest
// tree with those levels, and some choice of levels gives the optimum. A move
// changes one or two levels, and costs time in proportion to the few vertices
// that change their parent.
package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/problem/spatial"
	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

const (
	// maxMatrixOrder keeps the cost matrix and full lists within about 60 MB.
	maxMatrixOrder = 1500
	// listLength is the number of near vertices listed in a larger complete
	// graph. All but the top few levels find their parents among so many.
	listLength = 32
)

// link is an edge, seen from one end.
type link struct {
	to   int32
	cost float64
}

// Space is a problem prepared for search. Searchers can share it.
type Space struct {
	problem   model.Problem
	edges     *structure.Edges
	n, depth  int
	candidate []bool

	// near lists each vertex's edges, cheapest first: all, unless truncated.
	near      [][]link
	truncated bool
	matrix    []float64
	// An edge costs its weight, less bonus if required. No edge costs missing.
	bonus, missing float64
	// heat is the temperature at which a vertex wanders among its neighbors.
	heat float64
}

// Prepare returns the search space of p.
func Prepare(ctx context.Context, p model.Problem) (*Space, error) {
	n := p.Graph.Order()
	s := &Space{problem: p, edges: structure.Usable(p), n: n, depth: min(p.Depth(), n-1), candidate: structure.Candidates(p)}
	s.near, s.truncated = make([][]link, n), n > maxMatrixOrder && p.Graph.Complete()
	var index *spatial.Index
	if s.truncated && p.Graph.Metric() != model.NoMetric {
		index = spatial.New(p.Graph)
	}
	var scratch []link
	for v := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		scratch = s.list(scratch[:0], v, index)
		s.near[v] = slices.Clone(scratch)
	}
	s.calibrate()
	s.favorRequired()
	if n <= maxMatrixOrder {
		s.matrix = slices.Repeat([]float64{s.missing}, n*n)
		for v, links := range s.near {
			for _, l := range links {
				s.matrix[v*n+int(l.to)] = l.cost
			}
		}
	}
	return s, nil
}

func (s *Space) list(links []link, v int, index *spatial.Index) []link {
	if index != nil {
		for _, u := range index.Nearest(v, listLength) {
			if w, ok := s.edges.Weight(u, v); ok {
				links = append(links, link{int32(u), w})
			}
		}
		return links
	}
	farthest := math.Inf(1)
	trim := func() {
		slices.SortFunc(links, func(a, b link) int {
			if a.cost != b.cost {
				return cmp.Compare(a.cost, b.cost)
			}
			return int(a.to - b.to)
		})
		if s.truncated && len(links) > listLength {
			links, farthest = links[:listLength], links[listLength].cost
		}
	}
	for u, w := range s.edges.Neighbors(v) {
		if w < farthest {
			if links = append(links, link{int32(u), w}); s.truncated && len(links) > 2*listLength {
				trim()
			}
		}
	}
	trim()
	return links
}

// calibrate sets the temperature and the penalties from the weights.
func (s *Space) calibrate() {
	var spreads []float64
	least, most := 0.0, 0.0
	for v, links := range s.near {
		if len(links) == 0 {
			continue
		}
		least, most = min(least, links[0].cost), max(most, links[len(links)-1].cost)
		if w, ok := s.edges.Weight(0, v); ok {
			most = max(most, w)
		}
		// The fourth nearest, or the next that is farther than the nearest.
		rest := links[min(3, len(links)-1):]
		if i := slices.IndexFunc(rest, func(l link) bool { return l.cost > links[0].cost }); i >= 0 {
			spreads = append(spreads, rest[i].cost-links[0].cost)
		}
	}
	if slices.Sort(spreads); len(spreads) > 0 {
		s.heat = spreads[len(spreads)/2]
	}
	s.bonus = float64(s.n) * cmp.Or(most-least, 1)
	s.missing = 4 * s.bonus
}

func (s *Space) favorRequired() {
	for _, e := range s.problem.Required {
		for _, ends := range [][2]int{{e.U, e.V}, {e.V, e.U}} {
			v, favored := ends[0], link{int32(ends[1]), s.edges.Edge(e.U, e.V).Weight - s.bonus}
			s.near[v] = slices.Insert(slices.DeleteFunc(s.near[v], func(l link) bool { return l.to == favored.to }), 0, favored)
		}
	}
}

// cost returns the cost of the edge uv.
func (s *Space) cost(u, v int32) float64 {
	if s.matrix != nil {
		return s.matrix[int(u)*s.n+int(v)]
	}
	return s.computeCost(int(u), int(v))
}

func (s *Space) computeCost(u, v int) float64 {
	switch w, ok := s.edges.Weight(u, v); {
	case !ok:
		return s.missing
	case s.edges.Required(u, v):
		return w - s.bonus
	default:
		return w
	}
}
