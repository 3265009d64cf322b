package instance_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const (
	path     = "a-b:1.5 b-c:2"
	triangle = "a-b:3 a-c:4 b-c:5"
	numbered = "1-2:3 1-3:4 2-3:5"
)

var edgeLists = []reading{
	{name: "plain", file: "1 2 3\n1 3 4\n2 3 5\n", graph: numbered, says: says("u v w")},
	{name: "header", file: "from,to,cost\na,b,1.5\nb,c,2", graph: path, says: says(`"cost"`)},
	{name: "any order and case", file: "Note,Distance (km),TARGET,Source\nx,1.5,b,a\ny,2,c,b", graph: path},
	{name: "commented header", file: "# w u v\n1.5 a b\n2 b c # last", graph: path},
	{name: "unknown header", file: "här,dit,pris\na,b,1.5\nb,c,2", graph: path, warnings: 2, says: says("line 1", "pris")},
	{name: "vertices named like headings", file: "a,b,1.5\nb,c,2", graph: path},
	{name: "a unit beside each weight", file: "a,b,1.5,km\nb,c,2,km", graph: path, warnings: 1},
	{name: "years as headings", file: "from,to,2024,2025\na,b,9,1.5\nb,c,9,2", options: options{Weight: "2025"}, graph: path},
	{name: "named columns", file: "p,q,r,s\n9,1.5,a,b\n9,2,b,c", options: options{FromColumn: "R", ToColumn: "4", Weight: "q"}, graph: path},
	{name: "two usual weights", file: "u,v,length,cost\na,b,7,1.5\nb,c,7,2", graph: path, warnings: 1, says: says("--weight")},
	{name: "no usual weight", file: "u,v,p,q\na,b,7,1", says: says("--weight", `"p"`)},
	{name: "unknown column", file: "u,v,w\na,b,1", options: options{Weight: "cost"}, says: says(`"cost"`, `"w"`)},
	{name: "no weights", file: "a b\nb c", says: says("--unit-weights")},
	{name: "unit weights", file: "1 2\n2 3", options: options{UnitWeights: true}, graph: "1-2:1 2-3:1"},
	{name: "title", file: "Links of 2024, draft\n\nfrom;to;cost\na;b;1,5\n;;\n# note\nb;c;2", graph: path, warnings: 1},
	{name: "title with no header", file: "Links of 2024\n1 2 3\n1 3 4\n2 3 5", graph: numbered, warnings: 1},
	{name: "sep line", file: "sep=|\na|b|1.5\nb|c|2", graph: path},
	{name: "stray spaces", file: " u , v , w \n \"a\" , b ,1.5 \n  \nb,\u00a0c,2,\n", graph: path},
	{name: "tabs among spaces", file: "a b\t1.5\nb\t\tc 2", graph: path},
	{name: "spaces with decimal commas", file: "a b 1,5\nb c 2,0", graph: path},
	{name: "quoted labels", file: "u,v,w\n\"a, \"\"x\"\"\",\"b\nc\",1", graph: "a, \"x\"-b\nc:1"},
	{name: "labels with spaces", file: "Site 1,Site 2,5\nSite 2,東京,6", graph: "Site 1-Site 2:5 Site 2-東京:6"},
	{name: "composed and decomposed accents", file: "é a 1\ne\u0301 b 2", graph: "a-é:1 b-é:2"},
	{name: "label like a comment", file: "u,v,w\n#7,b,1\n# a,b,2", graph: "#7-b:1", warnings: 1},
	{name: "look-alike labels", file: "a b 1\nB c 2", graph: "B-c:2 a-b:1", warnings: 1},

	{name: "thousands commas", file: "u,v,w\na,b,\"1,234\"\nb,c,2.5", graph: "a-b:1234 b-c:2.5"},
	{name: "thousands points", file: "u;v;w\na;b;1.234\nb;c;2,5", graph: "a-b:1234 b-c:2.5"},
	{name: "thousands spaces", file: "u;v;w\na;b;1\u00a0234,5\nb;c;−2", graph: "a-b:1234.5 b-c:-2"},
	{name: "doubtful comma", file: "u;v;w\na;b;1,234", says: says("line 2", "1,234", "--decimal")},
	{name: "settled comma", file: "u;v;w\na;b;1,234", options: options{Decimal: "comma"}, graph: "a-b:1.234"},
	{name: "doubtful point", file: "u;v;w\na;b;1.234", graph: "a-b:1.234", warnings: 1, says: says("--decimal")},
	{name: "both marks", file: "u;v;w\na;b;1.5\nb;c;2,5", says: says("line 2", "line 3")},
	{name: "unquoted thousands", file: "u,v,w\na,b,1,234", says: says("line 2", "4 cells")},

	{name: "zero, tiny and negative", file: "a b 0\nb c 1e-9\nc d -4", graph: "a-b:0 b-c:1e-09 c-d:-4"},
	{name: "NaN", file: "u,v,w\na,b,1\nb,c,NaN", says: says("line 3", "NaN")},
	{name: "NaN in the first row", file: "a,b,NaN\nc,d,1\nd,e,1", says: says("line 1", "NaN")},
	{name: "word in the first row", file: "p,q,oops\nq,r,1\nr,s,1", says: says("line 1", "oops")},
	{name: "infinite weight", file: "a b 1\nb c inf", says: says("line 2", "inf")},
	{name: "empty weight", file: "u,v,w\na,b,\nb,c,1", says: says("line 2", "empty")},
	{name: "missing first weight", file: "1 2\n1 3 4\n2 3 5\n3 4 5", says: says("line ")},
	{name: "missing weight", file: "1 2 3\n2 3\n", says: says("line 2", "empty")},
	{name: "huge weight", file: "a b 1e200", says: says("line 1", "beyond")},
	{name: "repeats and loops", file: "a b 3\nb a 1.5\na b 9\nb c 2\nc c 1\na a 1", graph: path, warnings: 2, says: says("2 repeated edges", "2 self-loops")},
	{name: "isolated vertices", file: "u,v,w\na,b,1\nc,,\nd,d,0", graph: "a-b:1 c d", warnings: 2},
	{name: "total", file: "u,v,w\na,b,1\nTotal,,1", says: says("line 3")},
	{name: "open quote", file: "u,v,w\na,b,1\n\"b,c,2\nc,d,3", says: says("line 3", "quote")},
	{name: "header alone", file: "u,v,w\n", says: says("no rows")},
	{name: "prose", file: "Dear all, this is no graph.", says: says("line 1")},
}

var pointLists = []reading{
	{name: "x and y", file: "Y,name,X\n0,a,0\n0,b,3\n4,c,0", graph: triangle, says: says("Euclidean")},
	{name: "degrees", file: "lon;lat;city\n0,0;0,0;a\n1,000;0,000;b", graph: "a-b:111.19508", says: says("great-circle")},
	{name: "latitude is not longitude", file: "lat,lon\n60,0\n60,180", graph: "1-2:6671.7048"},
	{name: "off the globe", file: "lat,lon\n0,0\n120,5", says: says("line 3", "120")},
	{name: "named columns", file: "n,p,q\na,0,0\nb,3,0\nc,0,4", options: options{XColumn: "p", YColumn: "q"}, graph: triangle},
	{name: "unnamed with labels", file: "a 0 0\nb 3 0\nc 0 4", graph: triangle, warnings: 1},
	{name: "unnamed pairs", file: "0.5 0\n3.5 0\n0.5 4", graph: numbered},
	{name: "counted pairs", file: "3\n0.5 0\n3.5 0\n0.5 4", graph: numbered},
	{name: "whole pairs", file: "1 1\n4 1\n1 5", says: says("--format points", "--unit-weights")},
	{name: "id x y", file: "1 0.5 0\n2 3.5 0\n3 0.5 4", graph: numbered, warnings: 1},
	{name: "whole id x y", file: "1 10 10\n2 13 10\n3 10 14", says: says("--format points", "--format edges")},
	{name: "settled id x y", file: "1 10 10\n2 13 10\n3 10 14", options: options{Format: "points"}, graph: numbered},
	{name: "a path is no list of points", file: "1 2 7\n2 3 8\n3 4 9", graph: "1-2:7 2-3:8 3-4:9", warnings: 1},
	{name: "x y z", file: "0.5 1.5 1\n2.5 1 1\n3 4 5", says: says("--x-column")},
	{name: "repeated labels", file: "name,x,y\na,0,0\na,3,0\na (2),0,4", graph: "a (2)-a (3):5 a-a (2):4 a-a (3):3", warnings: 1},
	{name: "missing coordinate", file: "name,x,y\na,0,0\nb,,1", says: says("line 3", "empty")},
	{name: "total", file: "name,x,y\na,1,2\nb,2,3\nTotal,3,5", says: says("line 4", "total")},
	{name: "option of another format", file: "x,y\n0,0\n0,2", options: options{Weight: "cost"}, graph: "1-2:2", warnings: 1},
}

var matrices = []reading{
	{name: "labelled", file: ",a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0", graph: triangle},
	{name: "corner and title", file: "Distances\nkm;a;b;c\na;-;3;4\nb;3;-;5\nc;4;5;-", graph: triangle, warnings: 1},
	{name: "no corner", file: "a b c\na 0 3 4\nb 3 0 5\nc 4 5 0", graph: triangle},
	{name: "numbers as labels", file: ",1,2,3\n1,0,3,4\n2,3,0,5\n3,4,5,0", graph: numbered},
	{name: "blank diagonal without labels", file: ",3,4\n3,,5\n4,5,", graph: numbered, warnings: 1, says: says("corner")},
	{name: "infinite diagonal without labels", file: "inf 3 4\n3 inf 5\n4 5 inf", graph: numbered, warnings: 1},
	{name: "trailing separators without labels", file: "0,3,4,\n3,0,5,\n4,5,0,", graph: numbered, warnings: 1},
	{name: "blank diagonal with numbers as labels", file: ",1,2,3\n1,,3,4\n2,3,,5\n3,4,5,", graph: numbered, warnings: 1},
	{name: "codes as labels", file: ",17,40\n17,0,3\n40,3,0", graph: "17-40:3"},
	{name: "header in capitals", file: ",A,B,C\na,0,3,4\nb,3,0,5\nc,4,5,0", graph: triangle},
	{name: "labels that differ by case", file: ",a,A,c\nA,3,0,5\na,0,3,4\nc,4,5,0", graph: "A-a:3 A-c:5 a-c:4"},
	{name: "labels on the right", file: "c,b,a,\n4,3,0,a\n5,0,3,b\n0,5,4,c", graph: triangle},
	{name: "remarks", file: ",a,b,c,note\na,0,3,4,ok\nb,3,0,5,ok\nc,4,5,0,new", graph: triangle},
	{name: "rows in another order", file: ",a,b,c\nc,4,5,0\na,0,3,4\nb,3,0,5", graph: triangle},
	{name: "column labels", file: "p,q,r\n0,3,4\n3,0,5\n4,5,0", graph: "p-q:3 p-r:4 q-r:5"},
	{name: "row labels and a count", file: "3\na 0 3 4\nb 3 0 5\nc 4 5 0", graph: triangle},
	{name: "three by three", file: "0 3 4\n3 0 5\n4 5 0", graph: numbered, warnings: 1, says: says("--format edges")},
	{name: "lower", file: "0\n3 0\n4 5 0", graph: numbered},
	{name: "lower without diagonal", file: "3\n4 5\n6 7 8", graph: "1-2:3 1-3:4 1-4:6 2-3:5 2-4:7 3-4:8", warnings: 1},
	{name: "upper", file: "0 3 4\n0 5\n0", graph: numbered},
	{name: "upper without diagonal", file: "3 4 6\n5 7\n8", graph: "1-2:3 1-3:4 1-4:6 2-3:5 2-4:7 3-4:8", warnings: 1},
	{name: "labelled lower", file: "a\nb 3\nc 4 5", graph: triangle},
	{name: "padded lower", file: ",a,b,c\na,,,\nb,3,,\nc,4,5,", graph: triangle},
	{name: "padded upper", file: ",a,b,c\na,0,3,4\nb,,0,5\nc,,,0", graph: triangle},
	{name: "padded upper without labels", file: "0,3,4\n,0,5\n,,0", graph: numbered, warnings: 1},
	{name: "blank, inf and zero", file: ",a,b,c,d\na,0,0,,inf\nb,0,0,-1,\nc,Inf,-1,0,\nd,,,,", graph: "a-b:0 b-c:-1 d"},
	{name: "NaN", file: ",a,b\na,0,NaN\nb,1,0", says: says("line 2", "NaN")},
	{name: "asymmetric", file: ",a,b\na,0,1\nb,2,0", says: says(`row "a", column "b" has 1`, "--symmetrize min|max|mean")},
	{name: "min", file: ",a,b\na,0,1\nb,2,0", options: options{Symmetrize: "min"}, graph: "a-b:1"},
	{name: "max", file: ",a,b\na,0,1\nb,2,0", options: options{Symmetrize: "max"}, graph: "a-b:2"},
	{name: "mean", file: ",a,b\na,0,1\nb,2,0", options: options{Symmetrize: "mean"}, graph: "a-b:1.5", says: says("mean")},
	{name: "one blank of a pair", file: ",a,b,c\na,0,,4\nb,3,0,5\nc,4,5,0", says: says("no edge", "--symmetrize")},
	{name: "diagonal", file: ",a,b\na,9,1\nb,1,9", graph: "a-b:1", warnings: 1},
	{name: "repeated labels", file: ",a,a\na,0,1\na,1,0", graph: "a-a (2):1", warnings: 1},
	{name: "missing row", file: ",a,b,c\na,0,3,4\nb,3,0,5", says: says("3 labels", "2 rows")},
	{name: "missing row without labels", file: "0 1 2 3\n1 0 4 5\n2 4 0 6", says: says("not a square")},
	{name: "short row", file: ",a,b,c\na,0,3,4\nb,3,0\nc,4,5,0", says: says("line 3")},
}

func TestEdgeLists(t *testing.T) { check(t, edgeLists) }
func TestPoints(t *testing.T)    { check(t, pointLists) }
func TestMatrices(t *testing.T)  { check(t, matrices) }

// workbook has an empty sheet, an edge list whose weights show rounded, and a matrix.
func workbook(t testing.TB) string {
	book := excelize.NewFile()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, sheet := range [][2]string{{"Links", "from,to,cost\na,b,1.5\nb,c,2"}, {"Matrix", ",a,b,c\na,0,3,4\nb,,0,5\nc,,,0"}} {
		_, err := book.NewSheet(sheet[0])
		must(err)
		for i, line := range strings.Split(sheet[1], "\n") {
			for j, value := range strings.Split(line, ",") {
				cell, err := excelize.CoordinatesToCellName(j+2, i+3)
				must(err)
				must(book.SetCellDefault(sheet[0], cell, value))
			}
		}
	}
	whole, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	must(err)
	must(book.SetCellStyle("Links", "D4", "D5", whole))
	var b bytes.Buffer
	must(book.Write(&b))
	return b.String()
}

func TestWorkbooks(t *testing.T) {
	file := workbook(t)
	check(t, []reading{
		{name: "first sheet with data", file: file, graph: path, warnings: 1, says: says(`"Links"`, "--instance")},
		{name: "second", file: file, options: options{Instance: 2}, graph: triangle},
		{name: "wrong sheet", file: file, options: options{Format: "points"}, says: says(`"Links"`, "--instance")},
		{name: "third", file: file, options: options{Instance: 3}, says: says("2 instances")},
		{name: "cut short", file: file[:len(file)/2], says: says(".xlsx")},
	})
}
