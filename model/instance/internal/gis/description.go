package gis

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
)

// The limits keep the work on a description small.
const (
	maxDescription = 1 << 20 // bytes that are read of it
	maxDescribed   = 200     // properties that are taken from it
)

// addDescribed adds the properties that a placemark's description lists, as
// ArcGIS and Google's tools write them. Those that it has already stay.
func addDescribed(properties *draft.Properties) {
	description, _ := properties.Get("description")
	pairs := describedPairs(description[:min(len(description), maxDescription)])
	for _, pair := range pairs[:min(len(pairs), maxDescribed)] {
		// A placemark's own name may be a stand-in, so a listed one is kept beside it.
		isTaken := func(p draft.Property) bool {
			return p.Name == pair[0] || p.Name != "name" && strings.EqualFold(p.Name, pair[0])
		}
		if !slices.ContainsFunc(*properties, isTaken) {
			properties.Set(pair[0], pair[1])
		}
	}
}

// namedValue has a name of a few words, and so matches little prose.
var namedValue = regexp.MustCompile(`^([\pL_][\pL\d_ ().€$£-]{0,39}?)\s*[:=]\s*(.*)$`)

// describedPairs reads a table of names beside values or above them, and lines such as "cost: 900".
func describedPairs(description string) (pairs [][2]string) {
	rows := describedRows(description)
	if len(rows) == 2 && len(rows[0].cells) == len(rows[1].cells) && (len(rows[0].cells) > 2 || rows[0].isHeader && !isTitleRow(rows[0].cells)) {
		for i, name := range rows[0].cells {
			pairs = append(pairs, [2]string{name, rows[1].cells[i]})
		}
		rows = nil
	}
	for _, r := range rows {
		if len(r.cells) == 2 && !r.isHeader {
			pairs = append(pairs, [2]string{strings.TrimRight(r.cells[0], ": "), r.cells[1]})
		} else if match := namedValue.FindStringSubmatch(r.cells[0]); len(r.cells) == 1 && match != nil && !strings.HasPrefix(match[2], "//") {
			pairs = append(pairs, [2]string{match[1], match[2]})
		}
	}
	for i, pair := range pairs {
		if strings.EqualFold(pair[1], "<Null>") {
			pairs[i][1] = ""
		}
	}
	return slices.DeleteFunc(pairs, func(pair [2]string) bool { return pair[0] == "" })
}

// isTitleRow recognizes "Field, Value" above a table of one property.
func isTitleRow(cells []string) bool {
	return len(cells) == 2 && heading.Usual{"field", "fieldname", "attribute", "property", "key"}.Has(cells[0])
}

// describedRow is a row of a table, or a line of text as one cell.
type describedRow struct {
	cells []string
	// isHeader is set if no cell is one of data.
	isHeader bool
}

// rowReader collects the rows of HTML or of plain text.
type rowReader struct {
	rows            []describedRow
	cells           []string
	text            strings.Builder
	inCell, hasData bool
}

func describedRows(description string) []describedRow {
	var r rowReader
	isScript := false
	for tokens := html.NewTokenizer(strings.NewReader(description)); ; {
		kind := tokens.Next()
		if kind == html.ErrorToken {
			r.endRow()
			return r.rows
		}
		if kind == html.TextToken && !isScript {
			r.addText(string(tokens.Text()))
			continue
		}
		name, _ := tokens.TagName()
		isScript = kind == html.StartTagToken && slices.Contains([]string{"script", "style", "title"}, string(name))
		r.addTag(string(name), kind != html.EndTagToken)
	}
}

func (r *rowReader) addText(text string) {
	for i, line := range strings.Split(text, "\n") {
		if i > 0 {
			r.addTag("br", true)
		}
		r.text.WriteString(line)
	}
}

func (r *rowReader) addTag(name string, opens bool) {
	switch name {
	case "td", "th":
		r.endCell()
		r.inCell, r.hasData = opens, r.hasData || name == "td"
	case "tr", "table":
		r.endRow()
	case "br", "p", "div", "li", "h1", "h2", "h3", "h4":
		if r.inCell || r.cells != nil {
			r.text.WriteByte(' ')
		} else {
			r.endRow()
		}
	}
}

func (r *rowReader) endCell() {
	if cell := strings.Join(strings.Fields(r.text.String()), " "); r.inCell || cell != "" {
		r.cells = append(r.cells, cell)
	}
	r.text.Reset()
	r.inCell = false
}

func (r *rowReader) endRow() {
	r.endCell()
	if strings.Join(r.cells, "") != "" {
		r.rows = append(r.rows, describedRow{r.cells, !r.hasData && len(r.cells) > 1})
	}
	r.cells, r.hasData = nil, false
}
