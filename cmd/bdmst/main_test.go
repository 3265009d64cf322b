package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

const (
	repository = "../.."
	// The race detector otherwise sleeps for a second at every exit.
	quickExit = "GORACE=atexit_sleep_ms=0"
	// Under the race detector, tuning the heap can take longer than a script's time limit.
	plainHeap = "GOGC=100"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"bdmst": main}) }

// TestScripts runs testdata/script. Each script has a copy of docs/examples, and
// the command "exits STATUS PROGRAM ARGS...", which is exec for a given status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			for _, name := range []string{"BDMST_INSTANCES", "CI"} {
				env.Setenv(name, os.Getenv(name))
			}
			env.Vars = append(env.Vars, quickExit, plainHeap)
			return copyExamples(env.WorkDir)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func copyExamples(dir string) error {
	return os.CopyFS(filepath.Join(dir, "docs", "examples"), os.DirFS(filepath.Join(repository, "docs", "examples")))
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM ARGS...")
	}
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}
