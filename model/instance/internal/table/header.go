package table

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
)

// wantedKind returns the kind of table that the options state or imply.
func wantedKind(o draft.Options) string {
	switch {
	case o.Format != "":
		return o.Format
	case o.FromColumn+o.ToColumn != "":
		return Edges
	case o.XColumn+o.YColumn+o.LatitudeColumn+o.LongitudeColumn != "":
		return Points
	}
	return ""
}

// best returns the column with the chosen heading or, with no choice, the best usual one.
func best(h heading.Row, chosen string, usual heading.Usual) int {
	if chosen != "" {
		return h.Named(chosen)
	}
	return append(h.Find(usual), none)[0]
}

func namesCoordinates(h heading.Row, o draft.Options) bool {
	return best(h, o.LatitudeColumn, heading.Latitude) != none && best(h, o.LongitudeColumn, heading.Longitude) != none ||
		best(h, o.XColumn, heading.X) != none && best(h, o.YColumn, heading.Y) != none
}

// namedEnds returns the columns of the ends, if both have usual or chosen headings.
// The options are for the graph's own file, so a list of its edges may differ.
func namedEnds(h heading.Row, d *draft.Draft) (from, to int, ok bool) {
	from, to = best(h, d.FromColumn, heading.From), best(h, d.ToColumn, heading.To)
	if d.Known != nil && (from == none || to == none || isWhole(d.FromColumn) || isWhole(d.ToColumn)) {
		from, to = best(h, "", heading.From), best(h, "", heading.To)
	}
	return from, to, from != none && to != none
}

// findHeader returns a row with usual headings and its position, or none. If the
// header is a comment, the position is that of the row under it.
func findHeader(rows []sampled, d *draft.Draft) (int, row) {
	for at, r := range rows {
		for _, candidate := range []row{r.row, r.remark} {
			// A comment in prose has more words than the table has columns.
			if candidate.cells == nil || candidate.comment && len(candidate.filled()) != len(r.filled()) {
				continue
			}
			if isHeader(candidate, rows, at, d) {
				return at, candidate
			}
		}
		if countListed(d.Known, rows[at:at+1]) > 0 {
			break // the data has begun
		}
	}
	return none, row{}
}

// isHeader tells headings from an edge between vertices named like them, "A,B,5".
// It compares r with all the rows but the one at this position.
func isHeader(r row, rows []sampled, at int, d *draft.Draft) bool {
	inOthers := func(test func(sampled) bool) bool {
		return slices.ContainsFunc(rows[:at], test) || slices.ContainsFunc(rows[at+1:], test)
	}
	h, kind := heading.NewRow(r.cells), wantedKind(d.Options)
	from, to, hasEnds := namedEnds(h, d)
	weight := best(h, d.Weight, heading.Weight)
	if geometry := best(h, "", heading.Geometry); geometry != none && inOthers(func(r sampled) bool { return holdsGeometry(r.row) }) {
		return !holdsGeometry(r)
	} else if d.Known != nil {
		return hasEnds && (r.comment || !isLabel(d.Known, r.cells[from]) || weight != none && inOthers(func(other sampled) bool { return isNumber(other.cell(weight)) }))
	}
	// Later headings may be numbers, such as years; a row's third cell is its weight.
	if slices.ContainsFunc(r.cells[:min(3, len(r.cells))], func(cell string) bool { return cell != "" && isValue(cell) }) && h.Find(heading.Usual{"from", "source"}) == nil {
		return false
	}
	switch {
	case kind == Matrix:
		return false
	case kind == Points || !hasEnds:
		return kind != Edges && namesCoordinates(h, d.Options) || inOthers(func(other sampled) bool { return headsAngles(r, other.row) })
	}
	return weight != none || r.comment || !inOthers(func(other sampled) bool {
		return slices.ContainsFunc([]string{r.cells[from], r.cells[to]}, func(cell string) bool { return cell == other.cell(from) || cell == other.cell(to) })
	})
}

// headsAngles recognizes the header of a row whose position is no plain numbers.
func headsAngles(header, r row) bool {
	for column, name := range header.cells {
		if heading.GlobeAxis(name) >= 0 && isMarkedAngle(r.cell(column)) || heading.IsPosition(name) && isPosition(r.cell(column)) {
			return len(header.cells) > 1 && !slices.ContainsFunc(header.cells, isNumber)
		}
	}
	return false
}
