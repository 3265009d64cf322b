package milp

import (
	"io"
	"math"
)

var lpSenses = [...]string{AtMost: " <=", Equal: " =", AtLeast: " >="}

// WriteLP writes the model in the CPLEX LP format, keeping to the part that
// HiGHS, CBC and GLPK read alike.
func (m *Model) WriteLP(out io.Writer) error {
	if err := m.Validate(); err != nil {
		return err
	}
	w := newWriter(out)
	w.comments(`\`, m.Comments)
	w.line("Minimize")
	w.text(" " + objectiveName + ":")
	// Zero costs are written too, so that readers number the columns as we do.
	for j, c := range m.columns {
		m.lpTerm(w, Term{j, c.cost})
	}
	w.endLine()
	m.lpRows(w)
	m.lpBounds(w)
	m.lpList(w, "Binaries", column.binary)
	m.lpList(w, "Generals", func(c column) bool { return c.integer && !c.binary() })
	w.line("End")
	w.flush()
	return w.err
}

func (m *Model) lpTerm(w *writer, t Term) {
	w.wrap()
	if t.Coefficient < 0 {
		w.text(" -")
	} else {
		w.text(" +")
	}
	if size := math.Abs(t.Coefficient); size != 1 {
		w.number(size)
	}
	w.word(m.columnNames.at(t.Column))
}

// lpRows writes zero times a column where the format allows no empty row or section.
func (m *Model) lpRows(w *writer) {
	w.line("Subject To")
	for i, r := range m.rows {
		w.word(m.rowNames.at(i))
		w.text(":")
		terms := m.rowTerms(i)
		if len(terms) == 0 {
			m.lpTerm(w, Term{})
		}
		for _, t := range terms {
			m.lpTerm(w, t)
		}
		w.text(lpSenses[r.sense])
		w.number(r.rhs)
		w.endLine()
	}
	if len(m.rows) == 0 {
		w.text(" none:")
		m.lpTerm(w, Term{})
		w.line(" = 0")
	}
}

func (m *Model) lpBounds(w *writer) {
	w.line("Bounds")
	for j, c := range m.columns {
		if c.binary() {
			continue
		}
		lower, upper := c.bounds()
		if lower != upper {
			w.number(lower)
			w.text(" <=")
		}
		w.word(m.columnNames.at(j))
		if lower != upper {
			w.text(" <=")
		} else {
			w.text(" =")
		}
		w.number(upper)
		w.endLine()
	}
}

// lpList spells its heading in full, since CBC takes "bin" for a column.
func (m *Model) lpList(w *writer, heading string, listed func(column) bool) {
	started := false
	for j, c := range m.columns {
		if listed(c) {
			if !started {
				w.line(heading)
			}
			started = true
			w.wrap()
			w.word(m.columnNames.at(j))
		}
	}
	if started {
		w.endLine()
	}
}
