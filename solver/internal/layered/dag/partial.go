package dag

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

// BuildPartial returns a graph that lists only about the given number of cheapest
// arcs into each node, and its scale. It is good for a bound by dual ascent and
// for nothing else. It relaxes p, whose depth is at least 1: no edge is required,
// there are no rows, and an odd diameter becomes the next even one, which has no
// center edges to list.
func BuildPartial(ctx context.Context, p model.Problem, shape Shape, listed int) (*Graph, *Scale, error) {
	p.Required, p.Conditions = nil, nil
	if p.HasCenterEdge() {
		p.Diameter++
	}
	net := structure.Lower(p)
	n, top := net.N, structure.None
	if p.Rooted && shape == Layered {
		top = slices.Index(net.Candidate, true)
	}
	// The links of the top follow those of the vertices.
	links, cut := make([][]link, n+1), make([]bool, n)
	var all []link
	for v := range n {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		all = appendLinks(all[:0], parents(net, v))
		links[v] = lightest(all, listed)
		cut[v] = len(links[v]) < len(all)
	}
	if top != structure.None {
		links[n] = appendLinks(nil, net.Neighbors(top))
	}
	scale := scaleFor(net, func(yield func(model.Edge) bool) {
		for _, list := range links {
			for _, l := range list {
				if !yield(model.Edge{Weight: l.weight}) {
					return
				}
			}
		}
	}, math.Inf(1))

	g := newGraph(scale, shape)
	for v, list := range links[:n] {
		g.neighbors[v], links[v] = make([]Arc, len(list)), nil
		for i, l := range list {
			g.neighbors[v][i] = Arc{l.to, scale.plainCost(l.weight) + scale.entry(v)}
		}
	}
	g.layer(scale)
	g.partial = append(make([]bool, n), slices.Repeat(cut, g.Depth)...)
	if top != structure.None {
		clear(g.In[n : 2*n])
		clear(g.partial[n : 2*n])
		for _, l := range links[n] {
			g.In[n+int(l.to)] = []Arc{{int32(top), scale.plainCost(l.weight) + scale.entry(int(l.to))}}
		}
	}
	return g, scale, nil
}

func appendLinks(links []link, neighbors iter.Seq2[int, float64]) []link {
	for u, w := range neighbors {
		links = append(links, link{int32(u), w})
	}
	return links
}

type link struct {
	to     int32
	weight float64
}

// lightest returns about count links, and at most twice as many, lightest first.
// None of the others is lighter than the last. It overwrites links.
func lightest(links []link, count int) []link {
	// A sample with this many below the threshold finds it to within a fifth.
	const sampled = 25
	if stride := max(1, count/sampled); len(links) > count {
		var sample []float64
		for i := 0; i < len(links); i += stride {
			sample = append(sample, links[i].weight)
		}
		slices.Sort(sample)
		threshold := sample[count/stride-1]
		links = slices.DeleteFunc(links, func(l link) bool { return l.weight > threshold })
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(a.weight, b.weight) })
	return slices.Clone(links[:min(len(links), 2*count)])
}
