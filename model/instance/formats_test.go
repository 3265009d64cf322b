package instance_test

import (
	"strings"
	"testing"
)

func explicitTSP(layout, weights string) reading {
	return reading{
		name: layout, graph: "1-2:1 1-3:2 1-4:3 2-3:4 2-4:5 3-4:6",
		file: "TYPE : TSP (remark)\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout + "\nEDGE_WEIGHT_SECTION\n" + weights + "\nEOF\n",
	}
}

// twoPointTSP has one node at the origin.
func twoPointTSP(kind, other, weight string) reading {
	origin := strings.Repeat(" 0", len(strings.Fields(other)))
	return reading{
		name: kind, graph: "1-2:" + weight, says: says(kind),
		file: "DIMENSION: 2\nEDGE_WEIGHT_TYPE: " + kind + "\nNODE_COORD_SECTION\n2 " + other + "\n1" + origin,
	}
}

const esteinFile = "2\n2\n0 0\n.5 0\n3\n0 0\n3 0\n0 4\n"

var testSets = []reading{
	{name: "santos", file: "3 2 4\n0\t1\t5\n1\t2\t6", graph: "0-1:5 1-2:6", says: says("diameter 4", "--format edges"), warnings: 1},
	{name: "santos as edges", file: "3 2 4\n0 1 5\n1 2 6", options: options{Format: "edges"}, graph: "0-1:5 1-2:6 2-3:4"},
	{name: "santos cut short", file: "4 6 4\n0 1 5\n1 2 6", says: says("claims 6 edges", "--format edges")},
	{name: "capmst", file: "   2   3\n1000   3   4\n   31000\n   5\n   4   51000\n 99\n", graph: numbered},
	{name: "capmst with spaces", file: "2\n1000 3 4 3\n1000 5 4 5 1000", graph: numbered},
	{name: "capmst asymmetric", file: "   2   3\n1000   3   4\n   21000   5\n   4   51000", says: says("--symmetrize")},
	{name: "estein", file: esteinFile, graph: "1-2:0.5", warnings: 1, says: says("--instance")},
	{name: "estein second", file: esteinFile, options: options{Instance: 2}, graph: numbered},
	{name: "estein third", file: esteinFile, options: options{Instance: 3}, says: says("2 instances")},
	{name: "orlib-stein", file: "4 2\n1 2 5\n2 3 6\n2\n1 3", graph: "1-2:5 2-3:6 4"},
	{name: "orlib-stein with more edges", file: "3 1\n1 2 5\n2 3 6", says: says("line 3")},
	{name: "steinlib", graph: "1-2:5 3", file: "33D32945 STP File\nSECTION Graph\nOptimal 5\nNodes 3\nEdges 1\nE 1 2 5\nEND\nSection Coordinates\nDD 1 0 0\nEnd\nEOF"},
	{name: "steinlib with a stray vertex", file: "SECTION Graph\nNodes 2\nEdges 1\nE 1 3 5\nEND", says: says("line 4", `"3"`)},
	{name: "dimacs", file: "c roads\np sp 3 3\na 1 2 5\na 2 1 4\na 3 2 0", graph: "1-2:4 2-3:0", warnings: 1},
	{name: "dimacs edges", file: "p edge 2 1\ne 1 2", graph: "1-2:1", says: says("unit")},
	{name: "mtx pattern", file: "%%MatrixMarket matrix coordinate pattern symmetric\n%\n3 3 2\n2 1\n3 3", graph: "1-2:1 3", warnings: 1},
	{name: "mtx general", file: "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 0\n2 1 0\n3 2 7", graph: "1-2:0 2-3:7"},
	{name: "mtx asymmetric", file: "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 1 2", says: says("--symmetrize")},
	{name: "mtx max", file: "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 2\n2 1 1", options: options{Symmetrize: "max"}, graph: "1-2:2"},
	{name: "mtx array", file: "%%MatrixMarket matrix array real symmetric\n3 3\n0\n3\n4\n0\n5\n0", graph: numbered},
	{name: "mtx complex", file: "%%MatrixMarket matrix coordinate complex general\n1 1 0", says: says("complex")},
	explicitTSP("FULL_MATRIX", "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"),
	explicitTSP("UPPER_ROW", "1 2 3 4 5 6"),
	explicitTSP("LOWER_COL", "1 2 3 4 5 6"),
	explicitTSP("LOWER_ROW", "1 2 4 3 5 6"),
	explicitTSP("UPPER_COL", "1 2 4 3 5 6"),
	explicitTSP("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
	explicitTSP("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
	explicitTSP("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
	explicitTSP("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
	twoPointTSP("EUC_2D", "1.5 2", "3"),
	twoPointTSP("CEIL_2D", "1 1", "2"),
	twoPointTSP("EXACT_2D", "1.5 2", "2.5"),
	twoPointTSP("FLOOR_2D", "1.5 2", "2"),
	{name: "type after the data", graph: "1-2:7", file: "DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 7\n7 0\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEOF"},
	twoPointTSP("ATT", "10 0", "4"),
	twoPointTSP("EUC_3D", "2 3 6", "7"),
	twoPointTSP("MAN_2D", "1.3 -1.3", "3"),
	twoPointTSP("MAN_3D", "1 2 3", "6"),
	twoPointTSP("MAX_2D", "1 -2.5", "3"),
	twoPointTSP("MAX_3D", "1 2 4.4", "4"),
	twoPointTSP("GEO", "0 1.30", "167"),
	twoPointTSP("XRAY1", "358 1 1", "200"),
	twoPointTSP("XRAY2", "1 3 1", "200"),
}

const graphML = `<?xml version="1.0" encoding="ISO-8859-1"?><graphml>
<key id="d0" for="edge" attr.name="weight"><default>2</default></key><key id="d1" for="node" attr.name="label"/>
<graph><edge source="0" target="b"><data key="d0"> 1.5 </data></edge><edge source="c" target="b"/>
<node id="0"><data key="d1">a</data></node><node id="b"/><node id="c"/></graph></graphml>`

const placedGML = `graph [ node [ id 1 x 0 y 0 ] node [ id 2 graphics [ x 3 y 4 ] ] node [ id 3 ] edge [ source 1 target 2 speed 9 ] `

const sndlib = "?SNDlib native format\nNODES (\n a ( 0 0 )\n b ( 1 0 )\n)\nLINKS (\n L ( a b ) 0 0 0 7 ( 1 2 )\n)\nDEMANDS (\n D ( a b ) 1 2 UNLIMITED\n)"

var networks = []reading{
	{name: "graphml", file: graphML, graph: path, says: says(`"weight"`)},
	{name: "graphml cut short", file: graphML[:len(graphML)-20], says: says("line 4")},
	{name: "other XML", file: `<?xml version="1.0"?><gexf/>`, says: says("GEXF")},
	{
		name: "gml", graph: "R&D-R&D (2):0 lone", warnings: 2,
		file: "Creator \"x\" # [\ngraph [ node [ id 1 label \"R&amp;D\" ] node [ id 2 label \"R&D\" ] node [ id 3 label \"lone\" ]\nedge [ source 1 target 2 cost 0 ] edge [ source 2 target 1 cost 5 ] ]",
	},
	{name: "coordinates", file: placedGML + "]", graph: "1-2:5 3", warnings: 1, says: says("Euclidean", `"speed"`)},
	{name: "chosen attribute", file: placedGML + "]", options: options{Weight: "Speed"}, graph: "1-2:9 3", says: says(`"speed"`)},
	{name: "unknown attribute", file: placedGML + "]", options: options{Weight: "sped"}, says: says(`"speed"`)},
	{name: "missing coordinates", file: placedGML + "edge [ source 2 target 3 ] ]", says: says(`"3"`, "--unit-weights")},
	{name: "missing weight", file: placedGML + "\nedge [ source 2 target 3 weight 1 ] ]", says: says("line 1", `"weight"`)},
	{name: "unknown end", file: placedGML + "\nedge [ source 2 target 9 ] ]", says: says("line 2", `"9"`)},
	{name: "repeated id", file: "graph [ node [ id 1 ]\nnode [ id 1 ] ]", says: says("line 2", "taken")},
	{name: "gml cut short", file: placedGML, says: says("ends")},
	{name: "node-link", graph: path, file: `{"graph":{},"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"edges":[{"source":"a","target":"b","weight":1.5},{"source":"b","target":"c","weight":2}]}`},
	{name: "links by position", graph: "a-b:5", file: `{"links":[{"source":0,"target":1}],"nodes":[{"name":"a","pos":[0,0]},{"name":"b","pos":[3,4]}]}`},
	{name: "a result", graph: "a-b:2", file: `{"format":1,"edges":[{"u":"a","v":"b","weight":2}]}`},
	{name: "null weight", file: "{\"edges\":[\n{\"u\":1,\"v\":2,\"weight\":null}]}", says: says("line 2", "empty")},
	{name: "NaN in JSON", file: "{\"edges\":[\n{\"u\":1,\"v\":2,\"weight\":NaN}]}", says: says("line 2")},
	{name: "sndlib", file: sndlib, graph: "a-b:111.19508", warnings: 1, says: says("great-circle", `"setup_cost"`)},
	{name: "sndlib cost", file: sndlib, options: options{Weight: "setup_cost"}, graph: "a-b:7"},
}

func TestTestSets(t *testing.T) { check(t, testSets) }
func TestNetworks(t *testing.T) { check(t, networks) }

func TestBadOptions(t *testing.T) {
	const file = "a b 1"
	check(t, []reading{
		{name: "format", file: file, options: options{Format: "gexf"}, says: says("--format", "graphml")},
		{name: "symmetrize", file: file, options: options{Symmetrize: "sum"}, says: says("--symmetrize")},
		{name: "coordinates", file: file, options: options{Coordinates: "polar"}, says: says("--coordinates", "plane")},
		{name: "header", file: file, options: options{Header: "1"}, says: says("--header", "yes")},
		{name: "separator", file: file, options: options{Separator: "::"}, says: says("--separator")},
		{name: "instance", file: file, options: options{Instance: 2}, says: says("1 instance")},
		{name: "two weights", file: file, options: options{Weight: "3", UnitWeights: true}, says: says("not both")},
	})
}
