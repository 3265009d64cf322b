package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestProofsTravel runs testdata/travel with $OTHER as bdmst on a processor that fuses multiply-adds.
func TestProofsTravel(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program for other processors")
	}
	for setting, emulator := range map[string]string{"GOARCH=arm64": "qemu-aarch64", "GOAMD64=v3": "qemu-x86_64"} {
		t.Run(setting, func(t *testing.T) {
			if _, err := exec.LookPath(emulator); err != nil && os.Getenv("CI") == "" {
				t.Skipf("it needs %s, from qemu-user", emulator)
			}
			t.Parallel()
			other := filepath.Join(t.TempDir(), "bdmst")
			build := exec.CommandContext(t.Context(), "go", "build", "-o", other, ".")
			build.Env = append(os.Environ(), "CGO_ENABLED=0", setting)
			if output, err := build.CombinedOutput(); err != nil {
				t.Fatal(err, string(output))
			}
			testscript.Run(t, testscript.Params{
				Dir: "testdata/travel",
				Setup: func(env *testscript.Env) error {
					env.Vars = append(env.Vars, quickExit, plainHeap, "QEMU="+emulator, "QEMU_CPU=max", "OTHER="+other)
					env.Setenv("RELEASED", must(filepath.Abs(released)))
					return copyExamples(env.WorkDir)
				},
			})
		})
	}
}
