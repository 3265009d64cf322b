package table

import (
	"regexp"
	"slices"

	"github.com/bdmst/bdmst/internal/base/partition"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
)

// Under headings that are not usual ones, the ends of edges show in the values:
// the two columns share their labels, and join them all into one graph.

// findEndsByValues takes two columns whose headings pair up and whose values
// agree, else the only two whose values make a graph.
func (p *proposal) findEndsByValues() {
	t := p.t
	// A flag may have chosen one end. A usual heading alone says too little.
	chosen := none
	if t.FromColumn != "" {
		chosen = p.from
	} else if t.ToColumn != "" {
		chosen = p.to
	}
	p.from, p.to = none, none
	free := p.free()
	withChosen := func(pairs []heading.Pair) []heading.Pair {
		return slices.DeleteFunc(pairs, func(pair heading.Pair) bool { return chosen != none && !slices.Contains(pair[:], chosen) })
	}
	if pairs := withChosen(t.pairedEnds(free)); len(pairs) > 0 {
		if p.from, p.to, p.evidence = pairs[0][0], pairs[0][1], evident; len(pairs) > 1 {
			p.doubt("took the ends from %s and not %s; --from-column and --to-column choose", t.columnNames(pairs[0][:]), t.columnNames(pairs[1][:]))
		}
		return
	}
	stated := wantedKind(t.Options) == Edges
	if namesCoordinates(t.headings, t.Options) && !stated {
		// Beside a weight, "x" and "y" may themselves be the ends.
		free = slices.DeleteFunc(free, func(column int) bool {
			return p.weight == none || !slices.Contains([]string{"x", "y"}, t.header.cell(column))
		})
	}
	pairs := withChosen(t.joinedColumns(free))
	// With the kind and the weight settled, two columns may be all that is left.
	settled := p.weight != none || t.UnitWeights
	switch {
	case len(pairs) == 1:
	case len(free) == 2 && settled && (stated || t.hasWeightOption() && !namesCoordinates(t.headings, t.Options)):
		pairs = []heading.Pair{heading.Pair(free)}
	case len(free) == 3 && !settled && t.Format == Edges && chosen == none && (len(pairs) == 0 || pairs[0] == heading.Pair(free[:2])):
		pairs = []heading.Pair{heading.Pair(free[:2])}
	default:
		return
	}
	p.from, p.to, p.evidence = pairs[0][0], pairs[0][1], likely
	p.doubt("took %s and %s, on line %d, for the ends of the edges; --from-column and --to-column choose", t.columnName(p.from), t.columnName(p.to), t.header.line)
}

// pairedEnds returns the pairs of columns, such as "bus0" and "bus1", that hold labels of one kind.
func (t *table) pairedEnds(free []int) (pairs []heading.Pair) {
	for _, pair := range t.headings.Ends() {
		if slices.Contains(free, pair[0]) && slices.Contains(free, pair[1]) && t.holdVertices(pair[0], pair[1]) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

var date = regexp.MustCompile(`^((19|20)\d\d(\D\d\d?\D\d\d?\b.*)?|\d\d?\D\d\d?\D(19|20)\d\d\b.*|)$`)

// holdVertices reports whether two columns, whose headings suggest it, can be the ends of edges.
func (t *table) holdVertices(from, to int) bool {
	if !t.mayHoldLabels(from) || !t.mayHoldLabels(to) || t.allIn(from, date.MatchString) && t.allIn(to, date.MatchString) {
		return false
	}
	values, labels := t.values([]int{from, to})
	r := relate(values[0], values[1], labels)
	return r.linked && (r.shared || r.connected && (labels > 2 || len(t.sample) == 1))
}

// joinedColumns returns the pairs of columns that make one graph. Shared words
// outrank shared numbers, and those outrank two sets of words that each recur.
func (t *table) joinedColumns(free []int) []heading.Pair {
	const mostColumns = 12 // bounds the work; more are unlikely to have one answer
	// Beside a column of names, numbers that happen to join up are more likely coordinates.
	hasNames := slices.ContainsFunc(free, func(column int) bool { return t.allIn(column, isWord) && t.isDistinct(column) })
	free = slices.DeleteFunc(slices.Clone(free), func(column int) bool { return !t.mayHoldLabels(column) || t.countsRows(column) })
	if len(free) < 2 || len(free) > mostColumns {
		return nil
	}
	values, labels := t.values(free)
	var ranks [3][]heading.Pair
	for i, first := range free {
		for j := i + 1; j < len(free); j++ {
			r, pair := relate(values[i], values[j], labels), heading.Pair{first, free[j]}
			switch words := t.anyIn(first, isWord) && t.anyIn(free[j], isWord); {
			case !r.connected || !r.varied:
			case r.shared && words:
				ranks[0] = append(ranks[0], pair)
			case r.shared && !hasNames:
				ranks[1] = append(ranks[1], pair)
			case words && !t.isDistinct(first) && !t.isDistinct(free[j]):
				ranks[2] = append(ranks[2], pair)
			}
		}
	}
	for _, pairs := range ranks {
		if pairs != nil {
			return pairs
		}
	}
	return nil
}

func (t *table) mayHoldLabels(column int) bool {
	return !t.mostIn(column, isFraction) && t.mostIn(column, func(cell string) bool { return cell != "" })
}

// values numbers the cells of whole columns, from one set of labels. A blank is none.
func (t *table) values(columns []int) (values [][]int32, labels int) {
	values = make([][]int32, len(columns))
	set := newVertexSet(0)
	for s := t.data.fork(); s.next(); {
		for i, column := range columns {
			v := none
			if cell := s.cell(column); cell != "" {
				v = set.find(cell)
			}
			values[i] = append(values[i], int32(v))
		}
	}
	return values, len(set.labels)
}

// relation is what two columns are, taken as the ends of edges.
type relation struct {
	linked    bool // some edge is no loop
	shared    bool // some label is in both
	varied    bool // neither holds just one label
	connected bool
}

func relate(first, second []int32, labels int) (r relation) {
	sides, parts := make([]uint8, labels), partition.New(labels)
	var distinct [2]int
	pieces := 0
	for i, u := range first {
		v := second[i]
		if u == none || v == none {
			continue
		}
		for side, end := range [2]int32{u, v} {
			if sides[end] == 0 {
				pieces++
			}
			if bit := uint8(1 << side); sides[end]&bit == 0 {
				sides[end] |= bit
				distinct[side]++
			}
			r.shared = r.shared || sides[end] == 0b11
		}
		if parts.Join(int(u), int(v)) {
			pieces--
			r.linked = true
		}
	}
	r.varied, r.connected = min(distinct[0], distinct[1]) > 1, pieces == 1
	return r
}
