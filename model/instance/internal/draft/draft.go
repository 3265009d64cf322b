// Package draft holds an instance while it is read, and the rules that all
// formats share: for sizes, labels, repeated edges and asymmetric matrices.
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
}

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
	Graph       *model.Graph
	Diameter    int
	Instances   int // how many the file holds
	Description string
	Warnings    []string
}

// Warn adds a warning.
func (d *Draft) Warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// Wanted returns the number, from 1, of the instance to read.
func (d *Draft) Wanted() int { return max(d.Instance, 1) }

// CheckInstance reports a choice that the file does not offer, and warns of a
// choice that was not made.
func (d *Draft) CheckInstance() error {
	if d.Wanted() > d.Instances {
		return fmt.Errorf("--instance is %d, but the file holds %s", d.Wanted(), text.Plural(d.Instances, "instance"))
	}
	if d.Instance == 0 && d.Instances > 1 {
		d.Warn("read the first of %d instances; --instance K picks another", d.Instances)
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
