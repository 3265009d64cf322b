package output

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/bdmst/bdmst/cmd/bdmst/internal/picture"
	"github.com/bdmst/bdmst/internal/base/escape"
)

// writeCSV writes an edge list, with the root of each edge in a forest, and its kind on streets.
func writeCSV(w io.Writer, s Solution) error {
	rows, isForest := [][]string{{"u", "v", "weight"}}, len(s.Problem.Roots) > 1
	if isForest {
		rows[0] = append(rows[0], "root")
	}
	if s.Source.HasStreets() {
		rows[0] = append(rows[0], "kind")
	}
	rootOf := map[int]string{}
	for _, e := range s.Tree {
		row := []string{escape.CSV(s.label(e.U)), escape.CSV(s.label(e.V)), exact(e.Weight)}
		if isForest {
			// An edge comes after the one that leads to it.
			if _, ok := rootOf[e.U]; !ok {
				rootOf[e.U] = row[0]
			}
			rootOf[e.V], row = rootOf[e.U], append(row, rootOf[e.U])
		}
		if s.Source.HasStreets() {
			row = append(row, s.edgeKind(e))
		}
		rows = append(rows, row)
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
	for v, depth := range s.shownDepths() {
		p := layout.At[v]
		fmt.Fprintf(&b, `  n%d [label="%s", pos="%.3f,%.3f!"`, v, dotText.Replace(escape.Terminal(g.Label(v))), p.X*inches, (layout.Height-p.Y)*inches)
		if depth == 0 {
			fmt.Fprintf(&b, `, color="%s", penwidth=3`, picture.CenterColor)
		} else if depth < 0 {
			fmt.Fprintf(&b, `, color="%s", fontcolor="%[1]s", style=dashed`, picture.LeftOutColor)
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
	keys := [][3]string{{"label", "node", "string"}, {"depth", "node", "int"}, {x, "node", "double"}, {y, "node", "double"}, {"weight", "edge", "double"}}
	isPlan := s.isPlan()
	if isPlan {
		keys = append(keys, [3]string{"root", "node", "boolean"}, [3]string{"left_out", "node", "boolean"})
	}
	if s.Source.HasStreets() {
		keys = append(keys, [3]string{"kind", "all", "string"})
	}
	kind := func(kind string) string {
		if kind == "" {
			return ""
		}
		return `<data key="kind">` + kind + "</data>"
	}
	for _, key := range keys {
		fmt.Fprintf(&b, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", key[0], key[1], key[2])
	}
	b.WriteString(`  <graph edgedefault="undirected">` + "\n")
	for v, depth := range s.shownDepths() {
		fmt.Fprintf(&b, `    <node id="n%d"><data key="label">%s</data>`, v, xmlText(g.Label(v)))
		if depth >= 0 {
			fmt.Fprintf(&b, `<data key="depth">%d</data>`, depth)
		}
		if isPlan {
			fmt.Fprintf(&b, `<data key="root">%t</data><data key="left_out">%t</data>`, s.Problem.Rooted && depth == 0, depth < 0)
		}
		if p, ok := g.Point(v); ok {
			fmt.Fprintf(&b, `<data key="%s">%s</data><data key="%s">%s</data>`, x, exact(p.X), y, exact(p.Y))
		}
		b.WriteString(kind(s.vertexKind(v)) + "</node>\n")
	}
	for _, e := range s.Tree {
		fmt.Fprintf(&b, `    <edge source="n%d" target="n%d"><data key="weight">%s</data>%s</edge>`+"\n", e.U, e.V, exact(e.Weight), kind(s.edgeKind(e)))
	}
	b.WriteString("  </graph>\n</graphml>\n")
	_, err := b.WriteTo(w)
	return err
}
