package draft

import (
	"errors"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// Site is what a file says of one vertex. Some property may name it.
type Site struct {
	Properties
	At   model.Point // NaN if the file gives none
	Line int
	// IsBlank marks a map's feature with no geometry, which may be no site at all.
	IsBlank bool
}

// Terminals are the vertices that a Steiner file requires, or why they cannot be told.
type Terminals struct {
	Vertices []int
	Err      error
}

// IsBlank reports a cell with no value, as a person, R or a database writes one.
func IsBlank(cell string) bool {
	return slices.Contains([]string{"", "NA", "<NA>", "NaN", "nan", "NULL", "null", "None"}, cell)
}

// ErrNoSites is the error for a file that says nothing of vertices.
var ErrNoSites = errors.New(`a sites file needs a header, with a column of labels and one or more of "role", "cost", "root_cost", "max_degree" and coordinates`)
