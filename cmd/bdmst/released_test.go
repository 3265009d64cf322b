package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bdmst/bdmst/benchmarks"
)

// released has a folder for each release, with the files that .ci/promises had it write.
const released = repository + "/.ci/released"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// store is a scratch folder with a copy of what one release has stored, and of its input.
type store struct {
	*testing.T
	dir string
}

// eachStore runs a test for every release that has stored a file of that name.
func eachStore(t *testing.T, name string, test func(store)) {
	paths := must(filepath.Glob(filepath.Join(released, "*", name)))
	if len(paths) == 0 {
		t.Fatalf("no release has stored a %s", name)
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			t.Parallel()
			s := store{t, t.TempDir()}
			for _, source := range []string{path, filepath.Join(released, "sites.csv")} {
				if err := os.WriteFile(s.path(filepath.Base(source)), must(os.ReadFile(source)), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			test(s)
		})
	}
}

func (s store) path(name string) string { return filepath.Join(s.dir, name) }

func (s store) read(name string) []byte { return must(os.ReadFile(s.path(name))) }

// bdmst returns the output of a command that must succeed.
func (s store) bdmst(arguments string) []byte {
	s.Helper()
	command := exec.CommandContext(s.Context(), "bdmst", strings.Fields(arguments)...)
	command.Dir, command.Env = s.dir, append(os.Environ(), quickExit, plainHeap)
	output, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		s.Fatalf("bdmst %s: %v\n%s%s", arguments, err, output, exit.Stderr)
	}
	return must(output, err)
}

// leaves returns the plain values in a JSON document, by their paths.
func leaves(document []byte) map[string]string {
	all := map[string]string{}
	var walk func(path string, value json.RawMessage)
	walk = func(path string, value json.RawMessage) {
		var object map[string]json.RawMessage
		var list []json.RawMessage
		if json.Unmarshal(value, &object) == nil && len(object) > 0 {
			for key, field := range object {
				walk(path+"."+key, field)
			}
		} else if json.Unmarshal(value, &list) == nil && len(list) > 0 {
			for i, item := range list {
				walk(fmt.Sprintf("%s[%d]", path, i), item)
			}
		} else {
			all[path] = string(value)
		}
	}
	walk("", document)
	return all
}

func TestReleasedResultsOpen(t *testing.T) {
	eachStore(t, "result.json", func(s store) {
		s.bdmst("verify sites.csv -d 6 result.json")
		// Stopping at once leaves the stored tree.
		now := leaves(s.bdmst("solve sites.csv -d 6 --start result.json --method heuristic --gap 100% --json"))
		for path, was := range leaves(s.read("result.json")) {
			is, known := now[path]
			ofTheTree := path == ".weight" || strings.HasPrefix(path, ".edges") || strings.HasPrefix(path, ".center")
			if !known || ofTheTree && is != was {
				s.Errorf("%s was %s and is %q", path, was, is)
			}
		}
	})
}

func TestReleasedRunLogsOpen(t *testing.T) {
	eachStore(t, "runs.jsonl", func(s store) {
		stored := s.read("runs.jsonl")
		lines := bytes.Split(bytes.TrimSpace(stored), []byte("\n"))
		report, err := benchmarks.ReadReport(s.path("runs.jsonl"))
		if err != nil || len(report.Records) != len(lines) {
			s.Fatalf("%d runs are read as %v, %v", len(lines), report, err)
		}
		for i, line := range lines {
			now := leaves(must(json.Marshal(report.Records[i])))
			for path, was := range leaves(line) {
				if now[path] != was {
					s.Errorf("line %d: %s was %s and is %q", i+1, path, was, now[path])
				}
			}
		}
		s.bdmst("report runs.jsonl -o report.html")
		s.bdmst("compare sites.csv -d 2 --method native --results runs.jsonl")
		if !bytes.Equal(s.read("runs.jsonl"), stored) {
			s.Error("a run that the log has was made again")
		}
	})
}

func TestReleasedProofsOpen(t *testing.T) {
	const problem = " sites.csv -d 6 --max-degree 4 "
	eachStore(t, "stopped.proof", func(s store) {
		var verdict struct {
			Bound     float64 `json:"lower_bound"`
			Objective float64
		}
		if err := json.Unmarshal(s.bdmst("check"+problem+"stopped.proof --json"), &verdict); err != nil {
			s.Fatal(err)
		}
		if verdict.Objective == 0 || verdict.Bound < 0.98*verdict.Objective {
			s.Errorf("a proof that stopped within 2%% shows %v to %v", verdict.Bound, verdict.Objective)
		}
		s.bdmst("split stopped.proof --parts 2 -o .")
		s.bdmst("solve" + problem + "--resume 1.proof")
		s.bdmst("merge 1.proof 2.proof -o merged.proof")
		for _, name := range []string{"stopped.proof", "merged.proof"} {
			s.bdmst("solve" + problem + "--resume " + name)
			s.bdmst("check --optimal" + problem + name)
		}
	})
}
