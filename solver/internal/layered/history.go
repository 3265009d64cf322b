package layered

const (
	// The cut loop has tailed off when its last quarter, within these
	// numbers of rounds, has closed less than stallShare of the gap. Shares from
	// 0.02 to 0.1 do about as well.
	stallShare                        = 0.04
	leastStallRounds, mostStallRounds = 3, 8
	// leastGapShare ends a loop whose point and bound have all but met.
	leastGapShare = 0.3
)

// history is the rounds of one cut loop.
type history []round

type round struct {
	bound, objective float64
	addedCuts        int
}

// add keeps the bounds from falling.
func (h *history) add(r round) {
	if len(*h) > 0 {
		r.bound = max(r.bound, (*h)[len(*h)-1].bound)
	}
	*h = append(*h, r)
}

// tailedOff reports whether the last rounds closed little of the gap. While the
// point costs far less than the incumbent, more rounds may lead to a better
// tree, so the gap that counts is the one to the point.
func (h history) tailedOff(cutoff int64) bool {
	window := min(max(leastStallRounds, len(h)/4), mostStallRounds)
	// With no cut left to find, one round shows whether the LP is solved.
	if len(h) > 0 && h[len(h)-1].addedCuts == 0 {
		window = 1
	}
	if len(h) <= window {
		return false
	}
	recent := h[len(h)-1-window:]
	bound := recent[window].bound
	gap, toPoint := float64(cutoff)-bound, 0.0
	for _, r := range recent[1:] {
		toPoint += (r.objective - bound) / float64(window)
	}
	return bound-recent[0].bound <= stallShare*max(min(gap, toPoint), leastGapShare*gap)
}
