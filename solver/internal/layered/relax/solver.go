package relax

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
	"github.com/bdmst/bdmst/solver/internal/layered/lanes"
)

// Solver holds one LP at a time, and reuses its memory for the next.
type Solver struct {
	// Tour lists the vertices so that those near each other in a good tree are
	// near each other in the list.
	Tour []int
	// Rand seeds the order of the sweeps.
	Rand *rand.Rand

	core           core
	equations      []row // one per vertex, then one for the centers
	limits         []limit
	limitsOf       *dag.Limits
	cuts           []dual.Cut
	rows           []row // of the cuts
	known          map[uint64]bool
	nonzeros       int
	typical, haste float64
	unit           float64 // the cost of one step of z
	z, anchor      []int64

	network network
	lanes   []*lane
	pace
}

const (
	// A round separates this often, with so many sweeps before and after. That
	// keeps loading and pricing to about a fifth of its time.
	separations, sweeps = 3, 8
	// violation is about what the point violates the known cuts by.
	violation = one / 50
	// tightness is how near zero the z of an unused arc is when it may be used next.
	tightness = one / 10
)

// Load sets up the LP of the graph that d has priced, starting from state. Up
// to the given number of cores work on it.
func (s *Solver) Load(d *dual.Dual, state *State, cores int) {
	s.hire(cores)
	s.load(state, s.core.choose(d, state))
}

// LoadWhole sets up the LP with every arc and center of g.
func (s *Solver) LoadWhole(g *dag.Graph, state *State) {
	s.hire(1)
	s.core.chooseAll(g)
	s.load(state, make([]float64, s.core.columns()))
}

// load takes the value of each column of the core.
func (s *Solver) load(state *State, values []float64) {
	s.typical, s.haste = state.Typical, state.haste
	s.unit = max(stepShare*state.Typical*(1+state.haste), largest(s.core.cost, state)/maxRatio) / float64(one)
	s.z, s.anchor = s.z[:0], s.anchor[:0]
	for j, x := range values {
		anchor := int64(x * float64(one))
		s.anchor, s.z = append(s.anchor, anchor), append(s.z, anchor-int64(float64(s.core.cost[j])/s.unit))
	}
	s.loadEquations(state)
	s.loadLimits(state)
	s.cuts = append(s.cuts[:0], state.Cuts...)
	s.rows = slices.Grow(s.rows[:0], len(s.cuts))[:len(s.cuts)]
	for _, l := range s.lanes {
		l.z = append(l.z[:0], make([]int64, len(s.z))...)
	}
	lanes.Each(len(s.lanes), len(s.cuts), func(lane, i int) {
		l := s.lanes[lane]
		s.rows[i] = row{columns: l.write(&s.core, s.cuts[i].Terminal, s.cuts[i].Nodes), value: s.steps(s.cuts[i].Value)}
		shift(l.z, s.rows[i].columns, s.rows[i].value)
	})
	for _, l := range s.lanes {
		for j, change := range l.z {
			s.z[j] += change
		}
	}
	s.known, s.nonzeros = make(map[uint64]bool, 2*len(s.rows)), 0
	for _, r := range s.rows {
		s.known[fingerprint(r.columns)] = true
		s.nonzeros += len(r.columns)
	}
}

// maxRatio limits costs and multipliers over ρ, so that z does not overflow.
const maxRatio = 1 << 22

func largest(costs []int64, state *State) float64 {
	most := max(state.CenterBase, -state.CenterBase)
	for _, list := range [][]int64{costs, state.Base} {
		for _, c := range list {
			most = max(most, c, -c)
		}
	}
	for _, cut := range state.Cuts {
		most = max(most, cut.Value)
	}
	return float64(most)
}

func (s *Solver) hire(cores int) {
	for len(s.lanes) < cores {
		if spare := s.lanes[:cap(s.lanes)]; len(s.lanes) < len(spare) && spare[len(s.lanes)] != nil {
			s.lanes = spare[:len(s.lanes)+1]
		} else {
			s.lanes = append(s.lanes, &lane{rng: rand.New(rand.NewPCG(s.Rand.Uint64(), 0))})
		}
	}
	s.lanes = s.lanes[:cores]
	for _, l := range s.lanes {
		l.arena = l.arena[:0]
	}
}

func (s *Solver) loadEquations(state *State) {
	s.equations = s.equations[:0]
	var nodes, centers []int32
	for v, base := range state.Base {
		nodes = s.core.copies(nodes[:0], int32(v))
		s.equations = append(s.equations, row{columns: s.lanes[0].write(&s.core, int32(v), nodes), value: s.steps(base)})
	}
	for i := range int32(len(s.core.centers)) {
		centers = append(centers, s.core.arcs()+i)
	}
	s.equations = append(s.equations, row{columns: centers, value: s.steps(state.CenterBase)})
	for _, r := range s.equations {
		shift(s.z, r.columns, r.value)
	}
}

// write returns the columns of the cut on the given nodes.
func (l *lane) write(c *core, terminal int32, nodes []int32) []int32 {
	// A new block, unlike append, does not copy the rows written so far.
	if cap(l.arena)-len(l.arena) < c.columns() {
		l.arena = make([]int32, 0, cap(l.arena)*3/2+4*c.columns())
	}
	from := len(l.arena)
	l.arena = l.arena[:from+c.entering(l.arena[from:from+c.columns()], terminal, nodes, &l.inside)]
	return l.arena[from:]
}

// fingerprint identifies a row whatever the order of its columns. A collision
// would only keep one cut out of the LP.
func fingerprint(columns []int32) uint64 {
	var sum, squares uint64
	for _, column := range columns {
		sum += uint64(column)
		squares += uint64(column) * uint64(column)
	}
	return squares*0x9e3779b97f4a7c15 + sum<<20 + uint64(len(columns))
}

func (s *Solver) steps(cost int64) int64 { return int64(float64(cost) / s.unit) }

// Nonzeros returns the size of the LP.
func (s *Solver) Nonzeros() int { return s.nonzeros + s.core.columns() }

// maxNonzeros keeps the rows within a few hundred megabytes.
const maxNonzeros = 30_000_000

// Improve alternates sweeps and separation for a while. It returns the new
// state and the number of cuts that it added.
func (s *Solver) Improve(ctx context.Context) (state *State, added int) {
	before := s.mark()
	s.iterate(ctx, sweeps)
	for range separations {
		if s.nonzeros < maxNonzeros && ctx.Err() == nil {
			added += s.separate(violation)
		}
		s.iterate(ctx, sweeps)
	}
	state = s.state()
	state.haste = s.nextHaste(before)
	return state, added + s.separateCovers(state)
}

// separate adds the new cuts that the anchor violates by more than the given
// amount, and returns their number.
func (s *Solver) separate(violation int64) (added int) {
	type violated struct {
		nodes, columns []int32
		fingerprint    uint64
	}
	s.network.build(&s.core, s.anchor, func(arc int32) bool { return s.z[arc] > -tightness })
	for _, l := range s.lanes {
		l.flow.reset(&s.network)
	}
	found := make([][]violated, s.core.g.N)
	lanes.Each(len(s.lanes), s.core.g.N, func(lane, t int) {
		l := s.lanes[lane]
		l.flow.separate(int32(t), violation, func(nodes []int32) {
			columns := l.write(&s.core, int32(t), nodes)
			if f := fingerprint(columns); s.known[f] {
				l.arena = l.arena[:len(l.arena)-len(columns)]
			} else {
				found[t] = append(found[t], violated{slices.Clone(nodes), columns, f})
			}
		})
	})
	for t, cuts := range found {
		for _, cut := range cuts {
			if !s.known[cut.fingerprint] {
				s.known[cut.fingerprint] = true
				s.cuts, s.rows = append(s.cuts, dual.Cut{Terminal: int32(t), Nodes: cut.nodes}), append(s.rows, row{columns: cut.columns})
				s.nonzeros += len(cut.columns)
				added++
			}
		}
	}
	return added
}

// state returns the anchor and the multipliers, without the cuts that have none.
func (s *Solver) state() *State {
	state := &State{Typical: s.typical, haste: s.haste, Point: s.core.point(s.anchor)}
	// The multipliers of an LP with no solution grow without end.
	var total float64
	for _, r := range s.rows {
		total += float64(r.value) * s.unit
	}
	const most = float64(dual.MaxTotal)
	unit := s.unit * min(1, most/total)
	cost := func(r row) int64 { return int64(math.Max(-most, math.Min(most, float64(r.value)*unit))) }
	for i, r := range s.rows {
		if r.value > 0 {
			cut := s.cuts[i]
			cut.Value = cost(r)
			state.Cuts = append(state.Cuts, cut)
		}
	}
	slices.SortStableFunc(state.Cuts, func(a, b dual.Cut) int { return int(a.Terminal - b.Terminal) })
	for _, r := range s.equations[:s.core.g.N] {
		state.Base = append(state.Base, cost(r))
	}
	state.CenterBase, state.Tolls = cost(s.equations[s.core.g.N]), s.tolls(unit)
	return state
}

// Objective returns the cost of the current point.
func (s *Solver) Objective() (cost float64) {
	for j, x := range s.anchor {
		cost += float64(x) / float64(one) * float64(s.core.cost[j])
	}
	return min(cost, float64(dag.Infinite))
}
