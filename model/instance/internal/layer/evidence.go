package layer

import (
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/base/partition"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
)

// evidence is what the lines and the sites show of what the lines are.
type evidence struct {
	// Of the lines, links join two sites end to end, and loops return to their start.
	lines, links, loops int
	// byHand counts the ends that are near a site, but beyond the snapping distance.
	byHand int

	// junction is a line that helps to join two sites, other than as a whole link.
	junction *link
	// passing is a link that meets something on its way, as links may without being streets.
	passing *link
	// loose is a line with an end at no site.
	loose                   *link
	linkLength, looseLength float64
	// spread is how far the sites lie from the first of them.
	spread float64

	// These count the lines that touch one site only, the loops among them, and their sites.
	atOneSite, loopsAtOneSite, sitesWithDrawings int

	// apart is a site that no link reaches. hasBuildingApart is set if one such is not a point of the map.
	apart            *vertex
	hasBuildingApart bool
}

// areDrawings recognizes sectors, towers and rays, as against a street that starts
// at one site, and lines that are far too short to serve the sites.
func (e evidence) areDrawings() bool {
	mostTouchOneSite := 2*e.atOneSite >= e.lines
	mayBeOneStreet := e.sitesWithDrawings <= 1 && e.loopsAtOneSite != e.atOneSite
	return mostTouchOneSite && !mayBeOneStreet || e.looseLength < e.spread/4
}

func (b *builder) gatherEvidence(n *network) evidence {
	e := evidence{lines: len(n.lines)}
	cuts := n.firmCuts(b.Snap != nil)
	touched := n.sitesTouched(cuts)
	withDrawings := map[int]bool{}
	for i := range n.lines {
		l := &n.lines[i]
		e.count(l)
		switch {
		case l.isLink() || n.sites == 0:
		case len(touched[i]) > 1 && e.junction == nil:
			e.junction = l.link
		case len(touched[i]) == 1:
			withDrawings[touched[i][0]] = true
			e.atOneSite++
			if l.isLoop() {
				e.loopsAtOneSite++
			}
		}
	}
	for _, at := range n.Nodes[:n.sites] {
		if distance := b.surface.Distance(n.Nodes[0], at); distance > e.spread {
			e.spread = distance
		}
	}
	e.sitesWithDrawings = len(withDrawings)
	if e.junction == nil {
		e.junction, e.passing = n.findCutLink(cuts, b.surface)
	}
	for _, v := range b.sitesApart(n) {
		e.hasBuildingApart = e.hasBuildingApart || b.vertices[v].origin != fromPoint
		if e.apart == nil {
			e.apart = &b.vertices[v]
		}
	}
	return e
}

func (e *evidence) count(l *line) {
	switch {
	case l.isLink():
		e.links++
		e.linkLength += l.length
	case !l.hasSites():
		e.looseLength += l.length
		if e.loose == nil {
			e.loose = l.link
		}
	}
	if l.isLoop() {
		e.loops++
	}
	for _, end := range l.ends {
		if end.isByHand {
			e.byHand++
		}
	}
}

// firmCuts returns the nodes at which each line is cut, but for those that may be
// chance: among many links, one will pass close to a site where others end.
func (n *network) firmCuts(all bool) [][]int {
	ending, firm := n.endCounts(), make([][]int, len(n.lines))
	for i, cuts := range n.Cuts {
		for _, c := range cuts {
			mayBeChance := c.Gap > exactGap*n.lines[i].length && ending[c.Node] > 1
			if !n.lines[i].endsAt(c.Node) && (all || !mayBeChance) {
				firm[i] = append(firm[i], c.Node)
			}
		}
	}
	return firm
}

// sitesTouched returns for each line up to two sites that it leads to, without passing another.
func (n *network) sitesTouched(cuts [][]int) [][]int {
	// The elements are the lines, and after them the nodes.
	groups := partition.New(len(n.lines) + len(n.Nodes))
	nodesOf := func(i int) []int {
		return append(slices.Clip(cuts[i]), n.lines[i].ends[0].node, n.lines[i].ends[1].node)
	}
	for i := range n.lines {
		for _, node := range nodesOf(i) {
			if node >= n.sites {
				groups.Join(i, len(n.lines)+node)
			}
		}
	}
	byGroup := map[int][]int{}
	for i := range n.lines {
		group := groups.Find(i)
		for _, node := range nodesOf(i) {
			if sites := byGroup[group]; node < n.sites && len(sites) < 2 && !slices.Contains(sites, node) {
				byGroup[group] = append(sites, node)
			}
		}
	}
	touched := make([][]int, len(n.lines))
	for i := range touched {
		touched[i] = byGroup[groups.Find(i)]
	}
	return touched
}

// findCutLink returns a link that something meets part of the way along, as at a
// junction. A cut is no such sign if another link runs along a stretch beside it,
// as when a long link passes a site on its way, or two follow one road.
func (n *network) findCutLink(firm [][]int, s geometry.Surface) (junction, passing *link) {
	var isShared func(line, stretch int) bool
	for i, l := range n.lines {
		for k, c := range n.Cuts[i] {
			if !l.isLink() && n.sites > 0 || l.endsAt(c.Node) {
				continue
			}
			if isShared == nil {
				isShared = n.sharedStretches(s)
			}
			if slices.Contains(firm[i], c.Node) && !isShared(i, k) && !isShared(i, k+1) {
				return l.link, nil
			}
			if passing == nil {
				passing = l.link
			}
		}
	}
	return nil, passing
}

// sharedStretches returns a test of whether a line with other ends runs along a stretch too.
func (n *network) sharedStretches(s geometry.Surface) func(line, stretch int) bool {
	type run struct {
		nodes, ends model.Pair
		length      float64
	}
	runs, between := make([][]run, len(n.lines)), map[model.Pair][]run{}
	for i, l := range n.lines {
		ends := l.nodes().Sorted()
		for _, stretch := range n.Stretches(i) {
			r := run{model.Pair{U: stretch.From, V: stretch.To}.Sorted(), ends, s.Length(stretch.Path)}
			runs[i], between[r.nodes] = append(runs[i], r), append(between[r.nodes], r)
		}
	}
	return func(line, stretch int) bool {
		r := runs[line][stretch]
		return slices.ContainsFunc(between[r.nodes], func(other run) bool {
			return other.ends != r.ends && math.Abs(other.length-r.length) <= roundingGap*r.length
		})
	}
}

// sitesApart returns those in a place where no link ends.
func (b *builder) sitesApart(n *network) (apart []int) {
	reached := map[geometry.Point]bool{}
	for _, l := range n.lines {
		if l.isLink() {
			reached[n.Nodes[l.ends[0].node]], reached[n.Nodes[l.ends[1].node]] = true, true
		}
	}
	for v, site := range b.vertices[:n.sites] {
		if site.isPlaced() && !reached[site.at] {
			apart = append(apart, v)
		}
	}
	return apart
}
