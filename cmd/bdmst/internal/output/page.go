package output

import (
	_ "embed"
	"html/template"
	"io"
	"strconv"

	"github.com/bdmst/bdmst/cmd/bdmst/internal/picture"
	"github.com/bdmst/bdmst/internal/base/escape"
)

//go:embed page.html
var pageSource string

// page is one self-contained HTML page: facts, figures and a table.
type page struct {
	Title   string
	Facts   []fact
	Figures []figure
	Table   table
}

type figure struct {
	Heading string
	SVG     template.HTML // package picture has escaped its text
}

type table struct {
	Heading string
	Class   string // tells the style sheet which columns are numbers
	Columns []string
	Rows    [][]string
}

func (p page) write(w io.Writer) error {
	// Parsing here rather than at start-up keeps the other formats quick.
	t, err := template.New("page").Funcs(template.FuncMap{"visible": escape.Terminal}).Parse(pageSource)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

func writePage(w io.Writer, s Solution) error {
	p := page{Title: "No spanning tree", Facts: s.summary()}
	if s.isPlan() {
		p.Title = "No plan"
	}
	if !s.HasTree() {
		return p.write(w)
	}
	samples := make([]picture.Sample, len(s.History))
	for i, at := range s.History {
		samples[i] = picture.Sample{X: at.Elapsed.Seconds(), Weight: at.Weight, Bound: at.LowerBound}
	}
	curve, err := picture.Convergence(s.measure(), samples)
	if err != nil {
		return err
	}
	p.Title = s.caption()
	p.Figures = []figure{{"Tree", template.HTML(s.picture())}, {"Convergence", template.HTML(curve)}}
	p.Table = table{Heading: "Edges", Class: "edges", Columns: []string{"From", "To", "Weight", "Depth"}}
	depth := s.depths()
	for _, e := range s.Tree {
		p.Table.Rows = append(p.Table.Rows, []string{s.label(e.U), s.label(e.V), Number(e.Weight), strconv.Itoa(depth[e.V])})
	}
	return p.write(w)
}

func writeSweepPage(w io.Writer, sweep []Solution) error {
	curve, err := sweepCurve(sweep)
	if err != nil {
		return err
	}
	p := page{
		Title: "What each hop costs", Facts: sweep[0].sweepFacts(),
		Figures: []figure{{capitalize(sweep[0].measure()) + " by limit", template.HTML(curve)}},
		Table:   table{Heading: "Results", Class: "sweep", Columns: sweep[0].sweepHeadings()},
	}
	for _, s := range sweep {
		p.Table.Rows = append(p.Table.Rows, s.sweepCells())
	}
	return p.write(w)
}
