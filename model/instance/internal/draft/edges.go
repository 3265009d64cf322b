package draft

import (
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// EdgeList collects the edges of a file.
type EdgeList struct {
	Edges []model.Edge // without the loops

	loops, firstLoop int
}

// Add takes the edge uv from a line.
func (l *EdgeList) Add(u, v int, weight float64, line int) error {
	switch {
	case u == v:
		if l.loops++; l.loops == 1 {
			l.firstLoop = line
		}
	case len(l.Edges) == MaxEdges:
		return text.Errorf(line, "%w", CheckSize(0, MaxEdges+1))
	default:
		if len(l.Edges) == cap(l.Edges) {
			// Append alone grows a large slice by a quarter, and copies far more.
			l.Edges = append(make([]model.Edge, 0, min(2*len(l.Edges)+1, MaxEdges)), l.Edges...)
		}
		l.Edges = append(l.Edges, model.Edge{U: u, V: v, Weight: weight})
	}
	return nil
}

// Len returns the number of edges that were added, loops too.
func (l *EdgeList) Len() int { return len(l.Edges) + l.loops }

// SetEdges makes the graph, with one warning for loops and one for repeats.
func (d *Draft) SetEdges(labels []string, l *EdgeList) (err error) {
	if d.Graph, err = model.NewSparse(labels, l.Edges); err != nil {
		return err
	}
	if l.loops > 0 {
		d.Warn("dropped %s, the first on line %d", text.Plural(l.loops, "self-loop"), l.firstLoop)
	}
	if repeats := len(l.Edges) - d.Graph.Size(); repeats > 0 {
		d.Warn("merged %s, in either direction, keeping the cheapest of each", text.Plural(repeats, "repeated edge"))
	}
	return nil
}
