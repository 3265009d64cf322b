package table

import (
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
)

// Headings as draft.Key spells them, best first.
var (
	fromNames  = endNames("from source src origin start u tail i a von de", "from source start origin", "1 a")
	toNames    = endNames("to target dst dest destination end v head j b nach vers", "to target end destination", "2 b")
	labelNames = strings.Fields("name label city town site place station location node vertex point id nodeid code nom nombre ort stadt")
)

// endNames adds headings such as "from_node" and "Site A" to the plain ones.
func endNames(plain, prefixes, suffixes string) []string {
	names := strings.Fields(plain)
	for noun := range strings.FieldsSeq("node vertex site city town station point end id name") {
		for prefix := range strings.FieldsSeq(prefixes) {
			names = append(names, prefix+noun)
		}
		for suffix := range strings.FieldsSeq(suffixes) {
			names = append(names, noun+suffix)
		}
	}
	return names
}

// headings finds columns in a row.
type headings struct{ cells, keys []string }

func newHeadings(r row) headings {
	h := headings{cells: r.cells}
	for _, cell := range r.cells {
		h.keys = append(h.keys, draft.Key(cell))
	}
	return h
}

func (h headings) named(name string) int {
	if at := slices.Index(h.cells, name); at >= 0 {
		return at
	}
	return slices.IndexFunc(h.cells, func(cell string) bool { return strings.EqualFold(draft.Label(cell), draft.Label(name)) })
}

// has reports whether a heading is the chosen one or, with no choice, a usual one.
func (h headings) has(chosen string, usual []string) bool {
	if chosen != "" {
		return h.named(chosen) != none
	}
	return draft.Matches(h.keys, usual) != nil
}

// kind returns the kind of table that has these headings, if any.
func (h headings) kind(o draft.Options) string {
	switch wanted := wantedKind(o); {
	case wanted == Matrix:
	case wanted != Points && h.has(o.FromColumn, fromNames) && h.has(o.ToColumn, toNames):
		return Edges
	case wanted == Edges:
	case h.has(o.LatitudeColumn, draft.LatitudeNames) && h.has(o.LongitudeColumn, draft.LongitudeNames),
		h.has(o.XColumn, draft.XNames) && h.has(o.YColumn, draft.YNames):
		return Points
	}
	return ""
}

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

// findHeader returns the position of the row that names the columns, or of the
// row under a comment that does, and the kind of table. Otherwise it returns none.
func findHeader(rows []sampled, o draft.Options) (at int, kind string) {
	for at, r := range rows {
		for _, candidate := range []row{r.row, r.remark} {
			// A comment in prose has more words than the table has columns.
			if candidate.comment && len(candidate.filled()) != len(r.filled()) {
				continue
			}
			h := newHeadings(candidate)
			if kind := h.kind(o); kind != "" && h.isHeader(o, rows[at+1:]) {
				return at, kind
			}
		}
	}
	return none, ""
}

// isHeader tells headings from an edge between vertices named like them, "A,B,5".
func (h headings) isHeader(o draft.Options, below []sampled) bool {
	// Later headings may be numbers, such as years; a row's third cell is its weight.
	for _, cell := range h.cells[:min(3, len(h.cells))] {
		if cell != "" && isValue(cell) && !h.has("", []string{"from", "source"}) {
			return false
		}
	}
	return len(h.cells) < 2 || h.kind(o) == Points || h.has(o.Weight, draft.WeightNames) || !slices.ContainsFunc(below, func(r sampled) bool {
		return slices.ContainsFunc(h.cells[:2], func(cell string) bool { return cell != "" && (cell == r.cell(0) || cell == r.cell(1)) })
	})
}
