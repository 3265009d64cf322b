package dag

// nearCount neighbors are enough to close many triangles in the plane.
const nearCount = 6

// Expansion returns the share of the two-edge walks among near neighbors that
// reach a vertex which no shorter or earlier walk from their start has. It is
// about 0.25 for points in the plane, 0.5 in five dimensions, and above 0.9 for
// random weights.
func (g *Graph) Expansion() float64 {
	near := func(v int32) []Arc { return g.neighbors[v][:min(nearCount, len(g.neighbors[v]))] }
	reachedFrom := make([]int32, g.N) // the start, plus one
	walks, fresh := 0, 0
	for v := range int32(g.N) {
		for _, first := range near(v) {
			reachedFrom[first.Tail] = v + 1
		}
		for _, first := range near(v) {
			for _, second := range near(first.Tail) {
				if second.Tail == v {
					continue
				}
				if walks++; reachedFrom[second.Tail] != v+1 {
					reachedFrom[second.Tail] = v + 1
					fresh++
				}
			}
		}
	}
	return float64(fresh) / float64(max(walks, 1))
}
