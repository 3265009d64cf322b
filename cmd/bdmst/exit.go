package main

import (
	"context"
	"errors"

	"github.com/bdmst/bdmst/benchmarks"
	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver"
)

// The exit statuses other than 0.
const (
	exitFailure    = 1 // a failure of ours
	exitBadInput   = 2 // bad input or flags
	exitInfeasible = 3 // there is no tree; for verify and check, the tree or the proof is invalid, or not optimal where that is asked
	exitNoTree     = 4 // stopped with no tree
)

type exitError struct {
	status int
	cause  error
}

func (e *exitError) Error() string {
	if e.cause == nil {
		return ""
	}
	return e.cause.Error()
}

func (e *exitError) Unwrap() error { return e.cause }

// exitStatus ends the command with the given status. With a nil err it prints
// nothing, for a command whose output has said why.
func exitStatus(code int, err error) error { return &exitError{code, err} }

// badInput marks err, unless it is nil, as the fault of the input or the flags.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return exitStatus(exitBadInput, err)
}

// ifInterrupted replaces the error of a cancelled context with one that says when it happened.
func ifInterrupted(err error, when string) error {
	if errors.Is(err, context.Canceled) {
		return exitStatus(exitNoTree, errors.New("interrupted "+when))
	}
	return err
}

func statusOf(err error) int {
	switch exit, marked := errors.AsType[*exitError](err); {
	case err == nil:
		return 0
	case marked:
		return exit.status
	case errors.Is(err, model.ErrInvalidGraph), errors.Is(err, model.ErrInvalidProblem), errors.Is(err, solver.ErrInvalidOptions),
		errors.Is(err, solver.ErrUnusableProof), errors.Is(err, benchmarks.ErrInvalid), errors.Is(err, formulations.ErrUnsupported):
		return exitBadInput
	}
	return exitFailure
}
