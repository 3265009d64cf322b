package milp

import (
	"io"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/bdmst/bdmst/internal/escape"
)

const (
	// blockSize stays in the cache, and makes the cost of a Write negligible.
	blockSize = 1 << 18
	// wrapAfter leaves room for one more term within the 255 characters that
	// some readers allow a line.
	wrapAfter = 100
)

// writer gathers lines into blocks, and keeps the first error.
type writer struct {
	out       io.Writer
	block     []byte
	lineStart int
	err       error
}

func newWriter(out io.Writer) *writer {
	return &writer{out: out, block: make([]byte, 0, blockSize+1024)}
}

func (w *writer) text(s string) { w.block = append(w.block, s...) }

// word writes a space and a name.
func (w *writer) word(name []byte) { w.block = append(append(w.block, ' '), name...) }

// number writes a space and the shortest text that reads back as x.
func (w *writer) number(x float64) {
	w.block = append(w.block, ' ')
	switch whole := int64(x); {
	case x == 1:
		w.block = append(w.block, '1')
	case math.Abs(x) < 1e15 && float64(whole) == x:
		w.block = strconv.AppendInt(w.block, whole, 10)
	case math.IsInf(x, 1):
		w.text("+inf")
	case math.IsInf(x, -1):
		w.text("-inf")
	default:
		w.block = strconv.AppendFloat(w.block, x, 'g', -1, 64)
	}
}

func (w *writer) endLine() {
	w.block = append(w.block, '\n')
	if len(w.block) >= blockSize {
		w.flush()
	}
	w.lineStart = len(w.block)
}

func (w *writer) line(s string) {
	w.text(s)
	w.endLine()
}

// wrap ends the line if it is long.
func (w *writer) wrap() {
	if len(w.block)-w.lineStart > wrapAfter {
		w.endLine()
	}
}

// comments spells out line breaks and control characters, so that no text can
// leave its comment.
func (w *writer) comments(mark string, comments []string) {
	for _, comment := range comments {
		for rest := escape.Terminal(comment); rest != ""; {
			cut := min(len(rest), 2*wrapAfter)
			for cut < len(rest) && !utf8.RuneStart(rest[cut]) {
				cut--
			}
			w.line(mark + " " + rest[:cut])
			rest = rest[cut:]
		}
	}
}

func (w *writer) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.block)
	}
	w.block = w.block[:0]
}

// bounds returns the bounds to write. GLPK refuses fractional ones on an
// integer column.
func (c column) bounds() (lower, upper float64) {
	if c.integer {
		return math.Ceil(c.lower), math.Floor(c.upper)
	}
	return c.lower, c.upper
}

func (c column) binary() bool { return c.integer && c.lower == 0 && c.upper == 1 }
