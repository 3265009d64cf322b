package structure

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/problem/spatial"
	"github.com/bdmst/bdmst/model"
)

// Neighbor is a link, seen from one end.
type Neighbor struct {
	To     int32
	Weight float64
}

// Lister finds the lightest links at each vertex, for one goroutine.
type Lister struct {
	net   *Network
	count int
	index *spatial.Index // nil unless it saves a scan
	links []Neighbor
}

// NewLister returns one that lists up to count links at a vertex.
func (net *Network) NewLister(count int) *Lister {
	l := &Lister{net: net, count: count}
	if g := net.Graph; count < g.Order()-1 && g.Complete() && g.Metric() != model.NoMetric {
		l.index = spatial.New(g)
	}
	return l
}

// Lightest lists links at v, lightest first, and reports whether there may be others.
// None of those is lighter than the last. The list holds until the next call.
func (l *Lister) Lightest(v int) (links []Neighbor, more bool) {
	if l.index != nil && v != l.net.Source {
		// All the nearest may be forbidden.
		if links, _ = l.keep(l.nearest(v)); len(links) > 0 {
			return links, true
		}
	}
	return l.keep(l.net.Neighbors(v))
}

func (l *Lister) nearest(v int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		near := l.index.Nearest(v, l.count)
		farthest, _ := l.net.Graph.Weight(v, near[len(near)-1])
		if l.net.Source != None {
			near = append(near, l.net.Source)
		}
		for _, u := range near {
			if w, ok := l.net.Weight(u, v); ok && (u != l.net.Source || w <= farthest) && !yield(u, w) {
				return
			}
		}
	}
}

func (l *Lister) keep(neighbors iter.Seq2[int, float64]) (links []Neighbor, more bool) {
	links, farthest := l.links[:0], math.Inf(1)
	trim := func() {
		slices.SortFunc(links, func(a, b Neighbor) int {
			if a.Weight != b.Weight {
				return cmp.Compare(a.Weight, b.Weight)
			}
			return int(a.To - b.To)
		})
		if len(links) > l.count {
			links, farthest, more = links[:l.count], links[l.count].Weight, true
		}
	}
	for u, w := range neighbors {
		if w < farthest {
			if links = append(links, Neighbor{int32(u), w}); len(links) > 2*l.count {
				trim()
			}
		}
	}
	trim()
	l.links = links
	return links, more
}
