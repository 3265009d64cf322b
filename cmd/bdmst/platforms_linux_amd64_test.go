package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestProofsTravel runs testdata/travel with $ARM as bdmst for arm64, which fuses multiply-adds.
func TestProofsTravel(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program for another processor")
	}
	if _, err := exec.LookPath("qemu-aarch64"); err != nil && os.Getenv("CI") == "" {
		t.Skip("it needs qemu-aarch64, from qemu-user")
	}
	program := filepath.Join(t.TempDir(), "bdmst")
	build := exec.CommandContext(t.Context(), "go", "build", "-o", program, ".")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOARCH=arm64")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatal(err, string(output))
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/travel",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, quickExit, plainHeap, "ARM="+program, "RELEASED="+must(filepath.Abs(released)))
			return copyExamples(env.WorkDir)
		},
	})
}
