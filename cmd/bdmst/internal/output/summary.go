package output

import (
	"fmt"
	"math"
	"strings"

	"github.com/bdmst/bdmst/solver"
)

// fact is a line of the summary, which the terminal and the page share.
type fact struct{ Name, Value string }

func (s Solution) summary() []fact {
	facts := []fact{{"Input", s.Input}, {"Status", s.verdict()}}
	if s.HasTree() {
		facts = append(facts, s.treeFacts()...)
	} else if !math.IsInf(s.LowerBound, 0) {
		facts = append(facts, fact{"Bound", Number(s.LowerBound)})
	}
	if s.Infeasibility != nil {
		facts = append(facts, s.infeasibilityFacts()...)
	}
	spent := fmt.Sprintf("%.2f s", s.Elapsed.Seconds())
	if s.Method == solver.MILP && s.Formulation != "" {
		spent += fmt.Sprintf(" (%s, %s)", s.Method, s.Formulation)
	} else if s.Method != "" {
		spent += fmt.Sprintf(" (%s)", s.Method)
	}
	return append(facts, fact{"Time", spent})
}

var stopPhrases = map[solver.Limit]string{
	solver.TimeLimit: "stopped at the time limit",
	solver.GapLimit:  "stopped at the gap asked for",
	solver.Interrupt: "interrupted",
	"":               "the method ended",
}

func (s Solution) verdict() string {
	switch s.Status {
	case solver.Feasible:
		return fmt.Sprintf("%s (%s; not proved optimal)", s.Status, stopPhrases[s.StoppedBy])
	case solver.Unknown:
		return fmt.Sprintf("%s (%s with no tree)", s.Status, stopPhrases[s.StoppedBy])
	}
	return string(s.Status)
}

func (s Solution) treeFacts() []fact {
	facts := []fact{{"Weight", Number(s.Weight)}, {"Bound", Number(s.LowerBound)}, {"Gap", Percent(s.Gap)}}
	if !math.IsInf(s.MST, 0) {
		premium := Percent(s.premium())
		if premium == unknown {
			premium = Number(s.Weight - s.MST)
		}
		facts = append(facts, fact{"Premium", fmt.Sprintf("%s over the %s (%s)", premium, s.mstName(), Number(s.MST))})
	}
	limit, name := s.limit()
	center := "Center"
	if s.Problem.Rooted {
		center = "Root"
	}
	return append(facts,
		fact{capitalize(name), fmt.Sprintf("%d (limit %d)", len(s.longestPath())-1, limit)},
		fact{center, strings.Join(s.labels(s.Center), " – ")})
}

func (s Solution) mstName() string {
	if len(s.Problem.Required)+len(s.Problem.Forbidden) > 0 {
		return "restricted minimum spanning tree"
	}
	return "minimum spanning tree"
}

func (s Solution) infeasibilityFacts() []fact {
	// The summary stays within a screen; the JSON has every vertex of every part.
	const mostParts, mostLabels = 10, 8
	facts := []fact{{"Reason", s.Infeasibility.Reason}}
	parts := s.Infeasibility.Components
	for i, part := range parts[:min(len(parts), mostParts)] {
		list := strings.Join(s.labels(part[:min(len(part), mostLabels)]), ", ")
		if len(part) > mostLabels {
			list += fmt.Sprintf(" and %d more", len(part)-mostLabels)
		}
		facts = append(facts, fact{fmt.Sprint("Part ", i+1), list})
	}
	if len(parts) > mostParts {
		facts = append(facts, fact{"", fmt.Sprintf("and %d more parts; --json lists them all", len(parts)-mostParts)})
	}
	// A misread file is a likely cause, and its warning may have scrolled away.
	for _, doubt := range s.Source.Doubts {
		facts = append(facts, fact{"Doubt", doubt})
	}
	return facts
}
