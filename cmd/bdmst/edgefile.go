package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/bdmst/bdmst/cmd/bdmst/internal/output"
	"github.com/bdmst/bdmst/internal/escape"
	"github.com/bdmst/bdmst/model"
)

// readEdgeFile returns the edges that a file names by their ends. The file is a
// JSON result, or a table whose first two columns are labels.
func readEdgeFile(path string, g *model.Graph) ([]model.Pair, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, badInput(err)
	}
	pairs, err := parseEdges(data, g)
	if err != nil {
		return nil, badInput(fmt.Errorf("%s: %w", path, err))
	}
	return pairs, nil
}

func parseEdges(data []byte, g *model.Graph) ([]model.Pair, error) {

	unmarked := unicode.UTF8
	if !utf8.Valid(data) {
		unmarked = charmap.Windows1252
	}
	data, _, err := transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), data)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		return parseResultEdges(data, g)
	}
	if !bytes.Contains(data, []byte("\n")) {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return parseEdgeTable(data, g)
}

func parseResultEdges(data []byte, g *model.Graph) ([]model.Pair, error) {
	var result struct {
		Format int
		Status string
		Edges  []struct{ U, V string }
	}
	switch err := json.Unmarshal(data, &result); {
	case result.Format > output.JSONFormat:
		return nil, fmt.Errorf("the result has format %d, and this bdmst reads up to %d; upgrade it", result.Format, output.JSONFormat)
	case err != nil:
		return nil, fmt.Errorf("it is not one JSON result: %w", err)
	case result.Status == "infeasible" || result.Status == "unknown" || result.Edges == nil:
		return nil, errors.New("the result holds no tree")
	}
	pairs := make([]model.Pair, len(result.Edges))
	for i, e := range result.Edges {
		var err error
		if pairs[i], err = findPair(g, e.U, e.V); err != nil {
			return nil, fmt.Errorf("edge %d: %w", i+1, err)
		}
	}
	return pairs, nil
}

// parseEdgeTable tries each separator. The graph's labels tell which is right;
// if none is, the error is that of the one that read furthest.
func parseEdgeTable(data []byte, g *model.Graph) ([]model.Pair, error) {
	var failure error
	furthest := -1
	for _, separator := range ",;\t " {
		if !bytes.ContainsRune(data, separator) && separator != ' ' {
			continue
		}
		pairs, err := parseEdgeRows(data, separator, g)
		if err == nil {
			return pairs, nil
		}
		if len(pairs) > furthest {
			failure, furthest = err, len(pairs)
		}
	}
	return nil, failure
}

// endHeadings are the names that mark a first row as a header.
var endHeadings = []string{"u", "from", "source", "src", "start", "origin", "tail", "a", "i", "node1", "node_1", "vertex1"}

func parseEdgeRows(data []byte, separator rune, g *model.Graph) (pairs []model.Pair, _ error) {
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, true
	for mayBeHeader := true; ; {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return pairs, nil
		} else if err != nil {
			return pairs, err
		}
		var pair model.Pair
		if len(row) < 2 {
			err = fmt.Errorf("expected the two ends of an edge, found %q", row[0])
		} else {
			pair, err = findPair(g, cellLabel(g, row[0]), cellLabel(g, row[1]))
		}
		first := strings.TrimSpace(row[0])
		_, isLabel := g.Vertex(first)
		switch {
		case err == nil:
			pairs, mayBeHeader = append(pairs, pair), false
		case !isLabel && strings.HasPrefix(first, "#"), strings.TrimSpace(strings.Join(row, "")) == "":
		case mayBeHeader && !isLabel && slices.Contains(endHeadings, strings.ToLower(first)):
			mayBeHeader = false
		default:
			line, _ := reader.FieldPos(0)
			return pairs, fmt.Errorf("line %d: %w", line, err)
		}
	}
}

// cellLabel drops the apostrophe that our CSV puts before a formula.
func cellLabel(g *model.Graph, cell string) string {
	label := escape.UnCSV(cell)
	if _, ok := g.Vertex(label); ok {
		return label
	}
	return cell
}
