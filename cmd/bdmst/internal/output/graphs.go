package output

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/cmd/bdmst/internal/picture"
	"github.com/bdmst/bdmst/internal/base/escape"
)

// writeCSV writes an edge list.
func writeCSV(w io.Writer, s Solution) error {
	rows := [][]string{{"u", "v", "weight"}}
	for _, e := range s.Tree {
		rows = append(rows, []string{escape.CSV(s.label(e.U)), escape.CSV(s.label(e.V)), exact(e.Weight)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// dotText escapes what Graphviz reads in a label: \N and its kin, and entities.
var dotText = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// writeDOT pins the vertices where our own picture has them, for neato.
func writeDOT(w io.Writer, s Solution) error {
	g := s.Problem.Graph
	layout := picture.Place(g, s.Tree, s.Center)
	inches := 4 + 1.5*math.Sqrt(float64(g.Order()))
	var b bytes.Buffer
	b.WriteString("graph tree {\n")
	for v, p := range layout.At {
		fmt.Fprintf(&b, `  n%d [label="%s", pos="%.3f,%.3f!"`, v, dotText.Replace(escape.Terminal(g.Label(v))), p.X*inches, (layout.Height-p.Y)*inches)
		if slices.Contains(s.Center, v) {
			fmt.Fprintf(&b, `, color="%s", penwidth=3`, picture.CenterColor)
		}
		b.WriteString("];\n")
	}
	onPath := s.onLongestPath()
	for _, e := range s.Tree {
		// Graphviz keeps "weight" for how hard an edge pulls.
		fmt.Fprintf(&b, `  n%d -- n%d [label="%s", cost="%s"`, e.U, e.V, Number(e.Weight), exact(e.Weight))
		if onPath(e) {
			fmt.Fprintf(&b, `, color="%s", penwidth=3`, picture.PathColor)
		}
		b.WriteString("];\n")
	}
	b.WriteString("}\n")
	_, err := b.WriteTo(w)
	return err
}

func writeGraphML(w io.Writer, s Solution) error {
	g := s.Problem.Graph
	x, y := "x", "y"
	if g.Geographic() {
		x, y = "longitude", "latitude"
	}
	var b bytes.Buffer
	b.WriteString(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	for _, key := range [][3]string{{"label", "node", "string"}, {"depth", "node", "int"}, {x, "node", "double"}, {y, "node", "double"}, {"weight", "edge", "double"}} {
		fmt.Fprintf(&b, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", key[0], key[1], key[2])
	}
	b.WriteString(`  <graph edgedefault="undirected">` + "\n")
	for v, depth := range s.depths() {
		fmt.Fprintf(&b, `    <node id="n%d"><data key="label">%s</data><data key="depth">%d</data>`, v, xmlText(g.Label(v)), depth)
		if p, ok := g.Point(v); ok {
			fmt.Fprintf(&b, `<data key="%s">%s</data><data key="%s">%s</data>`, x, exact(p.X), y, exact(p.Y))
		}
		b.WriteString("</node>\n")
	}
	for _, e := range s.Tree {
		fmt.Fprintf(&b, `    <edge source="n%d" target="n%d"><data key="weight">%s</data></edge>`+"\n", e.U, e.V, exact(e.Weight))
	}
	b.WriteString("  </graph>\n</graphml>\n")
	_, err := b.WriteTo(w)
	return err
}
