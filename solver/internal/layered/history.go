package layered

import "math"

const (
	// A relaxation has settled when its last third, and at least settledRounds, have raised
	// its bound by less than settledShare of the gap, and its points have cost as much on average.
	settledShare, settledRounds = 0.5, 3
	// One that never settles ends when its last half, and at least stallRounds, have
	// closed less than stallShare, unless its points promise more than that.
	stallShare, stallRounds = 0.25, 15
	// longestSwing is the most rounds that it may take to regain the bound that it began
	// with, and to find the length of its steps.
	longestSwing = 40
)

// history is the rounds of one relaxation.
type history []round

type round struct {
	bound, objective float64
	gainsSpeed       bool
}

// add keeps the bounds from falling.
func (h *history) add(r round) {
	if len(*h) > 0 {
		r.bound = max(r.bound, (*h)[len(*h)-1].bound)
	}
	*h = append(*h, r)
}

// wentAstray reports whether the bound never came near the one that it began with. That
// happens when multipliers outgrow their precision or their range, and they do not come back.
func (h history) wentAstray(began, cutoff, noise int64) bool {
	return float64(began)-h[len(h)-1].bound > float64(cutoff-began+4*noise)
}

// tailedOff reports whether more rounds would close little of the gap. It asks
// most of a shallow subproblem, whose gains serve all of its parts.
func (h history) tailedOff(began, cutoff, noise int64, depth int) bool {
	if len(h) < settledRounds {
		return false
	}
	bound, recent := h[len(h)-1].bound, h[len(h)-max(settledRounds, len(h)/3):]
	gap, ahead := float64(cutoff+noise)-bound, 0.0
	for _, r := range recent {
		ahead += (r.objective - bound) / float64(len(recent))
	}
	if len(h) < longestSwing && (bound < float64(began-noise) || h[len(h)-1].gainsSpeed) {
		return false
	}
	if max(bound-recent[0].bound, math.Abs(ahead)) <= settledShare*gap*float64(depth+1)/float64(depth+4) {
		return true
	}
	window := max(stallRounds, len(h)/2)
	return len(h) > window && bound-h[len(h)-1-window].bound <= stallShare*gap && (ahead <= stallShare*gap || len(h) > 2*longestSwing)
}
