package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
)

// asEdges makes the case for a list of edges.
func (t *table) asEdges() reading {
	p := t.propose(Edges, "the edges u v w")
	p.from, p.to = p.find("--from-column", t.FromColumn, heading.From), p.find("--to-column", t.ToColumn, heading.To)
	if geometry := t.geometryColumn(); geometry != none && p.isDrawn(geometry) {
		p.geometry = geometry
		return p.asDrawnLinks()
	}
	if !p.findEndPositions() {
		return p.asPlainEdges()
	}
	// With ends and weights of their own, the rows need their positions only for pictures.
	plain := *p
	r := plain.asPlainEdges()
	if r.err == nil && !p.isPosition(r.from) && !p.isPosition(r.to) && (t.hasWeightOption() || heading.Weight.Within(t.header.cell(r.weight))) {
		return r
	}
	return p.asDrawnLinks()
}

// findEndPositions takes the coordinates of both ends, if the table has them.
func (p *proposal) findEndPositions() bool {
	ends, globe, ok := p.t.headings.EndPositions()
	if !ok || !slices.ContainsFunc(slices.Concat(ends[0][:], ends[1][:]), func(column int) bool { return p.t.anyIn(column, isCoordinate) }) {
		return false
	}
	p.x, p.y, p.toX, p.toY, p.geographic = ends[0][0], ends[0][1], ends[1][0], ends[1][1], globe
	return true
}

func (p *proposal) asPlainEdges() reading {
	t := p.t
	if !t.UnitWeights {
		p.weight = p.find("--weight", t.Weight, heading.Weight)
	}
	switch {
	case p.from != none && p.to != none:
		p.weighNamedEnds()
	case t.isPositional():
		p.takeEndsByPosition()
	default:
		p.findEndsByValues()
	}
	if p.from == none || p.to == none {
		p.fail("cannot tell which columns hold the ends of the edges; name them with --from-column and --to-column; %s", t.offer())
		return p.reading
	} else if p.from == p.to || p.weight == p.from || p.weight == p.to {
		p.fail("the two ends and the weight need a column each; choose them with --from-column, --to-column and --weight; %s", t.offer())
	}
	if !t.isPositional() {
		p.what = fmt.Sprintf("edges from %s to %s", t.columnName(p.from), t.columnName(p.to))
	}
	if !t.UnitWeights {
		p.findWeight()
	}
	switch {
	case t.hasWeightOption():
		p.evidence = max(p.evidence, evident)
	case p.err == nil || p.evidence == named:
	case p.evidence == likely && !t.isPositional() && !t.anyIn(p.from, isWord):
		p.evidence = impossible // with no weights, numbers that join up are chance
	default:
		p.evidence = min(p.evidence, possible)
	}
	return p.reading
}

func (t *table) hasWeightOption() bool { return t.UnitWeights || t.Weight != "" }

// weighNamedEnds trusts the usual headings, unless other columns offer another
// reading and these hold no vertices, as when "start" and "end" are years.
func (p *proposal) weighNamedEnds() {
	t := p.t
	p.evidence = named
	if t.FromColumn+t.ToColumn != "" {
		return
	}
	pairs := t.pairedEnds(p.free())
	if pairs == nil && !t.hasCoordinates() || t.holdVertices(p.from, p.to) {
		return
	}
	if pairs == nil {
		p.evidence = likely
		return
	}
	p.doubt("took the ends from %s and not %s, which do not look like vertices; --from-column and --to-column choose", t.columnNames(pairs[0][:]), t.columnNames([]int{p.from, p.to}))
	p.from, p.to = pairs[0][0], pairs[0][1]
}

// takeEndsByPosition takes the first columns that are not the weight.
func (p *proposal) takeEndsByPosition() {
	t := p.t
	first := slices.DeleteFunc([]int{t.index, t.index + 1, t.index + 2}, func(column int) bool { return column == p.weight })
	if p.from == none {
		p.from = first[0]
	}
	if p.to == none {
		p.to = first[1]
	}
	s := t.shape()
	if p.evidence = s.forEdges; s.width == 2 {
		p.what, p.flags = "edges with no weights", "--unit-weights"
	} else if s.width > 3 && !t.hasWeightOption() && wantedKind(t.Options) == "" {
		p.doubt("read the first three unnamed columns as u v w and ignored the rest; --weight N picks another column")
	}
}

func (p *proposal) findWeight() {
	t := p.t
	free, measures := p.free(), p.measures()
	if uncounted := slices.DeleteFunc(slices.Clone(measures), t.countsRows); len(uncounted) > 0 {
		measures = uncounted
	}
	weighty := slices.DeleteFunc(slices.Clone(measures), func(column int) bool {
		return !heading.Weight.Within(t.header.cell(column)) || heading.Weight.Has(t.header.cell(column))
	})
	switch {
	case p.weight != none:
		if t.Weight == "" && len(weighty) > 0 {
			p.doubt("took the weights from %s and not %s; --weight chooses", t.columnName(p.weight), t.columnNames(weighty))
		}
	case t.isPositional() && len(free) > 0:
		p.weight = free[0]
	case t.isPositional() && len(t.sample[0].cells) > t.index+2:
		p.weight = t.index + 2
	case len(free) == 0:
		p.fail("found no weights, as line %d is %s; if it is an edge, --unit-weights counts every edge as 1", t.sample[0].line, quoteRow(t.sample[0].row))
	case len(measures) == 1 && (p.evidence > likely || t.anyIn(p.from, isWord) || t.varies(measures[0])):
		p.weight = measures[0]
		p.doubt("took the weights from %s, the only other column of numbers; --weight chooses", t.columnName(p.weight))
	case len(weighty) == 1:
		p.weight = weighty[0]
		p.doubt("took the weights from %s, of the columns %s; --weight chooses", t.columnName(p.weight), t.columnNames(measures))
	default:
		p.fail("no heading is a usual one for weights; name the column with --weight, or give --unit-weights; %s", t.offer())
	}
}

// isDrawn recognizes a table with lines, or with sites among its links.
func (p *proposal) isDrawn(geometry int) bool {
	return slices.ContainsFunc(p.t.sample, func(r sampled) bool {
		cell := strings.ToUpper(r.cell(geometry))
		return strings.Contains(cell, "LINESTRING") || strings.Contains(cell, "POINT") && p.from != none && p.to != none && r.cell(p.from)+r.cell(p.to) == ""
	})
}

// asDrawnLinks needs neither ends nor weights, which the lines can give.
func (p *proposal) asDrawnLinks() reading {
	t := p.t
	p.isMap, p.evidence = true, certain
	if t.LabelColumn != "" {
		p.label = p.find("--label-column", t.LabelColumn, nil)
	}
	measuring := slices.Contains([]string{draft.ByGeometry, "length", draft.ByCoordinates}, t.Weight) && slices.Contains([]int{none, p.geometry}, t.headings.Named(t.Weight))
	if t.UnitWeights || measuring {
		return p.reading
	}
	// The layer chooses among usual headings, and says what it has passed over.
	if p.weight = best(t.headings, "", heading.Weight); t.Weight != "" {
		p.weight = p.find("--weight", t.Weight, nil)
	}
	if p.weight == none && p.geometry != none && p.from != none && p.to != none && len(p.measures()) == 1 {
		p.findWeight()
	}
	return p.reading
}
