package benchmarks

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/bdmst/bdmst/benchmarks/internal/render"
	"github.com/bdmst/bdmst/benchmarks/internal/stats"
	"github.com/bdmst/bdmst/solver"
)

// paperTables lays the runs of the paper suite out as the paper does.
func paperTables(records []Record) (tables []render.Table) {
	byGroup := map[string][]Record{}
	for _, run := range records {
		byGroup[run.Group] = append(byGroup[run.Group], run)
	}
	for _, printed := range printedTables {
		t := render.Table{
			Title:    printed.title,
			Headings: []string{"n", "D", "Solved", "Mean s", "Min s", "Max s", "Mean count", "Min", "Max", "Paper's mean", "Default solved", "Default mean s"},
			Note: "Counts are of subproblems. Solved is out of the graphs tried: a slow cell has fewer than the default method's. " +
				"A mean marked + includes runs that were stopped, so the true one is larger.",
		}
		figures := effortCells
		if printed.contender.Method == solver.EdgeDeletion {
			t.Headings = []string{"n", "D", "Graphs", "Mean", "Median", "Std. dev.", "Min", "Max", "% within 0.10", "Paper's mean", "Default solved", "Default mean s"}
			t.Note, figures = "The error is (heuristic - optimum) / optimum.", errorCells
		}
		for _, c := range printed.cells {
			group := byGroup[uniform.group(c.n, c.diameter)]
			runs := where(group, func(run Record) bool { return run.Contender == printed.contender })
			defaults := where(group, func(run Record) bool { return run.Contender == defaultMethod })
			if len(runs) == 0 || len(defaults) == 0 {
				continue
			}
			t.Rows = append(t.Rows, slices.Concat(
				[]string{strconv.Itoa(c.n), strconv.Itoa(c.diameter)}, figures(runs, group),
				[]string{fixed(c.printed, -1), solvedCell(defaults), fixed(stat.Mean(values(defaults, seconds), nil), 3)},
			))
		}
		if t.Rows != nil {
			tables = append(tables, t)
		}
	}
	return tables
}

func seconds(run Record) float64 { return run.Seconds }

func effortCells(runs, _ []Record) []string {
	mark := ""
	if len(where(runs, Record.solved)) < len(runs) {
		mark = "+"
	}
	times, counts := values(runs, seconds), values(runs, nodes)
	return []string{
		solvedCell(runs), fixed(stat.Mean(times, nil), 3) + mark, fixed(slices.Min(times), 3), fixed(slices.Max(times), 3),
		fixed(stat.Mean(counts, nil), 1) + mark, fixed(slices.Min(counts), 0), fixed(slices.Max(counts), 0),
	}
}

// errorCells measures the heuristic against the optima that the group's runs proved.
func errorCells(runs, group []Record) []string {
	optimum := map[problemKey]*float64{}
	for _, run := range where(group, func(run Record) bool { return run.is(solver.Optimal) }) {
		optimum[run.problem()] = run.Weight
	}
	runs = where(runs, func(run Record) bool { return run.Weight != nil && optimum[run.problem()] != nil })
	if len(runs) == 0 {
		return []string{"0", "", "", "", "", "", ""}
	}
	excess := func(run Record) float64 { return (*run.Weight - *optimum[run.problem()]) / *optimum[run.problem()] }
	all, near := values(runs, excess), where(runs, func(run Record) bool { return excess(run) <= 0.1 })
	deviation := ""
	if len(all) > 1 {
		deviation = fixed(stat.StdDev(all, nil), 4)
	}
	return []string{
		strconv.Itoa(len(all)), fixed(stat.Mean(all, nil), 4), fixed(stats.Median(all), 4), deviation,
		fixed(slices.Min(all), 4), fixed(slices.Max(all), 4), fixed(100*float64(len(near))/float64(len(all)), 0),
	}
}
