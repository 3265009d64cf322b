package instance

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/network"
	"github.com/bdmst/bdmst/model/instance/internal/table"
	"github.com/bdmst/bdmst/model/instance/internal/testset"
)

// families is a set of the kinds of format that take options of their own.
type families int

const (
	edgeTables families = 1 << iota
	pointTables
	networks
)

type format struct {
	name      string
	recognize func(content string) bool // nil for tables, which are what is left
	read      func(content string, d *draft.Draft) error
	family    families
}

// formats is in the order of recognition: those with a signature come first.
var formats = []format{
	{"graphml", network.IsGraphML, network.ReadGraphML, networks},
	{"node-link", network.IsNodeLink, network.ReadNodeLink, networks},
	{"gml", network.IsGML, network.ReadGML, networks},
	{"sndlib", network.IsSNDlib, network.ReadSNDlib, networks},
	{"mtx", testset.IsMatrixMarket, testset.ReadMatrixMarket, 0},
	{"steinlib", testset.IsSteinLib, testset.ReadSteinLib, 0},
	{"dimacs", testset.IsDIMACS, testset.ReadDIMACS, 0},
	{"tsplib", testset.IsTSPLIB, testset.ReadTSPLIB, 0},
	{"estein", testset.IsEstein, testset.ReadEstein, 0},
	{"capmst", testset.IsCapMST, testset.ReadCapMST, 0},
	{"orlib-stein", testset.IsORSteiner, testset.ReadORSteiner, 0},
	{"santos", testset.IsSantos, testset.ReadSantos, 0},
	{table.Edges, nil, table.Read, edgeTables},
	{table.Points, nil, table.Read, pointTables},
	{table.Matrix, nil, table.Read, 0},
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
	for _, f := range formats {
		if f.name == d.Format || d.Format == "" && f.recognize != nil && f.recognize(content) {
			d.Format = f.name
			return f.read(content, d)
		}
	}
	return table.Read(content, d)
}
