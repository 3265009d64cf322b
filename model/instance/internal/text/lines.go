package text

import (
	"fmt"
	"strconv"
	"strings"
)

// MaxLine bounds a line of a line-based format. A row of the largest matrix
// takes under a megabyte.
const MaxLine = 16 << 20

// MaxNesting bounds the depth of a nested format. Real files have under twenty levels.
const MaxNesting = 100

// TooDeep is the error for nesting beyond [MaxNesting].
func TooDeep(line int) error {
	return Errorf(line, "the nesting is deeper than the limit of %d", MaxNesting)
}

// Errorf returns an error about a line, or about no line if that is 0.
func Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf(format, args...)
	}
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}

// LongLine is the error for a line of more than [MaxLine] bytes.
func LongLine(line int) error {
	return Errorf(line, "it is longer than the limit of %d MiB", MaxLine>>20)
}

// LineAt returns the number of the line that holds the byte at an offset.
func LineAt(content string, offset int) int { return 1 + strings.Count(content[:offset], "\n") }

// Quote returns a value from a file as a message should show it.
func Quote(value string) string {
	const longest = 60
	if len(value) > longest {
		value = strings.ToValidUTF8(value[:longest], "") + "…"
	}
	return strconv.Quote(value)
}

// List writes the first few values for a message.
func List(values []string) string {
	const most = 12
	var quoted []string
	for _, value := range values[:min(len(values), most)] {
		quoted = append(quoted, Quote(value))
	}
	if len(values) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// Head returns the start of content, which is enough to recognize a format by.
func Head(content string) string { return content[:min(len(content), 4096)] }

// Lines steps through the lines that are neither blank nor comments. A copy
// keeps its place.
type Lines struct {
	Number int      // from 1
	Text   string   // without its line end
	Fields []string // never empty; overwritten by Next
	Err    error    // why Next stopped early

	rest string
}

// NewLines returns a position before the first line of content.
func NewLines(content string) *Lines { return &Lines{rest: content} }

// Next moves to the next line, if there is one. Comments begin with # or %.
func (l *Lines) Next() bool {
	for l.rest != "" && l.Err == nil {
		l.Text, l.rest, _ = strings.Cut(l.rest, "\n")
		l.Number++
		if len(l.Text) > MaxLine {
			l.Err = LongLine(l.Number)
			break
		}
		l.Fields = AppendFields(l.Fields[:0], l.Text)
		if len(l.Fields) > 0 && l.Fields[0][0] != '#' && l.Fields[0][0] != '%' {
			return true
		}
	}
	return false
}

// Errorf returns an error about the current line, or else Err, which caused it.
func (l *Lines) Errorf(format string, args ...any) error {
	if l.Err != nil {
		return l.Err
	}
	return Errorf(l.Number, format, args...)
}

// Expected returns the error for a line that does not have the given form.
func (l *Lines) Expected(form string) error {
	return l.Errorf("expected %s, found %s", form, Quote(l.Text))
}

// Counts returns the line's fields, or nil unless they are n whole numbers.
func (l *Lines) Counts(n int) []int {
	if len(l.Fields) != n {
		return nil
	}
	counts := make([]int, n)
	for i, field := range l.Fields {
		var ok bool
		if counts[i], ok = Count(field); !ok {
			return nil
		}
	}
	return counts
}

// NextCounts moves to the next line and returns its [Lines.Counts].
func (l *Lines) NextCounts(n int) []int {
	if !l.Next() {
		return nil
	}
	return l.Counts(n)
}

// AppendFields is strings.Fields for spaces and tabs, without its allocation.
func AppendFields(fields []string, line string) []string {
	for i := 0; i < len(line); i++ {
		if line[i] > ' ' {
			start := i
			for i < len(line) && line[i] > ' ' {
				i++
			}
			fields = append(fields, line[start:i])
		}
	}
	return fields
}
