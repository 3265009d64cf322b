package table

import (
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// row is a record of a table. Its cells are trimmed.
type row struct {
	cells   []string
	line    int
	comment bool // the cells are those of a comment, after its mark
	marked  bool // it begins as a comment does, but is data
	quoted  bool // its first cell was
}

// cell returns "" for a column that the row does not reach.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// filled returns the cells up to the last that is not blank.
func (r row) filled() []string {
	cells := r.cells
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// scanner splits rows. Unlike encoding/csv it takes runs of spaces as one
// separator, allows spaces around quotes, and allocates nothing for a row.
type scanner struct {
	row
	err       error
	rest      string
	separator byte
	lines     int          // those before rest
	pick      []int        // if set, the columns to keep, in order
	blankLine int          // if set, the line whose first picked cell is left blank
	known     *model.Graph // if set, the graph whose labels the rows hold
	endsLater bool         // the first cell of such a row is not one of the labels
}

// origin returns the place in the file of a column that may have been picked.
func (s *scanner) origin(column int) int {
	if column < len(s.pick) {
		return s.pick[column]
	}
	return column
}

// fork returns a scanner of its own, at the same place.
func (s scanner) fork() *scanner {
	s.cells = nil
	return &s
}

// next moves to the next row that is neither blank nor a comment.
func (s *scanner) next() bool {
	for s.nextOrComment() {
		if !s.comment {
			return true
		}
	}
	return false
}

func (s *scanner) nextOrComment() bool {
	for s.rest != "" && s.err == nil {
		line, after, _ := strings.Cut(s.rest, "\n")
		s.lines++
		s.row = row{cells: s.cells[:0], line: s.lines}
		if len(line) > text.MaxLine {
			s.err = text.LongLine(s.line)
			break
		}
		if body, marked := cutMark(line); marked && s.isComment(line, body) {
			s.comment = true
		} else if s.marked = marked; strings.IndexByte(line, '"') >= 0 {
			after = s.splitQuoted()
		} else {
			s.split(line)
		}
		if s.pick != nil {
			picked := make([]string, len(s.pick))
			for i, column := range s.pick {
				picked[i] = s.cell(column)
			}
			if s.cells = picked; s.line == s.blankLine {
				picked[0] = ""
			}
		}
		if s.rest = after; len(s.filled()) > 0 && s.err == nil {
			return true
		}
	}
	return false
}

// cutMark removes the mark of a comment.
func cutMark(line string) (body string, marked bool) {
	if line == "" || line[0] >= '0' {
		return line, false
	}
	line = strings.TrimLeft(line, " ")
	for _, mark := range []string{"#", "%", "//"} {
		if strings.HasPrefix(line, mark) {
			return strings.TrimLeft(line, mark), true
		}
	}
	return line, false
}

// isComment tells a comment from a row whose label is like "#7". It leaves a
// comment's cells in the row.
func (s *scanner) isComment(line, body string) bool {
	if s.known != nil {
		s.split(line)
		isEdge := s.isListedEdge(body)
		if s.cells = s.cells[:0]; !isEdge {
			s.split(body)
		}
		return !isEdge
	}
	s.split(body)
	isData := func(cell string) bool { return isValue(cell) || strings.HasPrefix(cell, `"`) }
	if s.separator == ' ' || body == "" || body[0] <= ' ' || !slices.ContainsFunc(s.cells[1:], isData) {
		return true
	}
	s.cells = s.cells[:0]
	return false
}

func (s *scanner) split(line string) {
	if s.separator == ' ' {
		s.cells = text.AppendFields(s.cells, line)
		// A remark may follow the data.
		for i := 2; i < len(s.cells); i++ {
			if s.cells[i] == "#" {
				s.cells = s.cells[:i]
			}
		}
		return
	}
	start := 0
	for i := range len(line) {
		if line[i] == s.separator {
			s.cells, start = append(s.cells, strings.TrimSpace(line[start:i])), i+1
		}
	}
	s.cells = append(s.cells, strings.TrimSpace(line[start:]))
}

// splitQuoted takes one row, which may span lines, and returns what follows it.
func (s *scanner) splitQuoted() (rest string) {
	ends, padding := string([]byte{s.separator, '\n'}), " \t"
	switch s.separator {
	case ' ':
		ends += "\t"
	case '\t':
		padding = " "
	}
	for rest = s.rest; ; rest = rest[1:] {
		rest = strings.TrimLeft(rest, padding)
		var quoted string
		wasQuoted := strings.HasPrefix(rest, `"`)
		if wasQuoted {
			s.quoted = s.quoted || len(s.cells) == 0
			if quoted, rest = s.cutQuoted(rest[1:]); s.err != nil {
				return ""
			}
		}
		end := strings.IndexAny(rest, ends)
		if end < 0 {
			end = len(rest)
		}
		if cell := strings.TrimSpace(quoted + rest[:end]); cell != "" || wasQuoted || s.separator != ' ' {
			s.cells = append(s.cells, cell)
		}
		if rest = rest[end:]; rest == "" || rest[0] == '\n' {
			return strings.TrimPrefix(rest, "\n")
		}
	}
}

// cutQuoted reads up to the closing quote. A doubled quote stands for one.
func (s *scanner) cutQuoted(source string) (cell, rest string) {
	for end := 0; ; end += 2 {
		step := strings.IndexByte(source[end:], '"')
		if step < 0 {
			s.err = text.Errorf(s.line, "a quote opens here and never closes")
			return "", ""
		}
		if end += step; strings.HasPrefix(source[end:], `""`) {
			continue
		}
		cell, rest = strings.ReplaceAll(source[:end], `""`, `"`), source[end+1:]
		breaks := strings.Count(cell, "\n")
		s.lines += breaks
		// Two stray quotes must not swallow the rows between them.
		if after := strings.TrimLeft(rest, " "); breaks > 0 && after != "" && after[0] != '\n' && after[0] != s.separator && s.separator != ' ' {
			s.err = text.Errorf(s.line, "a quote opens here and closes inside a cell on line %d", s.lines)
		}
		return cell, rest
	}
}

// sampleSize is how many rows decide a table's layout; a title may fill a few.
const sampleSize = 50

// sampled is a row, with the places before and after it.
type sampled struct {
	row
	before, after scanner
	remark        row // the comment just above it, if any
}

func (s scanner) sample() (rows []sampled) {
	var remark row
	for len(rows) < sampleSize {
		before := s
		if s.cells = nil; !s.nextOrComment() {
			break
		} else if s.comment {
			remark = s.row
			continue
		}
		rows, remark = append(rows, sampled{s.row, before, s, remark}), row{}
	}
	return rows
}

// count returns the number of rows that are left, but at most limit.
func (s scanner) count(limit int) (n int) {
	for ahead := s.fork(); n < limit && ahead.next(); {
		n++
	}
	return n
}
