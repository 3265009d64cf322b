package instance

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
)

// Options settle what a file leaves open. The zero value reads most files.
type Options struct {
	// Format is one of [Formats], or empty to go by the content.
	Format string
	// Instance picks, from 1, one of a file's instances, graphs or worksheets.
	Instance int
	// Encoding names the code page of a file that is not Unicode, as the web
	// does: "windows-1251", "gbk", "shift_jis". The default is Windows-1252.
	Encoding string

	// Weight names the column or edge attribute that holds the weights. In a
	// network file, "coordinates" asks for the distance between an edge's ends.
	// In a map, "geometry" asks for the length of its line.
	Weight string
	// UnitWeights gives each edge of an edge list or network file the weight 1.
	UnitWeights bool
	// Symmetrize is "min", "max" or "mean": the weight of an edge whose two
	// matrix cells differ. If it is empty, such a matrix is refused.
	Symmetrize string

	// Decimal is a table's decimal mark: "point" or "comma".
	Decimal string
	// Separator is what stands between a table's cells: "tab", "space" or one
	// punctuation mark.
	Separator string
	// These pick a table's columns, by heading or by position from 1. The first
	// three also pick the properties of a map's features.
	FromColumn, ToColumn            string
	LabelColumn, XColumn, YColumn   string
	LatitudeColumn, LongitudeColumn string

	// ZeroIsMissing takes a listed weight of 0 for no edge.
	ZeroIsMissing bool
	// Coordinates says what x and y are: "degrees" of longitude and latitude, or
	// those of a "plane".
	Coordinates string
	// Header says whether a table's first row is one: "yes" or "no".
	Header string

	// Lines says what a map's lines are: "links" between two sites, "streets" along
	// which one may dig, or drawings to "ignore". If it is empty, the evidence decides.
	Lines string
	// Snap, unless nil, is how near the end of a line must be to another line or to
	// a site to be joined to it: in metres for degrees, and otherwise in the map's unit.
	Snap *float64
}

func (o Options) validate() error {
	for _, choice := range []struct {
		flag, value string
		allowed     []string
	}{
		{"--format", o.Format, Formats()},
		{"--symmetrize", o.Symmetrize, []string{"min", "max", "mean"}},
		{"--decimal", o.Decimal, []string{"point", "comma"}},
		{"--coordinates", o.Coordinates, []string{"degrees", "plane"}},
		{"--header", o.Header, []string{"yes", "no"}},
		{"--lines", o.Lines, []string{"links", "streets", "ignore"}},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("%s is %q; the choices are %s", choice.flag, choice.value, strings.Join(choice.allowed, ", "))
		}
	}
	separator := draft.Options(o).SeparatorByte()
	switch {
	case o.Instance < 0:
		return fmt.Errorf("--instance is %d; it counts from 1", o.Instance)
	case o.Snap != nil && !(0 <= *o.Snap && *o.Snap <= model.MaxWeight):
		return fmt.Errorf("--snap is %v; give a distance of 0 or more", *o.Snap)
	case o.UnitWeights && o.Weight != "":
		return fmt.Errorf("give either --weight %q or --unit-weights, not both", o.Weight)
	case o.Separator != "" && (separator == 0 || separator >= utf8.RuneSelf || strings.ContainsAny(o.Separator, "\"\r\n")):
		return fmt.Errorf("--separator is %q; give tab, space or one punctuation mark", o.Separator)
	}
	return nil
}

// unused lists the options that are set, but in none of the groups that a reader used.
func (o Options) unused(used draft.OptionGroups) (flags []string) {
	for _, option := range []struct {
		flag  string
		set   bool
		group draft.OptionGroups
	}{
		{"--weight", o.Weight != "", draft.WeightOptions},
		{"--unit-weights", o.UnitWeights, draft.WeightOptions},
		{"--from-column", o.FromColumn != "", draft.EndOptions},
		{"--to-column", o.ToColumn != "", draft.EndOptions},
		{"--label-column", o.LabelColumn != "", draft.LabelOption},
		{"--x-column", o.XColumn != "", draft.AxisOptions},
		{"--y-column", o.YColumn != "", draft.AxisOptions},
		{"--latitude-column", o.LatitudeColumn != "", draft.AxisOptions},
		{"--longitude-column", o.LongitudeColumn != "", draft.AxisOptions},
		{"--zero-is-missing", o.ZeroIsMissing, draft.ZeroOption},
		{"--coordinates", o.Coordinates != "", draft.CoordinatesOption},
		{"--header", o.Header != "", draft.HeaderOption},
		{"--lines", o.Lines != "", draft.LineOptions},
		{"--snap", o.Snap != nil, draft.LineOptions},
	} {
		if option.set && used&option.group == 0 {
			flags = append(flags, option.flag)
		}
	}
	return flags
}
