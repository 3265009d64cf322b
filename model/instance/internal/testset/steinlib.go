package testset

import (
	"errors"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// IsSteinLib recognizes the magic number, or a first section without it.
func IsSteinLib(content string) bool {
	lines := text.NewLines(content)
	if !lines.Next() {
		return false
	}
	start := strings.ToLower(strings.Join(lines.Fields[:min(2, len(lines.Fields))], " "))
	return strings.HasPrefix(start, "33d32945") || start == "section graph" || start == "section comment"
}

// ReadSteinLib reads the sections Graph, Terminals and Coordinates of an STP file.
func ReadSteinLib(content string, d *draft.Draft) (err error) {
	lines := text.NewLines(content)
	var g *numbered
	var points []model.Point
	section, vertices, required := "", 0, terminals{claimed: -1}
	for err == nil && lines.Next() {
		word, rest := lines.Fields[0], lines.Fields[1:]
		is := func(keyword string) bool { return strings.EqualFold(word, keyword) }
		switch {
		case is("section") && len(rest) > 0:
			section = strings.ToLower(rest[0])
		case is("end"):
			section = ""
		case section == "coordinates" && is("dd") && len(rest) == 3 && g != nil:
			if points == nil {
				if err := g.checkCount(g.Len()); err != nil {
					return err
				}
				points = unplaced(g.vertices)
			}
			err = place(g, points, rest)
		case section == "terminals":
			required.readSTP(g, lines)
		case section == "nodeweights" || section == "maximumdegrees":
			required.fail(lines.Errorf("weights and degree limits of vertices are not read from this file; give them in a sites file"))
		case section != "graph":
		case is("e"), is("a"):
			if g == nil {
				return lines.Errorf("an edge comes before the counts Nodes and Edges")
			}
			err = g.add(rest, true)
		case is("nodes"), is("edges"), is("arcs"):
			count, ok := text.Count(strings.Join(rest, " "))
			if !ok || g != nil {
				return lines.Expected("one count of nodes and one of edges")
			} else if is("nodes") {
				vertices = count
			} else {
				g, err = newNumbered(lines, vertices, count, 1)
			}
		}
	}
	switch {
	case err != nil || lines.Err != nil:
		return errors.Join(err, lines.Err)
	case g == nil:
		return errors.New("found no section Graph with the counts Nodes and Edges")
	}
	d.Description = "SteinLib, weights as listed, terminals ignored"
	required.finish(d)
	if err = g.finish(d); err == nil && points != nil {
		d.Place(points, false)
	}
	return err
}

// place parses the fields "v x y".
func place(g *numbered, points []model.Point, fields []string) error {
	v, err := g.vertex(fields[0])
	if err != nil {
		return err
	}
	xy, err := appendNumbers(nil, g.lines, fields[1:], "coordinate")
	if err == nil {
		points[v] = model.Point{X: xy[0], Y: xy[1]}
	}
	return err
}
