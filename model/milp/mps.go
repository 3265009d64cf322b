package milp

import (
	"io"
	"math"
)

var mpsSenses = [...]string{AtMost: " L", Equal: " E", AtLeast: " G"}

// WriteMPS writes the model in the free MPS format.
func (m *Model) WriteMPS(out io.Writer) error {
	if err := m.Validate(); err != nil {
		return err
	}
	w := newWriter(out)
	w.comments("*", m.Comments)
	w.line("NAME bdmst FREE") // CBC needs the last word
	w.line("ROWS")
	w.line(" N " + objectiveName)
	for i, r := range m.rows {
		w.text(mpsSenses[r.sense])
		w.word(m.rowNames.at(i))
		w.endLine()
	}
	m.mpsColumns(w)
	w.line("RHS")
	for i, r := range m.rows {
		if r.rhs != 0 {
			w.text(" RHS")
			w.word(m.rowNames.at(i))
			w.number(r.rhs)
			w.endLine()
		}
	}
	m.mpsBounds(w)
	w.line("ENDATA")
	w.flush()
	return w.err
}

type entry struct {
	row   int
	value float64
}

// transpose lists the entries column by column. Those of column j end at ends[j].
func (m *Model) transpose() (entries []entry, ends []int) {
	ends = make([]int, len(m.columns)+1)
	for _, t := range m.terms {
		ends[t.Column+1]++
	}
	for j := range m.columns {
		ends[j+1] += ends[j]
	}
	entries = make([]entry, len(m.terms))
	for i := range m.rows {
		for _, t := range m.rowTerms(i) {
			entries[ends[t.Column]] = entry{i, t.Coefficient}
			ends[t.Column]++
		}
	}
	return entries, ends
}

func (m *Model) mpsColumns(w *writer) {
	const startIntegers, endIntegers = " MARKER 'MARKER' 'INTORG'", " MARKER 'MARKER' 'INTEND'"
	w.line("COLUMNS")
	entries, ends := m.transpose()
	start, integer := 0, false
	for j, c := range m.columns {
		if c.integer && !integer {
			w.line(startIntegers)
		} else if integer && !c.integer {
			w.line(endIntegers)
		}
		name := m.columnNames.at(j)
		w.word(name)
		w.text(" " + objectiveName)
		w.number(c.cost)
		w.endLine()
		for _, e := range entries[start:ends[j]] {
			w.word(name)
			w.word(m.rowNames.at(e.row))
			w.number(e.value)
			w.endLine()
		}
		start, integer = ends[j], c.integer
	}
	if integer {
		w.line(endIntegers)
	}
}

// mpsBounds gives every column its upper bound, since readers disagree on the
// default for an integer one.
func (m *Model) mpsBounds(w *writer) {
	w.line("BOUNDS")
	bound := func(kind string, j int, value float64) {
		w.text(kind)
		w.word(m.columnNames.at(j))
		if !math.IsInf(value, 0) {
			w.number(value)
		}
		w.endLine()
	}
	for j, c := range m.columns {
		lower, upper := c.bounds()
		switch {
		case lower == upper:
			bound(" FX BND", j, lower)
			continue
		case math.IsInf(lower, -1) && math.IsInf(upper, 1):
			bound(" FR BND", j, lower)
			continue
		case math.IsInf(lower, -1):
			bound(" MI BND", j, lower)
		case lower != 0:
			bound(" LO BND", j, lower)
		}
		if math.IsInf(upper, 1) {
			bound(" PL BND", j, upper)
		} else {
			bound(" UP BND", j, upper)
		}
	}
}
