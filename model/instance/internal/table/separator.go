package table

import (
	"math"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/gis"
)

// separators is in order of trust: the later ones also occur within cells.
const separators = "\t;|, "

// newScanner finds the separator: the one in the options or in Excel's "sep="
// line, else the one that splits most rows into known labels, else the one that
// splits the earliest usual header, else the first that splits most rows into
// cells with a geometry or a number among them.
func newScanner(content string, d *draft.Draft) scanner {
	s := scanner{rest: content, separator: d.SeparatorByte(), known: d.Known}
	first, rest, _ := strings.Cut(content, "\n")
	if first = strings.Trim(first, `"`); len(first) == len("sep=;") && strings.HasPrefix(first, "sep=") {
		s.rest, s.lines = rest, 1
		if s.separator == 0 {
			s.separator = first[len("sep=")]
		}
	}
	if s.separator != 0 {
		return s
	}
	samples := map[byte][]sampled{}
	labeled, mostLabeled := s, 0
	headed, headerLine := s, math.MaxInt
	for _, s.separator = range []byte(separators) {
		rows := s.sample()
		samples[s.separator] = rows
		if n := countListed(d.Known, rows); n > mostLabeled {
			labeled, mostLabeled = s, n
		}
		// A title such as "From London to Paris" is no header of spaced columns.
		if at, _ := findHeader(rows, d); at != none && s.separator != ' ' && rows[at].line < headerLine && splitsMost(rows[at:], holdsCells) {
			headed, headerLine = s, rows[at].line
		}
	}
	if labeled.separator != 0 {
		return labeled
	} else if headed.separator != 0 {
		return headed
	}
	// With no weights to look for, "Site 4,Site 5" is two cells.
	isPair := func(r row) bool { return d.UnitWeights && len(r.cells) == 2 && s.separator != ' ' }
	for _, wanted := range []func(row) bool{holdsGeometry, isPair, holdsNumber, holdsCells} {
		for _, s.separator = range []byte(separators) {
			if rows := samples[s.separator]; splitsMost(rows, wanted) && !spacesSplitBetter(s.separator, rows, samples[' ']) {
				return s
			}
		}
	}
	return s
}

func holdsCells(r row) bool    { return len(r.cells) > 1 }
func holdsNumber(r row) bool   { return len(r.cells) > 1 && slices.ContainsFunc(r.cells, isNumber) }
func holdsGeometry(r row) bool { return slices.ContainsFunc(r.cells, gis.IsWKT) }

// splitsMost looks at the later half of the rows, which is below any title.
func splitsMost(rows []sampled, isSplit func(row) bool) bool {
	rows = rows[len(rows)/2:]
	split := 0
	for _, r := range rows {
		if isSplit(r.row) {
			split++
		}
	}
	return split > 0 && 2*split >= len(rows)
}

// spacesSplitBetter recognizes commas that are all within numbers, as in
// "a b 1,5", and tabs that are mixed with spaces, as in "a b⇥5".
func spacesSplitBetter(separator byte, rows, spaced []sampled) bool {
	switch separator {
	case ',':
		return len(spaced) > 0 && !slices.ContainsFunc(spaced, func(r sampled) bool {
			return len(r.cells) < 2 || slices.ContainsFunc(r.cells, func(cell string) bool {
				return strings.Contains(cell, ",") && (!isNumber(cell) || strings.HasSuffix(cell, ","))
			})
		})
	case '\t':
		all := func(rows []sampled, n int) bool {
			return !slices.ContainsFunc(rows, func(r sampled) bool { return len(r.cells) != n })
		}
		return all(spaced, 3) && !all(rows, 3) && !slices.ContainsFunc(rows, func(r sampled) bool { return r.cells[0] == "" })
	}
	return false
}
