package instance_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
)

type options = instance.Options

// reading is a file and what must come of it.
type reading struct {
	name, file string
	options    options
	graph      string   // as by summarize; empty if the file must be refused
	says       []string // in the description, a warning or the error
	warnings   int
}

func says(parts ...string) []string { return parts }

// summarize writes the edges and isolated vertices in an order of their own.
func summarize(g *model.Graph) string {
	var parts []string
	joined := make([]bool, g.Order())
	for e := range g.Edges() {
		u, v := g.Label(e.U), g.Label(e.V)
		parts = append(parts, fmt.Sprintf("%s-%s:%.8g", min(u, v), max(u, v), e.Weight))
		joined[e.U], joined[e.V] = true, true
	}
	for v := range joined {
		if !joined[v] {
			parts = append(parts, g.Label(v))
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

func check(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			in, err := instance.Read(strings.NewReader(r.file), r.options)
			var said string
			switch {
			case err != nil && (r.graph != "" || !errors.Is(err, instance.ErrInvalid)):
				t.Fatal(err)
			case err != nil:
				said = err.Error()
			case summarize(in.Graph) != r.graph:
				t.Fatalf("read as %s:\n got %s\nwant %s", in.Description, summarize(in.Graph), r.graph)
			case len(in.Warnings) != r.warnings:
				t.Fatalf("want %d warnings, got %q", r.warnings, in.Warnings)
			default:
				said = in.Description + "\n" + strings.Join(in.Warnings, "\n")
			}
			for _, part := range r.says {
				if !strings.Contains(said, part) {
					t.Errorf("%q is missing from: %s", part, said)
				}
			}
		})
	}
}
