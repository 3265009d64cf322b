package instance_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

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

// zipped takes names and contents in turn.
func zipped(files ...string) string {
	var b strings.Builder
	archive := zip.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		must(io.WriteString(must(archive.Create(file[0])), file[1]))
	}
	must(0, archive.Close())
	return b.String()
}

// sheetXML has a row for each line. A cell is a stored number if it begins with
// a digit, XML if it begins with "<", and otherwise text, after any apostrophe.
func sheetXML(table string) string {
	xml := "<worksheet><sheetData>"
	for line := range strings.SplitSeq(table, "\n") {
		xml += "<row>"
		for cell := range strings.SplitSeq(line, "|") {
			switch {
			case cell == "":
				xml += "<c/>"
			case cell[0] == '<':
				xml += cell
			case cell[0]-'0' <= 9:
				xml += "<c><v>" + cell + "</v></c>"
			default:
				xml += `<c t="inlineStr"><is><t>` + strings.TrimPrefix(cell, "'") + "</t></is></c>"
			}
		}
		xml += "</row>"
	}
	return xml + "</sheetData></worksheet>"
}

// rawWorkbook takes what follows the list of sheets, and then their names and XML in turn.
func rawWorkbook(settings string, sheets ...string) string {
	var list, relations string
	files := []string{"xl/sharedStrings.xml", "<sst><si><r><t>Os</t></r><r><t>lo</t></r><rPh><t>oshlu</t></rPh></si></sst>"}
	for i := 0; i < len(sheets); i += 2 {
		list += fmt.Sprintf(`<sheet name="%s" r:id="r%d"/>`, sheets[i], i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Target="/xl/%[1]d.xml"/>`, i)
		files = append(files, fmt.Sprintf("xl/%d.xml", i), sheets[i+1])
	}
	return zipped(append(files, "xl/workbook.xml", "<workbook><sheets>"+list+"</sheets>"+settings+"</workbook>",
		"xl/_rels/workbook.xml.rels", "<Relationships>"+relations+"</Relationships>")...)
}

func oneSheet(table string) string { return rawWorkbook("", "S", sheetXML(table)) }

func TestWorkbookCells(t *testing.T) {
	const links, blank, zero = "u|v|w\na|b|1.5\nb|c|2", "<c><f>1+1</f><v/></c>", "<c><f>1+1</f><v>0</v></c>"
	whole := sheetXML(links)
	check(t, []reading{
		{name: "stored number beside text", file: oneSheet("u|v|w\na|b|1.234\nb|c|'2,5"), graph: "a-b:1.234 b-c:2.5"},
		{name: "stored number under a flag", file: oneSheet("u|v|w\na|b|1.234\nb|c|1.5"), options: options{Decimal: "comma"}, graph: "a-b:1.234 b-c:1.5"},
		{name: "stored number in a matrix", file: oneSheet("c|b|a|\n4|1.234|0|a\n'5,5|0|1.234|b\n0|5.5|4|c"), graph: "a-b:1.234 a-c:4 b-c:5.5"},
		{name: "doubtful text", file: oneSheet("u|v|w\na|b|'1.234"), graph: "a-b:1.234", warnings: 1, says: says("--decimal")},
		{name: "shared string", file: oneSheet("u|v|w\n<c t='s'><v>0</v></c>|a_x000D_b|1"), graph: "Oslo-a b:1"},
		{name: "bad cell", file: oneSheet("\n|u|v|w\n|a|b|1\n|b|c|oops"), says: says("line 4", "D4", "oops")},

		{name: "formula", file: oneSheet("u|v|w\na|b|<c><f>1+1</f><v>2</v></c>"), graph: "a-b:2"},
		{name: "formula that gives zero", file: oneSheet("u|v|w\na|b|" + zero), graph: "a-b:0"},
		{name: "formula that gives a blank", file: oneSheet("|a|b\na|0|<c t='str'><f>X</f><v/></c>\nb||0"), graph: "a b"},
		{name: "uncalculated in a matrix", file: oneSheet("|a|b\na|0|" + blank + "\nb|" + blank + "|0"), says: says("C2", "formula")},
		{name: "uncalculated end", file: oneSheet("u|v|w\na|" + blank + "|1"), says: says("B2", "formula")},
		{name: "uncalculated and unused", file: oneSheet("u|v|w|note\na|b|1|" + blank), graph: "a-b:1"},
		{name: "zero in place of a value", file: rawWorkbook(`<calcPr fullCalcOnLoad="1"/>`, "S", sheetXML("u|v|w\na|b|"+zero)), says: says("C2", "formula")},
		{name: "failed lookup", file: oneSheet(links + "\n<c t='e'><v>#REF!</v></c>|c|1"), says: says("A4", "#REF!")},

		{name: "cut in a tag", file: rawWorkbook("", "S", whole[:len(whole)-40]), says: says("damaged")},
		{name: "cut after a row", file: rawWorkbook("", "S", whole[:strings.LastIndex(whole, "<row>")]), says: says("damaged")},
		{name: "damaged before a sound one", file: rawWorkbook("", "S", "", "T", whole), says: says("damaged", `"S"`)},
		{name: "sound after a damaged one", file: rawWorkbook("", "S", "<worksheet>", "T", whole), options: options{Instance: 2}, graph: path},
		{name: "missing string", file: oneSheet(links + "\n<c t='s'><v>1</v></c>|c|1"), says: says("damaged")},
		{name: "far cell", file: oneSheet("<c r='XFD1000000'><v>1</v></c>"), says: says("limit")},
		{name: "long name", file: rawWorkbook("", strings.Repeat("long ", 9), whole, "T", sheetXML("u|v|w\np|q|1")), graph: path, warnings: 1},
	})
}
