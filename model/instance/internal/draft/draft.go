// Package draft holds an instance while it is read, and the rules that all
// formats share: for sizes, labels, repeated edges, matrices and coordinates.
package draft

import (
	"fmt"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Options is instance.Options, which documents it.
type Options struct {
	Format                          string
	Instance                        int
	Encoding                        string
	Weight                          string
	UnitWeights                     bool
	Symmetrize                      string
	Decimal                         string
	Separator                       string
	FromColumn, ToColumn            string
	LabelColumn, XColumn, YColumn   string
	LatitudeColumn, LongitudeColumn string
	ZeroIsMissing                   bool
	Coordinates                     string
	Header                          string
	Lines                           string
	Snap                            *float64
}

// OptionGroups is a set of the options that only some files have a use for.
type OptionGroups int

// The groups of options.
const (
	WeightOptions OptionGroups = 1 << iota
	EndOptions
	LabelOption
	AxisOptions
	ZeroOption
	CoordinatesOption
	HeaderOption
	LineOptions
)

// SeparatorByte returns the byte that Separator names, or 0.
func (o Options) SeparatorByte() byte {
	switch {
	case o.Separator == "tab", o.Separator == `\t`:
		return '\t'
	case o.Separator == "space":
		return ' '
	case len(o.Separator) == 1:
		return o.Separator[0]
	}
	return 0
}

// Draft is what a reader is asked for and what it fills in. Format is both.
type Draft struct {
	Options
	Used OptionGroups

	Graph       *model.Graph
	Diameter    int
	Instances   int // how many the file holds
	Description string
	Warnings    []string
	Doubts      []string     // those of the warnings that name another reading
	Properties  []Properties // by vertex, or nil
	CRS         string       // of the positions, if it is known
	Drawing     Drawing
	Terminals   Terminals

	// If Known is set, the file only names edges of that graph. A reader then
	// passes them to [Draft.List], and makes no graph.
	Known  *model.Graph
	Listed []model.Pair

	// If ForSites is set, a reader lists what the file says of vertices, and makes no graph.
	ForSites, SitesInDegrees bool
	Sites                    []Site
	SitesDoubt               string // about their positions, if weights are to come from them
}

// Warn says what was dropped, renamed or merged.
func (d *Draft) Warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// Doubt warns that the file may mean another problem than the one that was read.
func (d *Draft) Doubt(format string, args ...any) {
	d.Warn(format, args...)
	d.Doubts = append(d.Doubts, d.Warnings[len(d.Warnings)-1])
}

// Wanted returns the number, from 1, of the instance to read.
func (d *Draft) Wanted() int { return max(d.Instance, 1) }

// CheckInstance reports a choice that the file does not offer, and warns of a
// choice that was not made.
func (d *Draft) CheckInstance() error {
	if d.Wanted() > d.Instances {
		return fmt.Errorf("--instance is %d, but the file holds %s", d.Wanted(), text.Plural(d.Instances, "instance"))
	}
	if d.Instances > 1 && d.Known != nil {
		d.Doubt("read only the first of %d instances; a list of edges must come first", d.Instances)
	} else if d.Instance == 0 && d.Instances > 1 {
		d.Doubt("read the first of %d instances; --instance K picks another", d.Instances)
	}
	return nil
}

// Place attaches positions for pictures. As no weight depends on them, those
// out of range cost only a warning.
func (d *Draft) Place(points []model.Point, geographic bool) {
	if placed, err := d.Graph.WithPoints(points, geographic); err != nil {
		d.Warn("ignored the coordinates: %v", err)
	} else {
		d.Graph = placed
	}
}
