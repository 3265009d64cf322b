package main

import (
	"cmp"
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

	OptionalSites int      `json:"optional_sites"`
	Roots         []string `json:"roots"`
	PossibleRoots []string `json:"possible_roots"`
	// Stranded lists the needed sites that no path joins to the rest, or to a root.
	Stranded  []string `json:"stranded"`
	LeastHops *int     `json:"least_hops"`

	// atLeast says that degree limits may put the least feasible limit higher.
	atLeast bool
}

func newInfoCommand() *cobra.Command {
	var input inputFlags
	var plan planFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Say how a file is read, and which diameters are worth asking for",
		Long: `Say how a file is read, with its size, components and minimum spanning tree (MST).

No tree has a diameter below the least feasible one. From the MST's diameter up,
the MST is the answer. With roots, sites or limits, the report is on that problem.
FILE may be - for standard input.`,
		Example: `  bdmst info towns.csv
  bdmst info network.graphml --weight latency --json`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			info, err := inBackground(func() (graphInfo, error) {
				in, err := input.load(cmd, args[0])
				if err != nil {
					return graphInfo{}, err
				}
				p, err := plan.plan(model.Problem{Graph: in.Graph, Rooted: plan.hasRoots(in)}, in)
				if err = cmp.Or(err, p.Validate()); err != nil {
					return graphInfo{}, badInput(err)
				}
				return examine(cmd.Context(), in, p)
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
	plan.register(cmd)
	input.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func examine(ctx context.Context, in *instance.Instance, p model.Problem) (graphInfo, error) {
	g := in.Graph
	info := graphInfo{
		Format: infoFormat, InputFormat: in.Format, Description: in.Description,
		Warnings: append([]string{}, in.Warnings...), Vertices: g.Order(), Edges: g.Size(),
	}
	if in.Diameter > 0 {
		info.FileDiameter = &in.Diameter
	}
	labels := func(vertices []int) []string {
		labels := make([]string, len(vertices))
		for i, v := range vertices {
			labels[i] = g.Label(v)
		}
		return labels
	}
	net := structure.Lower(p)
	for _, part := range structure.Lower(model.Problem{Graph: net.Graph, MaxWeight: p.MaxWeight}).Components() {
		info.Components = append(info.Components, labels(part))
	}
	var fixed, possible, stranded []int
	for _, r := range p.AllRoots() {
		if r.Optional {
			possible = append(possible, r.Vertex)
		} else {
			fixed = append(fixed, r.Vertex)
		}
	}
	if len(info.Components) > 1 {
		_, stranded = net.Stranded()
	}
	info.OptionalSites, info.Roots, info.PossibleRoots, info.Stranded = g.Order()-net.Needed(), labels(fixed), labels(possible), labels(stranded)
	if stranded != nil {
		return info, nil
	}
	if structure.IsSpanningTree(p) {
		mst, err := net.MST(ctx)
		if err != nil {
			return info, err
		}
		info.MSTWeight, info.MSTDiameter = new(mst.Weight()), new(mst.Diameter())
	}
	least, err := net.LeastLimit(ctx)
	if info.atLeast = net.HasLimits; p.Rooted {
		info.LeastHops = &least
	} else {
		info.LeastDiameter = &least
	}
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
	list := func(name string, labels []string) {
		if len(labels) > 0 {
			line(name, output.Some(labels, mostLabels))
		}
	}
	if info.OptionalSites > 0 {
		line("optional sites", fmt.Sprint(info.OptionalSites))
	}
	list("roots", info.Roots)
	list("possible roots", info.PossibleRoots)
	if info.MSTWeight != nil {
		line("MST weight", output.Number(*info.MSTWeight))
		line("MST diameter", fmt.Sprint(*info.MSTDiameter))
	}
	for name, least := range map[string]*int{"diameter": info.LeastDiameter, "hops": info.LeastHops} {
		if least != nil && info.atLeast {
			line("least feasible "+name, fmt.Sprint(*least, " or more"))
		} else if least != nil {
			line("least feasible "+name, fmt.Sprint(*least))
		}
	}
	switch {
	case len(info.Stranded) == 0:
	case info.OptionalSites+len(info.Roots)+len(info.PossibleRoots) > 0:
		list("out of reach", info.Stranded)
		b.WriteString("No path leads to these sites, so there is no plan; --json lists them all.\n")
	default:
		for i, labels := range info.Components[:min(len(info.Components), mostComponents)] {
			list(fmt.Sprintf("  component %d", i+1), labels)
		}
		b.WriteString("The graph is disconnected, so it has no spanning tree; --json lists every component in full.\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}
