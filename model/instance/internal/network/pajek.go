package network

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// IsPajek recognizes a first line that opens a network or its vertices.
func IsPajek(content string) bool {
	lines := text.NewLines(content)
	return lines.Next() && slices.Contains([]string{"*network", "*vertices"}, strings.ToLower(lines.Fields[0]))
}

var pajekWord = regexp.MustCompile(`"[^"]*"|\S+`)

type pajekReader struct {
	Network
	lines    *text.Lines
	vertices int
	listed   map[int]Element
	weighted int  // edges
	rows     int  // of a matrix
	placed   bool // NetworkX puts nodes that have no position at the origin
}

// ReadPajek reads the vertices, and the edges, arcs or matrix, of a .net file.
func ReadPajek(content string, d *draft.Draft) (err error) {
	r := pajekReader{lines: text.NewLines(content), listed: map[int]Element{}, vertices: -1}
	section := ""
	for err == nil && r.lines.Next() {
		words := pajekWord.FindAllString(r.lines.Text, -1)
		switch {
		case words == nil:
		case words[0][0] == '*':
			section = strings.ToLower(words[0])
			err = r.open(section, words[1:])
		case section == "*vertices":
			err = r.vertex(words)
		case section == "*edges" || section == "*arcs":
			err = r.edge(words)
		case section == "*edgeslist" || section == "*arcslist":
			for i := 1; i < len(words) && err == nil; i++ {
				err = r.edge([]string{words[0], words[i]})
			}
		case section == "*matrix":
			err = r.matrixRow(words)
		default:
			err = r.lines.Expected(`"*Vertices n"`)
		}
	}
	if err == nil {
		err = r.lines.Err
	}
	if err == nil {
		err = r.finish(d)
	}
	if err != nil {
		return err
	}
	return r.Build("Pajek", d)
}

func (r *pajekReader) open(section string, words []string) error {
	switch {
	case section == "*vertices" && r.vertices < 0:
		var ok bool
		if r.vertices, ok = text.Count(append(words, "")[0]); !ok {
			return r.lines.Expected(`"*Vertices n"`)
		}
	case section == "*network" && r.vertices < 0:
	case !slices.Contains([]string{"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"}, section):
		return r.lines.Errorf("the Pajek section %s cannot be read here; save one network alone, with *Edges, *Arcs or *Matrix", text.Quote(section))
	}
	return nil
}

func (r *pajekReader) number(word string) (int, error) {
	v, ok := text.Count(word)
	if !ok || v < 1 || v > r.vertices {
		return 0, r.lines.Errorf("%s is not a vertex from 1 to %d", text.Quote(word), max(0, r.vertices))
	}
	return v, nil
}

// vertex reads a number, a label and perhaps x and y.
func (r *pajekReader) vertex(words []string) error {
	v, err := r.number(words[0])
	if err != nil {
		return err
	} else if first, repeated := r.listed[v]; repeated {
		return r.lines.Errorf("vertex %d is already on line %d", v, first.Line)
	}
	e := Element{Line: r.lines.Number}
	if len(words) > 1 {
		e.Set("label", unquote(words[1]))
	}
	if x, y := coordinate(words, 2), coordinate(words, 3); !math.IsNaN(x + y) {
		r.placed = r.placed || x != 0 || y != 0
		e.Set("x", words[2])
		e.Set("y", words[3])
	}
	r.listed[v] = e
	return nil
}

// edge reads two numbers, perhaps a weight, and then names and values.
func (r *pajekReader) edge(words []string) error {
	if len(words) < 2 {
		return r.lines.Expected(`an edge "u v weight"`)
	}
	var ends [2]string
	for side := range ends {
		v, err := r.number(words[side])
		if err != nil {
			return err
		}
		ends[side] = strconv.Itoa(v)
	}
	e, rest := Element{Source: ends[0], Target: ends[1], Line: r.lines.Number}, words[2:]
	if len(rest)%2 == 1 {
		e.Set("weight", rest[0])
		r.weighted, rest = r.weighted+1, rest[1:]
	} else if len(rest) > 0 && !math.IsNaN(coordinate(rest, 0)) {
		return r.lines.Expected(`an edge "u v weight", and then pairs of a name and a value`)
	}
	for pair := range slices.Chunk(rest, 2) {
		// Pajek's w is the width of a line.
		if pair[0] != "w" {
			e.Set(unquote(pair[0]), unquote(pair[1]))
		}
	}
	return r.add(&r.Edges, e)
}

// matrixRow takes a zero for no edge, as Pajek does.
func (r *pajekReader) matrixRow(cells []string) (err error) {
	if r.rows++; len(cells) != r.vertices {
		return r.lines.Expected(fmt.Sprintf("a row of %d weights", r.vertices))
	}
	for column := 0; column < len(cells) && err == nil; column++ {
		if coordinate(cells, column) != 0 {
			err = r.edge([]string{strconv.Itoa(r.rows), strconv.Itoa(column + 1), cells[column]})
		}
	}
	return err
}

func (r *pajekReader) finish(d *draft.Draft) error {
	if r.rows > 0 && r.rows != r.vertices {
		return fmt.Errorf("the matrix has %d rows for %d vertices", r.rows, r.vertices)
	}
	if err := draft.CheckClaim(r.vertices, len(r.Edges)+len(r.listed)); err != nil {
		return err
	}
	for v := 1; v <= r.vertices; v++ {
		node := r.listed[v]
		if node.ID = strconv.Itoa(v); !r.placed {
			node.Properties = node.Properties[:min(1, len(node.Properties))]
		}
		r.Nodes = append(r.Nodes, node)
	}
	if unweighted := len(r.Edges) - r.weighted; unweighted > 0 && r.weighted > 0 && d.Weight == "" && !d.UnitWeights {
		r.edgeDefaults.Set("weight", "1")
		d.Doubt("counted %s with no weight as 1, as Pajek does", text.Plural(unweighted, "edge"))
	}
	return nil
}
