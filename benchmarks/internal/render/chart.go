package render

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/bdmst/bdmst/internal/base/chart"
	"github.com/bdmst/bdmst/internal/base/escape"
)

// Chart is a picture with its caption.
type Chart struct {
	Title, Note string
	svg         func() ([]byte, error)
}

// Series is one contender's values.
type Series struct {
	Name   string
	Values []float64
}

// palette is Okabe and Ito's, which colour-blind readers can tell apart, less its yellow.
var palette = []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}}

const chartWidth, chartHeight, legendLine = 480, 260, 14

// Profile is a performance profile. Each series has its sorted ratios to the
// fastest on those of the problems that it solved.
func Profile(series []Series, problems int) Chart {
	note := "The share of " + strconv.Itoa(problems) + " problems that each contender solved within a factor of the fastest one's time (Dolan and Moré). Higher is better."
	return Chart{"Performance profile", note, func() ([]byte, error) {
		p := chart.New("time as a multiple of the fastest", "problems solved (%)")
		end := 2.0
		for _, s := range series {
			end = max(end, 1.5*slices.Max(append(s.Values, 1)))
		}
		for i, s := range series {
			steps := plotter.XYs{{X: 1}}
			for k, ratio := range s.Values {
				steps = append(steps, plotter.XY{X: ratio, Y: 100 * float64(k+1) / float64(problems)})
			}
			line, err := plotter.NewLine(append(steps, plotter.XY{X: end, Y: steps[len(steps)-1].Y}))
			if err != nil {
				return nil, err
			}
			line.StepStyle, line.Width, line.Color, line.Dashes = plotter.PostStep, 1.6, palette[i%len(palette)], plotutil.Dashes(i%4)
			p.Add(line)
			p.Legend.Add(escape.Terminal(s.Name), line)
		}
		p.X.Scale, p.X.Tick.Marker, p.Y.Min, p.Y.Max = plot.LogScale{}, plot.TickerFunc(ratioTicks), 0, 102
		// The legend stands beside the curves, which can pass anywhere.
		legend := p.Legend
		p.Legend = plot.NewLegend()
		return chart.SVG(chartWidth, max(chartHeight, legendLine*vg.Length(len(series)+2)), func(area draw.Canvas) {
			p.Draw(draw.Crop(area, 0, -min(legend.Rectangle(area).Size().X+8, chartWidth/2), 0, 0))
			legend.Draw(area)
		})
	}}
}

func ratioTicks(_, high float64) (ticks []plot.Tick) {
	step := 2.0
	if high > 100 {
		step = 10
	}
	for x := 1.0; x <= high; x *= step {
		ticks = append(ticks, plot.Tick{Value: x, Label: strconv.FormatFloat(x, 'f', 0, 64)})
	}
	return ticks
}

// Gaps draws each formulation's LP gaps, in percent, as a row of dots.
func Gaps(series []Series) Chart {
	const note = "How far each formulation's LP bound lies below the best known tree: a dot for each problem. Further left is stronger."
	return Chart{"LP gap", note, func() ([]byte, error) {
		p := chart.New("LP gap (%)", "")
		var names []string
		for i, s := range slices.Backward(series) {
			var dots plotter.XYs
			for k, gap := range s.Values {
				// Multiples of the golden ratio spread equal gaps across the row.
				_, spread := math.Modf(0.5 + float64(k)*math.Phi)
				dots = append(dots, plotter.XY{X: gap, Y: float64(len(names)) + 0.4*(spread-0.5)})
			}
			scatter, err := plotter.NewScatter(dots)
			if err != nil {
				return nil, err
			}
			scatter.Color, scatter.Shape, scatter.Radius = palette[i%len(palette)], draw.CircleGlyph{}, 2.5
			p.Add(scatter)
			names = append(names, escape.Terminal(s.Name))
		}
		p.NominalY(names...)
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = min(0, p.X.Min), max(1, 1.05*p.X.Max), -0.5, float64(len(names))-0.5
		return chart.SVG(chartWidth, chartHeight, p.Draw)
	}}
}
