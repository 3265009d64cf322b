package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/bdmst/bdmst/cmd/bdmst/internal/output"
	"github.com/bdmst/bdmst/internal/base/atomicfile"
	"github.com/bdmst/bdmst/internal/base/escape"
	"github.com/bdmst/bdmst/internal/base/panics"
	"github.com/bdmst/bdmst/model/instance"
	"github.com/bdmst/bdmst/solver"
)

type solveCommand struct {
	input   inputFlags
	problem problemFlags
	search  searchFlags
	output  outputFlags
}

func newSolveCommand() *cobra.Command {
	var c solveCommand
	cmd := &cobra.Command{
		Use:   "solve FILE [--diameter D | --root LABEL [--hops H]]",
		Short: "Find the lightest tree within a limit",
		Long: `Find the lightest spanning tree within a diameter or hop limit, and prove it.
With --roots, --sites, --max-degree or --max-weight, find the cheapest plan.
With no limit, that is a minimum spanning or Steiner tree.

FILE is a table of edges, distances or points, a graph file or a map; - is
standard input. At the time limit or on Ctrl-C, the best tree so far is the
result.

Exit status: 0 a tree, 1 a failure, 2 bad input, 3 infeasible, 4 no tree in time.`,
		Example: `  bdmst solve towns.csv --diameter 4 -o tree.html -o tree.csv
  bdmst solve links.csv --root Depot --hops 3 --json
  bdmst solve towns.csv -d 5 --require Glasgow,Edinburgh --center Perth
  bdmst solve streets.geojson --sites buildings.geojson -o plan.geojson
  bdmst solve masts.geojson --sites masts.geojson --hops 4 --max-degree 3 --max-weight 9
  bdmst solve big.csv -d 10 --time-limit 10m --start best.json -o best.json
  bdmst solve big.csv -d 10 --time-limit 1h --proof run.proof --resume run.proof`,
		Args: oneFile,
		RunE: c.run,
	}
	c.problem.register(cmd)
	c.output.register(cmd, "print the result as JSON", "also write `FILE`, by its ending: .json .csv .dot .graphml .geojson .kml .svg .html (repeatable)")
	c.search.register(cmd, "stop after this `TIME`, reading included; 0 for no limit")
	cmd.Flags().StringVar(&c.search.options.Proof, "proof", "", "record why the bound holds in `FILE`, for check or --resume; an earlier file is kept as FILE.old-N")
	cmd.Flags().StringVar(&c.search.options.Resume, "resume", "", "go on from the proof in `FILE`, and add to it unless --proof names another; if --proof names it too, it need not exist yet")
	c.input.register(cmd)
	cmd.Flags().SortFlags = false
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, args []string) error {
	options, err := c.search.solverOptions()
	if err != nil {
		return err
	}
	formats, err := c.checkOutputs(args[0])
	if err != nil {
		return err
	}
	ctx := cmd.Context()
	if options.TimeLimit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithDeadline(ctx, processStart.Add(options.TimeLimit))
		defer release()
	}
	monitor := c.output.newMonitor(cmd)
	in, err := inBackground(func() (*instance.Instance, error) { return c.input.load(cmd, args[0], &c.problem.planFlags) })(ctx)
	var s output.Solution
	switch {
	case err == nil:
		s, err = c.solve(ctx, in, c.input.edgeReader(cmd), options, formats, monitor)
		s.Input, s.Source = describe(args[0], in), *in
	case errors.Is(err, ctx.Err()):
		s, err = stoppedWhileReading(ctx, args[0]), nil
	}
	monitor.clear()
	// A search that fails still hands over the tree that it had.
	if err != nil && !s.HasTree() {
		return err
	}
	s.Elapsed = time.Since(processStart)
	// Files come first, since a closed pipe ends the process.
	if err := errors.Join(err, c.write(s, formats, monitor), c.print(cmd, s)); err != nil {
		return err
	}
	return exitFor(s.Status)
}

// checkOutputs returns the format of each file. One may replace the start,
// since a tree that is written is at least as good.
func (c *solveCommand) checkOutputs(input string) (formats []output.Format, _ error) {
	for _, path := range c.output.paths {
		format, err := output.ByEnding(output.Formats, path)
		if err != nil {
			return nil, badInput(err)
		}
		formats = append(formats, format)
	}
	inputs, o := append(c.problem.files(), input, c.input.sites), c.search.options
	proof := cmp.Or(o.Proof, o.Resume)
	if slices.ContainsFunc(c.output.paths, func(path string) bool { return atomicfile.Same(path, proof) }) {
		return nil, badInput(fmt.Errorf("cannot write %s: it is both an output and the proof", proof))
	}
	if err := c.output.check(append(inputs, o.Resume)...); err != nil || proof == "" {
		return formats, err
	}
	return formats, (&outputFlags{paths: []string{proof}}).check(append(inputs, c.search.startFile)...)
}

func (c *solveCommand) solve(ctx context.Context, in *instance.Instance, read edgeReader, o solver.Options, formats []output.Format, m *monitor) (s output.Solution, err error) {
	if s.Problem, err = c.problem.problem(in, read); err != nil {
		return s, err
	}
	s.HasNoLimit = !c.problem.hasLimit(in)
	for i, format := range formats {
		if err := format.Check(in); err != nil {
			return s, badInput(fmt.Errorf("cannot write %s: %w", c.output.paths[i], err))
		}
	}
	if o.Start, err = c.search.start(in.Graph, read); err != nil {
		return s, err
	}
	o.Notice = m.notice
	o.Progress = func(p solver.Progress) {
		s.History = append(s.History, p)
		m.progress(p)
	}
	mst := weighMST(s.Problem)
	s.Result, err = solver.Solve(ctx, s.Problem, o)
	if err != nil && !s.HasTree() {
		return s, err
	}
	weight, mstErr := mst(ctx)
	s.Formulation, s.MST = o.Formulation, weight
	return s, errors.Join(err, mstErr)
}

func stoppedWhileReading(ctx context.Context, path string) output.Solution {
	unknown := math.Inf(1)
	result := solver.Result{Status: solver.Unknown, StoppedBy: solver.Interrupt, Weight: unknown, Objective: unknown, LowerBound: -unknown, Gap: unknown}
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		result.StoppedBy = solver.TimeLimit
	}
	return output.Solution{Result: result, Input: inputName(path) + ": not read to its end", MST: unknown}
}

// write tries every file, so that one failure does not cost the others.
func (c *solveCommand) write(s output.Solution, formats []output.Format, m *monitor) error {
	var failures []error
	for i, path := range c.output.paths {
		// A run that was stopped early must not replace the tree that it started from.
		if !s.HasTree() && (formats[i].NeedsTree || atomicfile.Same(path, c.search.startFile)) {
			m.notice(fmt.Sprintf("there is no tree, so %s was not written", path))
			continue
		}
		failures = append(failures, atomicfile.Write(path, func(w io.Writer) error {
			return panics.Catch(func() error { return formats[i].Write(w, s) })
		}))
	}
	return errors.Join(failures...)
}

// longestListing is the most edges printed when a file has them too. More
// would scroll the summary far out of sight.
const longestListing = 200

func (c *solveCommand) print(cmd *cobra.Command, s output.Solution) error {
	if c.output.json {
		return output.WriteJSON(cmd.OutOrStdout(), s)
	}
	terminal := newTerminal(cmd)
	if err := terminal.Summary(s); err != nil || !s.HasTree() {
		return err
	}
	if len(s.Tree) > longestListing && len(c.output.paths) > 0 {
		_, err := fmt.Fprintf(terminal.Out, "\nThe tree's %d edges are in %s.\n", len(s.Tree), escape.Terminal(strings.Join(c.output.paths, ", ")))
		return err
	}
	return terminal.Tree(s)
}

func exitFor(status solver.Status) error {
	switch status {
	case solver.Infeasible:
		return exitStatus(exitInfeasible, nil)
	case solver.Unknown:
		return exitStatus(exitNoTree, nil)
	}
	return nil
}

func describe(path string, in *instance.Instance) string {
	return inputName(path) + ": " + in.Description
}

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return filepath.Base(path)
}
