package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

func (t *table) readPoints() error {
	c := t.columns
	t.Used |= draft.LabelOption | draft.AxisOptions | draft.CoordinatesOption
	at, from := positions{t: t}, t.newLocator(c.x, c.y, 0)
	var last witness
	err := t.eachRow(func(r row) error {
		if err := at.add(&r, from); err != nil {
			return err
		}
		last = witness{r.cells[0], r.line}
		return draft.CheckSize(len(at.points), 0)
	})
	if err != nil {
		return err
	}
	labels := t.labelPoints(at.lines)
	for _, name := range []string{last.cell, labels[len(labels)-1]} {
		if heading.Total.Has(name) {
			return text.Errorf(last.line, "the last row, %s, looks like a total and not a point; remove it, or move it up if it is a point", text.Quote(name))
		}
	}
	degrees, err := at.settleForWeights(func(v int) string { return text.Quote(labels[v]) })
	if err != nil {
		return err
	}
	rule := "Euclidean distance from " + t.columnName(c.x) + " and " + t.columnName(c.y)
	if from.isOneCell() {
		rule = "great-circle km from " + t.columnName(c.x)
	} else if degrees {
		rule = "great-circle km from " + t.columnName(c.y) + " and " + t.columnName(c.x)
	}
	t.keepProperties()
	t.Description = fmt.Sprintf("points %s, %s", t.source, rule)
	t.Graph, err = model.NewPoints(labels, at.points, draft.SurfaceOf(degrees).Metric())
	return err
}

// labelPoints takes the column that the options name, else the first that tells the points apart.
func (t *table) labelPoints(lines []int) (labels []string) {
	var unlabeled witness
	values := func(column int) []string {
		values := make([]string, 0, len(lines))
		for s := t.data.fork(); s.next(); {
			values = append(values, label(s.cell(column)))
		}
		return values
	}
	if t.LabelColumn != "" && t.columns.label != none {
		labels = values(t.columns.label)
	} else {
		candidates := t.labelCandidates()
		columns := make([]draft.Column, len(candidates))
		for i, column := range candidates {
			// A planner may name only the few points that matter.
			columns[i] = draft.Column{Heading: t.header.cell(column), Values: func() []string { return values(column) }, MayBeSparse: column == t.columns.label}
		}
		if _, labels = draft.ChooseLabels(columns); labels == nil {
			return model.Numbered(len(lines), 1)
		}
	}
	for v := range labels {
		if labels[v] == "" {
			labels[v] = strconv.Itoa(v + 1)
			unlabeled.note(labels[v], lines[v])
		}
	}
	if unlabeled.line > 0 {
		t.Warn("numbered the points that have no label, beginning with %v", unlabeled)
	}
	t.Distinguish(labels)
	t.MentionLookalikes(labels)
	return labels
}

// labelCandidates lists the likeliest column, then those with usual headings, with text, and with ids.
func (t *table) labelCandidates() []int {
	c := t.columns
	if c.label == none {
		return nil
	}
	ids := t.columnsWhere(func(column int) bool { return heading.Label.Within(t.header.cell(column)) })
	others := slices.Concat(t.headings.Find(heading.Label), t.columnsWhere(t.mayName), ids)
	return append([]int{c.label}, slices.DeleteFunc(others, func(column int) bool { return slices.Contains(c.all(), column) })...)
}

// keepProperties keeps the other cells of each row, for a map.
func (t *table) keepProperties() {
	if t.isPositional() || len(t.header.filled()) == 2 {
		return
	}
	for s := t.data.fork(); s.next(); {
		t.Properties = append(t.Properties, t.properties(s.row))
	}
}
