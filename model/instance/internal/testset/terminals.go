package testset

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// terminals collects those of a Steiner file. A fault among them matters only
// to a user who asks for them, so it is kept for then.
type terminals struct {
	claimed, listed int // claimed is negative without a count
	vertices        []int
	err             error
}

func (t *terminals) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

func (t *terminals) add(g *numbered, field string) {
	v, err := g.vertex(field)
	t.fail(err)
	t.vertices = append(t.vertices, v)
}

// readSTP takes a line of the section Terminals.
func (t *terminals) readSTP(g *numbered, lines *text.Lines) {
	switch word := strings.ToLower(lines.Fields[0]); {
	case g == nil:
		t.fail(lines.Errorf("the terminals come before the graph"))
	case word == "terminals" && len(lines.Fields) == 2:
		var ok bool
		if t.claimed, ok = text.Count(lines.Fields[1]); !ok {
			t.fail(lines.Expected("the number of terminals"))
		}
	case word == "t" && len(lines.Fields) == 2:
		t.add(g, lines.Fields[1])
		t.listed++
	case word == "root" && len(lines.Fields) == 2:
		t.add(g, lines.Fields[1])
	default:
		t.fail(lines.Errorf(`expected a terminal "T v"; prizes and other facts of vertices go in a sites file`))
	}
}

func (t *terminals) finish(d *draft.Draft) {
	switch {
	case t.claimed >= 0 && t.claimed != t.listed:
		t.fail(fmt.Errorf("the file claims %s, but lists %d", text.Plural(t.claimed, "terminal"), t.listed))
	case t.vertices == nil:
		t.fail(errors.New("the file lists no terminals"))
	}
	if d.Terminals.Err = t.err; t.err == nil {
		d.Terminals.Vertices = slices.Compact(slices.Sorted(slices.Values(t.vertices)))
	}
}
