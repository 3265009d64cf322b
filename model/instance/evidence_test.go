package instance_test

import (
	"strings"
	"testing"

	"github.com/bdmst/bdmst/model/instance"
)

const (
	fromZero = "0-1:3 0-2:4 1-2:5"
	// Two places on the 60th parallel, one degree apart.
	parallel = "a-b:55.597011"
)

// dataFrames are what pandas and R write by default.
var dataFrames = []reading{
	{name: "index", file: ",from,to,pris\n0,a,b,1.5\n1,b,c,2", graph: path, warnings: 1, says: says(`"pris"`)},
	{name: "an index is no weight", file: ",from,to\n0,a,b\n1,b,c", says: says("--unit-weights")},
	{name: "numbered edges", file: ",0,1,2\n0,1,2,3\n1,1,3,4\n2,2,3,5", graph: numbered},
	{name: "numbered edges, filtered", file: ",0,1,2\n2,a,b,1.5\n0,b,c,2", graph: path},
	{name: "numbered edges, no index", file: "0,1,2\na,b,1.5\nb,c,2", graph: path},
	{name: "numbered floats", file: "0,1,2\n1.0,2.0,3.0\n1.0,3.0,4.0", graph: "1.0-2.0:3 1.0-3.0:4"},
	{name: "numbers that are an edge", file: "0,1,2\n1,2,5\n1,3,4", graph: "0-1:2 1-2:5 1-3:4", warnings: 1, says: says("line 1", "--header yes")},
	{name: "numbers that are no edge", file: "0,1,2\n1,2,5\n1,3,4", options: options{Header: "yes"}, graph: "1-2:5 1-3:4"},
	{name: "numbers that repeat an edge", file: "0,1,2\n0,1,3\n0,2,4\n1,2,5", graph: fromZero, warnings: 1, says: says("--header no")},
	{name: "numbers between spaces", file: "0 1 2\n1 2 5\n1 3 4", graph: "0-1:2 1-2:5 1-3:4"},
	{name: "numbered points", file: ",0,1\n0,0.5,0\n1,3.5,0\n2,0.5,4", graph: fromZero},
	{name: "numbered matrix", file: ",0,1,2\n0,0,3,4\n1,3,0,5\n2,4,5,0", graph: fromZero},
	{name: "numbered matrix, no index", file: "0,1,2\n0,3,4\n3,0,5\n4,5,0", graph: fromZero},
	{name: "named columns, numbered rows", file: ",a,b,c\n0,0,3,4\n1,3,0,5\n2,4,5,0", graph: triangle},
	{name: "named rows, numbered columns", file: ",0,1,2\na,0,3,4\nb,3,0,5\nc,4,5,0", graph: triangle},
	{name: "index before labels", file: ",site,a,b,c\n0,a,0,3,4\n1,b,3,0,5\n2,c,4,5,0", graph: triangle},
	{name: "written twice", file: ",Unnamed: 0,0,1,2\n0,0,a,b,1.5\n1,1,b,c,2", graph: path},
	{name: "vertices named like ends", file: "A,B,C\n0,3,4\n3,0,5\n4,5,0", graph: "A-B:3 A-C:4 B-C:5"},

	{name: "write.table", file: `"from" "to" "weight"` + "\n" + `"7" "a" "b" 1.5` + "\n" + `"3" "b" "c" 2`, graph: path},
	{name: "write.table, unnamed", file: `"V1" "V2" "V3"` + "\n" + `"1" 1 2 3` + "\n" + `"2" 1 3 4` + "\n" + `"3" 2 3 5`, graph: numbered},
	{name: "write.table, unquoted", file: "from\tto\tweight\n1\ta\tb\t1.5\n2\tb\tc\t2", graph: path, warnings: 1},
	{name: "decimal commas are no row names", file: "u,v,w\n1,2,1,5\n2,3,2,5", says: says("line 2", "4 cells")},
	{name: "V1", file: `"","V1","V2","V3"` + "\n\"1\",0,3,4\n\"2\",3,0,5\n\"3\",4,5,0", graph: numbered},
	{name: "dotted labels", file: `"","Ben.More","X7"` + "\n\"Ben More\",0,3\n\"7\",3,0", graph: "7-Ben More:3"},
	{name: "dotted headings", file: "ï..Site.A,Site.B,Cost..EUR.\na,b,1.5\nb,c,2", graph: path},
	{name: "NA", file: ",a,b,c\na,NA,1.5,NA\nb,1.5,NA,2\nc,NA,2,NA", graph: path},
	{name: "NA in a list", file: "u,v,w\na,b,1\nb,c,NA", says: says("line 3", `"NA"`)},
	{name: "NA in a melted matrix", file: "Var1,Var2,value\na,a,NA\nb,a,1.5\nc,a,NA\nb,b,NA\nc,b,2\nc,c,NA", graph: path},
	{name: "NA after a loop", file: "u,v,w\na,a,1\nb,a,1.5\nc,a,NA\nc,b,2", graph: path, warnings: 2, says: says("line 4")},
	{name: "zeros in a melted matrix", file: "Var1,Var2,value\na,a,0\nb,a,1.5\nc,a,0\nb,b,0\nc,b,2\nc,c,0", graph: "a-b:1.5 a-c:0 b-c:2", warnings: 2, says: says("--zero-is-missing")},
}

const withZeros = ",a,b,c,d\na,0,1,0,0\nb,1,0,2,3\nc,0,2,0,4\nd,0,3,4,0"

// doubtful tables have more than one reading, or a fault that must not choose one.
var doubtful = []reading{
	{name: "paired ends", file: "line,bus0,bus1,length\nL1,a,b,1.5\nL2,b,c,2", graph: path},
	{name: "paired numbered ends", file: "fid,InputID,TargetID,Distance\n1,1,2,3\n2,1,3,4\n3,2,3,5", graph: numbered},
	{name: "paired ends with no weights", file: "bus0,bus1\na,b\nb,c", options: options{UnitWeights: true}, graph: "a-b:1 b-c:1"},
	{name: "ends by their values", file: "trasé,pris,här,dit\nL1,1.5,a,b\nL2,2,b,c", graph: path, warnings: 2, says: says(`"här" and "dit"`, "--from-column")},
	{name: "no ends", file: "line,kind,length\nL1,a,1\nL2,b,2", says: says("--from-column", `"line", "kind", "length"`)},
	{name: "several possible ends", file: "p,q,r\n1,2,3\n1,3,2\n2,3,1", says: says("--from-column", `"p", "q", "r"`)},
	{name: "no coordinates", file: "town,people,area\na,10,1.5\nb,20,2.5", says: says("--x-column", `"people"`)},
	{name: "coordinates by elimination", file: "town,p,q\na,0,0\nb,3,0\nc,0,4", options: options{Format: "points"}, graph: triangle},
	{name: "paired coordinates", file: "FID,POINT_Y,POINT_X,Name\n0,0,0,a\n1,0,3,b\n2,4,0,c", graph: triangle},
	{name: "two pairs of coordinates", file: "old_x,old_y,new_x,new_y\n0.5,0,1,1\n2.5,2,3,3", says: says("--x-column")},
	{name: "coordinates or ends", file: "id_x,id_y,dist\n1,2,3\n1,3,4\n2,3,5", says: says("--from-column", "--x-column")},
	{name: "x and y as ends", file: "x,y,weight\n1,2,9\n1,3,9\n2,3,9", graph: "1-2:1 1-3:1.4142136 2-3:1", warnings: 1, says: says("--format edges")},
	{name: "ends beside coordinates", file: "from,to,cost,lat,lon\na,b,1.5,60,0\nb,c,2,60,1", graph: path, warnings: 1, says: says("--format points", `"lat"`)},
	{name: "years beside coordinates", file: "name,lat,lon,start,end,cost\na,60,0,2024,2025,1\nb,60,1,2025,2026,1", graph: parallel, warnings: 1, says: says("--format edges")},
	{name: "wind beside coordinates", file: "name,lat,lon,u,v,w\na,60,0,0.5,1.5,1\nb,60,1,2.5,0.5,1", graph: parallel, warnings: 1},
	{name: "years beside ends", file: "bus0,bus1,start,end,cost\na,b,2024,2025,1.5\nb,c,2025,2026,2", graph: path, warnings: 1},
	{name: "another likely weight", file: "from,to,value,cable_length\na,b,1.5,7\nb,c,2,7", graph: path, warnings: 1, says: says(`"cable_length"`)},
	{name: "vertices named like the headings", file: "A,B,km,built\na,b,1.5,1995\nb,c,2,2006", graph: path},
	{name: "an id is no weight", file: "id,from,to\n1,a,b\n2,b,c", says: says("--unit-weights")},
	{name: "a header with a number", file: "här,dit,2024\na,b,1\nb,c,2", graph: "a-b:1 b-c:2 dit-här:2024", warnings: 1, says: says("--header yes")},
	{name: "a last edge like a header", file: "c b\nc a\na b", options: options{UnitWeights: true}, graph: "a-b:1 a-c:1 b-c:1"},
	{name: "labels with numbers", file: "Site 4,Site 5\nSite 5,Site 6", options: options{UnitWeights: true}, graph: "Site 4-Site 5:1 Site 5-Site 6:1"},

	{name: "degrees by heading", file: "name,X_deg,Y_deg\na,0,60\nb,1,60", graph: parallel},
	{name: "degrees by a word", file: "stop_name,stop_lat,stop_lon\na,60,0\nb,60,1", graph: parallel},
	{name: "latitude under X", file: "name,X (lat),Y (lon)\na,60,0\nb,60,1", graph: parallel},
	{name: "degrees by a comment", file: "# CRS: EPSG:4326\nname,x,y\na,0,60\nb,1,60", graph: parallel},
	{name: "degrees by a column", file: "name,x,y,srid\na,0,60,4326\nb,1,60,4326", graph: parallel},
	{name: "like degrees", file: "name,X,Y\na,0.5,60\nb,1.5,60", graph: "a-b:1", warnings: 1, says: says("--coordinates degrees")},
	{name: "said to be degrees", file: "name,X,Y\na,0.5,60\nb,1.5,60", options: options{Coordinates: "degrees"}, graph: parallel},
	{name: "said to be a plane", file: "name,X,Y\na,0.5,60\nb,1.5,60", options: options{Coordinates: "plane"}, graph: "a-b:1"},
	{name: "metres", file: "name,X (m),Y (m)\na,0.5,60\nb,1.5,60", graph: "a-b:1"},
	{name: "projected", file: "# WGS 84 / UTM zone 32N\nname,x,y\na,500000.5,6e6\nb,500001.5,6e6", graph: "a-b:1"},

	{name: "zeros", file: withZeros, graph: "a-b:1 a-c:0 a-d:0 b-c:2 b-d:3 c-d:4", warnings: 1, says: says("2 zeros", "--zero-is-missing")},
	{name: "zeros as gaps", file: withZeros, options: options{ZeroIsMissing: true}, graph: "a-b:1 b-c:2 b-d:3 c-d:4"},
	{name: "zeros between leaves", file: "0 1 1 1\n1 0 0 0\n1 0 0 0\n1 0 0 0", graph: "1-2:1 1-3:1 1-4:1 2-3:0 2-4:0 3-4:0", warnings: 1},
	{name: "a zero for one place", file: ",a,b,c,d\na,0,0,2,3\nb,0,0,2,3\nc,2,2,0,4\nd,3,3,4,0", graph: "a-b:0 a-c:2 a-d:3 b-c:2 b-d:3 c-d:4"},
	{name: "zeros in a list as gaps", file: "a b 0\nb c 2", options: options{ZeroIsMissing: true}, graph: "a b-c:2"},
	{name: "minus ones", file: ",a,b,c\na,0,-1,-1\nb,-1,0,5\nc,-1,5,0", graph: "a-b:-1 a-c:-1 b-c:5", warnings: 1, says: says("blank")},
	{name: "zero triangle", file: ",a,b,c\na,0,3,4\nb,0,0,5\nc,0,0,0", options: options{Symmetrize: "min"}, graph: triangle},
	{name: "other zero triangle", file: ",a,b,c\na,0,0,0\nb,3,0,0\nc,4,5,0", graph: triangle},
	{name: "last digit", file: ",a,b\na,0,0.30000000000000004\nb,0.3,0", graph: "a-b:0.3"},
	{name: "single precision", file: ",a,b\na,0,407.00003\nb,407,0", graph: "a-b:407", warnings: 1},
	{name: "last digit of a whole number", file: ",a,b\na,0,1000000000000001\nb,1000000000000000,0", says: says("--symmetrize")},
	{name: "marked diagonal", file: "km,a,b,c\na,x,3,4\nb,3,x,5\nc,4,5,x", graph: triangle},
	{name: "marked diagonal without labels", file: "x,3,4\n3,x,5\n4,5,x", graph: numbered, warnings: 1},
	{name: "mark off the diagonal", file: "km,a,b,c\na,x,3,4\nb,3,x,x\nc,4,5,x", says: says("line 3", `column 4, "c"`)},
	{name: "fault in a triangle", file: "3\n4 oops\n6 7 8", says: says("line 2", "oops")},
	{name: "fault in the first column", file: "0 1 2 3\n1 0 4 5\noops 4 0 6\n3 5 6 0", says: says("line 3", "oops", "column 1")},
	{name: "fault beside the labels", file: "km,a,b,c\na,9,3,4\nb,oops,9,5\nc,4,5,9", says: says("line 3", "oops")},
	{name: "fault in unnamed points", file: "a,0.5,0\nb,3.5x,0\nc,0.5,4", says: says("line 2", "3.5x")},
	{name: "total row", file: "km,a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\nTotal,7,8,9", says: says("line 5", `"Total"`)},
	{name: "total column", file: "km,a,b,c,Total\na,0,3,4,7\nb,3,0,5,8\nc,4,5,0,9", says: says("line 1", `"Total"`)},
	{name: "totals both ways", file: ",a,b,Sum\na,0,3,3\nb,3,0,3\nSum,3,3,6", says: says("line 4", `"Sum"`)},
	{name: "a place called Total", file: ",a,b,Total\na,0,3,4\nb,3,0,5\nTotal,4,5,0", graph: "Total-a:4 Total-b:5 a-b:3"},

	{name: "labels apart by punctuation", file: "St. Ives,b,1\nSt Ives,c,2", graph: "St Ives-c:2 St. Ives-b:1", warnings: 1, says: says(`"St. Ives" and "St Ives"`)},
	{name: "labels apart by width", file: "A1,b,1\nＡ１,c,2", graph: "A1-b:1 c-Ａ１:2", warnings: 1},
	{name: "numbers apart by punctuation", file: "u,v,w\n1-12,11-2,1\n-1,1,2", graph: "-1-1:2 1-12-11-2:1"},
}

func TestDataFrames(t *testing.T)     { check(t, dataFrames) }
func TestDoubtfulTables(t *testing.T) { check(t, doubtful) }

func TestOnlySomeWarningsAreDoubts(t *testing.T) {
	in := must(instance.Read(strings.NewReader("a a 1\na b 1\nB c 1"), options{}))
	if len(in.Warnings) != 2 || len(in.Doubts) != 1 || !strings.Contains(in.Doubts[0], `"b" and "B"`) {
		t.Errorf("warnings %q, doubts %q", in.Warnings, in.Doubts)
	}
}
