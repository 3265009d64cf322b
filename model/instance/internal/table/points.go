package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

var totalWords = strings.Fields("total totals grandtotal sum summe gesamt average mean")

func (t *table) readPoints() error {
	c := t.columns
	metric, xName, yName := model.Euclidean, "x coordinate", "y coordinate"
	rule := fmt.Sprintf("Euclidean distance from %s and %s", t.columnName(c.x), t.columnName(c.y))
	if c.geographic {
		metric, xName, yName = model.GreatCircle, "longitude", "latitude"
		rule = fmt.Sprintf("great-circle km from %s and %s", t.columnName(c.y), t.columnName(c.x))
	}
	var labels []string
	var points []model.Point
	var lines []int
	var unlabeled, last witness
	err := t.eachRow(func(r row) (err error) {
		var p model.Point
		if p.X, err = t.parse(strings.TrimSuffix(r.cell(c.x), "°"), xName, r.line); err != nil {
			return err
		}
		if p.Y, err = t.parse(strings.TrimSuffix(r.cell(c.y), "°"), yName, r.line); err != nil {
			return err
		}
		name := label(r.cell(c.label))
		if name == "" {
			name = strconv.Itoa(len(labels) + 1)
			unlabeled.note(name, r.line)
		}
		labels, points, lines, last = append(labels, name), append(points, p), append(lines, r.line), witness{r.cells[0], r.line}
		return draft.CheckSize(len(points), 0)
	})
	if err != nil {
		return err
	}
	for _, name := range []string{last.cell, labels[len(labels)-1]} {
		if slices.Contains(totalWords, draft.Key(name)) {
			return text.Errorf(last.line, "the last row, %s, looks like a total and not a point; remove it, or move it up if it is a point", text.Quote(name))
		}
	}
	// This waits for all rows, which may show that 57,150 is not in the thousands.
	for v, p := range points {
		if c.geographic && (math.Abs(p.Y) > 90 || math.Abs(p.X) > 360) {
			if err := t.conflict(); err != nil {
				return err
			}
			return text.Errorf(lines[v], "latitude %g, longitude %g is not on the globe; check the order of the columns, or read a plane with --x-column and --y-column", p.Y, p.X)
		}
	}
	if c.label != none && unlabeled.line > 0 {
		t.Warn("numbered the points that have no label, beginning with %v", unlabeled)
	}
	t.Distinguish(labels)
	t.Description = fmt.Sprintf("points %s, %s", t.source, rule)
	t.Graph, err = model.NewPoints(labels, points, metric)
	return err
}
