package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bdmst/bdmst/cmd/bdmst/internal/output"
	"github.com/bdmst/bdmst/internal/base/escape"
	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
)

// infoFormat is the version of the JSON that info prints.
const infoFormat = 1

// graphInfo has nil for what a disconnected graph lacks, and for no file limit.
type graphInfo struct {
	Format        int        `json:"format"`
	InputFormat   string     `json:"input_format"`
	Description   string     `json:"description"`
	Warnings      []string   `json:"warnings"`
	Vertices      int        `json:"vertices"`
	Edges         int        `json:"edges"`
	Components    [][]string `json:"components"`
	FileDiameter  *int       `json:"file_diameter"`
	MSTWeight     *float64   `json:"mst_weight"`
	MSTDiameter   *int       `json:"mst_diameter"`
	LeastDiameter *int       `json:"least_diameter"`
}

func newInfoCommand() *cobra.Command {
	var input inputFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Say how a file is read, and which diameters are worth asking for",
		Long: `Say how a file is read, with its size, components and minimum spanning tree (MST).

No tree has a diameter below the least feasible one. From the MST's diameter up,
the MST is the answer. FILE may be - for standard input.`,
		Example: `  bdmst info towns.csv
  bdmst info network.graphml --weight latency --json`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			info, err := inBackground(func() (graphInfo, error) {
				in, err := input.load(cmd, args[0])
				if err != nil {
					return graphInfo{}, err
				}
				return examine(cmd.Context(), in)
			})(cmd.Context())
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(info)
			}
			return info.print(cmd.OutOrStdout())
		},
	}
	input.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func examine(ctx context.Context, in *instance.Instance) (graphInfo, error) {
	g := in.Graph
	info := graphInfo{
		Format: infoFormat, InputFormat: in.Format, Description: in.Description,
		Warnings: append([]string{}, in.Warnings...), Vertices: g.Order(), Edges: g.Size(),
	}
	if in.Diameter > 0 {
		info.FileDiameter = &in.Diameter
	}
	p := model.Problem{Graph: g}
	for _, part := range structure.Components(p) {
		labels := make([]string, len(part))
		for i, v := range part {
			labels[i] = g.Label(v)
		}
		info.Components = append(info.Components, labels)
	}
	if len(info.Components) > 1 {
		return info, nil
	}
	mst, err := structure.MST(ctx, p)
	if err != nil {
		return info, err
	}
	least, err := structure.LeastLimit(ctx, p)
	info.MSTWeight, info.MSTDiameter, info.LeastDiameter = new(mst.Weight()), new(max(0, mst.Diameter())), &least
	return info, err
}

func (info graphInfo) print(w io.Writer) error {
	// These keep the report of a graph in many pieces to one screen.
	const mostComponents, mostLabels = 10, 6
	var b strings.Builder
	line := func(name, value string) { fmt.Fprintf(&b, "%-24s %s\n", name, escape.Terminal(value)) }
	line("read as", info.Description)
	line("vertices", fmt.Sprint(info.Vertices))
	line("edges", fmt.Sprint(info.Edges))
	line("components", fmt.Sprint(len(info.Components)))
	if info.FileDiameter != nil {
		line("diameter in the file", fmt.Sprint(*info.FileDiameter))
	}
	if info.MSTWeight != nil {
		line("MST weight", output.Number(*info.MSTWeight))
		line("MST diameter", fmt.Sprint(*info.MSTDiameter))
		line("least feasible diameter", fmt.Sprint(*info.LeastDiameter))
	} else {
		for i, labels := range info.Components[:min(len(info.Components), mostComponents)] {
			list := strings.Join(labels[:min(len(labels), mostLabels)], ", ")
			if more := len(labels) - mostLabels; more > 0 {
				list += fmt.Sprintf(" and %d more", more)
			}
			line(fmt.Sprintf("  component %d", i+1), list)
		}
		b.WriteString("The graph is disconnected, so it has no spanning tree; --json lists every component in full.\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}
