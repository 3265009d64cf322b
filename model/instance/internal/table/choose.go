package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// evidence is how much speaks for a reading.
type evidence int

const (
	impossible evidence = iota
	possible            // the cells fit it, but to take it would be a guess
	likely              // the cells speak for it
	evident             // the cells and the headings, or a flag, speak for it
	named               // its columns have their usual headings
	certain             // no other reading is worth a word
)

// reading is a way to understand a table.
type reading struct {
	kind string
	evidence
	columns
	what  string // as in "read the rows as …"
	flags string // that ask for it
	// These count only if it is chosen.
	doubts []string
	err    error
}

// choose is the one place that decides what a table is. Each kind makes its
// case, and the strongest wins; on a tie, the first. If another is possible too,
// the user is told how to get it. Where the winner would be a guess, it refuses.
func (t *table) choose() error {
	if t.Known != nil {
		return t.adopt(t.asListed())
	} else if t.ForSites {
		return t.adopt(t.asSites())
	}
	wanted := wantedKind(t.Options)
	var readings []reading
	for _, propose := range []struct {
		kind string
		as   func() reading
	}{{Matrix, t.asMatrix}, {Edges, t.asEdges}, {Points, t.asPoints}} {
		if wanted != "" && wanted != propose.kind {
			continue
		}
		if r := propose.as(); wanted != "" || r.evidence == certain {
			return t.adopt(r)
		} else if r.evidence > impossible {
			readings = append(readings, r)
		}
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(b.evidence, a.evidence) })
	top := slices.Concat(readings, make([]reading, 2))
	first, second := top[0], top[1]
	switch {
	case first.err != nil && second.evidence == impossible:
	case first.evidence <= possible, first.evidence == likely && second.evidence == likely:
		return t.refuse(readings)
	case first.err == nil && (second.evidence > possible || second.evidence == possible && second.err == nil):
		t.Doubt("read the rows as %s, though they could be %s; %s reads that, and %s confirms this", first.what, second.what, second.flags, first.flags)
	}
	return t.adopt(first)
}

func (t *table) adopt(r reading) error {
	t.Format, t.columns = r.kind, r.columns
	for _, doubt := range r.doubts {
		t.Doubt("%s", doubt)
	}
	return r.err
}

func (t *table) refuse(readings []reading) error {
	if !t.isPositional() {
		return errors.New("cannot tell which columns to read; name edges with --from-column, --to-column and --weight, " +
			"or coordinates with --x-column and --y-column or with --latitude-column and --longitude-column, or give --format matrix; " + t.offer())
	}
	top := t.sample[0]
	if readings == nil {
		return text.Errorf(top.line, "%s is not a row of an edge list, of points or of a matrix, nor the start of a known format; --format or --separator may help", quoteRow(top.row))
	}
	var ways []string
	for _, r := range readings {
		ways = append(ways, fmt.Sprintf("%s (give %s)", r.what, r.flags))
	}
	return text.Errorf(top.line, "with no headings, rows such as %s could be %s", quoteRow(top.row), strings.Join(ways, ", or "))
}

// offer shows what the user has to choose from.
func (t *table) offer() string {
	if t.header.cells == nil {
		return fmt.Sprintf("line %d is %s", t.sample[0].line, quoteRow(t.sample[0].row))
	}
	return "the headings are " + text.List(t.header.filled())
}
