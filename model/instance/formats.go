package instance

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/foreign"
	"github.com/bdmst/bdmst/model/instance/internal/gis"
	"github.com/bdmst/bdmst/model/instance/internal/network"
	"github.com/bdmst/bdmst/model/instance/internal/table"
	"github.com/bdmst/bdmst/model/instance/internal/testset"
)

type format struct {
	name      string
	recognize func(content string) bool // nil for tables, which are what is left
	read      func(content string, d *draft.Draft) error
	lists     bool // it can list the edges or the sites of a known graph
}

// formats is in the order of recognition: those with a signature come first.
var formats = []format{
	{"kml", gis.IsKML, gis.ReadKML, true},
	{"graphml", network.IsGraphML, network.ReadGraphML, true},
	{"geojson", gis.IsGeoJSON, gis.ReadGeoJSON, true},
	{"osrm", gis.IsOSRM, gis.ReadOSRM, false},
	{"records", gis.IsRecords, gis.ReadRecords, true},
	{"node-link", network.IsNodeLink, network.ReadNodeLink, true},
	{"dot", network.IsDOT, network.ReadDOT, true},
	{"gml", network.IsGML, network.ReadGML, true},
	{"pajek", network.IsPajek, network.ReadPajek, true},
	{"networkx", network.IsEdgeList, network.ReadEdgeList, true},
	{"sndlib", network.IsSNDlib, network.ReadSNDlib, true},
	{"mtx", testset.IsMatrixMarket, testset.ReadMatrixMarket, false},
	{"steinlib", testset.IsSteinLib, testset.ReadSteinLib, false},
	{"dimacs", testset.IsDIMACS, testset.ReadDIMACS, false},
	{"tsplib", testset.IsTSPLIB, testset.ReadTSPLIB, false},
	{"estein", testset.IsEstein, testset.ReadEstein, false},
	{"capmst", testset.IsCapMST, testset.ReadCapMST, false},
	{"orlib-stein", testset.IsORSteiner, testset.ReadORSteiner, false},
	{"santos", testset.IsSantos, testset.ReadSantos, false},
	{table.Edges, nil, table.Read, true},
	{table.Points, nil, table.Read, false},
	{table.Matrix, nil, table.Read, false},
}

// Formats returns the values of [Options.Format], sorted.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	slices.Sort(names)
	return names
}

func formatNamed(name string) format {
	return formats[slices.IndexFunc(formats, func(f format) bool { return f.name == name })]
}

// parse reads content in the format that is asked for or recognized.
func parse(content string, d *draft.Draft) error {
	if d.Format == "" {
		if err := foreign.Text(content); err != nil {
			return err
		}
	}
	for _, f := range formats {
		if f.name == d.Format || d.Format == "" && (f.lists || d.Known == nil && !d.ForSites) && f.recognize != nil && f.recognize(content) {
			d.Format = f.name
			return f.read(content, d)
		}
	}
	return table.Read(content, d)
}
