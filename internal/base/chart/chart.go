// Package chart gives all of our plots one look, and writes them as SVG.
package chart

import (
	"bytes"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// New returns an empty plot with a light grid.
func New(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text, p.Legend.Top, p.Legend.Padding = xLabel, yLabel, true, 4
	for _, f := range []*font.Font{&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font} {
		f.Variant, f.Size = "Sans", 10
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{Y: 230}
	p.Add(grid)
	return p
}

// SVG returns what paint draws on a white page with margins.
func SVG(width, height vg.Length, paint func(draw.Canvas)) ([]byte, error) {
	page := vgsvg.New(width, height)
	area := draw.New(page)
	area.SetColor(color.White)
	area.Fill(area.Path())
	paint(draw.Crop(area, 8, -16, 8, -8))
	var svg bytes.Buffer
	if _, err := page.WriteTo(&svg); err != nil {
		return nil, err
	}
	// Without the XML declaration, the picture can also stand in a page.
	drawing := svg.Bytes()[bytes.Index(svg.Bytes(), []byte("<svg")):]
	// Few readers have the font that the text was measured in; Arial has its widths.
	return bytes.ReplaceAll(drawing, []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,sans-serif")), nil
}
