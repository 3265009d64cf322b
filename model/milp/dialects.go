package milp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// readHiGHS reads the first block of columns; later ones hold duals and the
// basis. A negative count marks the sparse style.
func (r *solutionReader) readHiGHS() error {
	if err := r.seek("# Primal solution values"); err != nil {
		return err
	}
	if r.next() && !r.at("Feasible") {
		return r.noSolution()
	}
	if err := r.seek("# Columns "); err != nil {
		return err
	}
	count, err := strconv.ParseInt(r.fields[2], 10, 32)
	if err != nil {
		return r.expected("a number of columns")
	}
	for range max(count, -count) {
		if !r.next() || len(r.fields) < 2 {
			return r.expected("a column's name and value")
		}
		if err := r.set(r.fields[0], r.fields[1]); err != nil {
			return err
		}
	}
	return nil
}

// readHiGHSTable reads the pretty style: index, status, lower, upper, primal,
// dual, type and name, of which some may be blank.
func (r *solutionReader) readHiGHSTable() error {
	if !r.next() || !r.at("Index") {
		return r.expected("the table's header")
	}
	for r.next() && !r.at("Rows") {
		figures := numbers(r.fields)
		if len(figures) == 3 {
			return r.noSolution()
		} else if len(figures) < 3 {
			return r.expected("a column's bounds, value and name")
		}
		if err := r.set(r.fields[len(r.fields)-1], figures[3]); err != nil {
			return err
		}
	}
	return nil
}

// readCBC reads lines of index, name, value and reduced cost. CBC puts ** before
// a value that is out of bounds, and on request lists the rows first.
func (r *solutionReader) readCBC() error {
	status := strings.ToLower(r.line())
	if slices.ContainsFunc([]string{"infeasible", "unbounded", "no integer solution"}, func(s string) bool { return strings.Contains(status, s) }) {
		return r.noSolution()
	}
	rows := r.model.rowNames.index()
	for r.next() {
		fields := strings.Fields(strings.TrimPrefix(r.line(), "**"))
		if len(fields) < 3 {
			return r.expected("an index, a name and a value")
		}
		_, isColumn := r.columns[fields[1]]
		if _, isRow := rows[fields[1]]; isRow && !isColumn {
			continue
		}
		if err := r.set(fields[1], fields[2]); err != nil {
			return err
		}
	}
	return nil
}

// readGLPKTable reads the report of glpsol -o, where a long name has a line to itself.
func (r *solutionReader) readGLPKTable() error {
	if err := r.seek("Status:"); err != nil {
		return err
	}
	if !slices.Contains([]string{"OPTIMAL", "NON-OPTIMAL", "FEASIBLE"}, r.fields[len(r.fields)-1]) {
		return r.noSolution()
	}
	if err := r.seek("No. Column name"); err != nil {
		return err
	}
	r.next() // the rule under the header
	for r.next() && isNumber(r.fields[0]) && len(r.fields) >= 2 {
		name, rest := r.fields[1], r.fields[2:]
		if len(rest) == 0 {
			r.next()
			rest = r.fields
		}
		figures := numbers(rest)
		if len(figures) == 0 {
			return r.expected("a column's activity")
		}
		if err := r.set(name, figures[0]); err != nil {
			return err
		}
	}
	return nil
}

// readGLPK reads the file of glpsol -w, which numbers the columns from 1.
func (r *solutionReader) readGLPK() error {
	if err := r.seek("s "); err != nil {
		return err
	}
	switch {
	case len(r.fields) < 5:
		return r.expected("the kind, size and status of the solution")
	case r.fields[3] != strconv.Itoa(len(r.values)):
		return fmt.Errorf("it is for %.20s columns, and the model has %d", r.fields[3], len(r.values))
	case r.fields[4] != "o" && r.fields[4] != "f":
		return r.noSolution()
	}
	for r.next() {
		if r.fields[0] != "j" {
			continue
		}
		figures := numbers(r.fields)
		if len(figures) < 2 {
			return r.expected("a column's number and value")
		}
		j, err := strconv.Atoi(figures[0])
		if err != nil || j < 1 || j > len(r.values) {
			return r.expected("the number of a column")
		}
		if err := r.setAt(j-1, figures[1]); err != nil {
			return err
		}
	}
	return nil
}
