package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// A table has one decimal mark. A cell such as 1,5 or 1.234,5 shows which; 1,234
// and 1.234 do not, and follow the others.

// grouped matches a whole part with thousands separators, once each is a "_":
// in threes, or in the Indian twos and three.
var grouped = regexp.MustCompile(`^[+-]?([1-9]\d{0,2}(_\d{3})+|[1-9]\d?(_\d\d)+_\d{3})$`)

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "_", "'", "_", " ", "_")

// withMark parses a cell in which mark is the decimal mark and other may
// separate thousands.
func withMark(cell, mark, other string) (x float64, ok bool) {
	whole, fraction, found := strings.Cut(cell, mark)
	if strings.Contains(fraction, other) {
		return 0, false
	}
	if whole = strings.ReplaceAll(whole, other, "_"); strings.Contains(whole, "_") {
		if !grouped.MatchString(whole) {
			return 0, false
		}
		whole = strings.ReplaceAll(whole, "_", "")
	}
	if found {
		whole += "." + fraction
	}
	return text.Float(whole)
}

// readings holds a cell's value under each decimal mark.
type readings struct {
	point, comma     float64
	asPoint, asComma bool
}

func read(cell string) (r readings) {
	if r.point, r.asPoint = text.Float(cell); r.asPoint {
		switch point := strings.IndexByte(cell, '.'); {
		case point < 0:
			r.comma, r.asComma = r.point, true
		case point == len(cell)-len(".234"):
			whole := strings.TrimLeft(cell[:point], "+-")
			if _, ok := text.Count(cell[point+1:]); ok && whole != "" && len(whole) <= 3 && whole[0] != '0' {
				r.comma, r.asComma = text.Float(cell[:point] + cell[point+1:])
			}
		}
		return r
	}
	if !strings.Contains(cell, "_") {
		// NFKC would turn a superscript into a digit, so only widths and spaces fold.
		cell = typography.Replace(strings.Map(plainSpace, width.Narrow.String(cell)))
		r.point, r.asPoint = withMark(cell, ".", ",")
		r.comma, r.asComma = withMark(cell, ",", ".")
	}
	return r
}

func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}

func isNumber(cell string) bool {
	r := read(cell)
	return r.asPoint || r.asComma
}

// isWhole reports whether a cell could be the number of a vertex, as 7 or 7.0.
func isWhole(cell string) bool {
	x, ok := text.Float(cell)
	return ok && x == math.Trunc(x)
}

// NA says that there is no value. NaN and #N/A say that a calculation failed.
var (
	noEdgeWords  = strings.Fields("inf +inf infinity +infinity ∞ - – — na n/a null none")
	failureWords = strings.Fields("nan #n/a ? -inf")
)

// isNoEdge reports whether a cell of a matrix stands for no edge.
func isNoEdge(cell string) bool {
	return cell == "" || cell[0]-'0' > 9 && slices.Contains(noEdgeWords, strings.ToLower(cell))
}

// isValue reports whether a cell is a number or stands in for one.
func isValue(cell string) bool {
	return isNumber(cell) || isNoEdge(cell) || slices.Contains(failureWords, strings.ToLower(cell))
}

func isZero(cell string) bool {
	r := read(cell)
	return (r.asPoint || r.asComma) && r.point == 0 && r.comma == 0
}

func isFraction(cell string) bool { return isNumber(cell) && !isWhole(cell) }

func isWord(cell string) bool { return !isValue(cell) }

type witness struct {
	cell string
	line int
}

func (w *witness) note(cell string, line int) {
	if w.line == 0 {
		*w = witness{cell, line}
	}
}

func (w witness) String() string { return fmt.Sprintf("%s on line %d", text.Quote(w.cell), w.line) }

// numbers parses cells, and while the decimal mark is open, collects evidence.
type numbers struct {
	decimal                  string // "point", "comma", or open
	point, comma             witness
	eitherPoint, eitherComma witness // like 1.234 and like 1,234
}

func (n *numbers) parse(cell, what string, line int) (float64, error) {
	if whole, ok := text.Count(cell); ok {
		return float64(whole), nil
	}
	r := read(cell)
	x, ok := r.point, r.asPoint
	switch {
	case n.decimal == "comma":
		x, ok = r.comma, r.asComma
	case n.decimal == "point":
	case r.asPoint && !r.asComma:
		n.point.note(cell, line)
	case r.asComma && !r.asPoint:
		x, ok = r.comma, true
		n.comma.note(cell, line)
	case r.point == r.comma:
	case strings.ContainsAny(cell, ",，"):
		n.eitherComma.note(cell, line)
	default:
		n.eitherPoint.note(cell, line)
	}
	if !ok && (r.asPoint || r.asComma) {
		return 0, text.Errorf(line, "the %s %s is not a number with a decimal %s; --decimal sets the mark", what, text.Quote(cell), n.decimal)
	}
	return x, text.CheckNumber(x, ok, cell, what, line)
}

// conflict reports evidence that leaves the decimal mark in doubt.
func (n *numbers) conflict() error {
	switch {
	case n.point.line > 0 && n.comma.line > 0:
		return fmt.Errorf("%v has a decimal point, but %v has a decimal comma; use one mark throughout", n.point, n.comma)
	case n.point.line == 0 && n.comma.line == 0 && n.eitherComma.line > 0:
		return fmt.Errorf("in %v, the comma could mark decimals or thousands; give --decimal comma or --decimal point", n.eitherComma)
	}
	return nil
}

// misread reports whether doubtful cells were parsed with the wrong mark.
func (n *numbers) misread() bool {
	return n.comma.line > 0 && n.eitherPoint.line+n.eitherComma.line > 0
}
