package relax

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/bdmst/bdmst/solver/internal/layered/lanes"
)

// To sweep on several cores, each lane takes the cuts of one part of the tree
// and its own copy of z, and the lanes add up their changes a few times a sweep.
// Where two lanes correct the same fault the sum overshoots, so the lanes merge
// more often when their changes are alike.

const (
	// A merge is repaid only if each lane has had this many nonzeros to work on
	// since the last: in all, and per column.
	minLaneWork, minWorkPerColumn = 3000, 3
	// maxLikeness is how far the square of the summed change may exceed the sum
	// of the lanes' squares. At twice this, convergence suffers.
	maxLikeness = 0.35
)

// longestPause is the most calls of iterate that run on one core after the lanes
// have stalled, as they do when other programs take their cores.
const longestPause = 32

// pace is what the solver has learnt about sweeping in lanes.
type pace struct {
	merges      int // per sweep
	pause, wait int // in calls of iterate
}

// iterate makes the given number of sweeps, each with a new anchor.
func (s *Solver) iterate(ctx context.Context, sweeps int) {
	s.merges = max(s.merges, 2)
	count := min(len(s.lanes), s.nonzeros/s.merges/max(minLaneWork, minWorkPerColumn*len(s.z)))
	if count > 1 && s.wait == 0 && ctx.Err() == nil {
		s.iterateInLanes(s.lanes[:count], sweeps)
		return
	}
	s.merges, s.wait = s.merges-1, max(0, s.wait-1)
	s.deal(1)
	for l := s.lanes[0]; sweeps > 0 && ctx.Err() == nil; sweeps-- {
		l.shuffle()
		sweepCuts(s.z, l.cuts)
		reanchor(s.z, s.anchor, s.limits, s.equations)
	}
}

func (s *Solver) iterateInLanes(team []*lane, sweeps int) {
	count, began := len(team), time.Now()
	barrier := &lanes.Barrier{Count: count}
	s.deal(count)
	lanes.Run(count, func(i int) {
		l := team[i]
		l.joint, l.apart = 0, 0
		for range sweeps {
			l.shuffle()
			for part := range s.merges {
				l.z = append(l.z[:0], s.z...)
				sweepCuts(l.z, l.cuts[len(l.cuts)*part/s.merges:len(l.cuts)*(part+1)/s.merges])
				barrier.Wait()
				l.merge(s.z, team, len(s.z)*i/count, len(s.z)*(i+1)/count)
				barrier.Wait()
			}
			if i == 0 {
				reanchor(s.z, s.anchor, s.limits, s.equations)
			}
			barrier.Wait()
		}
	})
	var joint, apart float64
	for _, l := range team {
		joint, apart = joint+l.joint, apart+l.apart
	}
	if joint > (1+maxLikeness)*apart {
		s.merges += s.merges / 2
	} else if joint < (1+maxLikeness/2)*apart {
		s.merges--
	}
	// With this much waiting, one core would have been about as fast.
	if s.pause /= 2; barrier.Stalled() > time.Since(began)*time.Duration(count-1)*3/4 {
		s.pause = min(4*s.pause+2, longestPause)
		s.wait = s.pause
	}
}

// lane is the working memory of one core.
type lane struct {
	rng    *rand.Rand
	inside nodeSet
	arena  []int32 // holds the columns of the rows that this lane wrote
	flow   flow

	cuts []*row
	z    []int64
	// joint and apart measure the likeness of the lanes' changes.
	joint, apart float64
}

// shuffle makes a sweep about twice as effective as a fixed order does, in
// which similar cuts follow each other.
func (l *lane) shuffle() {
	l.rng.Shuffle(len(l.cuts), func(i, j int) { l.cuts[i], l.cuts[j] = l.cuts[j], l.cuts[i] })
}

// merge adds the team's changes to the given range of z.
func (l *lane) merge(z []int64, team []*lane, from, to int) {
	var joint, apart float64
	for j := from; j < to; j++ {
		old, total := z[j], int64(0)
		for _, other := range team {
			total += other.z[j] - old
		}
		// Only the columns in use matter.
		if z[j] += total; old > 0 {
			joint += float64(total) * float64(total)
			for _, other := range team {
				apart += float64(other.z[j]-old) * float64(other.z[j]-old)
			}
		}
	}
	l.joint, l.apart = l.joint+joint, l.apart+apart
}

// deal gives each lane the cuts of a stretch of the tour, with equal work.
func (s *Solver) deal(count int) {
	work, total := make([]int, s.core.g.N), 0
	for i, cut := range s.cuts {
		// Reaching a row costs about as much as this many of its columns.
		const overhead = 16
		w := overhead + len(s.rows[i].columns)
		if s.rows[i].value == 0 {
			w /= 2
		}
		work[cut.Terminal], total = work[cut.Terminal]+w, total+w
	}
	owner, done := make([]*lane, s.core.g.N), 0
	for _, v := range s.Tour {
		owner[v] = s.lanes[(done+work[v]/2)*count/(total+1)]
		done += work[v]
	}
	for _, l := range s.lanes {
		l.cuts = l.cuts[:0]
	}
	for i, cut := range s.cuts {
		owner[cut.Terminal].cuts = append(owner[cut.Terminal].cuts, &s.rows[i])
	}
}
