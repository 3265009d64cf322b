package solver

import (
	"errors"

	"github.com/bdmst/bdmst/solver/internal/journal"
	"github.com/bdmst/bdmst/solver/internal/run"
)

var (
	// ErrInvalidOptions is wrapped by the error for an unknown method or
	// formulation, a negative limit, or a start that does not solve the problem.
	ErrInvalidOptions = errors.New("invalid options")
	// ErrTooLarge ends a solve that may not fall back, and whose model passes
	// Options.MaxMILPSize.
	ErrTooLarge = run.ErrTooLarge
	// ErrLPSolver ends a solve that may not fall back, and needs HiGHS when it
	// is absent or has failed.
	ErrLPSolver = run.ErrLPSolver
	// ErrUnusableProof is wrapped by the error for a proof file that is damaged, is for
	// another problem, or is being written by another run. The file is left as it is.
	ErrUnusableProof = journal.ErrUnusable
)
