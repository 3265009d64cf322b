package heuristic

import "math/bits"

const (
	// nearCount neighbors are enough to close many triangles in the plane.
	nearCount = 6
	// At this expansion, a search of all centers together takes about as long as one of each.
	leastRandomExpansion = 0.7
	// expansionSamples starts measure it to about a hundredth.
	expansionSamples = 2000
)

// LooksRandom reports whether near vertices seldom share their neighbors, so that a
// few levels can reach them all. Roads have few triangles too, but need many levels.
func (s *Space) LooksRandom() bool {
	return s.depth <= 2*bits.Len(uint(s.n)) && s.expansion() > leastRandomExpansion
}

// expansion returns the share of the two-edge walks among near neighbors that
// reach a vertex which no shorter or earlier walk from their start has. It is
// about 0.25 for points in the plane, 0.5 in five dimensions, and above 0.9 for
// random weights.
func (s *Space) expansion() float64 {
	near := func(v int32) []link { return s.near[v][:min(nearCount, len(s.near[v]))] }
	reachedFrom := make([]int32, s.n) // the start, plus one
	walks, fresh := 0, 0
	for v := int32(0); int(v) < s.n; v += int32(1 + s.n/expansionSamples) {
		for _, first := range near(v) {
			reachedFrom[first.to] = v + 1
		}
		for _, first := range near(v) {
			for _, second := range near(first.to) {
				if second.to == v {
					continue
				}
				if walks++; reachedFrom[second.to] != v+1 {
					reachedFrom[second.to] = v + 1
					fresh++
				}
			}
		}
	}
	return float64(fresh) / float64(max(walks, 1))
}
