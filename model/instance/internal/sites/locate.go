package sites

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/base/crs"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Locate prepares the sites in d to be added to a map: it leaves out those with no
// position, and puts the others in the map's system.
func Locate(d *draft.Draft, degrees bool, system string) error {
	isUnplaced := func(s draft.Site) bool { return !geometry.IsPlaced(s.At) }
	if first, before := slices.IndexFunc(d.Sites, isUnplaced), len(d.Sites); first >= 0 {
		line := d.Sites[first].Line
		d.Sites = slices.DeleteFunc(d.Sites, isUnplaced)
		d.Doubt("left out %s with no position, beginning on line %d", text.Plural(before-len(d.Sites), "site"), line)
	}
	convert, err := conversion(d, degrees, system)
	if err != nil {
		return err
	}
	for i := range d.Sites {
		s := &d.Sites[i]
		written := s.At
		if convert != nil {
			s.At.X, s.At.Y = convert(s.At.X, s.At.Y)
		}
		if d.CRS == crs.Degrees && !draft.OnGlobe(written) || degrees && !draft.OnGlobe(s.At) || !(max(math.Abs(s.At.X), math.Abs(s.At.Y)) <= draft.MaxCoordinate) {
			return text.Errorf(s.Line, "the position (%g, %g) cannot be on the input's map; its coordinates may be swapped, or in another system, which a column \"epsg\" can state", written.X, written.Y)
		}
	}
	return nil
}

// conversion returns nil for sites in the map's system. So are those that state none.
func conversion(d *draft.Draft, degrees bool, system string) (crs.Conversion, error) {
	if d.CRS == crs.Degrees && d.SitesDoubt != "" {
		d.Doubt("%s", d.SitesDoubt)
	}
	if d.CRS == "" || crs.Same(d.CRS, system) || system == "" && !degrees && !d.SitesInDegrees {
		return nil, nil
	}
	convert, ok := crs.Convert(d.CRS, system)
	if !ok {
		return nil, fmt.Errorf("the sites are in %s and the lines in %s, which cannot be converted; put both in one system with ogr2ogr -t_srs",
			text.Quote(d.CRS), text.Quote(cmp.Or(system, "a system that they do not state")))
	}
	return convert, nil
}
