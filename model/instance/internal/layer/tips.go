package layer

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/geometry"
)

// The tips of a link are the two ends of its route, as against the sites that it names.

func (l *link) tips(s geometry.Surface) (_ [2]geometry.Point, ok bool) {
	path := s.Chain(l.route)
	if path == nil {
		return [2]geometry.Point{}, false
	}
	return geometry.Tips(path), true
}

// eachTip visits both ends of each drawn link. The first tip is the one drawn on v's side.
func (m *matching) eachTip(s geometry.Surface, visit func(v, other int, tips [2]geometry.Point)) {
	for _, l := range m.links {
		ends, known := m.sitesOf(l)
		if !known || m.sites[ends.U].isPlaced() && m.sites[ends.V].isPlaced() {
			continue
		}
		if tips, ok := l.tips(s); ok {
			visit(ends.U, ends.V, tips)
			visit(ends.V, ends.U, [2]geometry.Point{tips[1], tips[0]})
		}
	}
}

// placeSites puts the sites that have no position at the tips of their links. A
// line may be drawn either way, so a site lies where two of its lines meet, or
// else away from its neighbor.
func (m *matching) placeSites(s geometry.Surface) {
	neighbor, firstTips := slices.Repeat([]int{-1}, len(m.sites)), make([][2]geometry.Point, len(m.sites))
	m.eachTip(s, func(v, other int, tips [2]geometry.Point) {
		if neighbor[v] < 0 {
			neighbor[v], firstTips[v] = other, tips
		} else if neighbor[v] != other && !m.sites[v].isPlaced() {
			gap := func(p geometry.Point) float64 { return min(s.Distance(p, tips[0]), s.Distance(p, tips[1])) }
			m.sites[v].at = firstTips[v][0]
			if gap(firstTips[v][1]) < gap(firstTips[v][0]) {
				m.sites[v].at = firstTips[v][1]
			}
		}
	})
	m.eachTip(s, func(v, other int, tips [2]geometry.Point) {
		if !m.sites[v].isPlaced() {
			m.sites[v].at = tips[0]
			if s.Distance(tips[0], m.sites[other].at) < s.Distance(tips[1], m.sites[other].at) {
				m.sites[v].at = tips[1]
			}
		}
	})
}

// isAstray reports whether a link is drawn between other places than its sites'.
func (m *matching) isAstray(l namedLink, s geometry.Surface) bool {
	ends, known := m.sitesOf(l)
	tips, drawn := l.tips(s)
	if !known || !drawn {
		return false
	}
	gap := func(first, second geometry.Point) float64 {
		return max(s.Distance(first, m.sites[ends.U].at), s.Distance(second, m.sites[ends.V].at))
	}
	return min(gap(tips[0], tips[1]), gap(tips[1], tips[0])) > l.length/4
}

func (m *matching) countAstray(s geometry.Surface) (astray int) {
	for _, l := range m.links {
		if m.isAstray(l, s) {
			astray++
		}
	}
	return astray
}
