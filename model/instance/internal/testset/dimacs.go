package testset

import (
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// problemLine skips the comments and returns the counts of "p kind n m", or nil.
func problemLine(lines *text.Lines) []int {
	for lines.Next() {
		if f := lines.Fields; f[0][0] != 'c' {
			if len(f) != 4 || f[0] != "p" {
				return nil
			}
			return (&text.Lines{Fields: f[2:]}).Counts(2)
		}
	}
	return nil
}

// IsDIMACS recognizes the problem line.
func IsDIMACS(content string) bool { return problemLine(text.NewLines(content)) != nil }

// ReadDIMACS reads "p kind n m" and then lines "a u v w", "e u v w" or "e u v".
func ReadDIMACS(content string, d *draft.Draft) error {
	lines := text.NewLines(content)
	header := problemLine(lines)
	if header == nil {
		return lines.Expected(`the problem line "p sp n m"`)
	}
	g, err := newNumbered(lines, header[0], header[1], 1)
	weighted := true
	for err == nil && lines.Next() {
		switch kind := lines.Fields[0]; {
		case kind[0] == 'c', kind == "n":
		case kind == "a", kind == "e":
			if g.Len() == 0 {
				weighted = kind == "a" || len(lines.Fields) != 3
			}
			err = g.add(lines.Fields[1:], weighted)
		default:
			err = lines.Expected(`an arc "a u v w" or an edge "e u v"`)
		}
	}
	if err != nil {
		return err
	}
	d.Description = "DIMACS, weights as listed, directions ignored"
	if !weighted {
		d.Description = "DIMACS, unit weights"
	}
	return g.finish(d)
}
