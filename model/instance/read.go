package instance

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/table"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// ErrInvalid is wrapped by every error about a file's content, an option or a
// generator's arguments. An error from reading the bytes is passed on as it is.
var ErrInvalid = errors.New("invalid instance")

// invalidError is an [ErrInvalid] whose message is that of its cause alone.
type invalidError struct{ error }

func (e invalidError) Unwrap() []error { return []error{ErrInvalid, e.error} }

// Instance is a graph, and how it was read.
type Instance struct {
	Graph *model.Graph
	// Diameter is the limit that the file states, or 0.
	Diameter int
	// Format is one of [Formats].
	Format string
	// Description names the format and the source of the weights, in one line.
	Description string
	// Warnings say what was dropped, renamed or settled by a rule.
	Warnings []string
}

// ReadFile is [Read] for a file. Its errors name the path.
func ReadFile(path string, o Options) (*Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	in, err := Read(file, o)
	if _, namesPath := errors.AsType[*fs.PathError](err); err != nil && !namesPath {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return in, err
}

// Read reads one instance from r, which may be compressed with gzip.
func Read(r io.Reader, o Options) (*Instance, error) {
	if err := o.validate(); err != nil {
		return nil, invalidError{err}
	}
	data, err := text.Load(r, text.MaxBytes)
	if errors.Is(err, text.ErrTooLarge) {
		return nil, invalidError{err}
	} else if err != nil {
		return nil, err
	}
	d := &draft.Draft{Options: draft.Options(o), Instances: 1}
	if err := fill(d, data); err != nil {
		return nil, invalidError{err}
	}
	if flags := o.unused(formatNamed(d.Format)); flags != nil {
		d.Warn("ignored %s, which the format %s does not use", strings.Join(flags, " and "), d.Format)
	}
	return &Instance{Graph: d.Graph, Diameter: d.Diameter, Format: d.Format, Description: d.Description, Warnings: d.Warnings}, nil
}

func fill(d *draft.Draft, data string) error {
	data, err := text.Unpack(data, text.MaxBytes)
	if err != nil {
		return err
	}
	if table.IsWorkbook(data) {
		if d.Format != "" && formatNamed(d.Format).recognize != nil {
			return fmt.Errorf("it is a workbook, which cannot have the format %s", d.Format)
		}
		return table.ReadWorkbook(data, d)
	}
	content, warning, err := text.Decode(data, d.Encoding)
	if err != nil {
		return err
	}
	if warning != "" {
		d.Warn("%s", warning)
	}
	if err := parse(content, d); err != nil {
		return err
	}
	return d.CheckInstance()
}
