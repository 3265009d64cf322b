package output

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model"
)

// Format is a kind of file that holds a solution.
type Format struct {
	Write func(io.Writer, Solution) error
	// NeedsTree is set if the file cannot say that there is no tree.
	NeedsTree bool
	needsMap  bool
}

// Formats lists the formats of a solution by their endings.
var Formats = map[string]Format{
	".json":    {Write: WriteJSON},
	".html":    {Write: writePage},
	".csv":     {Write: writeCSV, NeedsTree: true},
	".dot":     {Write: writeDOT, NeedsTree: true},
	".graphml": {Write: writeGraphML, NeedsTree: true},
	".geojson": {Write: writeGeoJSON, NeedsTree: true, needsMap: true},
	".kml":     {Write: writeKML, NeedsTree: true, needsMap: true},
	".svg":     {Write: writeSVG, NeedsTree: true},
}

// SweepFormats lists the writers of a sweep by their endings.
var SweepFormats = map[string]func(io.Writer, []Solution) error{
	".csv":   writeSweepCSV,
	".jsonl": writeSweepJSON,
	".svg":   writeSweepSVG,
	".html":  writeSweepPage,
}

// ByEnding returns the entry of a table of formats that path asks for.
func ByEnding[F Format | func(io.Writer, []Solution) error](formats map[string]F, path string) (F, error) {
	format, ok := formats[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return format, fmt.Errorf("cannot tell what to write to %s: end its name with one of %s", path, strings.Join(slices.Sorted(maps.Keys(formats)), ", "))
	}
	return format, nil
}

// Check reports why the format cannot show a tree of g.
func (f Format) Check(g *model.Graph) error {
	if !f.needsMap {
		return nil
	}
	if !g.Geographic() {
		return errors.New("a map needs latitudes and longitudes, and the input has none; give --coordinates degrees if its x and y are those, or convert it with ogr2ogr -t_srs EPSG:4326")
	}
	for v := range g.Order() {
		if _, ok := g.Point(v); !ok {
			return fmt.Errorf("a map needs latitudes and longitudes, and %q has none", g.Label(v))
		}
	}
	return nil
}

func writeSVG(w io.Writer, s Solution) error {
	_, err := w.Write(s.picture())
	return err
}
